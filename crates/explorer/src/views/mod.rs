//! Each view as a display list: a figure that changes with the scene, and an overlay that follows
//! the playhead.

mod convergence;
mod definition;
mod energy;
mod error;
mod frequency;
pub mod motion;
mod one_step;
mod order_band;
pub mod perturbation;
mod phase;
pub mod plane;
mod profile;
mod roots;
mod steps;
mod table;
pub mod thumbnail;
mod time;
mod trajectories;

pub(crate) use definition::{Caches, Context, Definition, Gesture, Overlay, TRUTH_NAME};
pub use table::{Placement, ViewEntry};

// Ids are promised to users. Tabs stand in this order.
table::views! {
    Plane: "plane", "Plane", Always, plane::VIEW;
    Motion: "motion", "Motion", Always, motion::VIEW;
    Time: "time", "Time", Pane, time::VIEW;
    Profile: "profile", "Profile", Tab, profile::VIEW;
    Phase: "phase", "Phase", Tab, phase::VIEW;
    Energy: "energy", "Energy", Tab, energy::VIEW;
    Error: "error", "Error", Tab, error::VIEW;
    Roots: "roots", "Roots", Tab, roots::VIEW;
    Frequency: "frequency", "Frequency", Tab, frequency::VIEW;
    Convergence: "convergence", "Convergence", Tab, convergence::VIEW;
    Steps: "steps", "Steps", Tab, steps::VIEW;
    OneStep: "one-step", "One step", Tab, one_step::VIEW;
}
