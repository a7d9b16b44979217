//! Where the locus of a Φ with several roots crosses a ray from 0.

use num_complex::Complex64;

use super::locus::{Locus, Sample, between};
use super::phi::Phi;
use crate::numeric::roots::{complex_roots, polynomial_roots, real_roots};
use crate::numeric::{Polynomial, Precise, PreciseComplex, resultant};
use crate::pace::breathe;

/// A crossing within this angle of the ray is kept. A false one costs a test, and a missed one a
/// wrong answer.
const NEAR_THE_RAY: f64 = 1e-2;
/// A value below this share of its terms is zero, as far as a root that is known to 13 digits can
/// tell.
const CANCELLED: f64 = 1e-12;
/// The work of a resultant grows as d⁵k², for the degrees d in z and k in ζ. This takes about 0.2 s.
const DEAREST_RESULTANT: f64 = 2e5;
/// Each arc of a traced locus is searched in so many parts, in case it crosses twice.
const PARTS_OF_AN_ARC: u32 = 4;
const BISECTIONS: usize = 52;

/// Whether [`by_resultant`] is quick enough for `phi`. For 16 stages and 8 values it takes minutes.
pub(super) fn suits_resultant(phi: &Phi) -> bool {
    (phi.z_degree as f64).powi(5) * (phi.steps() as f64).powi(2) <= DEAREST_RESULTANT
}

/// Every t at which the traced locus crosses the ray, or turns back on it. That is in `f64`, and two
/// crossings within one part of an arc are missed.
pub(super) async fn by_locus(phi: &Phi, locus: &Locus, direction: Complex64) -> Vec<f64> {
    let at_the_ends = [1.0, -1.0].map(|zeta: f64| {
        let value = |power| phi.row(power).at(&zeta.into()).denoised().to_f64().into();
        complex_roots(&(0..=phi.z_degree).map(value).collect::<Vec<_>>())
    });
    let mut found = at_the_ends.concat();
    for arc in locus.branches.iter().flat_map(|branch| branch.windows(2)) {
        breathe().await;
        let (from, to) = (arc[0].angle, arc[1].angle);
        let inner = (1..PARTS_OF_AN_ARC).filter_map(|part| {
            let share = f64::from(part) / f64::from(PARTS_OF_AN_ARC);
            between(phi, &arc[0], &arc[1], from + share * (to - from))
        });
        let samples: Vec<Sample> = [arc[0]].into_iter().chain(inner).chain([arc[1]]).collect();
        for part in samples.windows(2) {
            // Only half of the locus is traced, so the other is found on the ray's mirror image.
            found.extend(crossing(phi, part, direction));
            found.extend(crossing(phi, part, direction.conj()).map(|z| z.conj()));
        }
    }
    along_the_ray(found, direction)
}

/// Where the locus between two samples changes sides or, if it does not and is near, its way.
fn crossing(phi: &Phi, part: &[Sample], direction: Complex64) -> Option<Complex64> {
    let side = |sample: &Sample| (sample.z * direction.conj()).im > 0.0;
    let way = |sample: &Sample| (sample.velocity * direction.conj()).re > 0.0;
    let (mut low, mut high) = (part[0], part[1]);
    let sign: &dyn Fn(&Sample) -> bool = match low.z / direction {
        _ if side(&low) != side(&high) => &side,
        t if t.im.abs() <= NEAR_THE_RAY * t.re && way(&low) != way(&high) => &way,
        _ => return None,
    };
    for _ in 0..BISECTIONS {
        match between(phi, &low, &high, low.angle.midpoint(high.angle)) {
            Some(middle) if sign(&middle) == sign(&low) => low = middle,
            Some(middle) => high = middle,
            None => break,
        }
    }
    Some(low.z)
}

/// The t of those `points` that are on the ray, or nearly.
fn along_the_ray(points: Vec<Complex64>, direction: Complex64) -> Vec<f64> {
    (points.into_iter().map(|z| z / direction))
        .filter(|t| t.re > 0.0 && t.im.abs() <= NEAR_THE_RAY * t.re)
        .map(|t| t.re)
        .collect()
}

