//! A session's views: painted, and as files and tables.

use stability_explorer::draw::Palette;
use stability_explorer::explorer::{DataTable, Sheet};
use stability_explorer::words::Words;
use stability_explorer::{PrintedPlane, View};
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;

use crate::convert::{PageCanvas, Throws, receive, send};
use crate::painter::Painter;
use crate::session::Session;
use crate::styles::Styles;

#[wasm_bindgen]
impl Session {
    /// One number for the figure and one for the overlay; each must be painted again when its own
    /// changes.
    pub fn revisions(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "View")] view: &str,
        canvas: &PageCanvas,
    ) -> Throws<Vec<u32>> {
        Ok(self
            .explorer
            .revisions(view_named(view)?, canvas.read())
            .into())
    }

    /// Paints what does not follow the playhead.
    pub fn paint(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "View")] view: &str,
        canvas: &PageCanvas,
        context: &CanvasRenderingContext2d,
    ) -> Result<(), JsValue> {
        let figure = self.explorer.figure(view_named(view)?, canvas.read());
        Painter::paint(context, &mut self.styles, &figure.shapes)
    }

    /// Paints what does, and describes the view.
    #[wasm_bindgen(js_name = paintOverlay)]
    pub fn paint_overlay(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "View")] view: &str,
        canvas: &PageCanvas,
        t: f64,
        context: &CanvasRenderingContext2d,
    ) -> Result<String, JsValue> {
        let overlay = self.explorer.overlay(view_named(view)?, canvas.read(), t);
        Painter::paint(context, &mut self.styles, &overlay.shapes).map(|()| overlay.description)
    }

    /// Starts any runs that a still of `view` rests on. Says whether it has such runs.
    #[wasm_bindgen(js_name = prepareStill)]
    pub fn prepare_still(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "View")] view: &str,
    ) -> Throws<bool> {
        Ok(self.explorer.prepare_still(view_named(view)?))
    }

    /// The left, right, bottom and top that a printed plane holds.
    #[wasm_bindgen(js_name = printedEdges)]
    pub fn printed_edges(&self, plane: Ts<PrintedPlane>) -> Throws<Vec<f64>> {
        Ok(self.explorer.printed_edges(&receive(&plane)?).into())
    }

    #[wasm_bindgen(js_name = paintStill)]
    pub fn paint_still(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "View")] view: &str,
        sheet: Ts<Sheet>,
        t: f64,
        palette: Ts<Palette>,
        context: &CanvasRenderingContext2d,
    ) -> Result<(), JsValue> {
        let still = self
            .explorer
            .still(view_named(view)?, receive::<Sheet>(&sheet)?, t);
        let mut styles = Styles::new(receive(&palette)?);
        Painter::paint(context, &mut styles, &still.shapes)
    }

    pub fn svg(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "View")] view: &str,
        sheet: Ts<Sheet>,
        t: f64,
        palette: Ts<Palette>,
    ) -> Throws<String> {
        Ok(self.explorer.svg(
            view_named(view)?,
            receive::<Sheet>(&sheet)?,
            t,
            &receive(&palette)?,
        ))
    }

    pub fn csv(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "View")] view: &str,
        sheet: Ts<Sheet>,
        t: f64,
    ) -> Throws<String> {
        Ok(self
            .explorer
            .csv(view_named(view)?, receive::<Sheet>(&sheet)?, t))
    }

    pub fn table(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "View")] view: &str,
        sheet: Ts<Sheet>,
        t: f64,
    ) -> Throws<Ts<DataTable>> {
        send(
            &self
                .explorer
                .table(view_named(view)?, receive::<Sheet>(&sheet)?, t),
        )
    }
}

fn view_named(name: &str) -> Throws<View> {
    Ok(View::read(name)?)
}
