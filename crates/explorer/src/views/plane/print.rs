//! The plane as a figure for paper.

use serde::Deserialize;

use super::frame::{Edges, whole_box, with_eigenvalues, with_margin};
use super::{Cache, Frame, Obstacles, Setting, coordinate_name, draw, handle_rects};
use crate::draw::{Align, Axes, Canvas, Figure, Ink, Label, Rect, Scale, Shape, Stroke, point};
use crate::results::Results;
use crate::scene::PlaneAxes;
use crate::views::{Context, Gesture};

/// Room round whole regions for their fringes and for the ticks, as a share of their box.
const MARGIN: f64 = 0.07;
/// Dark grey tints far more than a colour does, so it is laid on this much thinner.
const GREY_TINT: f64 = 0.55;

/// The part of the plane that a figure must hold.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum PrintedWindow {
    /// What the plane shows on this canvas.
    Screen(Canvas),
    /// Every closed boundary, and any eigenvalues that are drawn.
    Whole,
    /// Left, right, bottom and top, in the figure's own coordinates.
    Edges([f64; 4]),
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PrintedPlane {
    pub window: PrintedWindow,
    /// Whether it has nothing of the problem, and its axes measure z.
    pub regions_alone: bool,
    /// Whether the palette is one of greys.
    pub is_grey: bool,
}

impl PrintedPlane {
    /// The edges that the figure holds, in its own coordinates.
    pub(crate) fn edges(&self, results: &Results) -> Edges {
        let scene = &results.scene;
        let is_lambda = scene.display.axes == PlaneAxes::Lambda;
        match self.window {
            PrintedWindow::Edges(edges) => edges,
            PrintedWindow::Screen(canvas) => {
                let Axes { x, y, .. } = Frame::new(results, &canvas.sane()).axes;
                let scale = if is_lambda && self.regions_alone {
                    scene.h
                } else {
                    1.0
                };
                [x.low, x.high, y.low, y.high].map(|edge| edge * scale)
            }
            PrintedWindow::Whole if self.regions_alone => with_margin(whole_box(results), MARGIN),
            PrintedWindow::Whole => {
                let scale = if is_lambda { scene.h } else { 1.0 };
                with_margin(with_eigenvalues(whole_box(results), results), MARGIN)
                    .map(|edge| edge / scale)
            }
        }
    }

    pub(crate) fn figure(&self, context: &Context) -> Figure {
        let (results, canvas) = (context.results, context.canvas);
        let [left, right, bottom, top] = self.edges(results);
        let axes = Axes::equal(
            canvas.rect(),
            Scale::linear(left, right),
            Scale::linear(bottom, top),
        );
        let mut frame = Frame::with_axes(results, axes);
        let (mut coordinate, mut obstacles) = (coordinate_name(results), Obstacles::default());
        // On paper, no text round the figure says how to read it.
        let mut notes = vec!["Stable on the tinted side"];
        if self.regions_alone {
            frame.per_lambda = results.scene.h;
            // At equal cost each region is shrunk by its own factor, so the axes are not z.
            coordinate = if results.scene.equal_cost { "z/s" } else { "z" };
            notes.extend(results.scene.equal_cost.then_some("s = evaluations a step"));
        } else {
            obstacles.handles = handle_rects(results, &frame);
        }
        let (mut corner, mut labels) = (
            Rect {
                left: canvas.width,
                ..Rect::sized(canvas.width, 0.0)
            },
            Vec::new(),
        );
        for note in notes {
            let label = Label::small(
                note,
                point(canvas.width - 8.0, corner.bottom.max(5.0) + 8.0),
                Align::Right,
            );
            let bounds = canvas.bounds(&label);
            (corner.left, corner.bottom) =
                (corner.left.min(bounds.left - 2.0), bounds.bottom + 1.0);
            labels.push(Shape::Text(canvas.fitted(label, canvas.rect()).haloed()));
        }
        let setting = Setting {
            frame,
            coordinate,
            shows_problem: !self.regions_alone,
            tells_limits: !context.is_veiled,
            gesture: Gesture::None,
            corner,
            obstacles,
        };
        let mut figure = draw(results, canvas, &setting, &mut Cache::default());
        if self.is_grey {
            figure.shapes.iter_mut().for_each(thin_tint);
        }
        let border = canvas.rect().inset(0.5).corners();
        figure.shapes.push(Shape::Lines(
            vec![[&border[..], &border[..1]].concat()],
            Stroke::new(Ink::Axis, 1.0),
        ));
        figure.shapes.extend(labels);
        figure
    }
}

fn thin_tint(shape: &mut Shape) {
    match shape {
        Shape::Areas(_, Ink::Method(_), opacity) => *opacity *= GREY_TINT,
        Shape::Fringe(fringe) => fringe.opacity *= GREY_TINT,
        _ => {}
    }
}
