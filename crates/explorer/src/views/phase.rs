//! The Phase view: one state against another.

use super::trajectories::{Curves, beads};
use super::{Context, Definition, Overlay};
use crate::draw::{Axes, Axis, Chart, Figure, Ink, Layout, Shape, Stroke, extremes};

/// A true path whose width over its height is in this range gets equal scales, so that a circle
/// is drawn as one.
const ROUND_ENOUGH: std::ops::Range<f64> = 0.6..1.7;

pub(super) const VIEW: Definition = Definition {
    has_meaning: |results| !results.model.is_grid(),
    ..Definition::new(|context, _| figure(context)).with(Overlay::Marks(|context, _, axes, t| {
        playhead(context, axes, t)
    }))
};

fn figure(context: &Context) -> Figure {
    let [mut across, mut up] = context
        .results
        .model
        .phase_observables(&context.results.observable);
    let curves = Curves::new(context, |t, x| [across.at(t, x), up.at(t, x)]);
    let scales = [0, 1].map(|axis| curves.scale(axis));
    let [width, height] = [0, 1].map(|axis| {
        let (low, high) = extremes(curves.truth.iter().map(|p| p[axis]));
        high - low
    });
    let is_round = context.range.is_none() && ROUND_ENOUGH.contains(&(width / height));
    let layout = Layout {
        equal_scales: is_round || context.results.scene.problem.preset.position.is_some(),
        ..curves.layout(context)
    };
    let mut chart = Chart::new(
        layout,
        Axis::new(scales[0], &across.label),
        Axis::new(context.value_scale(scales[1]), &up.label),
    );
    let described = curves.draw(&mut chart, false);
    let start = chart.visible([[
        across.at(context.results.span[0], &context.results.x0),
        up.at(context.results.span[0], &context.results.x0),
    ]]);
    chart.add(Shape::rings(start, 5.0, Stroke::new(Ink::Text, 1.5)));
    chart.finish(format!(
        "Plot of {} against {}.{described}",
        up.label, across.label
    ))
}

fn playhead(context: &Context, axes: &Axes, t: f64) -> Vec<Shape> {
    let [mut across, mut up] = context
        .results
        .model
        .phase_observables(&context.results.observable);
    beads(context, axes, t, |x| [across.at(t, x), up.at(t, x)])
}
