//! Stability analysis and integration for numerical ODE methods.

pub mod analysis;
pub mod catalogue;
pub mod equations;
#[doc(hidden)]
pub mod error;
pub mod limits;
pub mod matrix;
pub mod method;
mod precise;
pub mod solve;
pub mod stability;
#[doc(hidden)]
pub mod syntax;

pub use equations::{Equations, System};
pub use error::{Error, Position, Result};
pub use method::Method;
pub use num_complex::Complex64;
