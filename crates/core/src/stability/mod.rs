//! What a method does to x′ = λx, as a function of z = λh.
//!
//! A step multiplies each solution by a root ζ of a polynomial Φ(ζ, z). The method is stable at z
//! if every root has modulus at most 1, and those of modulus 1 are simple.

mod crossings;
mod factored;
mod field;
pub(crate) mod locus;
mod oscillator;
mod outline;
pub(crate) mod phi;
mod ranges;
mod ray;
mod region;
mod steps;
mod window;

use std::sync::OnceLock;

use num_complex::Complex64;

pub use field::Measure;
pub use outline::Polyline;
pub use ranges::StepRange;
pub use region::Region;
pub use window::Window;

use crate::numeric::Polynomial;
use crate::numeric::roots::polynomial_roots;
use crate::pace;
use crate::scheme::Characteristic;
use crate::scheme::runge_kutta::stability_function;
use locus::{Locus, Sample};
use oscillator::Oscillator;
use outline::Outline;
use phi::Phi;
pub(crate) use ranges::intersect;

/// The principal root is followed this far from 0.
const FOLLOWED_DISTANCE: f64 = 1e4;
/// This near to 0, the principal root is the one nearest to eᶻ.
const FIRST_DISTANCE: f64 = 0.02;
/// It is followed in strides of this share of |z|, or the second if more, so that it moves little.
const STRIDE_SHARE: f64 = 0.15;
const SHORTEST_STRIDE: f64 = 0.03;
/// On the locus, rounding may put a gain this far above 1.
const GAIN_ROUNDING: f64 = 1e-12;
/// A point frames the picture if, this share nearer to 0, the gain is below the second.
const JUST_INSIDE: f64 = 1e-9;
const NEARLY_STABLE: f64 = 1.01;

/// A method's linear stability. Get one from [`Method::stability`](crate::Method::stability).
///
/// Symplectic methods have no factor for a lone λ. For them, z stands for the oscillator with the
/// eigenvalues z and z̄, and the roots are the eigenvalues of its step matrix.
#[derive(Debug)]
pub struct Stability {
    pub(crate) amplification: Amplification,
    /// Polynomials whose loci together hold the boundary.
    curves: Vec<(Phi, OnceLock<Locus>)>,
    rays: steps::Rays,
}

#[derive(Debug)]
pub(crate) enum Amplification {
    /// Φ describes `period` steps together.
    Scalar {
        phi: Phi,
        period: usize,
    },
    /// The iteration reaches the step of `phi` only where `contraction` is stable too.
    Iterated {
        phi: Phi,
        contraction: Phi,
    },
    Oscillator(Oscillator),
}

impl Stability {
    pub(crate) async fn new(characteristic: Characteristic) -> Self {
        let amplification = match characteristic {
            Characteristic::Function {
                numerator,
                denominator,
                period,
            } => Amplification::Scalar {
                phi: Phi::in_lowest_terms(numerator, denominator).await,
                period,
            },
            Characteristic::Stages(a, b) => {
                let (numerator, denominator) = stability_function(&a, &b).await;
                let phi = Phi::in_lowest_terms(numerator, denominator).await;
                Amplification::Scalar { phi, period: 1 }
            }
            Characteristic::PowersOfZ(rows) => Amplification::Scalar {
                phi: Phi::from_powers_of_z(&rows).await,
                period: 1,
            },
            Characteristic::General(method) => Amplification::Scalar {
                phi: Phi::from_powers_of_z(&method.powers_of_z().await).await,
                period: 1,
            },
            Characteristic::Iterated {
                numerator,
                denominator,
            } => {
                let phi = Phi::in_lowest_terms(numerator, denominator).await;
                // A pass multiplies the error by zA, so it converges nearer to 0 than the nearest
                // pole.
                let nearest = polynomial_roots(&phi.coefficients[1])
                    .iter()
                    .map(|pole| pole.norm())
                    .fold(f64::MAX, f64::min);
                let contraction = Phi::one_step(
                    &Polynomial::from_f64(&[0.0, 1.0 / nearest]),
                    Polynomial::from_f64(&[1.0]),
                );
                Amplification::Iterated { phi, contraction }
            }
            Characteristic::Oscillator(forms) => Amplification::Oscillator(Oscillator(forms)),
        };
        let curves = match &amplification {
            Amplification::Scalar { phi, .. } => vec![phi.clone()],
            Amplification::Iterated { phi, contraction } => vec![phi.clone(), contraction.clone()],
            Amplification::Oscillator(oscillator) => oscillator.curves(),
        };
        Self {
            amplification,
            rays: steps::Rays::default(),
            curves: curves
                .into_iter()
                .map(|phi| (phi, OnceLock::new()))
                .collect(),
        }
    }

