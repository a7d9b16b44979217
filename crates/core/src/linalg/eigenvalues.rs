//! Eigenvalues of any finite matrix.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::{francis, norm, schur};
use crate::numeric::roots::polynomial_roots;
use crate::numeric::{Polynomial, Precise, determinant};
use crate::{Error, Result, pace, sort};

/// Blocks up to this size go through their characteristic polynomial in 512 bits. That gets a
/// defective eigenvalue right, where the QR iteration keeps only a fraction of its digits.
const EXACT_SIZE: usize = 24;
/// The largest power of two that `f64` holds.
const LARGEST_EXPONENT: f64 = 1023.0;
/// Entries of these sizes need no scaling to keep their products in range.
const MODERATE: std::ops::Range<f64> = 1e-60..1e60;
/// The QR iteration's backward error for each row, relative to the norm.
const QR_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// The relative accuracy of a root of the characteristic polynomial.
const ROOT_ROUNDING: f64 = 1e-13;

/// All eigenvalues, by descending real part; a complex pair is adjacent, its upper member first.
/// A part that is only rounding is exactly zero, since a stability verdict can turn on it.
pub fn eigenvalues(matrix: &DMatrix<f64>) -> Result<Vec<Complex64>> {
    solve(matrix, EXACT_SIZE)
}

/// The same in `f64` alone, for many matrices in one frame.
pub fn quick_eigenvalues(matrix: &DMatrix<f64>) -> Result<Vec<Complex64>> {
    let is_moderate = |entry: &f64| *entry == 0.0 || MODERATE.contains(&entry.abs());
    match *matrix.as_slice() {
        [a, c, b, d] if matrix.is_square() && b * c != 0.0 && matrix.iter().all(is_moderate) => {
            let [first, second] = francis::of_two_by_two(a, b, c, d).map(|value| value + 0.0);
            Ok(if first.re >= second.re {
                vec![first, second]
            } else {
                vec![second, first]
            })
        }
        _ => solve(matrix, 0),
    }
}

fn solve(matrix: &DMatrix<f64>, exact_size: usize) -> Result<Vec<Complex64>> {
    super::check(matrix)?;
    let mut found = Vec::new();
    let blocks = match matrix.as_slice() {
        &[_, below, above, _] if below != 0.0 && above != 0.0 => vec![vec![0, 1]],
        _ => irreducible_blocks(matrix),
    };
    for block in blocks {
        let size = block.len();
        let part = DMatrix::from_fn(size, size, |i, j| matrix[(block[i], block[j])]);
        let scale = part
            .amax()
            .max(f64::MIN_POSITIVE)
            .log2()
            .floor()
            .min(LARGEST_EXPONENT)
            .exp2();
        let scaled = &part / scale;
        let rounding = QR_ROUNDING * size as f64 * norm(&scaled);
        let quick = || match scaled.as_slice() {
            &[a, c, b, d] => Some(francis::of_two_by_two(a, b, c, d).to_vec()),
            _ => schur::eigenvalues(scaled.clone()).map(|values| {
                values
                    .into_iter()
                    .map(|value| snapped(value, rounding))
                    .collect()
            }),
        };
        match (size > exact_size).then(quick).flatten() {
            _ if size == 1 => found.push(part[0].into()),
            Some(values) => found.extend(values.into_iter().map(|value: Complex64| value * scale)),
            None => found.extend(by_polynomial(&part)),
        }
    }
    if found.len() != matrix.nrows() || !found.iter().all(|value| value.is_finite()) {
        return Err(Error::new(
            "An eigenvalue of this matrix is too large to represent; the limit is about 1.8e308",
        ));
    }
    found.retain(|value| value.im >= 0.0);
    sort::by(&mut found, |a, b| {
        b.re.total_cmp(&a.re).then(a.im.total_cmp(&b.im))
    });
    Ok(found
        .into_iter()
        .flat_map(|value| {
            [
                Some(value + 0.0),
                (value.im > 0.0).then(|| value.conj() + 0.0),
            ]
        })
        .flatten()
        .collect())
}

fn snapped(value: Complex64, rounding: f64) -> Complex64 {
    let snap = |part: f64| if part.abs() <= rounding { 0.0 } else { part };
    Complex64::new(snap(value.re), snap(value.im))
}

/// The groups of states that all affect one another. Ordered suitably they make the matrix block
/// triangular.
fn irreducible_blocks(matrix: &DMatrix<f64>) -> Vec<Vec<usize>> {
    let size = matrix.nrows();
    let reach = |start: usize, linked: &dyn Fn(usize, usize) -> bool| {
        let (mut seen, mut waiting) = (vec![false; size], vec![start]);
        seen[start] = true;
        while let Some(from) = waiting.pop() {
            waiting.extend(
                (0..size).filter(|&to| linked(from, to) && !std::mem::replace(&mut seen[to], true)),
            );
        }
        seen
    };
    let mut placed = vec![false; size];
    let mut blocks = Vec::new();
    while let Some(start) = placed.iter().position(|&placed| !placed) {
        let forward = reach(start, &|from, to| !placed[to] && matrix[(from, to)] != 0.0);
        let both = reach(start, &|from, to| forward[to] && matrix[(to, from)] != 0.0);
        let block: Vec<usize> = (0..size).filter(|&state| both[state]).collect();
        for &state in &block {
            placed[state] = true;
        }
        blocks.push(block);
    }
    blocks
}

fn by_polynomial(matrix: &DMatrix<f64>) -> Vec<Complex64> {
    let entries = matrix.iter().map(|&entry| Precise::from(entry)).collect();
    let characteristic: Polynomial = pace::finish(determinant(entries, matrix.nrows()))
        .into_iter()
        .rev()
        .collect();
    let mut roots: Vec<Complex64> = polynomial_roots(&characteristic)
        .into_iter()
        .map(|root| snapped(root, ROOT_ROUNDING * root.norm()))
        .collect();
    // A cluster on the real axis can leave a root without its conjugate; the flattest such root is
    // real.
    while let excess = roots
        .iter()
        .filter(|root| root.im != 0.0)
        .map(|root| root.im.signum())
        .sum::<f64>()
        && let Some(flattest) = roots
            .iter_mut()
            .filter(|root| root.im * excess > 0.0)
            .min_by(|a, b| (a.im / a.re).abs().total_cmp(&(b.im / b.re).abs()))
    {
        flattest.im = 0.0;
    }
    roots
}
