//! Dragging the start of the true motion.

use super::cell::{Cell, pose};
use super::cells_of;
use crate::draw::{Canvas, Point};
use crate::format::shortest_within;
use crate::problem::Picture;
use crate::results::Results;
use crate::views::Caches;

fn grabbable_cell(results: &Results, canvas: &Canvas, caches: &mut Caches) -> Option<Cell> {
    cells_of(results, canvas, caches)
        .into_iter()
        .next()
        .filter(|cell| {
            matches!(
                cell.picture,
                Picture::Pendulum | Picture::Spring | Picture::Ball
            )
        })
}

/// Where the true system starts, if that can be dragged.
pub fn start_handle(results: &Results, canvas: &Canvas, caches: &mut Caches) -> Option<Point> {
    grabbable_cell(results, canvas, caches)
        .map(|cell| cell.place(&pose(results, results.span[0], &results.x0)).0)
}

/// The first state's value for a start dragged to `to`. `grabbed` holds the scale from when the
/// drag began.
pub fn dragged_start(grabbed: &Grip, to: Point) -> f64 {
    let Grip(cell) = grabbed;
    let centre = cell.rect.centre();
    if cell.picture == Picture::Pendulum {
        return shortest_within(
            (to.x - centre.x).atan2(to.y - centre.y),
            0.5 / cell.radius(),
        );
    }
    let (zero, unit) = (cell.place(&[0.0]).0, cell.place(&[cell.reach]).0);
    let along = ((to.x - zero.x) * (unit.x - zero.x) + (to.y - zero.y) * (unit.y - zero.y))
        / zero.distance(unit).powi(2).max(1.0);
    let floor = if cell.picture == Picture::Ball {
        0.0
    } else {
        -2.0
    };
    shortest_within(
        along.clamp(floor, 2.0) * cell.reach,
        cell.reach / zero.distance(unit).max(1.0),
    )
}

pub struct Grip(Cell);

pub fn grip(results: &Results, canvas: &Canvas, caches: &mut Caches) -> Option<Grip> {
    grabbable_cell(results, canvas, caches).map(Grip)
}
