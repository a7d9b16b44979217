//! Figures for the screen, and the same figures as files and tables.

use serde::{Deserialize, Serialize};

use super::Explorer;
use crate::csv;
use crate::draw::{Canvas, Figure, Palette, svg};
use crate::format::number;
use crate::results::Stamp;
use crate::views::plane::{PrintedPlane, PrintedWindow};
use crate::views::{Caches, Context, Gesture, Overlay, View};

/// A table on the page is for reading; the CSV has every row.
const MOST_ROWS: usize = 40;

/// All that a figure and its overlay rest on, but for the playhead.
#[derive(PartialEq)]
struct Inputs {
    canvas: Canvas,
    results: Stamp,
    window: Option<[f64; 4]>,
    gesture: Gesture,
    error_curves: Option<(usize, usize)>,
    diagnosed: Option<usize>,
    is_veiled: bool,
}

pub(super) struct Drawn {
    inputs: Inputs,
    figure: Figure,
    /// Tell the page when to paint again: one changes with the shapes, and the other with the
    /// inputs.
    editions: [u32; 2],
}

/// How a view is to be printed.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Sheet {
    pub canvas: Canvas,
    pub plane: PrintedPlane,
}

/// What the screen would show on this canvas.
impl From<Canvas> for Sheet {
    fn from(canvas: Canvas) -> Self {
        let plane = PrintedPlane {
            window: PrintedWindow::Screen(canvas),
            regions_alone: false,
            is_grey: false,
        };
        Self { canvas, plane }
    }
}

/// A plot's numbers, as text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct DataTable {
    pub description: String,
    pub columns: [String; 3],
    pub rows: Vec<[String; 3]>,
}

impl Explorer {
    fn drawn(&mut self, view: View, canvas: Canvas) -> &Drawn {
        let definition = view.definition();
        let inputs = Inputs {
            canvas: canvas.sane(),
            results: self.results.stamp(),
            window: self
                .results
                .scene
                .display
                .plane
                .filter(|_| definition.uses_window),
            gesture: match definition.uses_window {
                true => self.gesture(),
                false => Gesture::None,
            },
            error_curves: definition
                .uses_error_curves
                .then(|| self.studies.error_curve_progress()),
            diagnosed: self.studies.inquiry.as_ref().map(|inquiry| inquiry.index),
            is_veiled: self.is_veiled(),
        };
        if self
            .figures
            .get(&view)
            .is_none_or(|drawn| drawn.inputs != inputs)
        {
            let mut context = Context::new(&self.results, &self.studies, &inputs.canvas)
                .of(view, inputs.is_veiled);
            context.gesture = inputs.gesture;
            let figure = (definition.figure)(&context, &mut self.caches);
            let editions = self.figures.get(&view).map_or([0, 0], |old| {
                [
                    old.editions[0] + u32::from(old.figure.shapes != figure.shapes),
                    old.editions[1] + 1,
                ]
            });
            self.figures.insert(
                view,
                Drawn {
                    inputs,
                    figure,
                    editions,
                },
            );
        }
        &self.figures[&view]
    }

    /// Whether the gesture in progress has moved the plane's window, and done nothing else.
    pub fn is_window_moving(&self) -> bool {
        let before = self.history.present();
        before.display.plane != self.results.scene.display.plane && self.results.holds_for(before)
    }

    fn gesture(&self) -> Gesture {
        if self.history.is_at(&self.results.scene) {
            Gesture::None
        } else if self.is_window_moving() {
            Gesture::Window
        } else {
            Gesture::Other
        }
    }

    /// Two numbers: one changes when `view`'s figure looks different, and the other whenever its
    /// overlay or its words might.
    pub fn revisions(&mut self, view: View, canvas: Canvas) -> [u32; 2] {
        self.drawn(view, canvas).editions
    }

    /// The part of a view that does not follow the playhead.
    pub fn figure(&mut self, view: View, canvas: Canvas) -> &Figure {
        &self.drawn(view, canvas).figure
    }

    /// The part that does.
    pub fn overlay(&mut self, view: View, canvas: Canvas, t: f64) -> Figure {
        self.figure(view, canvas);
        let canvas = canvas.sane();
        let context =
            Context::new(&self.results, &self.studies, &canvas).of(view, self.is_veiled());
        let t = self.within_span(t);
        view.definition()
            .overlay(&context, &mut self.caches, &self.figures[&view].figure, t)
    }

    /// Starts any runs that `view` rests on, though the scene may not show it. Says whether it has
    /// such runs.
    pub fn prepare_still(&mut self, view: View) -> bool {
        let uses_error_curves = view.definition().uses_error_curves;
        if uses_error_curves {
            self.studies.follow(&self.results, true);
        }
        uses_error_curves
    }

    /// A view as it would be printed: without the playhead's marks, unless those are the picture.
    /// It is drawn apart from what is kept for the screen.
    pub fn still(&mut self, view: View, sheet: impl Into<Sheet>, t: f64) -> Figure {
        let (Sheet { canvas, plane }, definition) = (sheet.into(), view.definition());
        let canvas = canvas.sane();
        let context =
            Context::new(&self.results, &self.studies, &canvas).of(view, self.is_veiled());
        let mut caches = Caches::default();
        let mut figure = if view == View::Plane {
            plane.figure(&context)
        } else {
            (definition.figure)(&context, &mut caches)
        };
        figure.shapes.append(&mut figure.foreground);
        let Overlay::Picture(picture) = definition.overlay else {
            return figure;
        };
        let overlay = picture(&context, &mut caches, self.within_span(t));
        Figure {
            shapes: [figure.shapes, overlay.shapes].concat(),
            ..overlay
        }
    }

    fn within_span(&self, t: f64) -> f64 {
        t.max(self.results.span[0]).min(self.results.span[1])
    }

    /// The left, right, bottom and top that a printed plane holds.
    pub fn printed_edges(&self, plane: &PrintedPlane) -> [f64; 4] {
        plane.edges(&self.results)
    }

    pub fn svg(
        &mut self,
        view: View,
        sheet: impl Into<Sheet>,
        t: f64,
        palette: &Palette,
    ) -> String {
        let sheet = sheet.into();
        let figure = self.still(view, sheet, t);
        svg::document(
            figure.shapes.iter(),
            &sheet.canvas.sane(),
            palette,
            &figure.description,
        )
    }

    /// A view's curves or, for the Motion view, every state of every run.
    pub fn csv(&mut self, view: View, sheet: impl Into<Sheet>, t: f64) -> String {
        if view.definition().exports_runs {
            csv::runs(&self.results)
        } else {
            csv::curves(&self.still(view, sheet, t))
        }
    }

    pub fn table(&mut self, view: View, sheet: impl Into<Sheet>, t: f64) -> DataTable {
        let Figure {
            description,
            columns: [x, y],
            series,
            ..
        } = self.still(view, sheet, t);
        let rows = series.iter().take(24).flat_map(|series| {
            let stride = series.points.len().div_ceil(MOST_ROWS).max(1);
            let chosen =
                series.points.iter().enumerate().filter(move |(index, _)| {
                    index % stride == 0 || index + 1 == series.points.len()
                });
            chosen.map(|(_, p)| [series.name.clone(), number(p[0], 5), number(p[1], 5)])
        });
        DataTable {
            description,
            rows: rows.collect(),
            columns: ["Curve".into(), x, y],
        }
    }
}
