//! A solution's samples, to read at any time.

use super::Solution;

/// Times within this share of each other differ only by rounding.
const SAME_TIME: f64 = 1e-12;

/// A solution's samples, to read at any time.
#[derive(Clone, Debug, Default)]
pub struct Track {
    times: Vec<f64>,
    values: Vec<f64>,
    size: usize,
}

impl Track {
    /// A copy of the samples of `solution`.
    pub fn of(solution: &Solution) -> Self {
        Self {
            times: solution.times().to_vec(),
            values: solution.values().to_vec(),
            size: solution.last().1.len(),
        }
    }

    /// Adds a sample, which must not be earlier than the last.
    pub fn push(&mut self, t: f64, x: &[f64]) {
        self.size = x.len();
        self.times.push(t);
        self.values.extend(x);
    }

    /// The number of samples.
    pub fn len(&self) -> usize {
        self.times.len()
    }

    /// Whether there is no sample.
    pub fn is_empty(&self) -> bool {
        self.times.is_empty()
    }

    /// The times of the samples, ascending.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The state at one sample.
    pub fn state(&self, index: usize) -> &[f64] {
        &self.values[index * self.size..][..self.size]
    }

    /// Each sample's time and state, in order.
    pub fn samples(
        &self,
    ) -> impl DoubleEndedIterator<Item = (f64, &[f64])> + ExactSizeIterator + Clone {
        self.times
            .iter()
            .copied()
            .zip(self.values.chunks_exact(self.size.max(1)))
    }

    /// The last sample's time and state.
    pub fn last(&self) -> Option<(f64, &[f64])> {
        self.samples().next_back()
    }

    /// The last sample at or before `t`.
    pub fn index_at(&self, t: f64) -> usize {
        self.times
            .partition_point(|&time| time <= t + SAME_TIME * t.abs())
            .saturating_sub(1)
    }

    /// The state at `t`, on the straight line between samples. `None` past the end.
    pub fn at(&self, t: f64) -> Option<Vec<f64>> {
        let index = self.index_at(t);
        let start = *self.times.get(index)?;
        let Some(&end) = self.times.get(index + 1) else {
            return (t <= start + SAME_TIME * start.abs()).then(|| self.state(index).to_vec());
        };
        let share = ((t - start) / (end - start)).clamp(0.0, 1.0);
        Some(
            self.state(index)
                .iter()
                .zip(self.state(index + 1))
                .map(|(a, b)| a + share * (b - a))
                .collect(),
        )
    }
}
