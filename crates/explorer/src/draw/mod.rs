//! Plot geometry, with no knowledge of what is plotted or of what paints it.

pub mod areas;
mod chart;
mod figure;
mod geometry;
mod legend;
mod remarks;
mod scale;
mod shape;
pub mod svg;

pub use chart::{Axis, Chart, Layout};
pub use figure::{Canvas, Figure, Series};
pub use geometry::{
    Point, Rect, SHORTEST_DISTANCE, length, point, straightened, thinned_as_dots,
    thinned_by_column, thinned_by_distance,
};
pub use remarks::placed as placed_remarks;
pub use scale::{Axes, SMALLEST_ON_LOG_SCALE, Scale, extremes, round_step};
pub use shape::{Align, DASHES, Fringe, Ink, Label, Palette, Shape, Stroke};
