//! A solution between its steps, as one polynomial after another.

#[derive(Clone, Copy, Debug)]
struct Piece {
    start: f64,
    /// The polynomial is in θ = (t − start)/length.
    length: f64,
    /// Where its coefficients end.
    end_offset: usize,
}

/// A solution at any time between its steps.
#[derive(Clone, Debug)]
pub struct Curve {
    size: usize,
    pieces: Vec<Piece>,
    /// For each piece and each power of θ, one coefficient for each state.
    coefficients: Vec<f64>,
    end: f64,
}

impl Curve {
    pub(super) fn new(size: usize) -> Self {
        Self {
            size,
            pieces: Vec::new(),
            coefficients: Vec::new(),
            end: f64::NEG_INFINITY,
        }
    }

    /// The last time that it covers.
    pub fn end(&self) -> f64 {
        self.end
    }

    /// Where each polynomial begins.
    pub fn knots(&self) -> impl ExactSizeIterator<Item = f64> {
        self.pieces.iter().map(|piece| piece.start)
    }

    /// Those strictly between two times.
    pub(super) fn knots_between(&self, from: f64, to: f64) -> impl ExactSizeIterator<Item = f64> {
        let first = self.pieces.partition_point(|piece| piece.start <= from);
        let last = self.pieces.partition_point(|piece| piece.start < to);
        self.pieces[first..last.max(first)]
            .iter()
            .map(|piece| piece.start)
    }

    /// The place of the piece that holds `t`, which must be covered.
    fn index_at(&self, t: f64) -> usize {
        let later = self.pieces.partition_point(|piece| piece.start <= t);
        later.saturating_sub(1)
    }

    /// The length of that piece.
    pub(super) fn step_at(&self, t: f64) -> f64 {
        (self.pieces.get(self.index_at(t))).map_or(0.0, |piece| piece.length)
    }

    /// Writes the derivative at `t`, which must be covered, to `slope`.
    pub(super) fn slope_at(&self, t: f64, slope: &mut [f64]) {
        let index = self.index_at(t);
        let piece = self.pieces[index];
        let theta = (t - piece.start) / piece.length;
        let terms = &self.coefficients[self.offset(index)..piece.end_offset];
        for (state, value) in slope.iter_mut().enumerate() {
            let mut sum = 0.0;
            for power in (1..terms.len() / self.size).rev() {
                sum = sum * theta + power as f64 * terms[power * self.size + state];
            }
            *value = sum / piece.length;
        }
    }

    /// Writes the state at `t` to `x`, and says whether `t` is covered. At an event it is the state
    /// after.
    pub fn at(&self, t: f64, x: &mut [f64]) -> bool {
        let index = self.pieces.partition_point(|piece| piece.start <= t);
        if index == 0 || t > self.end {
            return false;
        }
        let piece = self.pieces[index - 1];
        let theta = (t - piece.start) / piece.length;
        let terms = &self.coefficients[self.offset(index - 1)..piece.end_offset];
        let count = x.len().min(self.size);
        // Each sum waits for its own last term, so two take hardly longer than one.
        for state in (0..count).step_by(2) {
            let other = (state + 1).min(count - 1);
            let (mut sums, mut end) = ([0.0; 2], terms.len());
            while end > 0 {
                end -= self.size;
                sums[0] = sums[0] * theta + terms[end + state];
                sums[1] = sums[1] * theta + terms[end + other];
            }
            [x[state], x[other]] = sums;
        }
        true
    }

    fn offset(&self, piece: usize) -> usize {
        piece
            .checked_sub(1)
            .map_or(0, |before| self.pieces[before].end_offset)
    }

    pub(super) fn stored_values(&self) -> usize {
        self.coefficients.len()
    }

    pub(super) fn clear(&mut self) {
        self.pieces.clear();
        self.coefficients.clear();
    }

    /// Adds the piece with these coefficients, bent by a linear term so that it ends exactly on
    /// `end`.
    pub(super) fn push(&mut self, start: f64, length: f64, coefficients: &[f64], end: &[f64]) {
        let first = self.coefficients.len();
        self.coefficients.extend(coefficients);
        for (state, target) in end.iter().enumerate() {
            let reached: f64 = coefficients[state..].iter().step_by(self.size).rev().sum();
            self.coefficients[first + self.size + state] += target - reached;
        }
        self.pieces.push(Piece {
            start,
            length,
            end_offset: self.coefficients.len(),
        });
        self.end = start + length;
    }

    /// Appends the part of `other` before `end`.
    pub(super) fn append(&mut self, other: &Self, end: f64) {
        for (index, piece) in other
            .pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| piece.start < end)
        {
            self.coefficients
                .extend(&other.coefficients[other.offset(index)..piece.end_offset]);
            self.pieces.push(Piece {
                end_offset: self.coefficients.len(),
                ..*piece
            });
        }
        self.end = end;
    }
}
