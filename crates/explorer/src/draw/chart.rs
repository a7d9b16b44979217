//! The frame that most views share: grid, ticks, titles, a legend and remarks.

use super::legend::{Entry, Legend};
use super::{
    Align, Axes, Canvas, Figure, Ink, Label, Point, Rect, Scale, Series, Shape, Stroke, remarks,
};
use super::{straightened, thinned_by_column, thinned_by_distance};

/// Steps closer than this on screen are not marked, since the marks would merge.
const MARK_SPACING: f64 = 4.0;

pub struct Axis {
    pub scale: Scale,
    pub title: String,
}

impl Axis {
    pub fn new(scale: Scale, title: impl Into<String>) -> Self {
        Self {
            scale,
            title: title.into(),
        }
    }
}

pub struct Layout<'a> {
    pub canvas: &'a Canvas,
    /// The part of the canvas to use.
    pub room: Rect,
    /// The names that the legend will hold.
    pub names: Vec<String>,
    /// Full names with their short forms. They also shorten any name that starts with one.
    pub short_names: Vec<[String; 2]>,
    pub equal_scales: bool,
    /// Whether another chart stands beside it, so that rows of names may run above both.
    pub is_one_of_pair: bool,
}

pub struct Chart<'a> {
    pub axes: Axes,
    pub figure: Figure,
    canvas: &'a Canvas,
    room: Rect,
    legend: Legend<'a>,
    entries: Vec<Entry>,
    titles: Vec<Label>,
    remarks: Vec<Label>,
}

impl<'a> Chart<'a> {
    pub fn new(layout: Layout<'a>, x: Axis, y: Axis) -> Self {
        let (canvas, legend) = (layout.canvas, Legend::new(&layout));
        let room = Rect {
            top: legend.rest.top,
            ..layout.room
        };
        let right = if legend.is_column() {
            room.right - legend.rest.right
        } else {
            16.0
        };
        let frame = |left: f64| {
            let (left, top) = (room.left + left, room.top + 24.0);
            let rect = Rect {
                left,
                top,
                right: (room.right - right).max(left + 10.0),
                bottom: (room.bottom - 24.0).max(top + 10.0),
            };
            if layout.equal_scales {
                Axes::equal(rect, x.scale, y.scale)
            } else {
                Axes {
                    rect,
                    x: x.scale,
                    y: y.scale,
                }
            }
        };
        let y_ticks = |axes: &Axes| axes.y.ticks(axes.rect.height() / 36.0);
        let tick = |(_, text): (f64, String)| Label::small(text, Point::default(), Align::Right);
        let ticks: Vec<Label> = y_ticks(&frame(42.0)).into_iter().map(tick).collect();
        let axes = frame((canvas.widest(&ticks) + 12.0).max(42.0));
        let figure = Figure {
            axes: Some(axes),
            columns: [x.title.clone(), y.title.clone()],
            ..Figure::default()
        };
        let mut chart = Self {
            axes,
            figure,
            canvas,
            room,
            legend,
            titles: Vec::new(),
            entries: Vec::new(),
            remarks: Vec::new(),
        };
        chart.draw_frame(&axes.x.ticks(axes.rect.width() / 64.0), &y_ticks(&axes));
        chart
    }

    fn draw_frame(&mut self, x_ticks: &[(f64, String)], y_ticks: &[(f64, String)]) {
        let (axes, rect) = (self.axes, self.axes.rect);
        let lines = x_ticks
            .iter()
            .map(|tick| axes.vertical(tick.0))
            .chain(y_ticks.iter().map(|tick| axes.horizontal(tick.0)));
        self.add(Shape::Lines(
            lines.map(Vec::from).collect(),
            Stroke::new(Ink::Grid, 1.0),
        ));
        let [top_left, _, bottom_right, bottom_left] = rect.corners();
        self.add(Shape::Lines(
            vec![vec![top_left, bottom_left, bottom_right]],
            Stroke::new(Ink::Axis, 1.0),
        ));
        let [x_title, y_title] = self.figure.columns.clone();
        let x_title = self.canvas.fitted(
            Label::strong(
                x_title,
                bottom_right.moved(16.0, 13.0),
                Align::Left,
                Ink::Text,
            ),
            self.room.inset(2.0),
        );
        let mut taken = vec![self.canvas.bounds(&x_title).inset(-2.0)];
        for (value, text) in x_ticks {
            let label = Label::small(
                text,
                axes.vertical(*value)[1].moved(0.0, 13.0),
                Align::Centre,
            );
            let bounds = self.canvas.bounds(&label);
            if !taken.iter().any(|other| other.overlaps(&bounds)) && self.room.encloses(&bounds) {
                taken.push(bounds.inset(-3.0));
                self.add(Shape::Text(label));
            }
        }
        for (value, text) in y_ticks {
            let at = axes.horizontal(*value)[0].moved(-6.0, 0.0);
            let label = Label::small(text, at, Align::Right);
            let bounds = self.canvas.bounds(&label);
            if !taken.iter().any(|other| other.overlaps(&bounds)) {
                taken.push(bounds);
                self.add(Shape::Text(label));
            }
        }
        let (mut line, button) = (self.room, self.canvas.button());
        if line.overlaps(&button) {
            line.right = button.left;
        }
        let y_title = self.canvas.fitted(
            Label::strong(y_title, top_left.moved(-6.0, -14.0), Align::Left, Ink::Text),
            line,
        );
        self.titles = vec![x_title, y_title];
    }

