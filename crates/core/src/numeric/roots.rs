//! All roots of a polynomial at once, by the Aberth-Ehrlich iteration. Every loop is bounded.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::form::{Form, horner};
use crate::numeric::{Polynomial, Precise};
use crate::pace::{self, breathe};

/// A simple root settles in a few sweeps, but a cluster only gains a fixed share in each.
const MOST_SWEEPS: usize = 120;
/// Roughly the operations that a sweep takes for each pair of roots.
const SWEEP_EFFORT: usize = 20;
/// From a fair guess Newton's method needs few passes. A step of this share leaves about its square.
const MOST_NEWTON_PASSES: usize = 6;
const NEAR_ENOUGH: f64 = 1e-4;
/// Bounds the work on a cluster that no expansion resolves.
const MOST_EXPANSIONS: usize = 16;
/// The relative accuracy that ends the expansions: some hundreds of roundings.
const WANTED_ACCURACY: f64 = 1e-13;
/// A slight turn and shrinking, which moves an estimate off the real axis too.
const SIDESTEP: Complex64 = Complex64::new(0.999, 0.003);
/// An estimate that moves by less than this share of itself moves only by rounding.
const SETTLED: f64 = 4.0 * f64::EPSILON;
/// Keeps the square of a starting radius within the range of `f64`.
const LARGEST_LOG_RADIUS: f64 = 300.0;
/// Turns the starting points off the real axis, which a real polynomial's would never leave.
const START_ANGLE: f64 = 0.7;
/// A root within this slope of the real axis may be a multiple real root, split by rounding.
const NEARLY_REAL: f64 = 1e-5;

/// Improves `roots` in place, and says whether all settled within `sweeps`.
/// `correction` gives p/p′, or `None` where p is zero to working accuracy.
///
/// Each zᵢ moves by −N/(1 − N·Σⱼ 1/(zᵢ − zⱼ)), with N = p/p′ at zᵢ: Ehrlich (1967) and Aberth
/// (1973). It needs one finite estimate for each root, all distinct. Convergence is cubic at simple
/// roots. At a root of multiplicity m it is linear, and only about 1/m of the digits are right.
pub(crate) fn aberth(
    roots: &mut [Complex64],
    sweeps: usize,
    correction: impl Fn(Complex64) -> Option<Complex64>,
) -> bool {
    let mut moving: Vec<usize> = (0..roots.len()).collect();
    for _ in 0..sweeps {
        pace::charge(SWEEP_EFFORT * moving.len() * roots.len());
        moving.retain(|&index| {
            let z = roots[index];
            let Some(newton) = correction(z) else {
                return false;
            };
            let others = roots.iter().filter(|&&other| other != z);
            let repulsion: Complex64 = others.map(|other| (z - other).inv()).sum();
            let step = newton.fdiv(1.0 - newton * repulsion);
            // A stationary point gives no direction, so step off it.
            roots[index] = if (z - step).is_finite() {
                z - step
            } else {
                z * SIDESTEP
            };
            (roots[index] - z).l1_norm() > SETTLED * z.l1_norm()
        });
        if moving.is_empty() {
            return true;
        }
    }
    false
}

/// Starting points on circles whose radii come from the upper hull of (power, log |coefficient|).
/// The last size must not be zero.
///
/// For the use of the hull with Aberth's iteration, see Bini (1996).
pub(crate) fn initial_guesses(sizes: &[f64]) -> Vec<Complex64> {
    let logs: Vec<f64> = sizes
        .iter()
        .map(|size| size.max(f64::MIN_POSITIVE).ln())
        .collect();
    let mut guesses = Vec::new();
    while guesses.len() + 1 < logs.len() {
        let low = guesses.len();
        let slope = |high: usize| (logs[high] - logs[low]) / (high - low) as f64;
        let high = (low + 1..logs.len())
            .max_by(|&a, &b| slope(a).total_cmp(&slope(b)))
            .unwrap_or(low + 1);
        let radius = (-slope(high))
            .clamp(-LARGEST_LOG_RADIUS, LARGEST_LOG_RADIUS)
            .exp();
        let angle =
            |turn: usize| TAU * turn as f64 / (high - low) as f64 + START_ANGLE + low as f64;
        guesses.extend((0..high - low).map(|turn| Complex64::from_polar(radius, angle(turn))));
    }
    guesses
}

