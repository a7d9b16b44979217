//! A palette's colours, fonts and dashes as JavaScript values. Each is made once, since a frame sets
//! some hundreds.

use js_sys::Array;
use stability_explorer::draw::{Ink, Palette};
use wasm_bindgen::JsValue;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Colour(Ink),
    /// A weight and a size.
    Font(u32, f64),
    Dash(&'static [f64]),
    Keyword(&'static str),
}

pub struct Styles {
    pub palette: Palette,
    made: Vec<(Style, JsValue)>,
}

impl Styles {
    pub fn new(palette: Palette) -> Self {
        let made = Vec::new();
        Self { palette, made }
    }

    pub fn value(&mut self, style: Style) -> &JsValue {
        let known = self.made.iter().position(|made| made.0 == style);
        let index = known.unwrap_or_else(|| {
            self.made.push((style, self.make(style)));
            self.made.len() - 1
        });
        &self.made[index].1
    }

    fn make(&self, style: Style) -> JsValue {
        match style {
            Style::Colour(ink) => self.palette.hex(ink).into(),
            Style::Font(weight, size) => format!("{weight} {size}px {}", self.palette.font).into(),
            Style::Dash(lengths) => {
                Array::from_iter(lengths.iter().map(|&length| JsValue::from(length))).into()
            }
            Style::Keyword(word) => word.into(),
        }
    }
}
