//! The boundary itself, in a real browser.

use js_sys::{Float64Array, JSON, Reflect, Uint8Array};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::wasm_bindgen_test;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::convert::Throws;
use crate::engine::{self, MethodSpec};
use crate::session::Session;

fn json<T: Tsify>(text: &str) -> Ts<T> {
    Ts::new_unchecked(JSON::parse(text).unwrap())
}

fn by_text(text: &str) -> Ts<MethodSpec> {
    json(&format!(
        r#"{{"form": "text", "text": "{text}", "matrices": [], "vectors": []}}"#
    ))
}

fn ok<T>(result: Throws<T>) -> T {
    result.map_err(JsValue::from).unwrap()
}

#[wasm_bindgen_test]
fn limits_hold_in_webassembly_arithmetic() {
    let ranges = ok(engine::stable_steps(by_text("rk4"), &[0.0, 1.0]));
    assert!(ranges[0] == 0.0 && (ranges[1] - 8f64.sqrt()).abs() < 1e-14);
    assert!(ok(engine::stable_steps(by_text("heun"), &[0.0, 1.0])).is_empty());
}

#[wasm_bindgen_test]
fn a_region_arrives_as_typed_arrays() {
    let parts = ok(engine::region(
        by_text("forward-euler"),
        &[-2.0, 2.0, -1.0, 1.0, 4.0, 2.0],
    ));
    assert_eq!(
        Uint8Array::from(parts.get(0)).to_vec(),
        [1, 1, 0, 0, 1, 1, 0, 0]
    );
    let curve = Float64Array::from(parts.get(1)).to_vec();
    assert!(
        curve
            .chunks(2)
            .all(|z| ((z[0] + 1.0).hypot(z[1]) - 1.0).abs() < 0.01)
    );
}

#[wasm_bindgen_test]
fn an_error_carries_its_place() {
    let thrown = JsValue::from(
        engine::gain(by_text("A = [1]\\nb = [q]"), 0.0, 0.0)
            .err()
            .unwrap(),
    );
    assert!(thrown.is_instance_of::<js_sys::Error>());
    assert_eq!(
        ["line", "column"].map(|key| Reflect::get(&thrown, &key.into()).unwrap().as_f64()),
        [Some(2.0), Some(6.0)]
    );
}

fn session() -> Session {
    ok(Session::new(json(
        r#"{"background": [255,255,255], "text": [0,0,0], "methods": [[255,0,0]], "font": "serif"}"#,
    )))
}

#[wasm_bindgen_test]
fn news_is_the_whole_status_and_then_only_what_has_changed() {
    let text = |value: &JsValue| String::from(JSON::stringify(value).unwrap());
    let mut session = session();
    assert_eq!(
        text(&ok(session.news())),
        text(&ok(session.status()).js_value())
    );
    assert_eq!(text(&ok(session.news())), r#"{"settings":[]}"#);
    ok(session.set("poles", "on"));
    assert_eq!(
        text(&ok(session.news())),
        r#"{"settings":[["poles","on"]],"canUndo":true}"#
    );
}

#[wasm_bindgen_test]
fn the_painter_tints_the_inside_of_a_region_only() {
    let canvas: HtmlCanvasElement = web_sys::window()
        .unwrap()
        .document()
        .unwrap()
        .create_element("canvas")
        .unwrap()
        .unchecked_into();
    canvas.set_width(400);
    canvas.set_height(400);
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d").unwrap().unwrap().unchecked_into();
    let mut session = session();
    assert!(
        session
            .open("method=forward-euler&plane=-2,2,-2,2")
            .is_empty()
    );
    session
        .paint(
            "plane",
            JSON::parse(r#"{"width": 400, "height": 400, "glyph": 0.5}"#)
                .unwrap()
                .unchecked_ref(),
            &context,
        )
        .unwrap();
    let pixel = |x: f64| context.get_image_data(x, 235.0, 1.0, 1.0).unwrap().data().0;
    assert_eq!((&pixel(125.0)[..3], pixel(325.0)[3]), (&[255, 0, 0][..], 0));
}
