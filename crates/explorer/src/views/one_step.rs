//! The One step view: the slopes that make up the step at the playhead, and the passes that solve
//! it.

use stability_core::error::count;
use stability_core::solve::{Outcome, Reference, Run, Trace};

use super::{Context, Definition, Overlay, TRUTH_NAME};
use crate::draw::{
    Align, Axis, Chart, Figure, Ink, Label, Layout, Rect, SHORTEST_DISTANCE, Scale, Series, Shape,
    Stroke, extremes,
};
use crate::format::{number, subscript, symbol};
use crate::results::{MethodRun, Results, Stamp};
use crate::wording::phrases::ending;

/// A step this far into a cheap run is reached by running again from the start, which restores a
/// multistep history.
const REPLAY_EFFORT: f64 = 2e6;
/// It is not even tried where the steps before would take about this much.
const HOPELESS_EFFORT: f64 = 4.0 * REPLAY_EFFORT;
const SHOWN_PASSES: usize = 30;
const LABELLED_STAGES: usize = 8;
/// What the chart of the passes needs for its ticks and its summary.
const LEAST_PASSES_WIDTH: f64 = 150.0;

struct Step {
    start: [f64; 2],
    h: f64,
    /// The value reached, or what went wrong.
    end: Result<f64, Outcome>,
    trace: Trace,
    /// The true solution through the step's start.
    exact: Vec<[f64; 2]>,
}

/// The last step worked out, by the results that it is from and the sample.
#[derive(Default)]
struct Cache(Option<((Stamp, usize), Option<Step>)>);

fn replay(results: &Results, method_run: &MethodRun, sample: usize, state: usize) -> Option<Step> {
    let (track, system) = (&method_run.trial.track, &results.model.system);
    let (t, x) = (*track.times().get(sample)?, track.state(sample));
    let start = |from: f64, x: &[f64]| {
        let mut settings = method_run.trial.settings.clone();
        settings.span[0] = from;
        Run::new(system, &method_run.method, x, settings).ok()
    };
    let mut run = start(results.span[0], &results.x0)?;
    // On a large problem, a first step alone can take a frame or more.
    let whole = method_run.trial.examination.run().map_or(0.0, Run::effort);
    if whole * sample as f64 <= HOPELESS_EFFORT * track.len() as f64 {
        while run.now().0 < t && run.effort() < REPLAY_EFFORT && !run.advance(0.0) {}
    }
    if run.now().0 != t {
        run = start(t, x)?;
    }
    let (x, steps) = (run.now().1.to_vec(), run.solution().work.steps);
    let trace = run.traced_step();
    let has_moved = run.solution().work.steps > steps;
    let h = if has_moved {
        run.now().0 - t
    } else {
        results.scene.h * method_run.stride
    };
    let end = if has_moved {
        Ok(run.now().1[state])
    } else {
        Err(run.solution().outcome?)
    };
    let mut exact = Vec::new();
    if let Some(mut reference) = results
        .truth
        .reference()
        .and_then(|_| Reference::new(system, &x, [t, t + h]).ok())
    {
        reference.advance(REPLAY_EFFORT);
        let mut value = x.clone();
        for time in (0..=48).map(|part| (t + h * f64::from(part) / 48.0).min(t + h)) {
            if reference.at(time, &mut value) {
                exact.push([time, value[state]]);
            }
        }
    }
    (h > 0.0).then_some(Step {
        start: [t, x[state]],
        h,
        end,
        trace,
        exact,
    })
}

pub(super) const VIEW: Definition =
    Definition::new(|_, _| Figure::default()).with(Overlay::Picture(|context, caches, t| {
        caches.with(|cache| figure(context, cache, t))
    }));

fn figure(context: &Context, cache: &mut Cache, t: f64) -> Figure {
    let (results, canvas) = (context.results, context.canvas);
    let Some(method_run) = results
        .focus()
        .filter(|method_run| method_run.trial.misfit().is_none())
    else {
        return Figure::notice(canvas, "This method has no run, so it has no step to show.");
    };
    let (track, state) = (
        &method_run.trial.track,
        results.observable.state().unwrap_or(0),
    );
    // A run that failed has one more step to show than it completed.
    let last = track
        .len()
        .saturating_sub(1 + usize::from(method_run.trial.outcome() == Some(Outcome::Done)));
    let sample = track.index_at(t).min(last);
    let key = (results.stamp(), sample);
    if cache.0.as_ref().is_none_or(|known| known.0 != key) {
        cache.0 = Some((key, replay(results, method_run, sample, state)));
    }
    let Some((_, Some(step))) = &cache.0 else {
        return Figure::notice(canvas, "There is no step here.");
    };
    let is_iterative = step.trace.iterates.len() > 1;
    let split = if is_iterative {
        (0.6 * canvas.width).min((canvas.width - LEAST_PASSES_WIDTH).max(canvas.width / 2.0))
    } else {
        canvas.width
    };
    let title = symbol(&results.model.system.states()[state].name);
    let (mut figure, top) = slopes(
        context,
        method_run,
        step,
        (state, &title),
        Rect {
            right: split,
            ..canvas.rect()
        },
    );
    if is_iterative {
        let passes = passes(
            context,
            method_run,
            step,
            (state, &title),
            Rect {
                left: split,
                top,
                ..canvas.rect()
            },
        );
        figure.shapes.extend(passes.shapes);
        figure.series.extend(passes.series);
        figure.description += &passes.description;
    }
    figure
}

