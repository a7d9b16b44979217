//! What results rest on. A result is stale when its inputs no longer equal those that it was made
//! from.

use std::cell::RefCell;
use std::rc::Rc;

use crate::problem::ProblemChoice;
use crate::scene::Scene;

/// All that the true solution rests on.
#[derive(Clone, Debug, PartialEq)]
pub struct ProblemInputs {
    pub choice: ProblemChoice,
    pub x0: Vec<f64>,
    pub span: [f64; 2],
}

/// How far the true solution has got.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TruthProgress {
    pub samples: usize,
    pub corrections: u32,
    pub is_cancelled: bool,
}

/// How far a run and its diagnosis have got.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RunProgress {
    pub attempts: usize,
    pub errors: usize,
    pub has_ended: bool,
    pub is_judged: bool,
    pub has_safe_steps: bool,
    pub is_cancelled: bool,
}

/// All that a figure rests on, but for the plane's window, which moves often and concerns one view.
#[derive(Clone, Debug, PartialEq)]
pub struct Stamp {
    pub(super) scene: Rc<Scene>,
    pub(super) truth: TruthProgress,
    pub(super) runs: Vec<RunProgress>,
}

/// A value that is worked out again whenever its inputs differ from the last.
pub struct Memo<Inputs, Value>(RefCell<Option<(Inputs, Value)>>);

impl<Inputs, Value> Default for Memo<Inputs, Value> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<Inputs: PartialEq, Value: Clone> Memo<Inputs, Value> {
    pub fn known(&self, inputs: &Inputs) -> Option<Value> {
        let last = self.0.borrow();
        Some(last.as_ref().filter(|last| last.0 == *inputs)?.1.clone())
    }

    pub fn get(&self, inputs: Inputs, compute: impl FnOnce() -> Value) -> Value {
        if let Some(value) = self.known(&inputs) {
            return value;
        }
        let value = compute();
        self.0.replace(Some((inputs, value.clone())));
        value
    }
}
