//! LU factors that skip the zeros of a matrix whose pattern is known.
//!
//! A banded matrix is eliminated within its band, in n·w² operations. Any other is first ordered
//! so that its emptiest rows come first, which keeps the fill small. Rows are exchanged only where
//! the diagonal is much the smaller: threshold pivoting, as in Duff, Erisman and Reid (1986).

use std::ops::{Mul, Sub};

use num_complex::Complex64;

use crate::sort;

/// A diagonal entry serves as the pivot if it is at least this share of the largest below it.
const PIVOT_SHARE: f64 = 0.1;
/// A shorter row is quicker taken entry by entry, however full it is.
const LONG_ROW: usize = 16;

pub(crate) trait Scalar: Copy + PartialEq + Sub<Output = Self> + Mul<Output = Self> {
    const ZERO: Self;
    fn size(self) -> f64;
    fn reciprocal(self) -> Self;
}

impl Scalar for f64 {
    const ZERO: Self = 0.0;

    fn size(self) -> f64 {
        self.abs()
    }

    fn reciprocal(self) -> Self {
        1.0 / self
    }
}

impl Scalar for Complex64 {
    const ZERO: Self = Self::ZERO;

    fn size(self) -> f64 {
        self.l1_norm()
    }

    fn reciprocal(self) -> Self {
        let size = self.l1_norm();
        (self / size).inv() / size
    }
}

/// One step of the elimination. Indices are the caller's.
#[derive(Clone, Copy)]
struct Pivot<T> {
    own: u32,
    exchanged: u32,
    /// Where its column of L, and its row of U, end in their lists.
    lower_end: u32,
    upper_end: u32,
    reciprocal: T,
}

pub(crate) struct SparseLu<T> {
    /// The unknowns in the order of their elimination, and each one's place in that order.
    order: Vec<usize>,
    places: Vec<usize>,
    /// How far entries lie below and above the diagonal, in that order.
    below: usize,
    above: usize,
    /// The matrix by rows, in that order. Factorising leaves it zero.
    entries: Vec<T>,
    pivots: Vec<Pivot<T>>,
    lower: Vec<(u32, T)>,
    upper: Vec<(u32, T)>,
    /// The pivot's row without its zeros and, if it is long, with them.
    pivot_row: Vec<(usize, T)>,
    whole_row: Vec<T>,
}

impl<T: Scalar> SparseLu<T> {
    /// For matrices of this `size` with entries only at `pattern` and on the diagonal. `banded` is
    /// an order of the unknowns in which they may form a band.
    pub fn new(pattern: &[(usize, usize)], mut banded: Vec<usize>) -> Self {
        let size = banded.len();
        let places_of = |order: &[usize]| {
            let mut places = vec![0; size];
            for (place, &unknown) in order.iter().enumerate() {
                places[unknown] = place;
            }
            places
        };
        let reach = |places: &[usize]| {
            pattern
                .iter()
                .fold((0, 0), |(below, above), &(row, column)| {
                    let (row, column) = (places[row], places[column]);
                    (
                        row.saturating_sub(column).max(below),
                        column.saturating_sub(row).max(above),
                    )
                })
        };
        let (below, above) = reach(&places_of(&banded));
        if 2 * (below + above) > size {
            let mut counts = vec![[0_usize; 2]; size];
            for &(row, column) in pattern.iter().filter(|entry| entry.0 != entry.1) {
                counts[row][0] += 1;
                counts[column][1] += 1;
            }
            sort::by_key(&mut banded, |&unknown| {
                counts[unknown][0] * counts[unknown][1]
            });
        }
        let places = places_of(&banded);
        let (below, above) = reach(&places);
        Self {
            order: banded,
            places,
            below,
            above,
            entries: vec![T::ZERO; size * size],
            pivots: Vec::new(),
            lower: Vec::new(),
            upper: Vec::new(),
            pivot_row: Vec::new(),
            whole_row: Vec::new(),
        }
    }

