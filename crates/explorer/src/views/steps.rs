//! The Steps view: the accepted and rejected steps of adaptive runs.

use super::Context;
use super::trajectories::time_axis;
use crate::draw::{Align, Axis, Chart, Figure, Ink, Label, Scale, Series, Shape, Stroke, extremes};
use crate::format::number;
use crate::results::Contender;

/// Crosses beyond this many would only blot the curve.
const MOST_CROSSES: usize = 400;

fn attempts(contender: &Contender, accepted: bool) -> Vec<[f64; 2]> {
    let all = contender.trial.solution().into_iter().flat_map(|solution| &solution.attempts);
    all.filter(|attempt| attempt.accepted == accepted).map(|attempt| [attempt.t, attempt.h]).collect()
}

pub(super) fn figure(context: &Context) -> Figure {
    if !context.results.is_adaptive() {
        return Figure::notice(
            context.canvas,
            "Every step is h. Turn on adaptive steps to watch a solver choose its own.",
        );
    }
    let (low, high) = extremes(
        context
            .runners()
            .flat_map(|contender| [true, false].map(|accepted| attempts(contender, accepted)))
            .flatten()
            .map(|p| p[1]),
    );
    let mut chart = Chart::new(
        context.layout(context.runner_names()),
        time_axis(context),
        Axis::new(Scale::log(low, high), "step size h"),
    );
    let mut description = "The size of each step against time.".to_string();
    for contender in context.runners() {
        let (accepted, rejected) = (attempts(contender, true), attempts(contender, false));
        let (least, most) = extremes(accepted.iter().map(|p| p[1]));
        description += &format!(
            " {}: from {} to {}, with {} rejected.",
            contender.name,
            number(least, 2),
            number(most, 2),
            rejected.len()
        );
        let crosses =
            chart.visible(rejected.iter().copied().step_by(rejected.len().div_ceil(MOST_CROSSES).max(1)));
        chart.curve(&contender.name, accepted, Stroke::method(contender.style), true);
        chart.add(Shape::crosses(&crosses, 3.0, Stroke::new(Ink::Method(contender.style), 1.4)));
        chart.figure.series.push(Series { name: format!("{}, rejected", contender.name), points: rejected });
    }
    let is_cut = context
        .runners()
        .filter_map(|contender| contender.trial.solution())
        .any(|run| run.attempts.len() < run.work.steps + run.work.rejected);
    let key = if is_cut { "× rejected; only the first 50,000 tries" } else { "× rejected" };
    chart.remark(Label::small(key, chart.axes.rect.corners()[1].moved(0.0, -13.0), Align::Right));
    chart.finish(description)
}
