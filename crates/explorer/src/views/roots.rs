//! The Roots view: what a step multiplies by, against the unit circle and the true factor eᶻ.

use std::f64::consts::TAU;

use num_complex::Complex64;
use stability_core::matrix::quick_eigenvalues;
use stability_core::solve::RootMatching;
use stability_core::sort;

use super::{Context, Definition};
use crate::draw::{
    Align, Axis, Chart, Figure, Ink, Label, Layout, Point, Scale, Series, Shape, Stroke,
    thinned_by_distance,
};
use crate::format::{complex, number};
use crate::results::{MethodRun, Results};

const TRUE_FACTOR: &str = "True";
/// The view reaches no farther than this along each axis; a root beyond gets an arrow.
const FARTHEST: [f64; 2] = [6.0, 3.0];

fn with_conjugates(roots: impl Iterator<Item = Complex64>) -> Vec<[f64; 2]> {
    roots
        .flat_map(|root| {
            [
                Some([root.re, root.im]),
                (root.im != 0.0).then_some([root.re, -root.im]),
            ]
        })
        .flatten()
        .collect()
}

/// The principal roots, and the parasitic ones.
fn roots_of(method_run: &MethodRun) -> [Vec<[f64; 2]>; 2] {
    let split = |parasitic: bool| {
        let kept = method_run.modes.iter().flat_map(|mode| {
            mode.roots
                .iter()
                .enumerate()
                .filter(move |root| parasitic == (mode.has_parasites && root.0 > 0))
        });
        with_conjugates(kept.map(|root| *root.1))
    };
    [split(false), split(true)]
}

pub(super) const VIEW: Definition = Definition::new(|context, _| figure(context));

fn figure(context: &Context) -> Figure {
    let results = context.results;
    let factor = results.scene.problem.preset.dynamics.exact_factor;
    let exact = with_conjugates(
        results
            .linearisation
            .modes()
            .map(|lambda| factor(lambda * results.scene.h)),
    );
    let all: Vec<(&MethodRun, [Vec<[f64; 2]>; 2])> = results
        .method_runs
        .iter()
        .map(|method_run| (method_run, roots_of(method_run)))
        .collect();
    let points = || {
        all.iter()
            .flat_map(|entry| entry.1.iter().flatten())
            .chain(&exact)
    };
    let reach = |axis: usize, sign: f64| {
        points()
            .map(|root| sign * root[axis])
            .filter(|&size| size <= FARTHEST[axis])
            .fold(1.0, f64::max)
            + 0.12
    };
    let names = results
        .method_runs
        .iter()
        .map(|method_run| method_run.name.clone())
        .chain([TRUE_FACTOR.into()]);
    let axis = |axis: usize, title: &str| {
        Axis::new(Scale::linear(-reach(axis, -1.0), reach(axis, 1.0)), title)
    };
    let mut chart = Chart::new(
        Layout {
            equal_scales: true,
            ..context.layout(names)
        },
        axis(0, "Re ζ"),
        axis(1, "Im ζ"),
    );
    chart.name_by_markers();
    let circle: Vec<Point> = (0..=96)
        .map(|part| Complex64::cis(TAU * f64::from(part) / 96.0))
        .map(|z| chart.axes.place([z.re, z.im]))
        .collect();
    chart.add(Shape::Areas(vec![circle.clone()], Ink::Text, 0.04));
    chart.guide(&circle, Stroke::new(Ink::Axis, 1.5));
    for method_run in &results.method_runs {
        draw_root_loci(&mut chart, method_run, results);
    }
    let height = |chart: &Chart, roots: &[[f64; 2]]| {
        roots.first().map_or(0.0, |&root| chart.axes.place(root).y)
    };
    let mut description = format!(
        "The roots of one step, against the unit circle. {TRUE_FACTOR}: {}.",
        listed(&exact)
    );
    chart.add(Shape::rings(
        chart.visible(exact.iter().copied()),
        7.5,
        Stroke::new(Ink::Axis, 3.0),
    ));
    chart.name(
        TRUE_FACTOR,
        height(&chart, &exact),
        Stroke::new(Ink::Axis, 3.0),
    );
    chart.figure.series.push(Series {
        name: TRUE_FACTOR.into(),
        points: exact.clone(),
    });
    let with_parasites = all.iter().filter(|entry| !entry.1[1].is_empty()).count();
    for (method_run, [principal, parasitic]) in &all {
        let ink = Ink::Method(method_run.style);
        let markers = Shape::markers(
            &chart.visible(principal.iter().copied()),
            5.0,
            method_run.style,
        );
        chart.figure.shapes.extend(markers);
        chart.add(Shape::crosses(
            &chart.visible(parasitic.iter().copied()),
            if with_parasites > 1 { 5.5 } else { 4.0 },
            Stroke::new(ink, 2.2),
        ));
        // Crosses are all alike, so where several methods have them each bears its method's marker.
        if with_parasites > 1 {
            let markers = Shape::markers(
                &chart.visible(parasitic.iter().copied()),
                3.0,
                method_run.style,
            );
            chart.figure.shapes.extend(markers);
        }
        let origin = chart.axes.place([0.0, 0.0]);
        let mut outside = [&principal[..], parasitic].concat();
        outside.retain(|root| root[1] >= 0.0 && chart.visible([*root]).is_empty());
        sort::by(&mut outside, |a, b| {
            b[0].hypot(b[1]).total_cmp(&a[0].hypot(a[1]))
        });
        for beyond in outside.iter().take(2) {
            let Some([_, edge]) = chart
                .axes
                .rect
                .clip_segment(origin, chart.axes.place(*beyond))
            else {
                continue;
            };
            chart.add(Shape::arrowhead(origin, edge, 11.0, ink));
            let text = format!("|ζ| = {}", number(beyond[0].hypot(beyond[1]), 3));
            chart.remark(Label {
                ink: Ink::MethodText(method_run.style),
                ..Label::small(text, edge.moved(0.0, -14.0), Align::Centre)
            });
        }
        chart.name(
            &method_run.name,
            height(&chart, principal),
            Stroke::method(method_run.style),
        );
        description += &format!(" {}: {}.", method_run.name, listed(principal));
        for (name, points) in [
            (method_run.name.clone(), principal),
            (format!("{}, parasitic", method_run.name), parasitic),
        ] {
            chart
                .figure
                .series
                .extend((!points.is_empty()).then(|| Series {
                    name,
                    points: points.clone(),
                }));
        }
    }
    if with_parasites > 0 {
        chart.remark(Label::small(
            "× parasitic",
            chart.axes.rect.corners()[1].moved(0.0, -13.0),
            Align::Right,
        ));
    }
    chart.finish(description)
}

