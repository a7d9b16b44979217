//! What the pointer and the keys do on the plane and on the pendulum.

use num_complex::Complex64;
use serde::Serialize;
use stability_core::syntax::parse_complex;
use stability_core::{Error, Result};

use super::Explorer;
use crate::drag::{Drag, Modifiers};
use crate::draw::{Canvas, Point};
use crate::format::{complex, exact, exact_complex, number, rounded, shortest_within, symbol};
use crate::problem::Dragging;
use crate::problem::Start;
use crate::scene::values;
use crate::views::motion;
use crate::views::plane::{Frame, coordinate_name, handled_eigenvalues, part_names};

/// How far inside the plane a handle waits while its eigenvalue is out of view.
const EDGE: f64 = 13.0;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Handle {
    pub x: f64,
    pub y: f64,
    /// If it is out of view: the direction to it, in degrees clockwise from the right.
    pub bearing: Option<f64>,
    /// Such as "λh = −0.05 + 0.497i".
    pub label: String,
    /// λ, as it can be typed; empty if only h moves it.
    pub text: String,
}

impl Explorer {
    fn frame(&self, canvas: Canvas) -> Frame {
        Frame::new(&self.results, &canvas.sane())
    }

    /// A handle's place among the eigenvalues, or the reverse.
    fn reordered(&self, index: usize) -> usize {
        let count = handled_eigenvalues(&self.results).len();
        match self.swapped.filter(|&(a, b)| a.max(b) < count) {
            Some((a, b)) if index == a || index == b => a + b - index,
            _ => index,
        }
    }

    pub fn handles(&self, canvas: Canvas) -> Vec<Handle> {
        let (frame, eigenvalues) = (self.frame(canvas), handled_eigenvalues(&self.results));
        let (rect, is_fixed) = (
            frame.axes.rect,
            self.results.model.dragging() == Dragging::StepSize,
        );
        let is_split = self.results.held_parts().is_some();
        let handle = |index: usize| {
            let lambda = eigenvalues[index];
            let name = match is_split {
                true => part_names(&self.results)[index],
                false => coordinate_name(&self.results),
            };
            let coordinate = lambda * frame.per_lambda;
            let (place, centre) = (frame.place(coordinate), rect.centre());
            let is_out = !rect.contains(place);
            let shown = if is_out {
                rect.inset(EDGE)
                    .clip_segment(centre, place)
                    .map_or(centre, |segment| segment[1])
            } else {
                place
            };
            let digits =
                ((coordinate.norm() / frame.axes.pixel()).log10().ceil() as usize).clamp(3, 12);
            Handle {
                x: shown.x,
                y: shown.y,
                bearing: is_out
                    .then(|| (place.y - centre.y).atan2(place.x - centre.x).to_degrees()),
                label: format!("{name} = {}", complex(coordinate, digits, false)),
                text: if is_fixed {
                    String::new()
                } else {
                    exact_complex(Complex64::new(rounded(lambda.re, 6), rounded(lambda.im, 6)))
                },
            }
        };
        (0..eigenvalues.len())
            .map(|index| handle(self.reordered(index)))
            .collect()
    }

    /// The drag of handle `index`, begun now if it is not under way.
    fn take_drag(&mut self, index: usize) -> Option<Drag> {
        self.drag
            .take()
            .filter(|drag| drag.0 == index)
            .map(|drag| drag.1)
            .or_else(|| Drag::new(&self.results, self.reordered(index)))
    }

    pub fn drag_handle(
        &mut self,
        index: usize,
        canvas: Canvas,
        to: Point,
        modifiers: Modifiers,
    ) -> Result<()> {
        let (Some(mut drag), frame) = (
            self.take_drag(index).filter(|_| to.is_finite()),
            self.frame(canvas),
        ) else {
            return Ok(());
        };
        let scene = drag.to_pointer(
            &self.results,
            &frame,
            frame.coordinate_at(frame.axes.rect.inset(1.0).nearest(to)),
            modifiers,
        );
        let shown = self.show(scene);
        let distances: Vec<f64> = handled_eigenvalues(&self.results)
            .iter()
            .map(|lambda| (lambda - drag.eigenvalue).norm())
            .collect();
        let nearest = (0..distances.len()).min_by(|&a, &b| {
            distances[a]
                .total_cmp(&distances[b])
                .then((a != index).cmp(&(b != index)))
        });
        self.swapped = (nearest.map(|nearest| (index, nearest)))
            .filter(|_| self.results.held_parts().is_none());
        self.drag = Some((index, drag));
        shown
    }

    pub fn type_eigenvalue(&mut self, index: usize, text: &str) -> Result<()> {
        let upper = values::eigenvalue(text)?;
        let lambda = if parse_complex(text)?.value.im < 0.0 {
            upper.conj()
        } else {
            upper
        };
        let Some(mut drag) = self.take_drag(index) else {
            return Ok(());
        };
        self.show(drag.to_value(&self.results, lambda)?)
    }

