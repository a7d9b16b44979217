//! The boundary with JavaScript: conversions and a canvas painter, and no logic of its own.

mod convert;
mod engine;
mod lessons;
mod news;
mod painter;
mod pictures;
mod session;
mod styles;
#[cfg(test)]
mod tests;

/// A frame makes thousands of small allocations, so the allocator is one built for them.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