/// The chart of the slopes, and the top of its room.
fn slopes(
    context: &Context,
    method_run: &MethodRun,
    step: &Step,
    (state, title): (usize, &str),
    room: Rect,
) -> (Figure, f64) {
    let stages: Vec<([f64; 2], f64)> = step
        .trace
        .stages
        .iter()
        .map(|stage| ([stage.t, stage.x[state]], stage.slope[state]))
        .collect();
    let end = step.end.ok().map(|value| [step.start[0] + step.h, value]);
    let points = || {
        stages
            .iter()
            .map(|stage| stage.0)
            .chain(step.exact.iter().copied())
            .chain([step.start])
            .chain(end)
    };
    let (times, values) = (
        extremes(points().map(|p| p[0]).chain([step.start[0] + step.h])),
        extremes(points().map(|p| p[1])),
    );
    let names = [method_run.name.clone(), TRUTH_NAME.into()];
    let (x, y) = (
        Scale::linear(times.0, times.1).padded(0.14),
        Scale::linear(values.0, values.1).padded(0.2),
    );
    let mut chart = Chart::new(
        Layout {
            room,
            is_one_of_pair: true,
            ..context.layout(names)
        },
        Axis::new(x, "t"),
        Axis::new(y, title),
    );
    let (axes, ink) = (chart.axes, Ink::Method(method_run.style));
    chart.curve(TRUTH_NAME, step.exact.clone(), Stroke::TRUTH, false);
    chart.curve(
        &method_run.name,
        [step.start].into_iter().chain(end).collect(),
        Stroke::method(method_run.style),
        false,
    );
    let summary = match step.end {
        Err(outcome) => format!("this step {}", ending(outcome)),
        Ok(_)
            if stages.is_empty()
                && method_run
                    .method
                    .unless_fitted()
                    .is_some_and(|method| method.analysis().function.is_none()) =>
        {
            "a start-up step, by Radau IIA".into()
        }
        Ok(value) => step.exact.last().map_or(String::new(), |exact| {
            format!("misses by {}", number((value - exact[1]).abs(), 2))
        }),
    };
    chart.remark(Label::small(
        &summary,
        axes.rect.corners()[1].moved(0.0, -13.0),
        Align::Right,
    ));
    for (index, &([t, value], slope)) in stages.iter().enumerate() {
        let (at, ahead) = (
            axes.place([t, value]),
            axes.place([t + step.h, value + step.h * slope]),
        );
        let share = 22.0 / at.distance(ahead).max(SHORTEST_DISTANCE);
        if axes.rect.contains(at) && ahead.is_finite() {
            if stages.len() <= LABELLED_STAGES {
                chart.guide(&[axes.place(step.start), at], Stroke::GUIDE);
            }
            chart.guide(
                &[at.toward(ahead, -share), at.toward(ahead, share)],
                Stroke::new(Ink::Text, 1.5),
            );
            chart.add(Shape::arrowhead(
                at,
                axes.rect.nearest(at.toward(ahead, 1.2 * share)),
                7.0,
                Ink::Text,
            ));
            chart.add(Shape::beads(vec![at], 3.5, Ink::Text));
            if stages.len() <= LABELLED_STAGES {
                chart.remark(Label::strong(
                    match stages.len() {
                        1 => "slope".into(),
                        _ => format!("k{}", subscript(index + 1)),
                    },
                    at.moved(0.0, if index % 2 == 0 { -14.0 } else { 15.0 }),
                    Align::Centre,
                    Ink::Text,
                ));
            }
        }
    }
    chart.add(Shape::rings(
        chart.visible([step.start].into_iter().chain(end)),
        6.0,
        Stroke::new(ink, 2.2),
    ));
    chart.figure.series.push(Series {
        name: "Stages".into(),
        points: stages.iter().map(|stage| stage.0).collect(),
    });
    let top = chart.top();
    let figure = chart.finish(format!(
        "One step of {} from t = {}, made of {} slopes: {summary}.",
        method_run.name,
        number(step.start[0], 4),
        stages.len()
    ));
    (figure, top)
}

fn passes(
    context: &Context,
    method_run: &MethodRun,
    step: &Step,
    (state, title): (usize, &str),
    room: Rect,
) -> Figure {
    let iterates: Vec<[f64; 2]> = step
        .trace
        .iterates
        .iter()
        .zip(0..)
        .take(SHOWN_PASSES + 1)
        .map(|(x, pass)| [f64::from(pass), x[state]])
        .collect();
    let (low, high) = extremes(iterates.iter().map(|p| p[1]));
    let x = Axis::new(
        Scale::linear(0.0, (iterates.len() as f64 - 1.0).max(4.0)),
        "pass",
    );
    let mut chart = Chart::new(
        Layout {
            room,
            ..context.layout([])
        },
        x,
        Axis::new(
            Scale::linear(low, high).padded(0.12),
            format!("new {title}"),
        ),
    );
    let screen: Vec<_> = iterates.iter().map(|&p| chart.axes.place(p)).collect();
    chart.guide(&screen, Stroke::new(Ink::Method(method_run.style), 1.5));
    chart.add(Shape::beads(
        chart.visible(iterates.iter().copied()),
        3.5,
        Ink::Method(method_run.style),
    ));
    let count = count(step.trace.iterates.len() - 1, "pass");
    let summary = if step.end.is_ok() {
        count
    } else {
        "no convergence".into()
    };
    chart.remark(Label::small(
        &summary,
        chart.axes.rect.corners()[1].moved(0.0, -13.0),
        Align::Right,
    ));
    chart.figure.series.push(Series {
        name: "Iterates, by pass".into(),
        points: iterates,
    });
    chart.finish(format!(" Solving it: {summary}."))
}
