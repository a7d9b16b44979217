//! The stable stretches of a ray from 0. Stability changes only where a root crosses the unit
//! circle, so those places are found as roots of a polynomial and the stretches between are tested.

use std::cmp::Ordering;

use num_complex::Complex64;

use super::StepRange;
use super::crossings::{by_locus, by_resultant};
use super::locus::Locus;
use super::phi::Phi;
use crate::numeric::roots::real_roots;
use crate::numeric::schur_cohn::Roots;
use crate::numeric::{Polynomial, PreciseComplex};
use crate::pace::breathe;
use crate::sort;

/// Rounded coefficients may excuse a gain above 1, but by no more than this.
const EXCUSABLE_GAIN: f64 = 1.001;
/// From this t on, the highest terms decide the sign of a polynomial.
const FAR_OUT: f64 = 1e3;
/// Two edges within this share of each other are one, found twice; one beyond the second is at
/// infinity.
const SAME_EDGE: f64 = 1e-12;
const FARTHEST_EDGE: f64 = 1e300;
/// Where in a stretch it is tested: an odd fraction, to miss the lone points at round numbers where
/// roots coincide.
const TEST_POINT: f64 = 0.537_1;

/// Every range of t > 0 in which t · `direction` is stable, ascending.
///
/// `direction` must be finite and not zero. For R = P/Q the edges are the positive roots of |Q|² −
/// |P|² along the ray, and otherwise they come from a resultant or, if it is given, from the
/// `locus`. They have about 13 digits at best.
/// A range may end at infinity, and a lone stable point is not reported.
pub(super) async fn stable_ranges(
    phi: &Phi,
    locus: Option<&Locus>,
    direction: Complex64,
) -> Vec<StepRange> {
    let precise_direction = PreciseComplex::from(direction);
    let is_excusable = |t: f64| phi.gain(direction * t) <= EXCUSABLE_GAIN;
    if let [numerator, denominator] = &phi.coefficients[..] {
        let below = squared_modulus(denominator, &precise_direction);
        breathe().await;
        let margin = below.minus(&squared_modulus(numerator, &precise_direction));
        // Noise in the lowest terms would decide the matter near 0, and in the highest terms far
        // out.
        let (margin, trimmed) = (margin.without_low_noise(), margin.denoised());
        return join(real_roots(&margin).await, |t| {
            match margin.at(&t.into()).sign().then_with(|| {
                if t > FAR_OUT {
                    trimmed.at(&t.into()).sign()
                } else {
                    Ordering::Equal
                }
            }) {
                Ordering::Equal => trimmed.0.is_empty() || is_excusable(t),
                sign => sign == Ordering::Greater,
            }
        })
        .await;
    }
    let (edges, resultant) = match locus {
        Some(locus) => (by_locus(phi, locus, direction).await, Polynomial::default()),
        None => by_resultant(phi, direction).await,
    };
    // Up the imaginary axis from 0, the gain may differ from 1 by less than its noise. The
    // resultant is −Re z·|σ|² there, so its lowest term tells on which side the locus sets off.
    let sets_off_left = || {
        resultant
            .lowest_power()
            .is_some_and(|power| resultant.0[power].sign() == Ordering::Greater)
    };
    let is_unstable_at_first = direction.re == 0.0 && phi.z_degree == 1 && sets_off_left();
    let first_edge = edges.iter().copied().fold(f64::INFINITY, f64::min);
    join(edges, |t| {
        match phi.locate_roots(&precise_direction.scaled(&t.into())) {
            Roots::Inside => true,
            Roots::Touching => is_excusable(t) && !(is_unstable_at_first && t < first_edge),
            Roots::Outside => false,
        }
    })
    .await
}

/// |p(t · direction)|² as a polynomial in t.
fn squared_modulus(polynomial: &Polynomial, direction: &PreciseComplex) -> Polynomial {
    let (re, im) = polynomial.along(direction);
    re.times(&re).plus(&im.times(&im))
}

