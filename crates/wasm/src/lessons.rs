//! Reading and writing lessons, as the element calls for them.

use stability_explorer::lesson::{self, Draft, LessonEntry, OpenLesson, Remark, Response};
use tsify::Ts;
use wasm_bindgen::prelude::*;

use crate::convert::{Throws, receive, send, send_all};
use crate::session::Session;

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(js_name = openLesson)]
    pub fn open_lesson(&mut self, text: &str) -> Throws<()> {
        Ok(self.explorer.open_lesson(text)?)
    }

    #[wasm_bindgen(js_name = goToStep)]
    pub fn go_to_step(&mut self, step: usize) -> Throws<()> {
        Ok(self.explorer.go_to_step(step)?)
    }

    pub fn reveal(&mut self, choice: Option<usize>) -> Throws<()> {
        Ok(self.explorer.reveal(choice)?)
    }

    #[wasm_bindgen(js_name = useHint)]
    pub fn use_hint(&mut self) {
        self.explorer.use_hint();
    }

    #[wasm_bindgen(js_name = writeAnswer)]
    pub fn write_answer(&mut self, text: &str) {
        self.explorer.write_answer(text);
    }

    pub fn responses(&self) -> Throws<Vec<Ts<Response>>> {
        send_all(self.explorer.responses())
    }

    pub fn resume(&mut self, responses: Vec<Ts<Response>>) -> Throws<()> {
        let responses = responses.iter().map(receive).collect::<Throws<_>>()?;
        Ok(self.explorer.resume(responses)?)
    }

    #[wasm_bindgen(js_name = closeLesson)]
    pub fn close_lesson(&mut self) {
        self.explorer.close_lesson();
    }

    #[wasm_bindgen(js_name = lessonText)]
    pub fn lesson_text(&self) -> Option<String> {
        self.explorer.lesson_text().map(String::from)
    }

    #[wasm_bindgen(js_name = sceneLink)]
    pub fn scene_link(&self) -> String {
        self.explorer.scene_link()
    }

    /// Does a slice of the work. Gives nothing if it must be called again.
    pub fn proofread(&mut self, draft: Ts<Draft>) -> Throws<Option<Vec<Ts<Remark>>>> {
        let remarks = self.proofreader.advance(&receive(&draft)?);
        remarks.as_deref().map(send_all).transpose()
    }
}

#[wasm_bindgen(js_name = lessonMenu)]
pub fn lesson_menu() -> Throws<Vec<Ts<LessonEntry>>> {
    send_all(&lesson::entries())
}

#[wasm_bindgen(js_name = draftOf)]
pub fn draft_of(text: &str) -> Throws<Ts<Draft>> {
    send(&Draft::of(text)?)
}

#[wasm_bindgen(js_name = draftText)]
pub fn draft_text(draft: Ts<Draft>) -> Throws<String> {
    Ok(receive::<Draft>(&draft)?.text())
}

#[wasm_bindgen(js_name = lessonLink)]
pub fn lesson_link(text: &str) -> String {
    OpenLesson::link_to(text)
}
