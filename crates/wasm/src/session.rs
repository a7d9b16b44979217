//! An [`Explorer`], as the element calls it.

use stability_core::{Method, syntax};
use stability_explorer::View;
use stability_explorer::card::{DiagnosisCard, MethodCard, ProblemCard};
use stability_explorer::drag::Modifiers;
use stability_explorer::draw::{Palette, point, svg};
use stability_explorer::explorer::{Handle, Status};
use stability_explorer::lesson::Proofreader;
use stability_explorer::menus::{self, MenuItem};
use stability_explorer::{DiagnosisReport, Explorer, Thumbnail, ViewEntry};
use tsify::Ts;
use wasm_bindgen::prelude::*;

use crate::convert::{PageCanvas, Throws, receive, send, send_all};
use crate::news::Told;
use crate::styles::Styles;

#[wasm_bindgen(typescript_custom_section)]
const VIEW_TYPE: &str = View::TYPESCRIPT;
#[wasm_bindgen(typescript_custom_section)]
const PROBLEM_KEYS: &str = stability_explorer::scene::PROBLEM_TYPESCRIPT;
#[wasm_bindgen(typescript_custom_section)]
const SCENE_KEYS: &str = stability_explorer::scene::Scene::TYPESCRIPT;
#[wasm_bindgen(typescript_custom_section)]
const SOLVER_KEYS: &str = stability_explorer::scene::Solver::TYPESCRIPT;
#[wasm_bindgen(typescript_custom_section)]
const DISPLAY_KEYS: &str = stability_explorer::scene::Display::TYPESCRIPT;

#[wasm_bindgen]
pub struct Session {
    pub(crate) explorer: Explorer,
    pub(crate) proofreader: Proofreader,
    pub(crate) styles: Styles,
    told: Told,
}

/// Editing. Each method that can throw leaves the scene as it was when it does.
#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(palette: Ts<Palette>) -> Throws<Self> {
        Ok(Self {
            explorer: Explorer::new()?,
            proofreader: Proofreader::default(),
            styles: Styles::new(receive(&palette)?),
            told: Told::default(),
        })
    }

    pub fn open(&mut self, link: &str) -> Vec<String> {
        self.explorer.open(link)
    }

    #[wasm_bindgen(js_name = openFile)]
    pub fn open_file(&mut self, bytes: &[u8]) -> Throws<()> {
        Ok(self.explorer.open_file(bytes)?)
    }

    pub fn set(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "keyof Settings")] key: &str,
        text: &str,
    ) -> Throws<()> {
        Ok(self.explorer.set(key, text)?)
    }

    /// `key` is that of one of the problem card's parameters.
    #[wasm_bindgen(js_name = setParameter)]
    pub fn set_parameter(&mut self, key: &str, text: &str) -> Throws<()> {
        Ok(self.explorer.set(key, text)?)
    }

    #[wasm_bindgen(js_name = setMethod)]
    pub fn set_method(&mut self, index: usize, text: Option<String>) -> Throws<()> {
        Ok(self.explorer.set_method(index, text.as_deref())?)
    }

    #[wasm_bindgen(js_name = addFamily)]
    pub fn add_family(&mut self, ids: &str) -> Throws<()> {
        Ok(self.explorer.add_family(ids)?)
    }

    #[wasm_bindgen(js_name = setStepNumber)]
    pub fn set_step_number(&mut self, text: &str) -> Throws<()> {
        Ok(self.explorer.set_step_number(text)?)
    }

    pub fn slide(&mut self, power: f64) -> Throws<()> {
        Ok(self.explorer.slide(power)?)
    }

    #[wasm_bindgen(js_name = suitStepToProblem)]
    pub fn suit_step_to_problem(&mut self) -> Throws<()> {
        Ok(self.explorer.suit_step_to_problem()?)
    }

    #[wasm_bindgen(js_name = checkTwice)]
    pub fn check_twice(&mut self) -> Throws<()> {
        Ok(self.explorer.check_twice()?)
    }

    #[wasm_bindgen(js_name = seekAccuracy)]
    pub fn seek_accuracy(&mut self, text: &str) -> Throws<()> {
        Ok(self.explorer.seek_accuracy(text)?)
    }

    pub fn commit(&mut self) -> bool {
        self.told.end_gesture();
        self.explorer.commit()
    }

    pub fn travel(&mut self, forward: bool) -> Throws<()> {
        Ok(self.explorer.travel(forward)?)
    }

    #[wasm_bindgen(js_name = forgetHistory)]
    pub fn forget_history(&mut self) {
        self.explorer.forget_history();
    }

    pub fn work(&mut self, effort: f64) -> bool {
        self.explorer.work(effort)
    }

    pub fn cancel(&mut self) {
        self.explorer.cancel();
    }
}