    /// Whether z stands for an oscillator, since the method has no factor for a lone λ.
    #[doc(hidden)]
    pub fn is_for_oscillators(&self) -> bool {
        matches!(self.amplification, Amplification::Oscillator(_))
    }

    /// The number of steps that one root ζ of Φ is the factor of.
    #[doc(hidden)]
    pub fn period(&self) -> usize {
        if let Amplification::Scalar { period, .. } = self.amplification {
            period
        } else {
            1
        }
    }

    /// The largest modulus among the roots at `z`: infinite at a pole, or where an iteration
    /// diverges.
    pub fn gain(&self, z: Complex64) -> f64 {
        match &self.amplification {
            Amplification::Scalar { phi, period: 1 } => phi.gain(z),
            _ => self
                .roots(z)
                .iter()
                .map(|root| root.norm())
                .fold(0.0, f64::max),
        }
    }

    /// The roots at `z`, in no particular order.
    pub fn roots(&self, z: Complex64) -> Vec<Complex64> {
        match &self.amplification {
            Amplification::Iterated { contraction, .. } if !contraction.is_stable(z) => {
                vec![f64::INFINITY.into()]
            }
            Amplification::Scalar { phi, period: 1 } | Amplification::Iterated { phi, .. } => {
                phi.roots(z)
            }
            Amplification::Scalar { phi, period } => {
                let per_step = |root: Complex64| {
                    if root.is_finite() {
                        root.powf(1.0 / *period as f64)
                    } else {
                        root
                    }
                };
                phi.roots(z).into_iter().map(per_step).collect()
            }
            Amplification::Oscillator(oscillator) => oscillator.roots(2.0 * z.re, z.norm_sqr()),
        }
    }

    /// The roots at `z`, starting with the principal one: that which leaves 1 along the ray from 0.
    pub fn roots_by_role(&self, z: Complex64) -> Vec<Complex64> {
        let mut roots = self.roots(z);
        if roots.len() > 1 && z.is_finite() {
            let nearest = |roots: &[Complex64], aim: Complex64| {
                (0..roots.len())
                    .min_by(|&a, &b| (roots[a] - aim).norm().total_cmp(&(roots[b] - aim).norm()))
                    .unwrap_or(0)
            };
            // Past this distance the roots have all but reached their limits.
            let length = z.norm().min(FOLLOWED_DISTANCE);
            let mut distance = length.min(FIRST_DISTANCE);
            let mut principal = if length > 0.0 {
                (z * (distance / z.norm())).exp()
            } else {
                Complex64::ONE
            };
            while distance < length {
                let place = z * (distance / z.norm());
                let quick = match &self.amplification {
                    Amplification::Scalar { phi, period: 1 } => phi.root_near(place, principal),
                    _ => None,
                };
                let root = quick.unwrap_or_else(|| {
                    let all = self.roots(place);
                    all[nearest(&all, principal)]
                });
                principal = if root.is_finite() { root } else { principal };
                distance += (STRIDE_SHARE * distance).max(SHORTEST_STRIDE);
            }
            let index = nearest(&roots, principal);
            roots.swap(0, index);
        }
        roots
    }

