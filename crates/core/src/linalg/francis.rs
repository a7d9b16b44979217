//! The double-shift QR iteration of Francis (1961, 1962), for eigenvalues alone.
//!
//! nalgebra's has a cap on its sweeps only when it also builds the Schur vectors, which takes several
//! times as long. Here reflections touch just the block that has yet to split.

use nalgebra::DMatrix;
use num_complex::Complex64;

/// After so many sweeps with no split, the shifts are moved, to break any symmetry that stalls them.
const SWEEPS_BEFORE_A_NUDGE: usize = 10;

/// The eigenvalues of [a, b; c, d]; a complex pair has its upper member first.
pub(super) fn of_two_by_two(a: f64, b: f64, c: f64, d: f64) -> [Complex64; 2] {
    let (mean, half_gap) = ((a + d) / 2.0, (a - d) / 2.0);
    let discriminant = half_gap * half_gap + b * c;
    if discriminant < 0.0 {
        return [1.0, -1.0].map(|sign| Complex64::new(mean, sign * (-discriminant).sqrt()));
    }
    let larger = mean + discriminant.sqrt().copysign(mean);
    // The product gives a much smaller root without cancellation.
    let smaller = if discriminant.sqrt() > mean.abs() / 2.0 && larger != 0.0 {
        (a * d - b * c) / larger
    } else {
        2.0 * mean - larger
    };
    [larger.into(), smaller.into()]
}

/// An entry below the diagonal splits the matrix once it is within `tolerance` of its neighbours on
/// it. `None` if that takes more than `most_sweeps`.
pub(super) fn eigenvalues(
    mut h: DMatrix<f64>,
    tolerance: f64,
    most_sweeps: usize,
) -> Option<Vec<Complex64>> {
    reduce_to_hessenberg(&mut h);
    let (mut found, mut sweeps, mut since_split) = (Vec::new(), 0, 0);
    while let Some(last) = (h.nrows() - found.len()).checked_sub(1) {
        let splits = |&i: &usize| {
            h[(i, i - 1)].abs() <= tolerance * (h[(i, i)].abs() + h[(i - 1, i - 1)].abs())
        };
        let first = (1..=last).rev().find(splits).unwrap_or(0);
        if first > 0 {
            h[(first, first - 1)] = 0.0;
        }
        let corner = |i: usize| [h[(i, i)], h[(i, last)], h[(last, i)], h[(last, last)]];
        let [a, b, c, d] = corner(last.saturating_sub(1));
        if last - first < 2 {
            match last - first {
                0 => found.push(d.into()),
                _ => found.extend(of_two_by_two(a, b, c, d)),
            }
            since_split = 0;
            continue;
        }
        (sweeps, since_split) = (sweeps + 1, since_split + 1);
        if sweeps > most_sweeps {
            return None;
        }
        let shifts = match since_split % SWEEPS_BEFORE_A_NUDGE {
            0 => [Complex64::from(d + c.abs() + h[(last - 1, last - 2)].abs()); 2],
            _ => of_two_by_two(a, b, c, d),
        };
        sweep(&mut h, first, last, shifts);
    }
    Some(found)
}

/// Turns `vector` into the v of the reflection I − vvᵀ that takes it to its first axis. Says whether
/// it was off that axis.
fn make_reflector(vector: &mut [f64]) -> bool {
    let rest: f64 = vector[1..].iter().map(|entry| entry.abs()).sum();
    if rest == 0.0 {
        return false;
    }
    let (scale, mut squares) = (rest + vector[0].abs(), 0.0);
    for entry in vector.iter_mut() {
        *entry /= scale;
        squares += *entry * *entry;
    }
    let length = squares.sqrt().copysign(vector[0]);
    vector[0] += length;
    let weight = (length * vector[0]).sqrt();
    vector.iter_mut().for_each(|entry| *entry /= weight);
    true
}

