//! Values and errors across the boundary.

use js_sys::Reflect;
use serde::Serialize;
use serde::de::DeserializeOwned;
use stability_core::Error;
use stability_explorer::draw::Canvas;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// An error on its way to being thrown.
pub struct Thrown(Error);

pub type Throws<T> = Result<T, Thrown>;

impl From<Error> for Thrown {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

/// An `Error` with `line` and `column` where the cause has a place.
impl From<Thrown> for JsValue {
    fn from(Thrown(error): Thrown) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        for (key, number) in error
            .position()
            .into_iter()
            .flat_map(|place| [("line", place.line), ("column", place.column)])
        {
            // Setting a property of a new object cannot fail.
            let _ = Reflect::set(&thrown, &key.into(), &(number as f64).into());
        }
        thrown.into()
    }
}

pub fn send<T: Tsify + Serialize>(value: &T) -> Throws<Ts<T>> {
    Ts::from_rust(value).map_err(|error| Error::new(error.to_string()).into())
}

pub fn send_untyped(value: &impl Serialize) -> Throws<JsValue> {
    serde_wasm_bindgen::to_value(value).map_err(|error| Error::new(error.to_string()).into())
}

pub fn send_all<T: Tsify + Serialize>(values: &[T]) -> Throws<Vec<Ts<T>>> {
    values.iter().map(send).collect()
}

pub fn receive<T: Tsify + DeserializeOwned>(value: &Ts<T>) -> Throws<T> {
    serde_wasm_bindgen::from_value(value.js_value())
        .map_err(|error| Error::new(error.to_string()).into())
}

#[wasm_bindgen]
extern "C" {
    /// A [`Canvas`]. A frame passes a dozen, which serde is too slow for.
    #[wasm_bindgen(typescript_type = "Canvas")]
    pub type PageCanvas;

    #[wasm_bindgen(method, getter)]
    fn width(this: &PageCanvas) -> f64;
    #[wasm_bindgen(method, getter)]
    fn height(this: &PageCanvas) -> f64;
    #[wasm_bindgen(method, getter)]
    fn glyph(this: &PageCanvas) -> f64;
}

impl PageCanvas {
    pub fn read(&self) -> Canvas {
        Canvas {
            width: self.width(),
            height: self.height(),
            glyph: self.glyph(),
        }
    }
}
