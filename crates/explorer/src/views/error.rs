//! The Error view: each run's distance from the true solution, against time.

use super::trajectories::{Curves, LOG_LEEWAY_BELOW, cursor, one_against_time};
use super::{Context, Definition, Overlay};
use crate::draw::{Figure, SMALLEST_ON_LOG_SCALE, Scale, extremes};
use crate::results::MethodRun;

pub(super) const VIEW: Definition = Definition {
    has_meaning: |results| results.truth.subject.is_some(),
    ..Definition::new(|context, _| figure(context))
        .with(Overlay::Marks(|_, _, axes, t| cursor(axes, t)))
};

fn figure(context: &Context) -> Figure {
    if context.results.truth.reference().is_none() {
        return Figure::notice(
            context.canvas,
            "A map is its own true solution, so it has no error.",
        );
    }
    let points = |method_run: &MethodRun| {
        method_run
            .trial
            .track
            .times()
            .iter()
            .zip(method_run.trial.errors())
            .map(|(&t, &error)| [t, error])
            .collect()
    };
    let curves = Curves {
        truth: Vec::new(),
        runs: context
            .runners()
            .map(|method_run| (method_run, points(method_run)))
            .collect(),
    };
    let size = extremes(
        context
            .results
            .truth
            .track()
            .samples()
            .flat_map(|(_, x)| x.iter().map(|value| value.abs())),
    )
    .1
    .max(SMALLEST_ON_LOG_SCALE);
    let peaks = extremes(
        curves
            .runs
            .iter()
            .map(|run| extremes(run.1.iter().map(|p| p[1])).1)
            .filter(|&peak| peak > 0.0),
    );
    let (low, _) = extremes(curves.values().filter(|&error| error > 0.0));
    let top = peaks.1.min(1e4 * size);
    one_against_time(
        context,
        curves,
        Scale::log(low.max(LOG_LEEWAY_BELOW * peaks.0).min(top / 10.0), top),
        "error ‖x − true‖",
    )
}