/// The roots of Σ `coefficients`\[j\] ζʲ. A zero leading coefficient gives an infinite root.
pub(crate) fn complex_roots(coefficients: &[Complex64]) -> Vec<Complex64> {
    let Some(highest) = coefficients.iter().rposition(|c| *c != Complex64::ZERO) else {
        return vec![f64::INFINITY.into(); coefficients.len().saturating_sub(1)];
    };
    let lowest = coefficients
        .iter()
        .position(|c| *c != Complex64::ZERO)
        .unwrap_or(0);
    let mut roots = match coefficients[lowest..=highest] {
        [_] => Vec::new(),
        [constant, lead] => vec![(-constant).fdiv(lead)],
        [c, b, a] => quadratic_roots(a, b, c).to_vec(),
        ref kept => {
            let mut roots = initial_guesses(&kept.iter().map(|c| c.norm()).collect::<Vec<_>>());
            aberth(&mut roots, MOST_SWEEPS, |z| {
                if z.l1_norm() <= 1.0 {
                    return horner(kept.iter().rev().copied(), z).correction();
                }
                // Outside the unit circle, the reversed polynomial in 1/z cannot overflow.
                let w = z.finv();
                let reversed = horner(kept.iter().copied(), w).correction()?;
                Some(z.fdiv((kept.len() - 1) as f64 - w.fdiv(reversed)))
            });
            roots
        }
    };
    roots.resize(highest, Complex64::ZERO);
    roots.resize(coefficients.len() - 1, f64::INFINITY.into());
    roots
        .into_iter()
        .map(|root| {
            if root.is_finite() {
                root
            } else {
                f64::INFINITY.into()
            }
        })
        .collect()
}

/// The root of Σ `coefficients`\[j\] ζʲ that is nearest to `aim`, to about 8 digits. `None` unless
/// Newton's method finds one, and no other can be as near. It overwrites the coefficients.
pub(crate) fn nearest_root(coefficients: &mut [Complex64], aim: Complex64) -> Option<Complex64> {
    let size = |value: Complex64| value.norm_sqr().sqrt();
    let mut root = aim;
    (0..MOST_NEWTON_PASSES).find(|_| {
        let (mut value, mut slope) = (Complex64::ZERO, Complex64::ZERO);
        for c in coefficients.iter().rev() {
            (value, slope) = (value * root + c, slope * root + value);
        }
        let step = value / slope;
        root -= step;
        size(step) < NEAR_ENOUGH * size(root)
    })?;
    // The other roots are those of the quotient q. By Rouché's theorem none is in a disc about the
    // aim if the constant term of q, expanded there, outweighs the rest.
    let (reach, mut power, mut rest) = (size(root - aim), 1.0, 0.0);
    for start in 0..coefficients.len() {
        let centre = if start == 0 { root } else { aim };
        for j in (start..coefficients.len() - 1).rev() {
            let carried = coefficients[j + 1] * centre;
            coefficients[j] += carried;
        }
        if start > 1 {
            power *= reach;
            rest += size(coefficients[start]) * power;
        }
    }
    (size(*coefficients.get(1)?) > 2.0 * rest).then_some(root)
}

/// Solves aζ² + bζ + c = 0 without cancellation. Neither a nor c may be zero.
fn quadratic_roots(a: Complex64, b: Complex64, c: Complex64) -> [Complex64; 2] {
    let largest = a.l1_norm().max(b.l1_norm()).max(c.l1_norm());
    let [a, b, c] = [a, b, c].map(|term| term / largest.log2().floor().exp2());
    let root = (b * b - 4.0 * a * c).sqrt();
    let q = -0.5
        * if (b.conj() * root).re < 0.0 {
            b - root
        } else {
            b + root
        };
    [q.fdiv(a), c.fdiv(q)]
}

