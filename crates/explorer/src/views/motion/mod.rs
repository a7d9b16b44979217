//! The Motion view: the true system and each method's, side by side.

mod cell;
mod grid;
mod start;

use std::rc::Rc;

use cell::{Cell, pose};
use stability_core::solve::Track;
pub use start::{Grip, dragged_start, grip, start_handle};

use super::{Caches, Context, Definition, Overlay, TRUTH_NAME};
use crate::draw::{Align, Canvas, Figure, Ink, Label, Rect, Shape, extremes};
use crate::format::number;
use crate::problem::Picture;
use crate::results::{Memo, Results};
use crate::wording::phrases::ending;

/// A caption takes the first of these sizes at which it fits its picture.
const CAPTION_SIZES: [f64; 3] = [12.0, 10.5, 9.0];

struct Actor<'a> {
    name: &'a str,
    short_name: String,
    track: &'a Track,
    style: Option<usize>,
    /// What to say once its run has stopped.
    ending: &'static str,
}

fn actors(results: &Results) -> Vec<Actor<'_>> {
    let truth = results.truth.reference().map(|_| Actor {
        name: TRUTH_NAME,
        short_name: TRUTH_NAME.into(),
        track: results.truth.track(),
        style: None,
        ending: "ends",
    });
    let runs = results.method_runs.iter().map(|method_run| Actor {
        name: &method_run.name,
        short_name: method_run.short_name(),
        track: &method_run.trial.track,
        style: Some(method_run.style),
        ending: if method_run.trial.misfit().is_some() {
            "no run"
        } else {
            method_run.trial.outcome().map_or("…", ending)
        },
    });
    truth.into_iter().chain(runs).collect()
}

/// The slots, with what they were laid out for. Fitting the names is too slow for every frame.
type Slots = Memo<(Canvas, Picture, Vec<(String, Option<usize>)>), Rc<Vec<grid::Slot>>>;

fn cells_of(results: &Results, canvas: &Canvas, caches: &mut Caches) -> Vec<Cell> {
    let (picture, actors) = (results.scene.problem.preset.picture, actors(results));
    let track = actors
        .first()
        .map(|first| first.track)
        .filter(|track| !track.is_empty() && picture != Picture::Pendulum);
    let samples = track
        .into_iter()
        .flat_map(|track| track.samples().step_by(track.len().div_ceil(150)));
    let range = extremes(
        samples
            .chain([(results.span[0], &results.x0[..])])
            .flat_map(|(t, x)| pose(results, t, x))
            .chain([0.0]),
    );
    let reach = match picture {
        Picture::Pendulum | Picture::Bob => 1.0,
        _ => Some(range.1.max(-range.0))
            .filter(|&reach| reach > 0.0)
            .unwrap_or(1.0),
    };
    let cell = |slot: &grid::Slot| Cell {
        picture,
        rect: slot.picture,
        name: slot.name.clone(),
        reach,
        range,
    };
    let names = actors.iter().map(|actor| (actor.name.into(), actor.style));
    let slots = caches.with(|slots: &mut Slots| {
        slots.get((*canvas, picture, names.collect()), || {
            Rc::new(grid::slots(canvas, &actors, picture))
        })
    });
    slots.iter().map(cell).collect()
}

pub(super) const VIEW: Definition = Definition {
    exports_runs: true,
    has_meaning: |results| {
        !matches!(
            results.scene.problem.preset.picture,
            Picture::Gauge | Picture::Profile
        )
    },
    ..Definition::new(figure).with(Overlay::Picture(overlay))
};

fn figure(
    Context {
        results, canvas, ..
    }: &Context,
    caches: &mut Caches,
) -> Figure {
    let mut shapes = Vec::new();
    for cell in cells_of(results, canvas, caches) {
        shapes.extend(cell.scenery());
        shapes.extend(cell.name.into_iter().map(Shape::Text));
    }
    Figure {
        shapes,
        ..Figure::default()
    }
}

pub(super) fn overlay(
    Context {
        results, canvas, ..
    }: &Context,
    caches: &mut Caches,
    t: f64,
) -> Figure {
    let (mut shapes, mut description) = (
        Vec::new(),
        format!(
            "The motion at t = {}, by {}.",
            number(t, 3),
            results.observable.label
        ),
    );
    let true_pose = results.truth.track().at(t).map(|x| pose(results, t, &x));
    for (cell, actor) in cells_of(results, canvas, caches)
        .iter()
        .zip(actors(results))
    {
        let ink = actor.style.map_or(Ink::Muted, Ink::Method);
        shapes.extend(
            true_pose
                .iter()
                .filter(|_| actor.style.is_some())
                .flat_map(|pose| cell.body(pose, Ink::Truth, true)),
        );
        // A profile holds each step's values: between two, a zig-zag would average out to nothing.
        let held = actor
            .track
            .times()
            .get(actor.track.index_at(t))
            .filter(|_| cell.picture == Picture::Profile);
        let Some(x) = actor
            .track
            .at(t)
            .and_then(|_| actor.track.at(*held.unwrap_or(&t)))
        else {
            shapes.extend(caption(&actor, cell.rect, canvas));
            description += &format!(" {}: {}.", actor.name, actor.ending);
            continue;
        };
        shapes.extend(cell.wake(results, actor.track, t, ink));
        shapes.extend(cell.body(&pose(results, t, &x), ink, false));
        let value = number(results.observable.clone().at(t, &x), 3);
        description += &format!(" {}: {value}.", actor.name);
        if let (Picture::Gauge, Some(name)) = (cell.picture, cell.name.last()) {
            let label = Label::small(
                format!("{} = {value}", results.observable.label),
                name.at.moved(canvas.text_width(name) + 10.0, 0.0),
                Align::Left,
            );
            let bounds = canvas.bounds(&label);
            if bounds.right < cell.rect.right - 4.0 && !bounds.overlaps(&canvas.button()) {
                shapes.push(Shape::Text(Label {
                    size: label.size.min(name.size),
                    ..label
                }));
            }
        }
    }
    Figure {
        shapes,
        description,
        ..Figure::default()
    }
}

/// Why an actor's run has stopped, in the middle of its picture.
fn caption(actor: &Actor, mut room: Rect, canvas: &Canvas) -> Vec<Shape> {
    if room.overlaps(&canvas.button()) {
        room.top = canvas.button().bottom;
    }
    let (mut lines, mut leading) = (Vec::new(), 0.0);
    for size in CAPTION_SIZES {
        let label = Label {
            size,
            ink: actor.style.map_or(Ink::Muted, Ink::MethodText),
            ..Label::small(actor.ending, room.centre(), Align::Centre)
        };
        (lines, leading) = (canvas.wrapped(&label, room.width() - 2.0), 1.15 * size);
        if canvas.widest(&lines) <= room.width() - 2.0
            && leading * lines.len() as f64 <= room.height()
        {
            break;
        }
    }
    let first = -leading * (lines.len() as f64 - 1.0) / 2.0;
    let mut shapes = Vec::new();
    for (mut line, row) in lines.into_iter().zip(0..) {
        line.at.y += first + leading * f64::from(row);
        shapes.push(Shape::Text(canvas.fitted(line, canvas.rect()).haloed()));
    }
    shapes
}