    /// Decided exactly wherever `f64` cannot tell, so that it does not flicker on the boundary.
    pub fn is_stable(&self, z: Complex64) -> bool {
        match &self.amplification {
            Amplification::Scalar { phi, .. } => phi.is_stable(z),
            Amplification::Iterated { phi, contraction } => {
                phi.is_stable(z) && contraction.is_stable(z)
            }
            Amplification::Oscillator(oscillator) => oscillator.is_stable(z),
        }
    }

    /// Whether `z`, on the region's edge, is itself unstable: two roots meet there, or the
    /// iteration stops converging.
    pub(crate) fn is_open_edge(&self, z: Complex64) -> bool {
        /// A double root splits by the square root of the error in `z`.
        const SPLIT: f64 = 1e-3;
        if let Amplification::Iterated { contraction, .. } = &self.amplification
            && !contraction.is_stable(z * (1.0 + SPLIT * SPLIT))
        {
            return true;
        }
        let mut roots = self.roots(z);
        roots.retain(|root| root.norm() > 1.0 - SPLIT);
        (1..roots.len()).any(|i| roots[..i].iter().any(|r| (r - roots[i]).norm() < SPLIT))
    }

    /// For a symplectic method, the gain on the oscillator whose two values of z have this sum and
    /// product.
    pub(crate) fn oscillator_gain(&self, sum: f64, product: f64) -> Option<f64> {
        let Amplification::Oscillator(oscillator) = &self.amplification else {
            return None;
        };
        Some(
            oscillator
                .roots(sum, product)
                .iter()
                .map(|root| root.norm())
                .fold(0.0, f64::max),
        )
    }

    /// The region within `window`. The work follows the boundary's length, not the number of
    /// pixels.
    pub fn region(&self, window: &Window) -> Region {
        let judge = |sample: &Sample| match &self.amplification {
            Amplification::Scalar { phi, .. } => locus::other_roots_allow(phi, sample),
            Amplification::Iterated { phi, contraction } => {
                phi.gain(sample.z).max(contraction.gain(sample.z)) <= 1.0 + GAIN_ROUNDING
            }
            Amplification::Oscillator(oscillator) => oscillator.is_nearly_stable(sample.z),
        };
        let all_true =
            matches!(&self.amplification, Amplification::Scalar { phi, .. } if phi.steps() == 1);
        let mut outline = Outline::default();
        for (phi, locus) in self.loci() {
            outline.add(phi, locus, window, (!all_true).then_some(&judge));
        }
        let mut region = Region::new(window, outline, |z| self.is_stable(z));
        if matches!(self.amplification, Amplification::Oscillator(_)) {
            region.false_loops.clear();
        }
        region
    }

    /// The lowest and highest real part and the highest imaginary part of the boundary, leaving out
    /// what lies beyond `reach`. A guide for framing a picture.
    #[doc(hidden)]
    pub fn extent(&self, reach: f64) -> ([f64; 2], f64) {
        let samples = self.loci().flat_map(|(phi, locus)| {
            locus
                .branches
                .iter()
                .flatten()
                .map(move |sample| (phi, sample))
        });
        let is_edge = |phi, sample: &Sample| {
            locus::other_roots_allow(phi, sample)
                && self.gain(sample.z * (1.0 - JUST_INSIDE)) < NEARLY_STABLE
        };
        let ([mut low, mut high], mut top) = ([0.0, 0.0], 0.0);
        for (phi, sample @ &Sample { z, .. }) in samples {
            let is_beyond = z.re < low || z.re > high || z.im.abs() > top;
            if is_beyond && z.norm() <= reach && is_edge(phi, sample) {
                (low, high, top) = (z.re.min(low), z.re.max(high), z.im.abs().max(top));
            }
        }
        ([low, high], top)
    }

    /// Does now what the first region would.
    #[doc(hidden)]
    pub async fn trace_boundary(&self) {
        for (phi, locus) in &self.curves {
            pace::kept(locus, Locus::trace(phi)).await;
        }
    }

    pub(crate) fn loci(&self) -> impl Iterator<Item = (&Phi, &Locus)> {
        self.curves
            .iter()
            .map(|(phi, locus)| (phi, locus.get_or_init(|| pace::finish(Locus::trace(phi)))))
    }
}