fn reduce_to_hessenberg(h: &mut DMatrix<f64>) {
    let size = h.nrows();
    let entries = h.as_mut_slice();
    for next in 1..size.saturating_sub(1) {
        let below = (next - 1) * size + next..next * size;
        let mut v = entries[below.clone()].to_vec();
        if !make_reflector(&mut v) {
            continue;
        }
        for column in entries.chunks_exact_mut(size).skip(next - 1) {
            let along = dot(&v, &column[next..]);
            add_multiple(&mut column[next..], -along, &v);
        }
        entries[below][1..].fill(0.0);
        let (columns, mut image) = (&mut entries[next * size..], vec![0.0; size]);
        for (column, &share) in columns.chunks_exact(size).zip(&v) {
            add_multiple(&mut image, share, column);
        }
        for (column, &share) in columns.chunks_exact_mut(size).zip(&v) {
            add_multiple(column, -share, &image);
        }
    }
}

// The inner loops are functions of their own, since a browser optimises none while it is running.

#[inline(never)]
fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

#[inline(never)]
fn add_multiple(sum: &mut [f64], factor: f64, term: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}

/// Reflects the entries at `start`, and one and two `gap`s on, and so on for each of `count`
/// `stride`s.
#[inline(never)]
fn reflect(
    entries: &mut [f64],
    v: &[f64],
    start: usize,
    gap: usize,
    (count, stride): (usize, usize),
) {
    for first in (0..count).map(|index| start + index * stride) {
        let (second, third) = (first + gap, first + 2 * gap);
        let mut along = v[0] * entries[first] + v[1] * entries[second];
        if let [_, _, last] = *v {
            along += last * entries[third];
            entries[third] -= along * last;
        }
        entries[first] -= along * v[0];
        entries[second] -= along * v[1];
    }
}

/// Chases the bulge of (H − s₁)(H − s₂) down the block from `first` to `last`.
fn sweep(h: &mut DMatrix<f64>, first: usize, last: usize, [one, other]: [Complex64; 2]) {
    let (size, top) = (h.nrows(), |i: usize, j: usize| h[(first + i, first + j)]);
    // Differences from the shifts, which keep their digits where the eigenvalues crowd together.
    let gaps = [top(0, 0) - one, top(0, 0) - other];
    let mut v = [
        (gaps[0] * gaps[1]).re + top(0, 1) * top(1, 0),
        top(1, 0) * (gaps[0].re + (top(1, 1) - other.re)),
        top(1, 0) * top(2, 1),
    ];
    let entries = h.as_mut_slice();
    for row in first..last {
        let v = &mut v[..(last + 1 - row).min(3)];
        let left = if row > first { row - 1 } else { first };
        let bulge = left * size + row..left * size + row + v.len();
        if row > first {
            v.copy_from_slice(&entries[bulge.clone()]);
        }
        if !make_reflector(v) {
            continue;
        }
        reflect(entries, v, bulge.start, 1, (last + 1 - left, size));
        if row > first {
            entries[bulge][1..].fill(0.0);
        }
        let rows = last.min(row + 3) + 1 - first;
        reflect(entries, v, row * size + first, size, (rows, 1));
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Schur;

    use super::*;

    #[test]
    fn it_agrees_with_nalgebra_on_full_and_on_sparse_matrices() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in (1..40).chain([120]) {
            let density = if size % 2 == 0 { 1.0 } else { 0.4 };
            let matrix = DMatrix::from_fn(size, size, |i, j| {
                f64::from(i == j || random.f64() < density) * (random.f64() - 0.5)
            });
            let mut found = eigenvalues(matrix.clone(), f64::EPSILON, 12 * size).unwrap();
            let schur = Schur::try_new(matrix, f64::EPSILON, 10_000).unwrap();
            for wanted in &schur.complex_eigenvalues() {
                let near = (found.iter()).position(|value| (value - wanted).norm() < 1e-11);
                found.swap_remove(near.unwrap_or_else(|| panic!("{wanted} of size {size}")));
            }
            assert!(found.is_empty());
        }
    }
}
