//! Prose, mistakes and drafts.

use stability_explorer::lesson::{
    Block, Draft, DraftAnswer, DraftStep, LessonPage, Proofreader, SpanKind, Task, entries,
};

use crate::homework::SAMPLE;
use crate::support::*;

const FORMAT_1: &str = include_str!("../../../../tests/fixtures/v1/sample.lesson");

fn lesson(version: usize, prose: &str) -> String {
    format!(
        "stability-lesson {version}\ntitle: T\n# A\nscene: problem=heat&n=12&span=0.01\n\n{prose}"
    )
}

fn page(text: &str) -> LessonPage {
    let mut explorer = open("");
    explorer.open_lesson(text).unwrap();
    explorer.status().lesson.unwrap()
}

/// Each block, with marks round whatever is not plain.
fn outline(blocks: &[Block]) -> Vec<String> {
    let block = |block: &Block| {
        let spans = block.spans.iter().map(|span| match span.kind {
            _ if span.is_strong => format!("[strong {}]", span.text),
            _ if span.is_emphasised => format!("[em {}]", span.text),
            SpanKind::Math => format!("[math {}]", span.text),
            SpanKind::Code => format!("[code {}]", span.text),
            _ => span.text.clone(),
        });
        format!("{:?}: {}", block.kind, spans.collect::<String>())
    };
    blocks.iter().map(block).collect()
}

/// This file was written for version 2, and must open in every later release.
#[test]
fn a_version_two_file_has_mathematics_emphasis_and_lists() {
    let page = page(SAMPLE);
    assert_eq!(
        outline(&page.opening),
        [
            "Paragraph: A step is [math x_{n+1} = {0.5}\\,x_n], or [math y_{n+1}] for [em short], \
             with [strong 2*h] in [code code] at $1 <i>each</i>. [math e^{z} \\approx 1 + z]",
            "Bullet: One",
            "Bullet: Two",
            "Numbered: First"
        ]
    );
    assert!(
        page.opening[0].spans[1]
            .markup
            .starts_with("<math><msub><mi>x</mi><mrow><mi>n</mi>")
    );
    assert_eq!(
        (page.equation[0].text.as_str(), page.notes.len()),
        ("x' = {−1}\\,x", 0)
    );
}

#[test]
fn numbers_of_any_size_can_stand_in_mathematics() {
    let page = page(&lesson(
        2,
        r"$\val{-1.5e-7} \val{12345} \val{0.25:%} \val{1e9:%} \val{1/0}$",
    ));
    assert_eq!(
        page.opening[0].spans[0].text,
        r"{−1.5×10^{-7}} {12{,}345} {25\%} {10^{11}\%} {∞}"
    );
}

#[test]
fn a_subscript_is_never_computed_in_silence() {
    assert!(page(&lesson(1, "So y_{n+1} follows.")).notes[0].contains("For a subscript"));
    let error = open("")
        .open_lesson(&lesson(1, "So y_{k+1} follows."))
        .unwrap_err();
    assert!(error.message().contains("For a subscript"), "{error}");
}

#[test]
fn mathematics_lets_no_markup_or_style_through() {
    for latex in [
        r"\text{<img src=x onerror=a>}",
        r"\operatorname{<b>} <script>",
        r"\mathrm{<b>}",
        r#"\operatorname{<mi onclick="a">}"#,
        r#"\text{a" style="b}"#,
        r"\color{red} x \begin{aligned} a &= 1 \end{aligned}",
    ] {
        let mut explorer = open("");
        if let Err(error) = explorer.open_lesson(&lesson(2, &format!("${latex}$"))) {
            assert!(error.message().starts_with("In this formula"), "{error}");
            continue;
        }
        let markup = &explorer.status().lesson.unwrap().opening[0].spans[0].markup;
        for tag in markup
            .split('<')
            .skip(1)
            .map(|rest| rest.split('>').next().unwrap())
        {
            assert!(
                tag.trim_start_matches('/').starts_with('m')
                    && !tag.contains(" style=")
                    && !tag.contains(" on"),
                "{markup}"
            );
        }
    }
}

#[test]
fn every_mistake_of_a_file_is_listed_at_once() {
    let mistakes = [
        ("$x_{n+1} =", "$\\lamda ="),
        ("*short*", "\\alpha"),
        ("{gain1}-fold", "{gian1}-fold"),
        ("+ It grows", "- It grows"),
        ("hint: Aim", "hnit: Aim"),
        ("scene: problem=scalar\n", "scene: problem=scaler\n"),
    ];
    let text = (mistakes.iter()).fold(SAMPLE.to_string(), |text, (good, bad)| {
        text.replacen(good, bad, 1)
    });
    let message = open("").open_lesson(&text).unwrap_err().to_string();
    let lines: Vec<&str> = message
        .split("(line ")
        .skip(1)
        .map(|rest| &rest[..2])
        .collect();
    assert_eq!(lines, ["12", "12", "25", "32", "42", "48"], "{message}");
}