fn listed(roots: &[[f64; 2]]) -> String {
    let upper = roots.iter().filter(|root| root[1] >= 0.0).take(3);
    upper
        .map(|root| complex(Complex64::new(root[0], root[1]), 3, true))
        .collect::<Vec<_>>()
        .join(", ")
}

/// For Fowler's method: the true roots and its own, as the coefficient runs from 0 to past the
/// matched value.
fn draw_root_loci(chart: &mut Chart, method_run: &MethodRun, results: &Results) {
    let Some(matching) = RootMatching::of(&method_run.method, &results.model.system) else {
        return;
    };
    let (h, axes) = (results.scene.h, chart.axes);
    let exact = |coefficient: f64| {
        matching
            .eigenvalues(coefficient)
            .iter()
            .map(|lambda| (lambda * h).exp())
            .collect::<Vec<_>>()
    };
    let own = |coefficient: f64| {
        quick_eigenvalues(&matching.step_matrix(h, coefficient)).unwrap_or_default()
    };
    let coefficients = (0..=600).map(|part| 1.25 * matching.matched() * f64::from(part) / 600.0);
    let sweeps: [Vec<Vec<Complex64>>; 2] = [
        coefficients.clone().map(exact).collect(),
        coefficients.map(own).collect(),
    ];
    for (sweep, stroke) in sweeps
        .iter()
        .zip([Stroke::TRUTH, Stroke::method(method_run.style)])
    {
        for branch in 0..results.model.size() {
            let line: Vec<Point> = sweep
                .iter()
                .filter_map(|roots| roots.get(branch))
                .map(|root| axes.place([root.re, root.im]))
                .collect();
            chart.guide(&thinned_by_distance(&line), stroke);
        }
    }
    let matched = chart.visible(with_conjugates(
        exact(matching.matched()).into_iter().take(1),
    ));
    chart.add(Shape::dots(matched, 2.5, Ink::Text));
    let text = format!(
        "lines: coefficient 0 to {}",
        number(1.25 * matching.matched(), 3)
    );
    chart.remark(Label::small(
        text,
        axes.rect.corners()[1].moved(0.0, -13.0),
        Align::Right,
    ));
}