    /// An entry of the next matrix, which begins as zero. It must be in the pattern.
    #[inline]
    pub fn entry(&mut self, row: usize, column: usize) -> &mut T {
        &mut self.entries[self.places[row] * self.order.len() + self.places[column]]
    }

    /// Gives roughly the operations that it took, or `None` if the matrix is singular.
    pub fn factorise(&mut self) -> Option<usize> {
        self.begin();
        self.eliminate(usize::MAX)
    }

    /// Forgets the last factors, for those of the entries to follow by [`eliminate`](Self::eliminate).
    pub fn begin(&mut self) {
        self.pivots.clear();
        self.lower.clear();
        self.upper.clear();
    }

    /// The same as [`factorise`](Self::factorise), but it stops after about `effort` operations, and
    /// goes on from there if it is called again.
    pub fn eliminate(&mut self, effort: usize) -> Option<usize> {
        let (size, mut operations) = (self.order.len(), 0);
        for k in self.pivots.len()..size {
            if operations >= effort {
                break;
            }
            let rows = k + 1..size.min(k + 1 + self.below);
            let end = size.min(k + 1 + self.below + self.above);
            let (mut chosen, mut best) = (k, self.entries[k * size + k].size() / PIVOT_SHARE);
            for row in rows.clone() {
                let candidate = self.entries[row * size + k].size();
                if candidate > best {
                    (chosen, best) = (row, candidate);
                }
            }
            if best == 0.0 {
                self.entries.fill(T::ZERO);
                self.pivots.clear();
                return None;
            }
            for column in (k..end).filter(|_| chosen != k) {
                self.entries.swap(k * size + column, chosen * size + column);
            }
            let own = &mut self.entries[k * size..][k..end];
            let reciprocal = std::mem::replace(&mut own[0], T::ZERO).reciprocal();
            self.pivot_row.clear();
            self.whole_row.clear();
            if own.len() > LONG_ROW / 2 {
                self.whole_row.extend_from_slice(&own[1..]);
            }
            for (value, column) in own[1..].iter_mut().zip(k + 1..) {
                if *value != T::ZERO {
                    self.pivot_row.push((column, *value));
                    self.upper.push((self.order[column] as u32, *value));
                    *value = T::ZERO;
                }
            }
            for row in rows {
                let entries = &mut self.entries[row * size..][..size];
                if entries[k] != T::ZERO {
                    let factor = std::mem::replace(&mut entries[k], T::ZERO) * reciprocal;
                    self.lower.push((self.order[row] as u32, factor));
                    if 2 * self.pivot_row.len() > self.whole_row.len().max(LONG_ROW) {
                        subtract_multiple(&mut entries[k + 1..end], factor, &self.whole_row);
                    } else {
                        for &(column, value) in &self.pivot_row {
                            entries[column] = entries[column] - factor * value;
                        }
                    }
                    operations += self.pivot_row.len();
                }
            }
            operations += 2 * (end - k) + 10;
            self.pivots.push(Pivot {
                own: self.order[k] as u32,
                exchanged: self.order[chosen] as u32,
                lower_end: self.lower.len() as u32,
                upper_end: self.upper.len() as u32,
                reciprocal,
            });
        }
        Some(operations)
    }

    /// Whether the last matrix was regular, and its elimination has ended.
    pub fn has_factors(&self) -> bool {
        self.pivots.len() == self.order.len()
    }

    /// The operations in one solve.
    pub fn solve_cost(&self) -> usize {
        2 * (self.lower.len() + self.upper.len()) + 6 * self.pivots.len()
    }