/// Every t at which a root may be on the unit circle.
///
/// With ζ = (1 + iu)/(1 − iu), the real and imaginary parts of Φ are polynomials in the real
/// numbers u and t. Their resultant, which is returned too, eliminates t.
pub(super) async fn by_resultant(phi: &Phi, direction: Complex64) -> (Vec<f64>, Polynomial) {
    let plain = without_fixed_roots((0..=phi.z_degree).map(|power| phi.row(power)).collect());
    let steps = plain.first().map_or(0, |row| row.0.len().saturating_sub(1));
    let rows: Vec<Polynomial> = (plain.iter())
        .map(|row| to_half_plane(row).denoised())
        .collect();
    let mut factor = PreciseComplex::real(Precise::one());
    let (mut real_parts, mut imaginary_parts) = (Vec::new(), Vec::new());
    for row in &rows {
        let (re, im) = row.along(&Complex64::I.into());
        real_parts.push(re.scaled(&factor.re).minus(&im.scaled(&factor.im)));
        imaginary_parts.push(re.scaled(&factor.im).plus(&im.scaled(&factor.re)));
        factor = factor.times(&direction.into());
    }
    if rows.len() < 2 {
        return Default::default();
    }
    let eliminated = resultant(&real_parts, &imaginary_parts).await;
    let mut places = real_roots(&eliminated.denoised()).await;
    if eliminated.degree().is_none() {
        // The locus runs along the ray itself, and stability changes where it turns back.
        let turning = resultant(
            &rows,
            &rows.iter().map(Polynomial::derivative).collect::<Vec<_>>(),
        )
        .await;
        places.extend(
            polynomial_roots(&turning.denoised())
                .iter()
                .map(|root| root.im),
        );
    }
    let at_minus_one = rows
        .iter()
        .map(|row| row.coefficient(steps).denoised().to_f64().into())
        .collect();
    let elsewhere = places
        .into_iter()
        .chain([0.0])
        .map(|u| rows.iter().map(|row| value_or_zero(row, u)).collect());
    let points =
        (elsewhere.chain([at_minus_one])).flat_map(|in_z: Vec<Complex64>| complex_roots(&in_z));
    (along_the_ray(points.collect(), direction), eliminated)
}

/// A root ±1 that is there at every z would hide where another crosses the circle at that point.
fn without_fixed_roots(mut rows: Vec<Polynomial>) -> Vec<Polynomial> {
    for root in [1.0, -1.0] {
        let has_root = |row: &Polynomial| row.at(&Precise::from(root)).denoised().to_f64() == 0.0;
        while rows[0].0.len() > 2 && rows.iter().all(has_root) {
            let terms = rows[0].0.len() - 1;
            for row in &mut rows {
                *row = row.divided(&Polynomial::from_f64(&[-root, 1.0])).0;
                row.0.resize(terms, Precise::zero());
            }
        }
    }
    rows
}

/// (1 − w)ᵏ p((1 + w)/(1 − w)), which has on the imaginary axis what p has on the unit circle.
fn to_half_plane(polynomial: &Polynomial) -> Polynomial {
    let (plus, minus) = (
        Polynomial::from_f64(&[1.0, 1.0]),
        Polynomial::from_f64(&[1.0, -1.0]),
    );
    let mut power = Polynomial::constant(Precise::one());
    polynomial
        .0
        .iter()
        .rev()
        .fold(Polynomial::default(), |sum, c| {
            let next = sum.times(&plus).plus(&power.scaled(c));
            power = power.times(&minus);
            next
        })
}

/// p(iu), or exactly zero if u is a root as far as it is known. Such a root is the locus passing
/// through 0 or infinity, which must not show as a crossing at 1e-16 or 1e16.
fn value_or_zero(polynomial: &Polynomial, u: f64) -> Complex64 {
    let value = polynomial.at_complex(&Complex64::new(0.0, u).into());
    let terms = polynomial
        .to_f64()
        .iter()
        .rev()
        .fold(0.0, |sum, c| sum * u.abs() + c.abs());
    let rounded = value.to_f64();
    if value.vanishes() || !rounded.is_finite() || rounded.norm() <= CANCELLED * terms {
        Complex64::ZERO
    } else {
        rounded
    }
}
