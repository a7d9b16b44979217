//! The stable stretches of a ray from 0. Stability changes only where a root crosses the unit
//! circle, so those places are found as roots of a polynomial and the stretches between are tested.

use std::cmp::Ordering;

use num_complex::Complex64;

use super::StepRange;
use super::phi::Phi;
use super::roots::{complex_roots, polynomial_roots, real_roots};
use super::schur::Roots;
use crate::precise::{Polynomial, Precise, PreciseComplex};
use crate::sort;

/// Rounded coefficients may excuse a gain above 1, but by no more than this.
const EXCUSABLE_GAIN: f64 = 1.001;
const FAR_OUT: f64 = 1e3;

/// Every range of t > 0 in which t · `direction` is stable, ascending.
pub(super) fn stable_ranges(phi: &Phi, direction: Complex64) -> Vec<StepRange> {
    let precise_direction = PreciseComplex::from(direction);
    let is_excusable = |t: f64| phi.gain(direction * t) <= EXCUSABLE_GAIN;
    if let [numerator, denominator] = &phi.coefficients[..] {
        let margin = squared_modulus(denominator, &precise_direction)
            .minus(&squared_modulus(numerator, &precise_direction));
        // Noise in the lowest terms would decide the matter near 0, and in the highest terms far out.
        let (margin, trimmed) = (margin.without_low_noise(), margin.denoised());
        return join(real_roots(&margin), |t| {
            match margin
                .at(&t.into())
                .sign()
                .then_with(|| if t > FAR_OUT { trimmed.at(&t.into()).sign() } else { Ordering::Equal })
            {
                Ordering::Equal => trimmed.0.is_empty() || is_excusable(t),
                sign => sign == Ordering::Greater,
            }
        });
    }
    let (edges, resultant) = locus_crossings(phi, direction);
    // Up the imaginary axis from 0, the gain may differ from 1 by less than its noise. The resultant is
    // −Re z·|σ|² there, so its lowest term tells on which side the locus sets off.
    let sets_off_left =
        || resultant.lowest_power().is_some_and(|power| resultant.0[power].sign() == Ordering::Greater);
    let is_unstable_at_first = direction.re == 0.0 && phi.z_degree == 1 && sets_off_left();
    let first_edge = edges.iter().copied().fold(f64::INFINITY, f64::min);
    join(edges, |t| match phi.locate_roots(&precise_direction.scaled(&t.into())) {
        Roots::Inside => true,
        Roots::Touching => is_excusable(t) && !(is_unstable_at_first && t < first_edge),
        Roots::Outside => false,
    })
}

/// |p(t · direction)|² as a polynomial in t.
fn squared_modulus(polynomial: &Polynomial, direction: &PreciseComplex) -> Polynomial {
    let (re, im) = polynomial.along(direction);
    re.times(&re).plus(&im.times(&im))
}

/// Tests one point in each stretch between `edges`, and merges the stable neighbours.
fn join(mut edges: Vec<f64>, is_stable: impl Fn(f64) -> bool) -> Vec<StepRange> {
    edges.retain(|&edge| edge > 0.0 && edge < 1e300);
    edges.extend([0.0, f64::INFINITY]);
    sort::by(&mut edges, f64::total_cmp);
    edges.dedup_by(|next, kept| *next <= *kept * (1.0 + 1e-12));
    let mut ranges: Vec<StepRange> = Vec::new();
    for pair in edges.windows(2) {
        let (low, high) = (pair[0], pair[1]);
        // An odd fraction, to miss the lone points at round numbers where roots coincide.
        if is_stable(low + 0.537_1 * (high - low).min(2.0 * low.max(1.0))) {
            match ranges.last_mut() {
                Some(last) if last.high == low => last.high = high,
                _ => ranges.push(StepRange { low, high }),
            }
        }
    }
    ranges
}

/// Every t at which a root may be on the unit circle, for Φ of degree 1 or 2 in z.
///
/// With ζ = (1 + iu)/(1 − iu), the real and imaginary parts of Φ are polynomials in the real
/// numbers u and t. Their resultant, which is returned too, eliminates t.
fn locus_crossings(phi: &Phi, direction: Complex64) -> (Vec<f64>, Polynomial) {
    let rows: Vec<Polynomial> =
        (0..=phi.z_degree).map(|power| to_half_plane(&phi.row(power)).denoised()).collect();
    let mut factor = PreciseComplex::real(Precise::one());
    let parts: Vec<(Polynomial, Polynomial)> = (rows.iter())
        .map(|row| {
            let (re, im) = row.along(&Complex64::I.into());
            let turned = (
                re.scaled(&factor.re).minus(&im.scaled(&factor.im)),
                re.scaled(&factor.im).plus(&im.scaled(&factor.re)),
            );
            factor = factor.times(&direction.into());
            turned
        })
        .collect();
    let cross = |i: usize, j: usize| parts[i].0.times(&parts[j].1).minus(&parts[j].0.times(&parts[i].1));
    let resultant = match rows.len() {
        0 | 1 => return Default::default(),
        2 => cross(0, 1),
        _ => cross(2, 0).times(&cross(2, 0)).minus(&cross(2, 1).times(&cross(1, 0))),
    };
    let mut places = real_roots(&resultant.denoised());
    if resultant.degree().is_none() {
        // The locus runs along the ray itself, and stability changes where it turns back.
        let turning = rows[0].derivative().times(&rows[1]).minus(&rows[0].times(&rows[1].derivative()));
        places.extend(polynomial_roots(&turning.denoised()).iter().map(|root| root.im));
    }
    let at_minus_one =
        rows.iter().map(|row| row.coefficient(phi.steps()).denoised().to_f64().into()).collect();
    let elsewhere =
        places.into_iter().chain([0.0]).map(|u| rows.iter().map(|row| value_or_zero(row, u)).collect());
    let crossings = (elsewhere.chain([at_minus_one]))
        .flat_map(|in_z: Vec<Complex64>| complex_roots(&in_z))
        .map(|z| z / direction)
        .filter(|t| t.re > 0.0 && t.im.abs() <= 1e-2 * t.re);
    (crossings.map(|t| t.re).collect(), resultant)
}

/// (1 − w)ᵏ p((1 + w)/(1 − w)), which has on the imaginary axis what p has on the unit circle.
fn to_half_plane(polynomial: &Polynomial) -> Polynomial {
    let (plus, minus) = (Polynomial::from_f64(&[1.0, 1.0]), Polynomial::from_f64(&[1.0, -1.0]));
    let mut power = Polynomial::constant(Precise::one());
    polynomial.0.iter().rev().fold(Polynomial::default(), |sum, c| {
        let next = sum.times(&plus).plus(&power.scaled(c));
        power = power.times(&minus);
        next
    })
}

/// p(iu), or exactly zero if u is a root as far as it is known. Such a root is the locus passing
/// through 0 or infinity, which must not show as a crossing at 1e-16 or 1e16.
fn value_or_zero(polynomial: &Polynomial, u: f64) -> Complex64 {
    let value = polynomial.at_complex(&Complex64::new(0.0, u).into());
    let terms = polynomial.to_f64().iter().rev().fold(0.0, |sum, c| sum * u.abs() + c.abs());
    let rounded = value.to_f64();
    if value.vanishes() || !rounded.is_finite() || rounded.norm() <= 1e-12 * terms {
        Complex64::ZERO
    } else {
        rounded
    }
}
