//! Paints a display list on a canvas.

use std::f64::consts::TAU;

use stability_explorer::draw::{Align, Fringe, Ink, Label, Point, Shape, Stroke};
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, CanvasWindingRule};

use crate::styles::{Style, Styles};

type Painted = Result<(), JsValue>;

#[wasm_bindgen]
extern "C" {
    /// The same context. web-sys would make a new string for each of these.
    type Styled;

    #[wasm_bindgen(method, setter = strokeStyle)]
    fn set_stroke_style(this: &Styled, value: &JsValue);
    #[wasm_bindgen(method, setter = fillStyle)]
    fn set_fill_style(this: &Styled, value: &JsValue);
    #[wasm_bindgen(method, setter = font)]
    fn set_font(this: &Styled, value: &JsValue);
    #[wasm_bindgen(method, setter = textAlign)]
    fn set_text_align(this: &Styled, value: &JsValue);
    #[wasm_bindgen(method, setter = lineCap)]
    fn set_line_cap(this: &Styled, value: &JsValue);
    #[wasm_bindgen(method, setter = lineJoin)]
    fn set_line_join(this: &Styled, value: &JsValue);
}

pub struct Painter<'a> {
    context: &'a CanvasRenderingContext2d,
    styled: &'a Styled,
    styles: &'a mut Styles,
    given: Given,
}

/// What the context was last given. Setting any of these again costs as much as changing it.
#[derive(Default)]
struct Given {
    font: Option<Style>,
    align: Option<Align>,
    dash: Option<&'static [f64]>,
    stroke: Option<Ink>,
    fill: Option<Ink>,
    width: Option<f64>,
    opacity: Option<f64>,
}

/// Notes `value`, and says whether it differs from the last.
fn is_new<T: Copy + PartialEq>(last: &mut Option<T>, value: T) -> bool {
    last.replace(value) != Some(value)
}

impl<'a> Painter<'a> {
    /// The context's transform must already take CSS pixels to its own.
    pub fn paint(
        context: &'a CanvasRenderingContext2d,
        styles: &'a mut Styles,
        shapes: &[Shape],
    ) -> Painted {
        let (styled, round) = (
            context.unchecked_ref::<Styled>(),
            styles.value(Style::Keyword("round")),
        );
        styled.set_line_cap(round);
        styled.set_line_join(round);
        let mut painter = Self {
            context,
            styled,
            styles,
            given: Given::default(),
        };
        // Text lies over all else, so it can be written last, with as few changes of font as may
        // be.
        let pass = |shape: &Shape| {
            if let Shape::Text(label) = shape {
                1 + u8::from(label.bold)
            } else {
                0
            }
        };
        for turn in 0..3 {
            for shape in shapes.iter().filter(|shape| pass(shape) == turn) {
                painter.shape(shape)?;
            }
        }
        Ok(())
    }

    fn shape(&mut self, shape: &Shape) -> Painted {
        let context = self.context;
        match shape {
            Shape::Lines(lines, _) | Shape::Areas(lines, ..) if lines.is_empty() => {}
            Shape::Dots { centres, .. } if centres.is_empty() => {}
            Shape::Lines(lines, stroke) => {
                self.trace(lines);
                self.pen(stroke)?;
                context.stroke();
            }
            Shape::Areas(polygons, ink, opacity) => {
                self.trace(polygons);
                self.brush(*ink, *opacity);
                context.fill_with_canvas_winding_rule(CanvasWindingRule::Evenodd);
            }
            Shape::Dots {
                centres,
                radius,
                fill,
                rim,
            } => {
                context.begin_path();
                for centre in centres {
                    context.move_to(centre.x + radius, centre.y);
                    context.arc(centre.x, centre.y, *radius, 0.0, TAU)?;
                }
                if let Some(ink) = fill {
                    self.brush(*ink, 1.0);
                    context.fill();
                }
                if let Some(rim) = rim {
                    self.pen(rim)?;
                    context.stroke();
                }
            }
            Shape::Fringe(fringe) => self.fringe(fringe)?,
            Shape::Text(label) => self.text(label)?,
        }
        Ok(())
    }

    fn fringe(&mut self, fringe: &Fringe) -> Painted {
        let strokes = fringe.strokes();
        // Before the state is saved, so that what is remembered of it outlasts the clip.
        self.pen(&strokes[0])?;
        self.context.save();
        self.trace(&fringe.within);
        self.context
            .clip_with_canvas_winding_rule(CanvasWindingRule::Evenodd);
        self.trace(&fringe.edge);
        for stroke in strokes {
            self.context.set_line_width(stroke.width);
            self.context.stroke();
        }
        self.context.restore();
        Ok(())
    }

    fn trace(&self, lines: &[Vec<Point>]) {
        self.context.begin_path();
        for (first, rest) in lines.iter().filter_map(|line| line.split_first()) {
            self.context.move_to(first.x, first.y);
            for p in rest {
                self.context.line_to(p.x, p.y);
            }
        }
    }

    fn pen(&mut self, stroke: &Stroke) -> Painted {
        if is_new(&mut self.given.stroke, stroke.ink) {
            (self.styled).set_stroke_style(self.styles.value(Style::Colour(stroke.ink)));
        }
        if is_new(&mut self.given.width, stroke.width) {
            self.context.set_line_width(stroke.width);
        }
        self.fade(stroke.opacity);
        if is_new(&mut self.given.dash, stroke.dash) {
            (self.context).set_line_dash(self.styles.value(Style::Dash(stroke.dash)))?;
        }
        Ok(())
    }

    fn brush(&mut self, ink: Ink, opacity: f64) {
        if is_new(&mut self.given.fill, ink) {
            (self.styled).set_fill_style(self.styles.value(Style::Colour(ink)));
        }
        self.fade(opacity);
    }

    fn fade(&mut self, opacity: f64) {
        if is_new(&mut self.given.opacity, opacity) {
            self.context.set_global_alpha(opacity);
        }
    }

    fn text(&mut self, label: &Label) -> Painted {
        let font = Style::Font(label.weight(), label.size);
        if is_new(&mut self.given.font, font) {
            self.styled.set_font(self.styles.value(font));
        }
        if is_new(&mut self.given.align, label.align) {
            let word = Style::Keyword(match label.align {
                Align::Left => "left",
                Align::Centre => "center",
                Align::Right => "right",
            });
            self.styled.set_text_align(self.styles.value(word));
        }
        if label.halo {
            self.pen(&Stroke::HALO)?;
            self.context
                .stroke_text(&label.text, label.at.x, label.baseline())?;
        }
        self.brush(label.ink, 1.0);
        self.context
            .fill_text(&label.text, label.at.x, label.baseline())
    }
}