    /// The top of its room, below any rows of names. A chart beside it should start there.
    pub fn top(&self) -> f64 {
        self.room.top
    }

    /// Has the legend show markers, for a chart of points rather than curves.
    pub fn name_by_markers(&mut self) {
        self.legend.has_markers = true;
    }

    pub fn add(&mut self, shape: Shape) {
        self.figure.shapes.push(shape);
    }

    /// Those of `points` that are in view, on screen.
    pub fn visible(&self, points: impl IntoIterator<Item = [f64; 2]>) -> Vec<Point> {
        self.in_view(
            points
                .into_iter()
                .map(|data| self.axes.place(data))
                .collect(),
        )
    }

    fn in_view(&self, mut places: Vec<Point>) -> Vec<Point> {
        let view = self.axes.rect.inset(-1.0);
        places.retain(|&p| view.contains(p));
        places
    }

    /// A line that gets no name and is no part of the data.
    pub fn guide(&mut self, points: &[Point], stroke: Stroke) {
        self.add(Shape::Lines(
            self.axes.rect.inset(-0.5).clip(points),
            stroke,
        ));
    }

    /// Draws and names a curve. With `marked`, each point gets a dot if there is room. Gives each
    /// point's place.
    pub fn curve(
        &mut self,
        name: &str,
        points: Vec<[f64; 2]>,
        stroke: Stroke,
        marked: bool,
    ) -> Vec<Point> {
        let places: Vec<Point> = points.iter().map(|&data| self.axes.place(data)).collect();
        let view = self.axes.rect.inset(-0.5);
        // What has left for good would only cross the chart as bars, each time that it changes
        // sign.
        let last_inside = places.iter().rposition(|&p| view.contains(p));
        let screen = &places[..last_inside.map_or(places.len(), |last| places.len().min(last + 2))];
        let is_graph = points.is_sorted_by(|a, b| a[0] <= b[0]);
        let fewer = straightened(screen);
        let lines = view.clip(&if is_graph {
            thinned_by_column(&fewer)
        } else {
            thinned_by_distance(&fewer)
        });
        let length: f64 = lines
            .iter()
            .flat_map(|line| line.windows(2))
            .map(|pair| pair[0].distance(pair[1]))
            .sum();
        let end = screen
            .iter()
            .rfind(|p| p.is_finite())
            .map_or(self.axes.rect.bottom, |p| p.y);
        // Dashes on a dense zig-zag cost a great deal, and show nothing.
        self.add(Shape::Lines(
            lines,
            if length > 2e4 {
                stroke.dashed(&[]).wide(1.0)
            } else {
                stroke
            },
        ));
        let marks = if marked && points.len() <= 600 {
            self.in_view(places.clone())
        } else {
            Vec::new()
        };
        let room = if is_graph {
            self.axes.rect.width() * marks.len() as f64 / points.len() as f64
        } else {
            length
        };
        let steps = marks.len() as f64 - 1.0;
        if steps >= 0.0 && room >= MARK_SPACING * steps {
            self.add(Shape::dots(
                marks,
                if room >= 2.0 * MARK_SPACING * steps {
                    2.4
                } else {
                    1.8
                },
                stroke.ink,
            ));
        }
        self.name(name, end, stroke);
        self.figure.series.push(Series {
            name: name.into(),
            points,
        });
        places
    }

    /// Puts one of the layout's names in the legend: in a column, as near to `height` as the others
    /// allow.
    pub fn name(&mut self, name: &str, height: f64, stroke: Stroke) {
        self.entries.push(Entry {
            height: height.max(self.axes.rect.top).min(self.axes.rect.bottom),
            name: name.into(),
            stroke,
        });
    }

    /// Writes `label` as near to where it asks as earlier remarks allow, wrapped if need be.
    pub fn remark(&mut self, label: Label) {
        self.remarks.push(label);
    }

    pub fn finish(mut self, description: String) -> Figure {
        let room = Rect {
            top: self.room.top + 3.0,
            left: self.axes.rect.left + 3.0,
            right: if self.legend.is_column() {
                self.axes.rect.right
            } else {
                self.room.right - 3.0
            },
            ..self.axes.rect
        };
        let mut taken = vec![self.canvas.button()];
        taken.extend(self.titles.iter().map(|title| self.canvas.bounds(title)));
        let remarks = remarks::placed(&self.remarks, room, &taken, self.canvas);
        let shapes = &mut self.figure.shapes;
        shapes.extend(self.legend.shapes(self.entries));
        shapes.extend(self.titles.into_iter().chain(remarks).map(Shape::Text));
        Figure {
            description,
            ..self.figure
        }
    }
}
