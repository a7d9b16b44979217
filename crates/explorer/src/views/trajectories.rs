//! Each method's steps over the true solution: what the Time, Energy, Error and Phase views share.

use std::iter;

use stability_core::solve::{Outcome, Track};

use super::{Context, TRUTH_NAME};
use crate::draw::{
    Align, Axes, Axis, Chart, Figure, Ink, Label, Layout, Point, Rect, SHORTEST_DISTANCE, Scale,
    Series, Shape, Stroke, extremes, thinned_by_column,
};
use crate::format::number;
use crate::results::MethodRun;
use crate::study::cross_check;
use crate::wording::phrases::ending;

/// A method may widen the view by this many times the truth's own range, on each side, before it
/// leaves the chart.
const LEEWAY: f64 = 1.6;
/// A zig-zag's first turns are kept in view up to this many times the truth's size.
const FARTHEST_TURN: f64 = 20.0;
/// A state's name is plainly its own where no other curve is within so many pixels.
const CLEAR_OF_OTHERS: f64 = 30.0;
/// A true curve that varies by less than this share of its size is constant.
const CONSTANT_TRUTH: f64 = 1e-7;
/// A true curve smaller than this is zero, and gives the chart no scale.
pub(super) const NEGLIGIBLE_SIZE: f64 = 1e-9;
/// Curves that all lie within this share of their size are drawn as one level line.
const FLAT_CURVES: f64 = 1e-9;
/// A log scale reaches down to this share of the lowest value that it must show.
pub(super) const LOG_LEEWAY_BELOW: f64 = 1e-4;

type Points = Vec<[f64; 2]>;

pub(super) struct Curves<'a> {
    pub truth: Points,
    pub runs: Vec<(&'a MethodRun, Points)>,
}

impl<'a> Curves<'a> {
    pub fn new(context: &Context<'a>, mut read: impl FnMut(f64, &[f64]) -> [f64; 2]) -> Self {
        let mut points = |track: &Track| track.samples().map(|(t, x)| read(t, x)).collect();
        Self {
            truth: points(context.results.truth.track()),
            runs: context
                .runners()
                .map(|method_run| (method_run, points(&method_run.trial.track)))
                .collect(),
        }
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        let points = self.runs.iter().flat_map(|run| &run.1);
        points.chain(&self.truth).map(|p| p[1])
    }

    /// Wide enough for every run, unless that would flatten the truth.
    pub fn scale(&self, axis: usize) -> Scale {
        let (low, high) = extremes(self.truth.iter().map(|p| p[axis]));
        let (all_low, all_high) = extremes(
            self.runs
                .iter()
                .flat_map(|run| &run.1)
                .chain(&self.truth)
                .map(|p| p[axis]),
        );
        // A constant truth, such as an energy, is given room by its own size, or by what the
        // calmest run needs.
        let calmest = self
            .runs
            .iter()
            .map(|run| extremes(run.1.iter().map(|p| p[axis])))
            .map(|(low, high)| high - low)
            .fold(f64::INFINITY, f64::min);
        if self.truth.is_empty() {
            return Scale::linear(all_low, all_high).padded(0.06);
        }
        let size = low.abs().max(high.abs());
        let reach = match high - low {
            range
                if range > CONSTANT_TRUTH * size.max(1.0)
                    || (range > CONSTANT_TRUTH * size && size > NEGLIGIBLE_SIZE) =>
            {
                LEEWAY * range.max(0.5 * size)
            }
            _ if size > NEGLIGIBLE_SIZE => 1.5 * size,
            _ => (4.0 * calmest).max(1.0),
        };
        if all_high - all_low < FLAT_CURVES * size {
            return Scale::linear(low - 0.1 * size, high + 0.1 * size);
        }
        let ends = [
            all_low.max(low.min(all_high) - reach),
            all_high.min(high.max(all_low) + reach),
        ];
        let turns = (self.runs.iter())
            .flat_map(|run| first_zig_zag(&run.1, axis))
            .filter(|turn| turn.abs() <= FARTHEST_TURN * size);
        let (low, high) = extremes(turns.chain(ends));
        Scale::linear(low, high).padded(0.06)
    }

    /// One of several states: the curves get no names of their own, and the state's stands by them.
    fn draw_unnamed(self, chart: &mut Chart, label: &str) {
        let runs = self
            .runs
            .into_iter()
            .map(|(run, points)| (&*run.name, points, Stroke::method(run.style)));
        for (name, points, stroke) in
            iter::once((TRUTH_NAME, self.truth, Stroke::TRUTH)).chain(runs)
        {
            let mut screen: Vec<Point> = points.iter().map(|&p| chart.axes.place(p)).collect();
            let last_inside = screen.iter().rposition(|&p| chart.axes.rect.contains(p));
            screen.truncate(last_inside.map_or(0, |last| last + 2));
            chart.guide(&thinned_by_column(&screen), stroke);
            chart.figure.series.push(Series {
                name: format!("{name}, {label}"),
                points,
            });
        }
    }