/// Edits that have to wait for a long calculation.
#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(js_name = bePatient)]
    pub fn be_patient(&mut self) {
        self.explorer.be_patient();
    }

    #[wasm_bindgen(js_name = isPostponed)]
    pub fn is_postponed(&self) -> bool {
        self.explorer.is_postponed()
    }

    pub fn prepare(&mut self) {
        self.explorer.prepare();
    }

    #[wasm_bindgen(js_name = endPatience)]
    pub fn end_patience(&mut self) {
        self.explorer.end_patience();
    }
}

#[wasm_bindgen]
#[derive(Default)]
pub struct WarmUp(stability_explorer::explorer::WarmUp);

#[wasm_bindgen]
impl WarmUp {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn advance(&mut self) -> bool {
        self.0.advance()
    }
}

/// Diagnoses.
#[wasm_bindgen]
impl Session {
    pub fn diagnoses(&self) -> Throws<Option<Vec<Ts<DiagnosisReport>>>> {
        self.explorer
            .diagnoses()
            .map(|all| send_all(&all))
            .transpose()
    }

    pub fn inquire(&mut self, index: Option<usize>) {
        self.explorer.inquire(index);
    }

    #[wasm_bindgen(js_name = diagnosisCard)]
    pub fn diagnosis_card(&self) -> Throws<Option<Ts<DiagnosisCard>>> {
        self.explorer
            .diagnosis_card()
            .as_ref()
            .map(send)
            .transpose()
    }

    #[wasm_bindgen(js_name = takeRemedy)]
    pub fn take_remedy(&mut self, id: usize) -> Throws<()> {
        Ok(self.explorer.take_remedy(id)?)
    }

    #[wasm_bindgen(js_name = perturbationSvg)]
    pub fn perturbation_svg(&self, canvas: &PageCanvas) -> Throws<Option<String>> {
        let canvas = canvas.read();
        let figure = self.explorer.perturbation(canvas);
        Ok(figure.map(|figure| {
            svg::document(
                figure.shapes.iter(),
                &canvas,
                &self.styles.palette,
                &figure.description,
            )
        }))
    }
}

/// Gestures, in the pixels of the canvas that they are on.
#[wasm_bindgen]
impl Session {
    pub fn handles(&self, canvas: &PageCanvas) -> Throws<Vec<Ts<Handle>>> {
        send_all(&self.explorer.handles(canvas.read()))
    }

    #[wasm_bindgen(js_name = dragHandle)]
    pub fn drag_handle(
        &mut self,
        index: usize,
        canvas: &PageCanvas,
        x: f64,
        y: f64,
        modifiers: Ts<Modifiers>,
    ) -> Throws<()> {
        Ok(self
            .explorer
            .drag_handle(index, canvas.read(), point(x, y), receive(&modifiers)?)?)
    }

    #[wasm_bindgen(js_name = typeEigenvalue)]
    pub fn type_eigenvalue(&mut self, index: usize, text: &str) -> Throws<()> {
        Ok(self.explorer.type_eigenvalue(index, text)?)
    }

    #[wasm_bindgen(js_name = addEigenvalue)]
    pub fn add_eigenvalue(&mut self, canvas: &PageCanvas, x: f64, y: f64) -> Throws<()> {
        Ok(self.explorer.add_eigenvalue(canvas.read(), point(x, y))?)
    }

    #[wasm_bindgen(js_name = removeEigenvalue)]
    pub fn remove_eigenvalue(&mut self, index: usize) -> Throws<()> {
        Ok(self.explorer.remove_eigenvalue(index)?)
    }