    /// Replaces the right side `x` with the solution.
    pub fn solve(&self, x: &mut [T]) {
        let mut start = 0;
        for pivot in &self.pivots {
            x.swap(pivot.exchanged as usize, pivot.own as usize);
            let value = x[pivot.own as usize];
            let end = pivot.lower_end as usize;
            for &(row, factor) in &self.lower[start..end] {
                x[row as usize] = x[row as usize] - factor * value;
            }
            start = end;
        }
        for (k, pivot) in self.pivots.iter().enumerate().rev() {
            let start = self
                .pivots
                .get(k.wrapping_sub(1))
                .map_or(0, |before| before.upper_end);
            let mut sum = x[pivot.own as usize];
            for &(column, value) in &self.upper[start as usize..pivot.upper_end as usize] {
                sum = sum - value * x[column as usize];
            }
            x[pivot.own as usize] = sum * pivot.reciprocal;
        }
    }
}

/// Written out by fours, which a build for size does not do by itself.
#[inline(never)]
fn subtract_multiple<T: Scalar>(row: &mut [T], factor: T, pivot_row: &[T]) {
    let ((fours, rest), (pivot_fours, pivot_rest)) = (row.as_chunks_mut(), pivot_row.as_chunks());
    for ([a, b, c, d], &[p, q, r, s]) in fours.iter_mut().zip(pivot_fours) {
        [*a, *b, *c, *d] = [
            *a - factor * p,
            *b - factor * q,
            *c - factor * r,
            *d - factor * s,
        ];
    }
    for (entry, &value) in rest.iter_mut().zip(pivot_rest) {
        *entry = *entry - factor * value;
    }
}

impl SparseLu<f64> {
    /// Whether the matrix that was last factorised has a negative determinant.
    pub fn reverses_orientation(&self) -> bool {
        let reverses =
            |pivot: &&Pivot<f64>| (pivot.reciprocal < 0.0) != (pivot.own != pivot.exchanged);
        self.pivots.iter().filter(reverses).count() % 2 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern(size: usize, has: &mut dyn FnMut(usize, usize) -> bool) -> Vec<(usize, usize)> {
        let all = (0..size * size).map(|index| (index / size, index % size));
        all.filter(|&(row, column)| row == column || has(row, column))
            .collect()
    }

    #[test]
    fn solutions_meet_their_equations_for_any_pattern() {
        let mut random = fastrand::Rng::with_seed(14);
        for case in 0..300 {
            let (size, width) = (random.usize(1..30), random.usize(1..4));
            let pattern = pattern(size, &mut |row, column| match case % 3 {
                0 => row.abs_diff(column) <= width,
                1 => random.f64() < 0.15,
                _ => true,
            });
            let mut lu = SparseLu::new(&pattern, (0..size).collect());
            let mut value = || Complex64::new(random.f64() - 0.5, random.f64() - 0.5);
            // Twice, since the second matrix must find nothing left of the first.
            for _ in 0..2 {
                let values: Vec<Complex64> = pattern.iter().map(|_| value()).collect();
                let mut right: Vec<Complex64> = (0..size).map(|_| value()).collect();
                for (&(row, column), &value) in pattern.iter().zip(&values) {
                    *lu.entry(row, column) += value;
                }
                let mut x = right.clone();
                lu.factorise().unwrap();
                lu.solve(&mut x);
                for (&(row, column), value) in pattern.iter().zip(&values) {
                    right[row] -= value * x[column];
                }
                let scale = x.iter().map(|x| x.norm()).fold(1.0, f64::max);
                assert!(
                    right.iter().all(|miss| miss.norm() < 1e-12 * scale),
                    "{case}"
                );
            }
        }
    }

    #[test]
    fn a_band_costs_in_proportion_to_its_size() {
        let [small, large] = [100, 200].map(|size| {
            let pattern = pattern(size, &mut |row, column| row.abs_diff(column) <= 2);
            let mut lu = SparseLu::new(&pattern, (0..size).collect());
            for &(row, column) in &pattern {
                *lu.entry(row, column) = if row == column { 5.0 } else { -1.0 };
            }
            lu.factorise().unwrap() + lu.solve_cost()
        });
        assert!(
            large < small * 21 / 10 && large < 50 * 200,
            "{small} {large}"
        );
    }
}