    /// The point of the true curve that is about `share` of the way across.
    fn truth_at(&self, chart: &Chart, share: f64) -> Option<Point> {
        let across = chart.axes.rect.left + share * chart.axes.rect.width();
        let places = chart.visible(self.truth.iter().copied()).into_iter();
        places.min_by(|a, b| (a.x - across).abs().total_cmp(&(b.x - across).abs()))
    }

    /// Writes `label` over the true curve, near `share` of the way across, or else where it stands
    /// clear of the `others`.
    fn label_truth(&self, chart: &mut Chart, label: &str, share: f64, others: &[&Self]) {
        let clearance = |&share: &f64| {
            let own = self
                .truth_at(chart, share)
                .map_or(f64::NAN, |place| place.y);
            let others = others
                .iter()
                .filter_map(|other| other.truth_at(chart, share));
            others
                .map(|place| (place.y - own).abs())
                .fold(CLEAR_OF_OTHERS, f64::min)
        };
        let shares = [0.03, 0.08, 0.15, 0.25, 0.9, 0.4, 0.75, 0.55, share].into_iter();
        let clearest = shares.max_by(|a, b| clearance(a).total_cmp(&clearance(b)));
        let nearest = self.truth_at(chart, clearest.unwrap_or(share));
        if let Some(place) = nearest {
            let rise = if place.y < chart.axes.rect.top + 8.0 {
                12.0
            } else {
                -11.0
            };
            chart.remark(Label::strong(
                label,
                place.moved(0.0, rise),
                Align::Centre,
                Ink::Text,
            ));
        }
    }

