//! Edits that wait for a long calculation end just as those made at once do.

use stability_explorer::lesson::{Draft, Proofreader};
use stability_explorer::{Explorer, View};

use crate::support::*;

/// Makes `edit` as the page does. Gives its result, and how many slices it waited.
fn patiently<T>(explorer: &mut Explorer, edit: impl Fn(&mut Explorer) -> T) -> (T, usize) {
    let mut slices = 0;
    for _ in 0..6 {
        explorer.be_patient();
        let result = edit(explorer);
        if !explorer.is_postponed() {
            explorer.end_patience();
            return (result, slices);
        }
        while explorer.is_postponed() {
            explorer.prepare();
            slices += 1;
        }
    }
    panic!("the edit is postponed for ever");
}

fn all_shown(explorer: &mut Explorer) -> String {
    explorer.commit();
    finish(explorer);
    let plane = explorer.figure(View::Plane, CANVAS).description.clone();
    format!("{} {:?} {plane}", explorer.link(), explorer.status())
}

fn large_matrix() -> String {
    let entry = |i: usize, j: usize| {
        format!(
            "{} ",
            ((7 * i + 3 * j * j) % 11) as f64 / 1e3 - f64::from(i == j)
        )
    };
    let row = |i: usize| (0..100).map(|j| entry(i, j)).collect::<String>() + "\n";
    (0..100).map(row).collect()
}

#[test]
fn a_heavy_link_waits_and_then_shows_the_same() {
    for link in [
        "problem=heat&n=200&span=0.001&method=backward-euler",
        "method=pade(12,12),rkc1(50)&span=2",
        "method=rkc1(50),nonsense&span=2",
        "lesson=solvers&step=3&method=rkc2(40)",
    ] {
        let (mut patient, mut hasty) = (open(""), open(""));
        let (faults, slices) = patiently(&mut patient, |explorer| explorer.open(link));
        assert!(slices > 0, "{link}");
        assert_eq!(faults, hasty.open(link));
        assert_eq!(all_shown(&mut patient), all_shown(&mut hasty));
    }
}

#[test]
fn so_does_a_large_file() {
    let (mut patient, mut hasty, text) = (open(""), open(""), large_matrix());
    let (opened, slices) = patiently(&mut patient, |explorer| explorer.open_file(text.as_bytes()));
    assert!(opened.is_ok() && slices > 1);
    hasty.open_file(text.as_bytes()).unwrap();
    assert_eq!(patient.link(), hasty.link());
}

#[test]
fn an_everyday_edit_never_waits() {
    for link in [
        "problem=kepler",
        "problem=heat",
        "problem=robertson",
        "method=bdf-6,rk4",
        "lesson=euler",
    ] {
        let mut explorer = open("");
        assert_eq!(
            patiently(&mut explorer, |explorer| explorer.open(link)),
            (vec![], 0),
            "{link}"
        );
        let (_, slices) = patiently(&mut explorer, |explorer| explorer.slide(-2.5));
        assert_eq!(slices, 0, "{link}");
    }
}

#[test]
fn an_edit_that_is_given_up_leaves_the_scene_the_lesson_and_the_history() {
    let mut explorer = open("method=rkc1(50)&span=2");
    explorer.commit();
    explorer.open("lesson=euler");
    let before = all_shown(&mut explorer);
    let edits: [fn(&mut Explorer); 3] = [
        |explorer| drop(explorer.open("method=rkc1(50)")),
        |explorer| drop(explorer.set_method(0, Some("rkc1(50)"))),
        |explorer| drop(explorer.travel(false)),
    ];
    for edit in edits {
        explorer.be_patient();
        edit(&mut explorer);
        assert!(explorer.is_postponed());
        explorer.end_patience();
        assert_eq!(all_shown(&mut explorer), before);
    }
    patiently(&mut explorer, |explorer| explorer.travel(false))
        .0
        .unwrap();
    assert!(explorer.link().contains("rkc1(50)"));
}

#[test]
fn proofreading_pauses_and_gives_up_a_draft_that_has_changed() {
    let draft = |text: &str| {
        let file = format!("title: T\n\n# One\nscene: method=rkc1(50)&span=2\n\n{text}\n");
        Draft::of(&format!("stability-lesson 2\n{file}")).unwrap()
    };
    let (sound, faulty) = (draft("Words."), draft("{nonsense}"));
    let mut proofreader = Proofreader::default();
    assert_eq!(proofreader.advance(&sound), None);
    assert_eq!(proofread(&mut proofreader, &faulty).len(), 1);
    assert_eq!(proofread(&mut proofreader, &sound), []);
}
