//! Every label is whole, alone and under no button, and every name is by its own curve.

use stability_explorer::draw::{Canvas, Figure, Ink, Label, Point, Rect, Shape};
use stability_explorer::{Explorer, View, menus};

use crate::pictures::assert_sound;
use crate::support::*;

const SIZES: [(f64, f64); 5] = [
    (900.0, 500.0),
    (500.0, 450.0),
    (390.0, 260.0),
    (620.0, 170.0),
    (280.0, 170.0),
];
const MOTION_SIZES: [(f64, f64); 2] = [(400.0, 80.0), (230.0, 220.0)];
/// Those of Helvetica and of DejaVu Sans, which is among the widest.
const GLYPHS: [f64; 2] = [0.5, 0.58];

/// Enough work to give the error curves their slopes.
const CONVERGENCE_SLICES: usize = 30;

const BDF: &str = "method=bdf-1,bdf-2,bdf-3,bdf-4,bdf-5,bdf-6";
const ADAMS: &str = "method=adams-bashforth-2,adams-bashforth-3,adams-bashforth-4,adams-bashforth-5,adams-moulton-3,adams-moulton-4";
const LONG: &str = "method=bogacki-shampine,dormand-prince,implicit-midpoint,unstable-two-step,blended-theta(0.25),euler-pc(4)";

fn labels(figure: &Figure) -> Vec<&Label> {
    let shapes = figure.shapes.iter();
    shapes
        .filter_map(|shape| {
            if let Shape::Text(label) = shape {
                Some(label)
            } else {
                None
            }
        })
        .collect()
}

/// A view as it is on screen.
fn shown(explorer: &mut Explorer, view: View, canvas: Canvas, t: f64) -> Figure {
    let (mut figure, overlay) = (
        explorer.figure(view, canvas).clone(),
        explorer.overlay(view, canvas, t),
    );
    figure.shapes.extend(overlay.shapes);
    figure.series.extend(overlay.series);
    figure
}

/// All that is written in a method's ink, boldly or not, without spaces or breaks.
fn written(figure: &Figure, style: usize, bold: bool) -> String {
    let mut own = labels(figure);
    own.retain(|label| label.ink == Ink::MethodText(style) && label.bold == bold);
    own.iter()
        .flat_map(|label| label.text.split_whitespace())
        .collect()
}

/// The words that say how a run ended. The time at which it leaves a chart varies with the size.
fn caption(figure: &Figure, style: usize) -> String {
    written(figure, style, false).replace(|c: char| !c.is_alphabetic(), "")
}

/// Whether `text` could be `name` or its short form, which keeps its digits and something of its
/// words. What follows a comma, such as a slope, is no part of it.
fn is_name(text: &str, name: &str) -> bool {
    let digits = |text: &str| -> String { text.chars().filter(char::is_ascii_digit).collect() };
    let own = text.split(",slope").next().unwrap();
    own.chars().any(char::is_alphabetic) && digits(own) == digits(name)
}

fn distance(rect: &Rect, lines: &[Vec<Point>]) -> f64 {
    let mut least = f64::INFINITY;
    for pair in lines.iter().flat_map(|line| line.windows(2)) {
        let parts = pair[0].distance(pair[1]).ceil().max(1.0);
        for part in 0..=parts as u32 {
            let p = pair[0].toward(pair[1], f64::from(part) / parts);
            least = least.min(rect.nearest(p).distance(p));
        }
    }
    least
}

fn lines_in(figure: &Figure, ink: Ink, is_wanted: impl Fn(f64) -> bool) -> Vec<Vec<Point>> {
    let mut all = Vec::new();
    for shape in &figure.shapes {
        if let Shape::Lines(lines, stroke) = shape
            && stroke.ink == ink
            && is_wanted(stroke.width)
        {
            all.extend(lines.iter().cloned());
        }
    }
    all
}

/// Whether a name on the plane is nearest to its own curve, or joined to it.
fn is_by_its_curve(figure: &Figure, canvas: &Canvas, style: usize) -> bool {
    // False loops and the marks of poles are thinner.
    let boundary = |style| lines_in(figure, Ink::Method(style), |width| width > 2.1);
    let own = boundary(style);
    if own.is_empty() {
        return written(figure, style, false).ends_with("here");
    }
    let bounds = labels(figure)
        .into_iter()
        .filter(|label| label.ink == Ink::MethodText(style))
        .map(|label| canvas.bounds(label));
    let Some(rect) = bounds.reduce(|name, remark| Rect {
        left: name.left.min(remark.left),
        right: name.right.max(remark.right),
        bottom: remark.bottom,
        ..name
    }) else {
        return false;
    };
    if let [leader] = &lines_in(figure, Ink::MethodText(style), |_| true)[..] {
        return rect.inset(-2.0).contains(leader[0])
            && distance(&Rect::around(leader[1], 0.0, 0.0), &own) < 1.0;
    }
    let gap = distance(&rect, &own);
    gap < 10.0
        && (0..6).all(|other| other == style || distance(&rect, &boundary(other)) > gap + 2.0)
}

