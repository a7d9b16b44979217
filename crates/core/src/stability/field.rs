//! Quantities over a whole window, for shading.

use num_complex::Complex64;

use super::form::horner;
use super::phi::{MOST_COEFFICIENTS, Phi};
use super::roots::{aberth, complex_roots};
use super::{Kind, Stability, Window};

/// What to measure at each z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The largest |ζ|.
    Gain,
    /// |ζ − eᶻ|, for the root nearest to eᶻ.
    Error,
    /// The gain over |eᶻ|. The order star is where this exceeds 1.
    RelativeGain,
}

/// Single precision is enough for a gain of this degree with at most one pole, within this distance of 0.
const SINGLE_DEGREE: usize = 6;
const SINGLE_REACH: f64 = 100.0;
/// A view narrower than this needs more digits to tell its pixels apart.
const SINGLE_WIDTH: f64 = 0.1;
/// Pixels handled together, in loops that compile to vector instructions.
const LANES: usize = 16;

impl Stability {
    /// `measure` at each pixel centre, row by row from the top, to about five digits.
    pub fn field(&self, window: &Window, measure: Measure) -> Vec<f32> {
        let phi = match &self.kind {
            Kind::Scalar { phi, period: 1 } => Some(phi),
            _ => None,
        };
        let suits_single = window.re.iter().chain(&window.im).all(|edge| edge.abs() <= SINGLE_REACH)
            && window.re[1] - window.re[0] >= SINGLE_WIDTH;
        if let Some(phi) = phi.filter(|phi| {
            measure == Measure::Gain
                && phi.steps() == 1
                && phi.z_degree <= SINGLE_DEGREE
                && phi.coefficients[1].degree() <= Some(1)
                && suits_single
        }) {
            return one_step_gains(phi, window);
        }
        let mut roots = Vec::new();
        let centres = (0..window.height)
            .flat_map(|row| (0..window.width).map(move |column| window.centre(column, row)));
        let value = |z: Complex64| {
            match phi {
                Some(phi) => follow_roots(phi, z, &mut roots),
                None => roots = self.roots(z),
            }
            let gain = || roots.iter().map(Complex64::norm_sqr).fold(0.0, f64::max).sqrt();
            match measure {
                Measure::Gain => gain(),
                Measure::RelativeGain => gain() * (-z.re).exp(),
                Measure::Error => {
                    let exact = z.exp();
                    roots.iter().map(|root| (root - exact).norm_sqr()).fold(f64::INFINITY, f64::min).sqrt()
                }
            }
        };
        centres.map(value).map(|value| value as f32).collect()
    }
}

/// Replaces the roots of a neighbouring pixel with those at `z`, which takes a sweep or two.
fn follow_roots(phi: &Phi, z: Complex64, roots: &mut Vec<Complex64>) {
    let mut buffer = [Complex64::ZERO; MOST_COEFFICIENTS];
    let coefficients = &*phi.evaluate(z, &mut buffer);
    if let [constant, lead] = coefficients {
        roots.clear();
        return roots.push(if *lead == Complex64::ZERO { f64::INFINITY.into() } else { -constant / lead });
    }
    let correction = |zeta: Complex64| {
        horner(coefficients.iter().rev().copied(), zeta)
            .correction()
            .filter(|step| step.l1_norm() > 1e-9 * zeta.l1_norm())
    };
    let can_follow = roots.len() > 2 && roots.iter().all(|root| root.is_finite() && *root != Complex64::ZERO);
    if !(can_follow && aberth(roots, 6, correction)) {
        *roots = complex_roots(coefficients);
    }
}

fn one_step_gains(phi: &Phi, window: &Window) -> Vec<f32> {
    let [numerator, denominator] = [0, 1].map(|j| {
        phi.coefficients[j].as_typed().to_f64().iter().rev().map(|&c| c as f32).collect::<Vec<f32>>()
    });
    let columns: Vec<f32> =
        (0..window.width.next_multiple_of(LANES)).map(|column| window.centre(column, 0).re as f32).collect();
    let mut gains = Vec::with_capacity(window.width * window.height + LANES);
    for row in 0..window.height {
        let im = window.centre(0, row).im as f32;
        for re in columns.as_chunks::<LANES>().0 {
            let mut squares = squared_moduli(&numerator, re, im);
            if denominator != [1.0] {
                squares
                    .iter_mut()
                    .zip(squared_moduli(&denominator, re, im))
                    .for_each(|(top, bottom)| *top /= bottom);
            }
            squares.iter_mut().for_each(|square| *square = square.sqrt());
            gains.extend_from_slice(&squares);
        }
        gains.truncate((row + 1) * window.width);
    }
    gains
}

/// |p(z)|² by division by (x − z)(x − z̄), which is real and so takes half the work of Horner's rule.
#[inline(always)]
fn squared_moduli(highest_first: &[f32], re: &[f32; LANES], im: f32) -> [f32; LANES] {
    let Some((&constant, higher)) = highest_first.split_last() else { return [0.0; LANES] };
    let norm: [f32; LANES] = std::array::from_fn(|lane| re[lane] * re[lane] + im * im);
    let (mut newer, mut older) = ([higher.first().copied().unwrap_or(0.0); LANES], [0.0; LANES]);
    for &c in higher.iter().skip(1) {
        (newer, older) =
            (std::array::from_fn(|lane| c + 2.0 * re[lane] * newer[lane] - norm[lane] * older[lane]), newer);
    }
    std::array::from_fn(|lane| {
        (constant + re[lane] * newer[lane] - norm[lane] * older[lane]).powi(2) + (im * newer[lane]).powi(2)
    })
}