    /// In the free spectrum, adds an eigenvalue or a pair at a point of the plane.
    pub fn add_eigenvalue(&mut self, canvas: Canvas, at: Point) -> Result<()> {
        let (frame, mut scene) = (self.frame(canvas), self.results.scene.clone());
        if self.results.model.dragging() == Dragging::Spectrum && at.is_finite() {
            let (lambda, pixel) = (
                frame.coordinate_at(at) / frame.per_lambda,
                frame.axes.pixel() / frame.per_lambda,
            );
            let near = |part: f64| {
                if part.abs() < 6.0 * pixel {
                    0.0
                } else {
                    shortest_within(part, 2.0 * pixel)
                }
            };
            scene
                .problem
                .eigenvalues
                .push(Complex64::new(near(lambda.re), near(lambda.im.abs())));
            scene.forget_states();
        }
        self.show(scene)
    }

    pub fn remove_eigenvalue(&mut self, index: usize) -> Result<()> {
        let Some(drag) = self
            .take_drag(index)
            .filter(|_| self.results.model.dragging() == Dragging::Spectrum)
        else {
            return Ok(());
        };
        let mut scene = drag.removed(&self.results);
        scene.forget_states();
        self.swapped = None;
        self.show(scene)
    }

    /// Zooms the plane by `factor` about the point `from`, and carries that point to `to`.
    pub fn move_plane(
        &mut self,
        canvas: Canvas,
        from: Point,
        to: Point,
        factor: f64,
    ) -> Result<()> {
        let edges = self.frame(canvas).moved(from, to, factor);
        if !(edges[0] < edges[1] && edges[2] < edges[3]) {
            return Err(Error::new("The plane cannot be moved that far"));
        }
        self.show_plane(Some(edges))
    }

    pub fn fit_plane(&mut self, canvas: Canvas) -> Result<()> {
        self.show_plane(Frame::fitting(&self.results, &canvas.sane()))
    }

    fn show_plane(&mut self, edges: Option<[f64; 4]>) -> Result<()> {
        let mut scene = self.results.scene.clone();
        scene.display.plane = edges;
        self.show(scene)
    }

    /// The point under the pointer, the true factor there, and each method's gain.
    pub fn readout(&self, canvas: Canvas, at: Point) -> Vec<[String; 2]> {
        let frame = self.frame(canvas);
        let (exact, pixel) = (frame.coordinate_at(at), frame.axes.pixel());
        let coordinate = Complex64::new(
            shortest_within(exact.re, pixel / 2.0),
            shortest_within(exact.im, pixel / 2.0),
        );
        let digits = ((coordinate.norm() / pixel).log10().ceil() as usize + 1).clamp(4, 13);
        let true_gain = (coordinate.re * self.results.scene.h / frame.per_lambda).exp();
        let steady = (self.results.method_runs.iter()).filter(|run| !run.changes_order());
        let gains = steady.filter_map(|method_run| {
            let method = method_run
                .method
                .at_step(self.results.model.size(), self.results.scene.h)?;
            Some([
                method_run.name.clone(),
                number(
                    method
                        .stability()
                        .gain(coordinate * frame.z_scale(method_run)),
                    digits,
                ),
            ])
        });
        [
            [
                coordinate_name(&self.results).into(),
                complex(coordinate, digits, false),
            ],
            ["True gain".into(), number(true_gain, digits)],
        ]
        .into_iter()
        .chain(gains)
        .collect()
    }

    /// The handle on the initial state, in the Motion view.
    pub fn start_handle(&mut self, canvas: Canvas) -> Option<Handle> {
        let (Point { x, y }, name) = (
            motion::start_handle(&self.results, &canvas.sane(), &mut self.caches)?,
            &self.results.model.system.states()[0].name,
        );
        let label = format!(
            "{}({}) = {}",
            symbol(name),
            number(self.results.span[0], 4),
            number(self.results.x0[0], 3)
        );
        Some(Handle {
            x,
            y,
            bearing: None,
            label,
            text: exact(self.results.x0[0]),
        })
    }

    pub fn drag_start(&mut self, canvas: Canvas, to: Point) -> Result<()> {
        self.grip = self
            .grip
            .take()
            .or_else(|| motion::grip(&self.results, &canvas.sane(), &mut self.caches));
        self.grip
            .as_ref()
            .filter(|_| to.is_finite())
            .map(|grip| motion::dragged_start(grip, to))
            .map_or(Ok(()), |value| self.set_start(0, value))
    }

    /// Sets one state's initial value from text as typed.
    pub fn type_start(&mut self, state: usize, text: &str) -> Result<()> {
        self.set_start(state, values::number(text)?)
    }

    fn set_start(&mut self, state: usize, value: f64) -> Result<()> {
        let (mut scene, mut x0) = (self.results.scene.clone(), self.results.x0.clone());
        if let Some(start) = x0.get_mut(state) {
            *start = value;
        }
        scene.x0 = Some(Start::Values(x0));
        self.show(scene)
    }
}