fn faults_of_text(figure: &Figure, canvas: &Canvas, view: View) -> Vec<String> {
    let (width, height) = if view == View::Plane {
        (136.0, 48.0)
    } else {
        (30.0, 28.0)
    };
    let buttons = Rect {
        left: canvas.width - width,
        ..Rect::sized(canvas.width, height)
    };
    let (labels, mut faults) = (labels(figure), Vec::new());
    for (index, label) in labels.iter().enumerate() {
        let (text, bounds) = (&label.text, canvas.bounds(label));
        if text.contains('…') {
            faults.push(format!("“{text}” is cut short"));
        }
        if bounds.overlaps(&buttons) {
            faults.push(format!("“{text}” is under a button"));
        }
        for other in &labels[..index] {
            if bounds.inset(0.5).overlaps(&canvas.bounds(other).inset(0.5)) {
                faults.push(format!("“{text}” overlaps “{}”", other.text));
            }
        }
    }
    faults
}

fn assert_well_labelled(links: impl IntoIterator<Item = String>) {
    let mut faults = Vec::new();
    for link in links {
        let mut explorer = open(&link);
        explorer.set("view", "convergence").unwrap();
        for _ in 0..CONVERGENCE_SLICES {
            explorer.work(1e6);
        }
        let status = explorer.status();
        for view in views() {
            let vast = Canvas {
                width: 1800.0,
                height: 1200.0,
                ..CANVAS
            };
            let roomy = shown(&mut explorer, view, vast, status.span);
            let extra = MOTION_SIZES.iter().filter(|_| view == View::Motion);
            for (&(width, height), glyph) in SIZES
                .iter()
                .chain(extra)
                .flat_map(|size| GLYPHS.map(|glyph| (size, glyph)))
            {
                let canvas = Canvas {
                    width,
                    height,
                    glyph,
                };
                let context = format!("{link}, {view:?} at {width}×{height}, {glyph}");
                let figure = shown(&mut explorer, view, canvas, status.span);
                assert_sound(&figure, &canvas, &context);
                let mut found = faults_of_text(&figure, &canvas, view);
                for method in &status.methods {
                    let (name, style) = (&method.name, method.style);
                    // A method with several regions names each by its role.
                    let words = written(&figure, style, true);
                    let roles = written(&roomy, style, true);
                    let roles =
                        ["explicit", "implicit", ":now"].map(|role| (role, roles.contains(role)));
                    if view == View::Plane && roles.iter().any(|role| role.1) {
                        let lost = roles
                            .iter()
                            .filter(|role| role.1 && !words.contains(role.0));
                        found.extend(lost.map(|role| format!("{name} has lost “{}”", role.0)));
                        continue;
                    }
                    let has_series = figure.series.iter().any(|series| series.name == *name);
                    let is_due = has_series
                        || view == View::Motion
                        || !written(&roomy, style, true).is_empty();
                    if is_due && !is_name(&written(&figure, style, true), name) {
                        found.push(format!("{name} is not named"));
                    } else if is_due
                        && view == View::Plane
                        && !is_by_its_curve(&figure, &canvas, style)
                    {
                        found.push(format!("{name} is not by its curve"));
                    }
                    let due = caption(&roomy, style);
                    if matches!(view, View::Motion | View::Time | View::Energy | View::Error)
                        && caption(&figure, style) != due
                    {
                        found.push(format!("{name} has lost “{due}”"));
                    }
                }
                faults.extend(found.iter().map(|fault| format!("{context}: {fault}")));
            }
        }
    }
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults.join("\n")
    );
}

#[test]
fn every_problem_is_well_labelled() {
    let problems = menus::problems().into_iter();
    assert_well_labelled(problems.map(|problem| format!("problem={}", problem.id)));
}

#[test]
fn every_method_is_well_labelled_in_a_crowd() {
    let ids: Vec<String> = menus::methods("").into_iter().map(|item| item.id).collect();
    assert_well_labelled(
        ids.chunks(6)
            .map(|six| format!("span=2&method={}", six.join(","))),
    );
}

#[test]
fn crowds_are_well_labelled_with_keys_and_failures() {
    let settings = [
        "span=5",
        "span=2&poles=on&locus=on&ghost=on&shade=error",
        "span=2&shade=star&plane=-0.3,0.3,-0.3,0.3",
        "span=2&plane=-31,-30,-1,1",
        "span=2&plane=-40,40,-30,30",
        "problem=scalar&a=-30&h=1&span=400",
        "problem=cubic&h=1&iteration=fixed-point",
        "problem=spring&h=3&check=on",
        "problem=heat&span=0.01",
        "span=2&rtol=1e-3",
    ];
    let crowds = [BDF, ADAMS, LONG].into_iter();
    assert_well_labelled(crowds.flat_map(|crowd| settings.map(|rest| format!("{rest}&{crowd}"))));
}