    #[wasm_bindgen(js_name = movePlane)]
    pub fn move_plane(
        &mut self,
        canvas: &PageCanvas,
        from_x: f64,
        from_y: f64,
        to_x: f64,
        to_y: f64,
        factor: f64,
    ) -> Throws<()> {
        Ok(self.explorer.move_plane(
            canvas.read(),
            point(from_x, from_y),
            point(to_x, to_y),
            factor,
        )?)
    }

    #[wasm_bindgen(js_name = fitPlane)]
    pub fn fit_plane(&mut self, canvas: &PageCanvas) -> Throws<()> {
        Ok(self.explorer.fit_plane(canvas.read())?)
    }

    /// Each label, followed by its value.
    pub fn readout(&self, canvas: &PageCanvas, x: f64, y: f64) -> Throws<Vec<String>> {
        Ok(self.explorer.readout(canvas.read(), point(x, y)).concat())
    }

    #[wasm_bindgen(js_name = startHandle)]
    pub fn start_handle(&mut self, canvas: &PageCanvas) -> Throws<Option<Ts<Handle>>> {
        self.explorer
            .start_handle(canvas.read())
            .as_ref()
            .map(send)
            .transpose()
    }

    #[wasm_bindgen(js_name = dragStart)]
    pub fn drag_start(&mut self, canvas: &PageCanvas, x: f64, y: f64) -> Throws<()> {
        Ok(self.explorer.drag_start(canvas.read(), point(x, y))?)
    }

    #[wasm_bindgen(js_name = typeStart)]
    pub fn type_start(&mut self, state: usize, text: &str) -> Throws<()> {
        Ok(self.explorer.type_start(state, text)?)
    }
}

/// Reading.
#[wasm_bindgen]
impl Session {
    pub fn link(&self) -> String {
        self.explorer.link()
    }

    pub fn status(&self) -> Throws<Ts<Status>> {
        send(&self.explorer.status())
    }

    /// What has changed in the status since the last call. It has only the settings that have.
    #[wasm_bindgen(unchecked_return_type = "Partial<Status>")]
    pub fn news(&mut self) -> Throws<JsValue> {
        self.told.news(&self.explorer)
    }

    #[wasm_bindgen(js_name = problemCard)]
    pub fn problem_card(&self) -> Throws<Ts<ProblemCard>> {
        send(&self.explorer.problem_card())
    }

    #[wasm_bindgen(js_name = methodCard)]
    pub fn method_card(&self) -> Throws<Option<Ts<MethodCard>>> {
        self.explorer.method_card().as_ref().map(send).transpose()
    }

    #[wasm_bindgen(js_name = stepTime)]
    pub fn step_time(&self, t: f64, forward: bool) -> f64 {
        self.explorer.step_time(t, forward)
    }

    #[wasm_bindgen(js_name = setPalette)]
    pub fn set_palette(&mut self, palette: Ts<Palette>) -> Throws<()> {
        receive(&palette).map(|palette| self.styles = Styles::new(palette))
    }
}

#[wasm_bindgen(js_name = canonicalLink)]
pub fn canonical_link(text: &str) -> String {
    stability_explorer::scene::link::canonical(text)
}

#[wasm_bindgen(js_name = viewTable)]
pub fn view_table() -> Throws<Vec<Ts<ViewEntry>>> {
    send_all(View::ENTRIES)
}

#[wasm_bindgen(js_name = functionNames)]
pub fn function_names() -> String {
    syntax::function_names().join(", ")
}

#[wasm_bindgen(js_name = problemMenu)]
pub fn problem_menu() -> Throws<Vec<Ts<MenuItem>>> {
    send_all(&menus::problems())
}

#[wasm_bindgen(js_name = methodMenu)]
pub fn method_menu(query: &str) -> Throws<Vec<Ts<MenuItem>>> {
    send_all(&menus::methods(query))
}

#[wasm_bindgen(js_name = familyMenu)]
pub fn family_menu() -> Throws<Vec<Ts<MenuItem>>> {
    send_all(&menus::families())
}

/// Empty for a method with no region.
#[wasm_bindgen]
pub fn thumbnail(id: &str) -> Throws<Ts<Thumbnail>> {
    let method = Method::parse(id).ok();
    send(
        &method
            .as_ref()
            .and_then(Method::unless_fitted)
            .map(Thumbnail::of)
            .unwrap_or_default(),
    )
}
