//! The problem's marks on the plane: eigenvalues, their rays and trails, and what each method makes
//! of them.

use num_complex::Complex64;

use super::Frame;
use crate::draw::{Ink, Point, Shape, Stroke, thinned_as_dots};
use crate::problem::Dragging;
use crate::results::{MethodRun, Results, TRAIL_POINTS};

/// With more eigenvalues than this, only the outermost gets a handle and the rest are dots.
const MOST_HANDLES: usize = 16;

/// The eigenvalues that have handles. An adaptive run has no one h to place them by.
pub fn handled_eigenvalues(results: &Results) -> Vec<Complex64> {
    let all = &results.linearisation.eigenvalues;
    if results.is_adaptive() {
        return Vec::new();
    }
    if let Some(parts) = results.held_parts() {
        return parts.into();
    }
    // Where every handle would only change h, one does for a crowd.
    if all.len()
        <= if results.model.dragging() == Dragging::StepSize {
            4
        } else {
            MOST_HANDLES
        }
    {
        return all.clone();
    }
    let outermost = results
        .linearisation
        .modes()
        .max_by(|a, b| a.norm().total_cmp(&b.norm()));
    outermost
        .into_iter()
        .flat_map(|value| [Some(value), (value.im > 0.0).then(|| value.conj())])
        .flatten()
        .collect()
}

fn visible(frame: &Frame, coordinates: impl IntoIterator<Item = Complex64>) -> Vec<Point> {
    coordinates
        .into_iter()
        .map(|z| frame.place(z))
        .filter(|&p| frame.axes.rect.contains(p))
        .collect()
}

fn eigenvalues_at(results: &Results, t: f64, x: &[f64]) -> Vec<Complex64> {
    if results.linearisation.is_constant() {
        results.linearisation.eigenvalues.clone()
    } else {
        results.model.eigenvalues_at(t, x)
    }
}

/// The coordinates of hλ for the adaptive step that starts at `t`.
fn step_marks(
    results: &Results,
    frame: &Frame,
    method_run: &MethodRun,
    t: f64,
    h: f64,
) -> Vec<Complex64> {
    let eigenvalues = method_run
        .trial
        .track
        .at(t)
        .map_or(Vec::new(), |x| eigenvalues_at(results, t, &x));
    eigenvalues
        .into_iter()
        .map(|lambda| {
            lambda
                * h
                * method_run
                    .trial
                    .solution()
                    .map_or(1.0, |solution| solution.step_share())
                / frame.z_scale(method_run)
        })
        .collect()
}

pub fn marks(results: &Results, frame: &Frame) -> Vec<Shape> {
    let (rect, origin) = (frame.axes.rect, frame.place(Complex64::ZERO));
    let affordable = results.model.affordable(TRAIL_POINTS);
    if results.is_adaptive() {
        let cloud = |method_run: &MethodRun| {
            let accepted: Vec<_> = method_run
                .trial
                .solution()
                .iter()
                .flat_map(|run| &run.attempts)
                .filter(|attempt| attempt.accepted)
                .collect();
            let chosen = accepted
                .iter()
                .step_by(accepted.len().div_ceil(affordable).max(1));
            Shape::dots(
                visible(
                    frame,
                    chosen.flat_map(|step| step_marks(results, frame, method_run, step.t, step.h)),
                ),
                2.2,
                Ink::Method(method_run.style),
            )
        };
        return results.method_runs.iter().map(cloud).collect();
    }
    let ray = |lambda: &Complex64| {
        rect.clip(&[
            origin,
            frame.place(lambda / lambda.norm() * (frame.axes.pixel() * 1e5)),
        ])
    };
    let rays = handled_eigenvalues(results)
        .iter()
        .filter(|lambda| lambda.im != 0.0 && lambda.re != 0.0)
        // A ray could be taken for the edge of a wedge.
        .filter(|_| !results.scene.display.wedge)
        .flat_map(ray)
        .collect();
    let mut shapes = vec![Shape::Lines(
        rays,
        Stroke::new(Ink::Muted, 1.2).dashed(Stroke::GUIDE.dash),
    )];
    let held = results.held_parts();
    let parts = held
        .into_iter()
        .flatten()
        .map(|part| part * frame.per_lambda);
    shapes.push(Shape::beads(visible(frame, parts), 5.5, Ink::Text));
    // Whole eigenvalues say nothing about the regions of an IMEX pair.
    if held.is_some() && (results.method_runs.iter()).all(|run| run.method.imex().is_some()) {
        return shapes;
    }
    if !results.linearisation.is_constant() && affordable > 1 {
        let trail = results.trail();
        let places = visible(frame, trail.iter().map(|lambda| lambda * frame.per_lambda));
        shapes.push(Shape::dots(thinned_as_dots(places), 1.8, Ink::Axis));
    }
    // These lie under the handles, and stand in for them in an exported picture.
    let all = &results.linearisation.eigenvalues;
    let places = visible(frame, all.iter().map(|lambda| lambda * frame.per_lambda));
    // In a crowd, each one's pale rim would blot out its neighbours.
    shapes.push(
        if held.is_some() || all.len() > handled_eigenvalues(results).len() {
            Shape::dots(places, 2.6, Ink::Text)
        } else {
            Shape::beads(places, 5.5, Ink::Text)
        },
    );
    for method_run in results
        .method_runs
        .iter()
        .filter(|_| results.scene.display.ghost)
    {
        let stroke = Stroke::new(Ink::Method(method_run.style), 2.0);
        let moves = method_run.modes.iter().filter_map(|mode| {
            Some([mode.z, mode.ghost()?].map(|z| z / frame.z_scale(method_run)))
        });
        let both: Vec<[Complex64; 2]> = moves
            .flat_map(|pair| [pair, pair.map(|z| z.conj())])
            .collect();
        shapes.push(Shape::Lines(
            both.iter()
                .flat_map(|pair| rect.clip(&pair.map(|z| frame.place(z))))
                .collect(),
            stroke.wide(1.0),
        ));
        shapes.push(Shape::Dots {
            centres: visible(frame, both.iter().map(|pair| pair[1])),
            radius: 5.5,
            fill: Some(Ink::Background),
            rim: Some(stroke),
        });
    }
    shapes
}

/// The eigenvalues at `t`: along the true solution or, for adaptive runs, times each method's own
/// step.
pub fn at_playhead(results: &Results, frame: &Frame, t: f64) -> Vec<Shape> {
    if results.model.affordable(2) < 2 && !results.linearisation.is_constant() {
        return Vec::new();
    }
    if results.is_adaptive() {
        let bead = |method_run: &MethodRun| {
            let step = method_run.step_at(t)?;
            Some(Shape::beads(
                visible(
                    frame,
                    step_marks(results, frame, method_run, step.t, step.h),
                ),
                6.5,
                Ink::Method(method_run.style),
            ))
        };
        return results.method_runs.iter().filter_map(bead).collect();
    }
    let state = results
        .truth
        .track()
        .at(t)
        .filter(|_| !results.linearisation.is_constant() && results.held_parts().is_none());
    let eigenvalues = state.map_or(Vec::new(), |x| results.model.eigenvalues_at(t, &x));
    vec![Shape::beads(
        visible(
            frame,
            eigenvalues
                .into_iter()
                .map(|lambda| lambda * frame.per_lambda),
        ),
        4.0,
        Ink::Muted,
    )]
}
