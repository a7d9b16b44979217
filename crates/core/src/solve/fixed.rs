//! Equal steps, the last one shortened to end on the span.

use super::evaluator::Evaluator;
use super::fused::FusedStep;
use super::solver::{Decision, Solver, Start, Step, Tried};
use super::stepper::Stepper;
use super::{Curve, Outcome, Solution};

/// A span within this many steps of a whole number of them is taken to be that number.
const ROUNDING_IN_STEPS: f64 = 1e-7;
/// This many steps from t = 0, a step may not move the time at all.
const FARTHEST_IN_STEPS: f64 = 1e14;

pub(super) struct FixedSteps {
    stepper: Box<dyn Stepper>,
    fused: Option<FusedStep>,
    h: f64,
    /// Times are counted from here, so that rounding does not add up.
    origin: f64,
    taken: f64,
}

impl FixedSteps {
    /// `fused` is a faster way to take the same steps.
    pub fn new(stepper: Box<dyn Stepper>, fused: Option<FusedStep>, start: f64, h: f64) -> Self {
        Self {
            stepper,
            fused,
            h,
            origin: start,
            taken: 0.0,
        }
    }

    /// The size of the step from `t`, and the time that it reaches.
    #[inline]
    fn next_step(&self, t: f64, end: f64) -> (f64, f64) {
        match self.origin + (self.taken + 1.0) * self.h {
            target if target < end - ROUNDING_IN_STEPS * self.h => (self.h, target),
            target if target <= end + ROUNDING_IN_STEPS * self.h => (self.h, end),
            _ => (end - t, end),
        }
    }
}

impl Solver for FixedSteps {
    fn prepare(&mut self, rhs: &mut Evaluator, Start { t, x, end }: Start) -> bool {
        let (h, _) = self.next_step(t, end);
        self.stepper.prepare(rhs, Step { t, h, x })
    }

    fn attempt(
        &mut self,
        rhs: &mut Evaluator,
        Start { t, x, end }: Start,
        next: &mut [f64],
    ) -> Result<Tried, Outcome> {
        let (h, reached) = self.next_step(t, end);
        if reached <= t {
            return Err(Outcome::StepTooSmall);
        }
        self.stepper.step(rhs, Step { t, h, x }, next)?;
        rhs.check_finite(t, x, next)?;
        self.taken += 1.0;
        Ok(Tried {
            h,
            reached,
            decision: Decision::Accepted,
        })
    }

    fn interpolate(&mut self, rhs: &mut Evaluator, step: Step, next: &[f64], curve: &mut Curve) {
        self.stepper.interpolate(rhs, step, next, curve);
    }

    fn accept(&mut self) {
        self.stepper.accept();
    }

    fn nudge(&mut self) {
        self.stepper.nudge();
    }

    fn restart(&mut self, at: Option<f64>) {
        self.stepper.restart();
        if let Some(t) = at {
            self.origin = t;
            self.taken = 0.0;
        }
    }

    /// The last steps, and any that fails, are left to the usual path.
    fn take_many(
        &mut self,
        rhs: &mut Evaluator,
        count: usize,
        end: f64,
        solution: &mut Solution,
    ) -> usize {
        let (h, origin, before) = (self.h, self.origin, self.taken);
        let is_near = end.abs().max(origin.abs()) <= FARTHEST_IN_STEPS * h;
        let Some(fused) = self.fused.as_mut().filter(|_| count > 1 && is_near) else {
            return 0;
        };
        let time = |step: usize| origin + (before + step as f64) * h;
        let remaining = ((end - time(0)) / h - 2.0) as usize;
        let (steps, evaluations) = fused.run(count.min(remaining), time, solution);
        self.taken += steps as f64;
        rhs.work.steps += steps;
        rhs.work.evaluations += evaluations;
        self.stepper.restart();
        steps
    }
}
