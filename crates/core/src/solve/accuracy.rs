//! How accurate a run is, and the fewest steps that are accurate enough.

use super::{Outcome, Reference, Run};
use crate::{Result, limits};

/// Measures ε = max‖xₖ − x(tₖ)‖₂ / max‖x(tₖ)‖₂ over every step of a run, as it goes.
pub struct ErrorMeter {
    run: Run,
    exact: Vec<f64>,
    largest_error: f64,
    largest_size: f64,
}

impl ErrorMeter {
    pub fn new(run: Run) -> Self {
        let exact = run.now().1.to_vec();
        Self { largest_size: norm(exact.iter().copied()), largest_error: 0.0, exact, run }
    }

    pub fn run(&self) -> &Run {
        &self.run
    }

    /// Goes on for about `effort` operations. At the end it gives ε, which is infinite if the run failed.
    pub fn advance(&mut self, reference: &Reference, effort: f64) -> Option<f64> {
        let lookup = 40.0 * (self.exact.len() as f64).powi(2) + 60.0;
        let (start, mut lookups) = (self.run.effort(), 0.0);
        loop {
            let has_ended = self.run.advance(0.0);
            let (t, x) = self.run.now();
            let is_known = reference.at(t, &mut self.exact);
            if is_known {
                self.largest_error =
                    self.largest_error.max(norm(x.iter().zip(&self.exact).map(|(a, b)| a - b)));
                self.largest_size = self.largest_size.max(norm(self.exact.iter().copied()));
            }
            if has_ended || !is_known {
                let is_sound = !is_known
                    || matches!(self.run.solution().outcome, Some(Outcome::Done | Outcome::EventsPiledUp));
                return Some(if is_sound {
                    self.largest_error / self.largest_size.max(f64::MIN_POSITIVE)
                } else {
                    f64::INFINITY
                });
            }
            lookups += lookup;
            if self.run.effort() - start + lookups >= effort {
                return None;
            }
        }
    }
}

fn norm(values: impl Iterator<Item = f64>) -> f64 {
    values.map(|value| value * value).sum::<f64>().sqrt()
}

/// A search for the fewest equal steps that reach an accuracy.
///
/// It brackets the answer by following the error's slope, and narrows the bracket. Up to 64 steps,
/// where the error need not fall steadily, it tries every count.
pub struct StepSearch {
    accuracy: f64,
    /// The most steps known to fail and the fewest known to pass, each with its error.
    failing: (usize, f64),
    passing: Option<(usize, f64)>,
    trial: Option<(usize, ErrorMeter)>,
    rounds: usize,
}

/// Counts of steps up to this are each tried.
const EXHAUSTIVE: usize = 64;

impl StepSearch {
    /// `accuracy` bounds the ε of [`ErrorMeter`].
    pub fn new(accuracy: f64) -> Self {
        Self { accuracy, failing: (0, f64::INFINITY), passing: None, trial: None, rounds: 0 }
    }

    /// The fewest steps and their error; `None` if the search has not ended, or ended in vain.
    pub fn found(&self) -> Option<(usize, f64)> {
        self.passing.filter(|passing| passing.0 == self.failing.0 + 1)
    }

    /// Goes on for about `effort` operations; `start` makes a run of so many steps. Says whether it has ended.
    pub fn advance(
        &mut self,
        reference: &Reference,
        effort: f64,
        start: impl Fn(usize) -> Result<Run>,
    ) -> Result<bool> {
        let mut spent = 0.0;
        while spent <= effort {
            let (steps, mut meter) = match (self.trial.take(), self.next_count()) {
                (Some(trial), _) => trial,
                (None, Some(steps)) => (steps, ErrorMeter::new(start(steps)?)),
                (None, None) => return Ok(true),
            };
            let before = meter.run.effort();
            let Some(error) = meter.advance(reference, effort - spent) else {
                self.trial = Some((steps, meter));
                break;
            };
            spent += 4.0 * (meter.run.effort() - before) + 2e4;
            self.rounds += 1;
            if error <= self.accuracy {
                self.passing = Some((steps, error));
            } else {
                self.failing = (steps, error);
            }
        }
        Ok(false)
    }

    fn next_count(&self) -> Option<usize> {
        let (low, low_error) = self.failing;
        let Some((high, high_error)) = self.passing else {
            return (low < limits::STEPS)
                .then(|| if low < EXHAUSTIVE { low + 1 } else { (4 * low).min(limits::STEPS) });
        };
        // Where a straight line in log-log meets the target; every third round halves, so that it surely ends.
        let share = (low_error / self.accuracy).ln() / (low_error / high_error).ln();
        let share = if share > 0.0 && share <= 1.0 && !self.rounds.is_multiple_of(3) { share } else { 0.5 };
        (high > low + 1).then(|| {
            ((low as f64 * (high as f64 / low as f64).powf(share)).ceil() as usize).clamp(low + 1, high - 1)
        })
    }
}
