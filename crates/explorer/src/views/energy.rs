//! The Energy view: the energy against time, or else an invariant or the state's size.

use super::trajectories::{
    Curves, LOG_LEEWAY_BELOW, NEGLIGIBLE_SIZE, beads, cursor, one_against_time,
};
use super::{Context, Definition, Overlay};
use crate::draw::{Figure, Scale, extremes};

/// A true energy that falls to this share of its peak has reached zero, which a log scale cannot
/// show.
const VANISHED_ENERGY: f64 = 1e-12;
/// With no true curve, a log scale ends at this share of the peak: the size of its rounding.
const DEEPEST_ENERGY: f64 = 1e-16;

pub(super) const VIEW: Definition =
    Definition::new(|context, _| figure(context)).with(Overlay::Marks(|context, _, axes, t| {
        let mut observable = context.results.model.energy_observable();
        [
            cursor(axes, t),
            beads(context, axes, t, |x| [t, observable.at(t, x)]),
        ]
        .concat()
    }));

fn figure(context: &Context) -> Figure {
    let mut observable = context.results.model.energy_observable();
    let curves = Curves::new(context, |t, x| [t, observable.at(t, x)]);
    // Exponential growth and decay are straight lines in logarithms, and can share one chart.
    let (low, high) = extremes(curves.truth.iter().map(|p| p[1]));
    let (all_low, all_high) = extremes(curves.values());
    let is_exponential = all_low >= 0.0
        && all_high > 100.0 * all_low
        && (low > VANISHED_ENERGY * high)
        && !context.results.model.system.has_events();
    let scale = if context.results.model.plots_drift() && all_high.max(-all_low) < NEGLIGIBLE_SIZE {
        // A closer look would show only rounding.
        Scale::linear(-NEGLIGIBLE_SIZE, NEGLIGIBLE_SIZE)
    } else if !is_exponential {
        curves.scale(1)
    } else if curves.truth.is_empty() {
        Scale::log(all_low.max(DEEPEST_ENERGY * all_high), all_high)
    } else {
        Scale::log(
            all_low.max(LOG_LEEWAY_BELOW * low),
            all_high.min(1e4 * high),
        )
    };
    one_against_time(context, curves, scale, &observable.label)
}