#[test]
fn a_drafts_mistakes_are_named_by_step_and_field() {
    let mut draft = Draft::of(SAMPLE).unwrap();
    let mut proofreader = Proofreader::default();
    assert_eq!(proofread(&mut proofreader, &draft), []);
    draft.title.clear();
    draft.steps[0].text += "\nclaim: h = 7";
    draft.steps[1].answers[0].why = "$x^$".into();
    draft.steps[1].answers[1].text.clear();
    draft.steps[2].checks[1].condition = "hh > 1".into();
    let remarks = proofread(&mut proofreader, &draft);
    let places: Vec<_> = (remarks.iter())
        .map(|one| (one.step, one.field.as_str(), one.is_fatal))
        .collect();
    assert_eq!(
        places,
        [
            (None, "title", true),
            (Some(0), "text", false),
            (Some(1), "answer-1", true),
            (Some(1), "why-0", true),
            (Some(2), "check-1", true)
        ]
    );
}

#[test]
fn what_is_typed_in_a_field_stays_in_it() {
    let step = DraftStep {
        heading: "One\nline".into(),
        scene: "problem=scalar".into(),
        text: "# of steps\n\nnote: this is prose".into(),
        task: Task::Question,
        prompt: "Which?".into(),
        answers: vec![DraftAnswer {
            text: "-1".into(),
            is_right: true,
            why: String::new(),
        }],
        explanation: "- a list\n+ and more".into(),
        ..DraftStep::default()
    };
    let draft = Draft {
        title: "T".into(),
        steps: vec![step],
        ..Draft::default()
    };
    let mut explorer = open("");
    explorer.open_lesson(&draft.text()).unwrap();
    explorer.reveal(None).unwrap();
    let page = explorer.status().lesson.unwrap();
    assert_eq!((page.steps, page.challenge.unwrap().options.len()), (1, 1));
    assert_eq!(
        outline(&page.opening),
        ["Paragraph: # of steps", "Paragraph: note: this is prose"]
    );
    assert_eq!(outline(&page.closing), ["Bullet: a list + and more"]);
}

#[test]
fn a_lesson_edited_and_saved_unchanged_reads_the_same() {
    let built_in = entries().into_iter().map(|entry| {
        let path = format!("{}/lessons/{}.lesson", env!("CARGO_MANIFEST_DIR"), entry.id);
        std::fs::read_to_string(path).unwrap()
    });
    let starred = FORMAT_1.replace("Each step", "For $1, *each* \\ `step`");
    for text in built_in.step_by(4).chain([SAMPLE.into(), starred]) {
        let [old, new] = [text.clone(), Draft::of(&text).unwrap().text()].map(|text| {
            let (mut explorer, mut seen) = (open(""), Vec::new());
            explorer.open_lesson(&text).unwrap();
            for step in 1..=explorer.responses().len() {
                explorer.go_to_step(step).unwrap();
                seen.push(format!(
                    "{} {}",
                    explorer.scene_link(),
                    explorer.status().is_veiled
                ));
                explorer.use_hint();
                explorer.reveal(Some(0)).unwrap();
                let page = LessonPage {
                    key: String::new(),
                    ..explorer.status().lesson.unwrap()
                };
                seen.push(format!("{} {page:?}", explorer.scene_link()));
            }
            seen
        });
        assert_eq!(old, new);
    }
}

#[test]
fn a_slip_of_markup_is_named() {
    for (prose, words) in [
        ("It falls **slowly.", "is not closed"),
        (r"It has \emph{two} parts.", "with stars"),
        ("Here $n = {n}$.", r"write \val"),
    ] {
        let error = open("").open_lesson(&lesson(2, prose)).unwrap_err();
        assert!(
            error.message().contains(words) && error.position().is_some(),
            "{error}"
        );
    }
    let page = page(&lesson(2, "A _b_ of x_1 and x_2, $(x^2)'$"));
    assert_eq!(
        outline(&page.opening),
        ["Paragraph: A [em b] of x_1 and x_2, [math (x^2)']"]
    );
    assert!(
        page.opening[0].spans[3]
            .markup
            .contains("<mtext>′</mtext></mrow>")
    );
}

#[test]
fn a_prime_stands_level_beside_a_subscript_or_a_power() {
    for (latex, markup) in [
        ("x_2'", "<msub><mi>x</mi><mn>2</mn></msub><mtext>′</mtext>"),
        (
            "x'^2",
            "<msup><mrow><mi>x</mi><mtext>′</mtext></mrow><mrow><mn>2</mn></mrow></msup>",
        ),
    ] {
        let page = page(&lesson(2, &format!("${latex}$")));
        let typeset = &page.opening[0].spans[0].markup;
        assert!(typeset.contains(markup), "{typeset}");
    }
}