/// The roots of a real polynomial, to about 13 digits however ill-conditioned they are in its
/// coefficients: it is expanded again about the estimates until `f64` can tell them apart.
pub(crate) fn polynomial_roots(polynomial: &Polynomial) -> Vec<Complex64> {
    pace::finish(paced_roots(polynomial))
}

pub(crate) async fn paced_roots(polynomial: &Polynomial) -> Vec<Complex64> {
    let exact = polynomial.as_typed();
    let zeros = exact.lowest_power().unwrap_or(0);
    let kept = &exact.0[zeros..];
    let mut roots = vec![Complex64::ZERO; zeros];
    if let [constant, .., lead] = kept {
        // Scaled so that the roots' geometric mean is near 1, which keeps the coefficients in
        // range.
        let degree = kept.len() as i64 - 1;
        let shift = (constant.magnitude().unwrap_or(0) - lead.magnitude().unwrap_or(0)) / degree;
        let reciprocal = Precise::one() / lead;
        let monic = kept
            .iter()
            .zip(-degree..)
            .map(|(c, power)| (c * &reciprocal).times_power_of_two(shift * power));
        let found = monic_roots(&monic.collect())
            .await
            .into_iter()
            .map(|root| root * (shift as f64).exp2());
        roots.extend(found.filter(|root| root.is_finite()));
    }
    roots
}

async fn monic_roots(polynomial: &Polynomial) -> Vec<Complex64> {
    let mut form = Form::plain(polynomial.to_f64());
    let degree = form.monomial.len() - 1;
    let mut roots = initial_guesses(&form.monomial.iter().map(|c| c.abs()).collect::<Vec<_>>());
    for round in 1..=MOST_EXPANSIONS {
        breathe().await;
        let evaluate = |z: Complex64| {
            Some(form.at(z))
                .filter(|near| near.is_moderate())
                .unwrap_or_else(|| form.far_at(z, degree))
        };
        let settled = aberth(&mut roots, MOST_SWEEPS, |z| evaluate(z).correction());
        let is_accurate = |&z: &Complex64| {
            let at = evaluate(z);
            at.noise <= WANTED_ACCURACY * z.l1_norm() * at.slope.l1_norm()
        };
        if (settled && roots.iter().all(is_accurate))
            || round == MOST_EXPANSIONS
            || !roots.iter().all(|z| z.is_finite())
        {
            break;
        }
        // No precision would pin down a root of high multiplicity, so repeats are divided out.
        if round == 1
            && let Some(repeated) = polynomial.common_factor(&polynomial.derivative())
        {
            let simple = Box::pin(paced_roots(&polynomial.divided(&repeated).0)).await;
            return [simple, Box::pin(paced_roots(&repeated)).await].concat();
        }
        breathe().await;
        form = Form::about(polynomial, &roots);
    }
    roots
}

/// The real roots, and perhaps the real parts of some that are nearly real.
pub(crate) async fn real_roots(polynomial: &Polynomial) -> Vec<f64> {
    let roots = paced_roots(polynomial).await.into_iter();
    roots
        .filter(|root| root.im.abs() <= NEARLY_REAL * root.re.abs())
        .map(|root| root.re)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_that_is_called_the_nearest_is() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut answers = 0;
        for _ in 0..3000 {
            let degree = random.usize(1..10);
            let mut any = || Complex64::new(random.f64() - 0.5, random.f64() - 0.5);
            let mut coefficients: Vec<Complex64> = (0..=degree).map(|_| any()).collect();
            let roots = complex_roots(&coefficients);
            let aim = roots[0] + 3.0 * any() * any();
            if let Some(found) = nearest_root(&mut coefficients, aim) {
                let least = (roots.iter().map(|root| (root - aim).norm())).fold(f64::MAX, f64::min);
                assert!(((found - aim).norm() - least).abs() < 1e-6 * found.norm());
                answers += 1;
            }
        }
        assert!((500..2900).contains(&answers), "{answers}");
    }
}
