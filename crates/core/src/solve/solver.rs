//! What a run asks of whatever takes its steps.

use super::evaluator::Evaluator;
use super::{Curve, Outcome, Solution};
use crate::scheme::Formulas;

/// The step from `x` at `t` to `t + h`.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub t: f64,
    pub h: f64,
    pub x: &'a [f64],
}

/// Where a run is, and the time that it must not pass.
#[derive(Clone, Copy)]
pub(super) struct Start<'a> {
    pub t: f64,
    pub x: &'a [f64],
    pub end: f64,
}

impl<'a> Start<'a> {
    /// The step of size `wanted`, or to the end if that is nearer, and the time that it reaches.
    pub fn step(self, wanted: f64) -> Result<(Step<'a>, f64), Outcome> {
        let Self { t, x, end } = self;
        let reached = (t + wanted).min(end);
        if reached <= t {
            return Err(Outcome::StepTooSmall);
        }
        let h = reached - t;
        Ok((Step { t, h, x }, reached))
    }
}

/// One try at a step.
pub(super) struct Tried {
    pub h: f64,
    /// The time at its end, which is exactly the span's for the last.
    pub reached: f64,
    pub decision: Decision,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Decision {
    Accepted,
    Rejected,
    /// Rejected, and no shorter step is left to try.
    Stalled(Outcome),
}

/// Chooses and takes the steps of a run. It owns their size, their order and their acceptance; the
/// run owns events, projection and the record.
///
/// [`FixedSteps`](super::fixed::FixedSteps) and [`Controlled`](super::control::Controlled) make one
/// from any [`Stepper`](super::stepper::Stepper). A method with rules of its own implements it
/// directly.
pub(super) trait Solver: Send {
    /// Tries one step, and leaves its result in `next`. An `Err` ends the run.
    fn attempt(
        &mut self,
        rhs: &mut Evaluator,
        start: Start,
        next: &mut [f64],
    ) -> Result<Tried, Outcome>;

    /// On a linear problem, does a slice of what the next step would otherwise do at once. Says
    /// whether none is left.
    fn prepare(&mut self, _rhs: &mut Evaluator, _start: Start) -> bool {
        true
    }

    /// The formulas and the order of the last try, if it chooses them.
    fn formula(&self) -> Option<(Formulas, usize)> {
        None
    }

    /// Adds the solution across the step just accepted, which ended on `next`, to `curve`.
    fn interpolate(&mut self, rhs: &mut Evaluator, step: Step, next: &[f64], curve: &mut Curve);

    /// The next step will start where that one ended.
    fn accept(&mut self);

    /// The state was then moved a little.
    fn nudge(&mut self);

    /// An event has reset the state. If it cut the step short, `at` is its time.
    fn restart(&mut self, at: Option<f64>);

    /// The share of a step that must be stable, which is less than all if it is made of shorter
    /// ones.
    fn step_share(&self) -> f64 {
        1.0
    }

    /// Takes up to `count` steps by a fast path, if it has one, and records them. Gives their
    /// number.
    fn take_many(
        &mut self,
        _rhs: &mut Evaluator,
        _count: usize,
        _end: f64,
        _solution: &mut Solution,
    ) -> usize {
        0
    }
}