/// Tests one point in each stretch between `edges`, and merges the stable neighbours.
async fn join(mut edges: Vec<f64>, is_stable: impl Fn(f64) -> bool) -> Vec<StepRange> {
    edges.retain(|&edge| edge > 0.0 && edge < FARTHEST_EDGE);
    edges.extend([0.0, f64::INFINITY]);
    sort::by(&mut edges, f64::total_cmp);
    edges.dedup_by(|next, kept| *next <= *kept * (1.0 + SAME_EDGE));
    let mut ranges: Vec<StepRange> = Vec::new();
    for pair in edges.windows(2) {
        breathe().await;
        let (low, high) = (pair[0], pair[1]);
        if is_stable(low + TEST_POINT * (high - low).min(2.0 * low.max(1.0))) {
            match ranges.last_mut() {
                Some(last) if last.high == low => last.high = high,
                _ => ranges.push(StepRange { low, high }),
            }
        }
    }
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Precise;
    use crate::pace::finish;

    /// (ζ − R(z))(ζ − ½) has the limits of R, whatever R's degree.
    #[test]
    fn a_two_step_phi_may_have_any_degree_in_z() {
        for (order, real_limit, imaginary_limit) in [
            (3, 2.512_745_326_6, 3f64.sqrt()),
            (4, 2.785_293_563_4, 8f64.sqrt()),
        ] {
            let function = Polynomial::exponential(&Precise::one(), order + 1);
            let half = Precise::from(0.5);
            let middle = function.plus(&Polynomial::constant(half.clone())).negated();
            let phi = Phi::new(vec![
                function.scaled(&half),
                middle,
                Polynomial::constant(Precise::one()),
            ]);
            for (direction, limit) in [
                (-Complex64::ONE, real_limit),
                (Complex64::I, imaginary_limit),
            ] {
                let ranges = finish(stable_ranges(&phi, None, direction));
                assert!(
                    ranges.len() == 1 && ranges[0].low == 0.0,
                    "{order} {direction}: {ranges:?}"
                );
                assert!(
                    (ranges[0].high - limit).abs() < 1e-9,
                    "{order} {direction}: {ranges:?}"
                );
            }
        }
    }

    #[test]
    fn the_locus_gives_the_ranges_that_the_resultant_does() {
        let mut random = fastrand::Rng::with_seed(15);
        let mut edges = 0;
        for case in 0..60 {
            let (steps, degree) = (random.usize(2..5), random.usize(1..5));
            // (ζ − 1)ζᵏ⁻¹ − zζᵏ⁻¹, which is consistent, and higher terms at random.
            let row = |j: usize| {
                let low = match steps - j {
                    0 => [1.0, 0.0],
                    1 => [-1.0, -1.0],
                    _ => [0.0, 0.0],
                };
                let higher = (2..=degree + 1).map(|_| f64::from(random.i8(-9..=9)) / 32.0);
                Polynomial::from_f64(&Vec::from_iter(low.into_iter().chain(higher)))
            };
            let phi = Phi::new((0..=steps).map(row).collect());
            let locus = finish(Locus::trace(&phi));
            for direction in [
                -Complex64::ONE,
                Complex64::I,
                Complex64::new(-random.f64(), 1.0),
            ] {
                let [exact, traced] = [None, Some(&locus)].map(|locus| {
                    let ranges = finish(stable_ranges(&phi, locus, direction));
                    Vec::from_iter(ranges.iter().flat_map(|range| [range.low, range.high]))
                });
                let agree = |(a, b): (&f64, &f64)| a == b || (a - b).abs() < 1e-9 * a;
                assert!(
                    exact.len() == traced.len() && exact.iter().zip(&traced).all(agree),
                    "{case} {direction}: {exact:?} {traced:?}"
                );
                edges += exact.len();
            }
        }
        assert!(edges > 200, "{edges}");
    }
}
