//! One step of a given size.

use super::evaluator::Evaluator;
use super::solver::Step;
use super::{Curve, Outcome};

pub(super) type Stepped = std::result::Result<(), Outcome>;

/// Takes a step of the size that it is given.
pub(super) trait Stepper: Send {
    /// Leaves the result in `next`. The One step view shows what it gives to `rhs.record_stage`.
    fn step(&mut self, rhs: &mut Evaluator, step: Step, next: &mut [f64]) -> Stepped;

    /// On a linear problem, does a slice of what the next step would otherwise do at once. Says
    /// whether none is left.
    fn prepare(&mut self, _rhs: &mut Evaluator, _step: Step) -> bool {
        true
    }

    /// A bound on the next adaptive step, whatever its error.
    fn longest_step(&mut self, _model: &mut Evaluator, _t: f64, _x: &[f64]) -> f64 {
        f64::INFINITY
    }

    /// The share of a step that must be stable, which is less than all if it is made of shorter
    /// ones.
    fn step_share(&self) -> f64 {
        1.0
    }

    /// The next step will start where the last one ended, so what is known there can be reused.
    fn accept(&mut self) {}

    /// The state was moved a little after the last step.
    fn nudge(&mut self) {
        self.restart();
    }

    /// The next step owes nothing to those before.
    fn restart(&mut self) {}

    /// The order of the formula whose error `estimate` gives, if there is one.
    fn estimate_order(&self) -> Option<usize> {
        None
    }

    /// Whether `estimate` holds for algebraic states too. If not, they follow from the others.
    fn estimates_algebraic_states(&self) -> bool {
        false
    }

    /// The error of the last step.
    fn estimate(&mut self, _model: &mut Evaluator, _step: Step, _error: &mut [f64]) {}

    /// Adds the solution across the last step, which ended on `next`, to `curve`.
    fn interpolate(&mut self, rhs: &mut Evaluator, step: Step, next: &[f64], curve: &mut Curve) {
        hermite(rhs, step, next, curve);
    }
}

/// The cubic that matches both ends and their slopes; a line for algebraic states, which have no
/// slope.
pub(super) fn hermite(
    rhs: &mut Evaluator,
    Step { t, h, x }: Step,
    next: &[f64],
    curve: &mut Curve,
) {
    let (first, last) = (rhs.new_slope(t, x), rhs.new_slope(t + h, next));
    let mut coefficients = [x; 4].concat();
    for (i, &algebraic) in rhs.algebraic.iter().enumerate() {
        let rise = next[i] - x[i];
        let (start, end) = if algebraic {
            (rise, rise)
        } else {
            (h * first[i], h * last[i])
        };
        for (power, term) in [
            (1, start),
            (2, 3.0 * rise - 2.0 * start - end),
            (3, start + end - 2.0 * rise),
        ] {
            coefficients[power * x.len() + i] = term;
        }
    }
    curve.push(t, h, &coefficients, next);
}
