//! What has changed in the status since the page last asked. Sending it whole would take longer than
//! working it out.

#![expect(
    non_camel_case_types,
    reason = "each type parameter is named after its field"
)]

use std::mem;

use js_sys::Object;
use serde::Serialize;
use stability_explorer::Explorer;
use stability_explorer::explorer::Status;
use wasm_bindgen::JsValue;

use crate::convert::{Throws, send_untyped};

/// The status that the page has.
#[derive(Default)]
pub struct Told {
    status: Option<Status>,
    /// Whether it is from within a pan or a zoom, the rest of which can change nothing on show.
    holds_while_moving: bool,
}

impl Told {
    pub fn end_gesture(&mut self) {
        self.holds_while_moving = false;
    }

    pub fn news(&mut self, explorer: &Explorer) -> Throws<JsValue> {
        let is_only_moving = explorer.is_window_moving() && !explorer.is_busy();
        if mem::replace(&mut self.holds_while_moving, is_only_moving) && is_only_moving {
            return Ok(Object::new().into());
        }
        let old = self.status.take();
        news(old.as_ref(), self.status.insert(explorer.status()))
    }
}

macro_rules! news_of {
    ($($field:ident),+) => {
        #[derive(Serialize)]
        #[serde(rename_all = "camelCase")]
        struct News<'a, $($field),+> {
            settings: Vec<&'a (String, String)>,
            $(#[serde(skip_serializing_if = "Option::is_none")] $field: Option<$field>,)+
        }

        /// The fields of `new` that differ from `old`'s, and of its settings only those that do.
        fn news(old: Option<&Status>, new: &Status) -> Throws<JsValue> {
            // Taken apart, so that the compiler notices a field that the list lacks.
            let Status { settings, $($field),+ } = new;
            let before = |index: usize| old?.settings.get(index);
            send_untyped(&News {
                settings: (settings.iter().enumerate())
                    .filter_map(|(index, entry)| (before(index) != Some(entry)).then_some(entry))
                    .collect(),
                $($field: old.is_none_or(|old| old.$field != *$field).then_some($field),)+
            })
        }
    };
}

news_of!(
    t0,
    span,
    methods,
    slider,
    notes,
    findings,
    lesson,
    plots_drift,
    is_veiled,
    hint,
    guide,
    other_show,
    change,
    views,
    can_undo,
    can_redo,
    progress
);