    pub fn layout(&self, context: &Context<'a>) -> Layout<'a> {
        context.layout(
            context
                .runner_names()
                .chain((!self.truth.is_empty()).then(|| TRUTH_NAME.into())),
        )
    }

    pub fn draw(self, chart: &mut Chart, with_times: bool) -> String {
        let mut description = String::new();
        let mut describe = |name: &str, points: &Points| {
            let ((low, high), last) = (
                extremes(points.iter().map(|p| p[1])),
                points.last().map_or(f64::NAN, |p| p[1]),
            );
            description += &format!(
                " {name}: between {} and {}, ending at {}.",
                number(low, 3),
                number(high, 3),
                number(last, 3)
            );
        };
        if !self.truth.is_empty() {
            describe(TRUTH_NAME, &self.truth);
            chart.curve(TRUTH_NAME, self.truth, Stroke::TRUTH, false);
        }
        for (method_run, points) in self.runs.into_iter().filter(|run| !run.1.is_empty()) {
            describe(&method_run.name, &points);
            let screen = chart.curve(
                &method_run.name,
                points,
                Stroke::method(method_run.style),
                true,
            );
            mark_departure(chart, method_run, &screen, with_times);
        }
        description
    }
}

/// The first two steps of a run that turns back at each of its first steps.
fn first_zig_zag(points: &Points, axis: usize) -> Vec<f64> {
    let values: Vec<f64> = points.iter().take(4).map(|p| p[axis]).collect();
    let turns = |three: &[f64]| (three[1] - three[0]) * (three[2] - three[1]) < 0.0;
    if values.len() == 4 && values.windows(3).all(turns) {
        values[1..3].to_vec()
    } else {
        Vec::new()
    }
}

/// Marks where a run that ends off the chart first leaves it, or where one stops short, and says
/// when.
fn mark_departure(chart: &mut Chart, method_run: &MethodRun, screen: &[Point], with_times: bool) {
    let (rect, times) = (chart.axes.rect.inset(-0.5), method_run.trial.track.times());
    let Some(last_inside) = screen.iter().rposition(|&p| rect.contains(p)) else {
        return;
    };
    let (ink, stop) = (
        Ink::Method(method_run.style),
        method_run
            .trial
            .outcome()
            .filter(|&outcome| outcome != Outcome::Done),
    );
    let stopped = stop.map(|outcome| {
        format!(
            "{} at t = {}",
            ending(outcome),
            number(times[times.len() - 1], 3)
        )
    });
    let first_exit = (0..last_inside)
        .find(|&at| rect.contains(screen[at]) && !rect.contains(screen[at + 1]))
        .filter(|_| stopped.is_none() && !chart.axes.y.is_log && last_inside + 1 < screen.len());
    let off = match first_exit {
        Some(_) => "first off the chart at",
        None => "off the chart from",
    };
    let last_inside = first_exit.unwrap_or(last_inside);
    let exit = screen
        .get(last_inside + 1)
        .and_then(|&next| rect.clip_segment(screen[last_inside], next));
    let (place, text) = match (exit, stopped) {
        // A tiny error that drops off the bottom of a log scale is no event.
        (Some([_, edge]), None) if chart.axes.y.is_log && edge.y > rect.centre().y => return,
        (Some([from, edge]), stopped) => {
            chart.add(Shape::arrowhead(from.toward(edge, -1.0), edge, 10.0, ink));
            let share = from.distance(edge)
                / from
                    .distance(screen[last_inside + 1])
                    .max(SHORTEST_DISTANCE);
            let t = times[last_inside] + share * (times[last_inside + 1] - times[last_inside]);
            (
                edge,
                stopped.unwrap_or(format!("{off} t = {}", number(t, 3))),
            )
        }
        (None, Some(stopped)) => {
            chart.add(Shape::crosses(
                &[screen[last_inside]],
                5.0,
                Stroke::new(ink, 2.5),
            ));
            (screen[last_inside], stopped)
        }
        (None, None) => return,
    };
    if with_times && stop != Some(Outcome::EventsPiledUp) {
        let (side, align) = if place.x < rect.centre().x {
            (9.0, Align::Left)
        } else {
            (-9.0, Align::Right)
        };
        let at = place.moved(
            side,
            if place.y > rect.bottom - 20.0 {
                -9.0
            } else {
                -11.0
            },
        );
        chart.remark(Label {
            ink: Ink::MethodText(method_run.style),
            ..Label::small(text, at, align)
        });
    }
}

pub(super) fn time_axis(context: &Context) -> Axis {
    let [start, end] = context.results.span;
    Axis::new(Scale::linear(start, end), "t")
}

pub(super) fn one_against_time(
    context: &Context,
    curves: Curves,
    scale: Scale,
    title: &str,
) -> Figure {
    let scales = [time_axis(context).scale, scale];
    against_time(context, vec![(String::new(), curves)], scales, title)
}

/// `layers` holds a label and the curves of each thing that is plotted, and at least one.
pub(super) fn against_time<'a>(
    context: &Context<'a>,
    mut layers: Vec<(String, Curves<'a>)>,
    [times, values]: [Scale; 2],
    title: &str,
) -> Figure {
    let mut chart = Chart::new(
        layers[0].1.layout(context),
        Axis::new(times, "t"),
        Axis::new(context.value_scale(values), title),
    );
    let parted = context
        .results
        .scene
        .display
        .check
        .then(|| cross_check::compare(context.results)?.parts_at)
        .flatten();
    if let Some(t) = parted {
        let [top, bottom] = chart.axes.vertical(t);
        chart.add(Shape::block(
            Rect {
                left: top.x,
                ..chart.axes.rect
            },
            Ink::Text,
            0.07,
        ));
        chart.add(Shape::line(top, bottom, Stroke::GUIDE));
        chart.remark(Label::small(
            format!("they part at t = {}", number(t, 3)),
            bottom.moved(5.0, -9.0),
            Align::Left,
        ));
    }
    for (index, (label, curves)) in layers.iter().enumerate().filter(|_| layers.len() > 1) {
        let others = layers.iter().filter(|other| other.0 != *label);
        let others: Vec<&Curves> = others.map(|other| &other.1).collect();
        let share = 0.3 + 0.6 * (index as f64 + 0.5) / layers.len() as f64;
        curves.label_truth(&mut chart, label, share, &others);
    }
    let described = layers.remove(0).1.draw(&mut chart, true);
    for (label, curves) in layers {
        curves.draw_unnamed(&mut chart, &label);
    }
    chart.finish(format!("Plot of {title} against time.{described}"))
}

/// A bead on each curve at `t`.
pub(super) fn beads(
    context: &Context,
    axes: &Axes,
    t: f64,
    mut read: impl FnMut(&[f64]) -> [f64; 2],
) -> Vec<Shape> {
    let truth = iter::once((context.results.truth.track(), Ink::Axis, 6.0));
    let tracks = truth.chain(
        context
            .runners()
            .map(|method_run| (&method_run.trial.track, Ink::Method(method_run.style), 4.8)),
    );
    let bead = |(track, ink, radius): (&Track, Ink, f64)| {
        let place = axes.place(read(&track.at(t)?));
        axes.rect
            .inset(-1.0)
            .contains(place)
            .then(|| Shape::beads(vec![place], radius, ink))
    };
    tracks.filter_map(bead).collect()
}

pub(super) fn cursor(axes: &Axes, t: f64) -> Vec<Shape> {
    let [top, bottom] = axes.vertical(t);
    vec![Shape::line(top, bottom, Stroke::new(Ink::Axis, 1.0))]
}