#[test]
fn a_very_long_name_is_the_only_one_cut_short() {
    let mut explorer = open(&format!("span=2&{ADAMS}"));
    let typed = format!("name = {}\nA = 0; b = 1", "Mine".repeat(10));
    explorer.set_method(0, Some(&typed)).unwrap();
    finish(&mut explorer);
    let canvas = Canvas {
        width: 280.0,
        height: 170.0,
        ..CANVAS
    };
    for view in [View::Plane, View::Motion, View::Time, View::Roots] {
        let faults = faults_of_text(&shown(&mut explorer, view, canvas, 1.0), &canvas, view);
        assert!(
            matches!(&faults[..], [only] if only.starts_with("“Mine") && only.ends_with("cut short")),
            "{view:?}: {faults:?}"
        );
    }
}

#[test]
fn the_key_to_a_diagnosis_is_whole_and_clear_of_the_rest() {
    let mut explorer = open("problem=van-der-pol&h=1&shade=gain&plane=-0.2,0.2,-0.2,0.2");
    explorer.inquire(Some(0));
    finish(&mut explorer);
    for (width, height) in SIZES {
        let canvas = Canvas {
            width,
            height,
            ..CANVAS
        };
        let figure = shown(&mut explorer, View::Plane, canvas, 0.0);
        assert!(written(&figure, 0, true).ends_with("outofview"), "{width}");
        assert_eq!(
            faults_of_text(&figure, &canvas, View::Plane),
            [""; 0],
            "{width}"
        );
    }
}

#[test]
fn names_go_with_their_curves_in_a_pan_and_are_placed_anew_at_its_end() {
    let link = "method=forward-euler,rk4&plane=-6,4,-4,4";
    let names = |explorer: &mut Explorer| -> Vec<(String, Point)> {
        let mut all = labels(explorer.figure(View::Plane, CANVAS));
        all.retain(|label| matches!(label.ink, Ink::MethodText(_)));
        (all.iter().map(|label| (label.text.clone(), label.at))).collect()
    };
    let pan = |explorer: &mut Explorer, across: f64| {
        let from = Point::default();
        (explorer.move_plane(CANVAS, from, from.moved(across, 7.0), 1.0)).unwrap();
    };
    let mut explorer = open(link);
    let before = names(&mut explorer);
    pan(&mut explorer, 20.0);
    let during = names(&mut explorer);
    assert_eq!((before.len(), during.len()), (2, 2));
    for (old, new) in before.iter().zip(&during) {
        assert!(old.0 == new.0 && old.1.moved(20.0, 7.0).distance(new.1) < 0.1);
    }
    pan(&mut explorer, 900.0);
    assert_eq!(names(&mut explorer), []);
    explorer.commit();
    let afresh = names(&mut open(&explorer.link()));
    assert!(!afresh.is_empty() && names(&mut explorer) == afresh);
}

#[test]
fn only_a_region_with_no_area_is_called_a_line_however_small_it_is_on_screen() {
    let lines = ["leapfrog", "milne-simpson"];
    let areas = [
        "adams-bashforth-6",
        "adams-bashforth-5",
        "forward-euler",
        "rk4",
    ];
    for id in lines.into_iter().chain(areas) {
        for reach in [3, 30, 100, 1000] {
            let mut explorer = open(&format!(
                "method={id}&plane=-{reach},{reach},-{reach},{reach}"
            ));
            let all = labels(explorer.figure(View::Plane, CANVAS));
            let is_called_a_line = all.iter().any(|label| label.text.contains("line only"));
            assert_eq!(is_called_a_line, lines.contains(&id), "{id} {reach}");
        }
    }
}

#[test]
fn a_name_holds_still_under_a_dragged_handle_and_makes_way_when_that_is_let_go() {
    let mut explorer = open("problem=spectrum&lambda=-1%2B2i&method=rk4");
    let name = |explorer: &mut Explorer| {
        let all = labels(explorer.figure(View::Plane, CANVAS));
        CANVAS.bounds(all.iter().find(|label| label.text == "RK4").unwrap())
    };
    let before = name(&mut explorer);
    (explorer.drag_handle(0, CANVAS, before.centre(), Default::default())).unwrap();
    assert_eq!(name(&mut explorer), before);
    explorer.commit();
    let handle = &explorer.handles(CANVAS)[0];
    let covered = Rect::around(Point::default().moved(handle.x, handle.y), 20.0, 20.0);
    assert!(covered.overlaps(&before) && !covered.overlaps(&name(&mut explorer)));
}
