//! What a run produces.

use super::Curve;
use crate::scheme::Formulas;

/// The most numbers that a solution stores: 64 MB.
const MOST_VALUES: usize = 1 << 23;
/// The most entries in a list of attempts or events.
pub(super) const LONGEST_LOG: usize = 50_000;
/// Thinning needs some samples to work with.
const FEWEST_SAMPLES: usize = 16;

/// Why a run ended. Blow-up is a result, not an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It reached the end of the span exactly.
    Done,
    /// The state overflowed.
    BlewUp,
    /// The equations gave no real value, as √−1 does.
    Undefined,
    /// The equations of an implicit step could not be solved.
    NoConvergence,
    /// The step shrank to the rounding of t.
    StepTooSmall,
    /// The run reached a limit on its steps or its storage.
    StepLimit,
    /// Events came closer and closer together, as a bouncing ball's do.
    EventsPiledUp,
}

/// What a run has cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Accepted steps.
    pub steps: usize,
    /// Rejected steps.
    pub rejected: usize,
    /// Evaluations of f. A Taylor step counts one for each order.
    pub evaluations: usize,
    /// Evaluations of the Jacobian.
    pub jacobians: usize,
    /// LU factorisations.
    pub factorisations: usize,
    /// Passes of Newton or fixed-point iteration.
    pub iterations: usize,
    /// Of the steps, those that a multistep method left to Radau IIA while it lacked a past.
    pub starting_steps: usize,
}

/// One try at an adaptive step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attempt {
    /// The time at which it starts.
    pub t: f64,
    /// Its size.
    pub h: f64,
    /// Whether it was kept.
    pub accepted: bool,
    /// Its formulas and their order, for a solver that chooses them.
    pub formula: Option<(Formulas, usize)>,
    /// Whether it took a new Jacobian.
    pub has_new_jacobian: bool,
}

/// The samples of a run, with how it ended and what it cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// `None` while the run goes on.
    pub outcome: Option<Outcome>,
    /// The cost so far.
    pub work: Work,
    /// The first 50,000 attempts of an adaptive run.
    pub attempts: Vec<Attempt>,
    /// The times of the first 50,000 events.
    pub events: Vec<f64>,
    /// The solution between the steps, if it was asked for.
    pub dense: Option<Curve>,
    pub(super) step_share: f64,
    times: Vec<f64>,
    values: Vec<f64>,
    size: usize,
    capacity: usize,
    /// How many steps each stored pair of samples stands for; 2 until the first thinning.
    stride: usize,
    /// The samples from here on belong to the stretch that is still open, which has had `pending`
    /// steps.
    open: usize,
    pending: usize,
}

impl Solution {
    pub(super) fn new(t: f64, x: &[f64], most_samples: usize, expected: usize) -> Self {
        let capacity = most_samples
            .min(MOST_VALUES / (x.len() + 1))
            .max(FEWEST_SAMPLES);
        let (mut times, mut values) = (vec![t], x.to_vec());
        times.reserve_exact(expected.min(capacity));
        values.reserve_exact(expected.min(capacity) * x.len());
        let (work, attempts, events) = Default::default();
        Self {
            outcome: None,
            work,
            attempts,
            events,
            dense: None,
            step_share: 1.0,
            times,
            values,
            size: x.len(),
            capacity,
            stride: 2,
            open: 1,
            pending: 0,
        }
    }

    /// The time of each sample. An event has two: before and after its reset.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The state at every sample, one after another.
    pub(super) fn values(&self) -> &[f64] {
        &self.values
    }

    /// The state at sample `index`.
    pub fn sample(&self, index: usize) -> &[f64] {
        &self.values[index * self.size..][..self.size]
    }

    /// Each sample's time and state, in order.
    pub fn samples(&self) -> impl DoubleEndedIterator<Item = (f64, &[f64])> + ExactSizeIterator {
        self.times
            .iter()
            .copied()
            .zip(self.values.chunks_exact(self.size))
    }

    /// One state at every sample.
    pub fn state(&self, index: usize) -> Vec<f64> {
        let mut column = vec![0.0; self.times.len()];
        for (sample, value) in column.iter_mut().enumerate() {
            *value = self.values[sample * self.size + index];
        }
        column
    }

    /// The last finite sample.
    pub fn last(&self) -> (f64, &[f64]) {
        (
            self.times[self.times.len() - 1],
            self.sample(self.times.len() - 1),
        )
    }

    /// The share of each step that must be stable. Step doubling advances by two half steps.
    #[doc(hidden)]
    pub fn step_share(&self) -> f64 {
        self.step_share
    }

    /// Whether some steps were left out to stay within the cap on samples.
    pub fn is_thinned(&self) -> bool {
        self.stride > 2
    }

    #[inline(always)]
    pub(super) fn push(&mut self, t: f64, x: &[f64]) {
        if self.is_thinned() || self.times.len() == self.capacity {
            self.make_room();
        }
        self.times.push(t);
        // For a few states, this is quicker than a call to copy memory.
        for &value in x {
            self.values.push(value);
        }
    }

    /// Keeps only the lowest and highest sample of each stretch, so that a zig-zag survives.
    fn make_room(&mut self) {
        if self.times.len() >= self.capacity {
            self.keep_extremes(1, 4);
            self.stride *= 2;
            self.open = self.times.len();
            self.pending = 0;
        } else if self.times.len() - self.open > 2 {
            self.keep_extremes(self.open, usize::MAX);
        }
        if self.pending == self.stride {
            self.open = self.times.len();
            self.pending = 0;
        }
        self.pending += 1;
    }

    fn keep_extremes(&mut self, from: usize, group: usize) {
        let (mut kept, count) = (from, self.times.len());
        for start in (from..count).step_by(group) {
            let members = start..start.saturating_add(group).min(count);
            let by_value = |a: &usize, b: &usize| {
                self.values[a * self.size].total_cmp(&self.values[b * self.size])
            };
            let (low, high) = (
                members.clone().min_by(by_value).unwrap_or(start),
                members.max_by(by_value).unwrap_or(start),
            );
            for index in [low.min(high)]
                .into_iter()
                .chain((low != high).then_some(low.max(high)))
            {
                self.times[kept] = self.times[index];
                self.values
                    .copy_within(index * self.size..(index + 1) * self.size, kept * self.size);
                kept += 1;
            }
        }
        self.times.truncate(kept);
        self.values.truncate(kept * self.size);
    }
}
