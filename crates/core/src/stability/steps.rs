//! The steps that are stable for a set of eigenvalues.

use std::collections::VecDeque;
use std::sync::Mutex;

use num_complex::Complex64;

use super::crossings::suits_resultant;
use super::locus::Locus;
use super::{Amplification, Stability, StepRange, intersect, ray};
use crate::limits;
use crate::pace::{self, breathe};

/// The stable stretches of the latest rays, each with its direction.
#[derive(Debug, Default)]
pub(super) struct Rays(Mutex<VecDeque<(Complex64, Vec<StepRange>)>>);

impl Rays {
    fn along(&self, direction: Complex64) -> Option<Vec<StepRange>> {
        let rays = self.0.lock().ok()?;
        Some(rays.iter().find(|ray| ray.0 == direction)?.1.clone())
    }

    fn keep(&self, direction: Complex64, ranges: &[StepRange]) {
        if let Ok(mut rays) = self.0.lock() {
            rays.truncate(limits::STATES);
            rays.push_front((direction, ranges.into()));
        }
    }
}

impl Stability {
    /// Every range of h > 0 in which all of `eigenvalues` are stable, ascending. A lone h at which
    /// a range is interrupted, or which is stable by itself, is not reported. No h is stable for an
    /// eigenvalue that is not finite.
    pub fn stable_steps(&self, eigenvalues: &[Complex64]) -> Vec<StepRange> {
        pace::finish(self.paced_steps(eigenvalues))
    }

    /// The same, with pauses. Asking again is then quick.
    #[doc(hidden)]
    pub async fn paced_steps(&self, eigenvalues: &[Complex64]) -> Vec<StepRange> {
        let mut common = vec![StepRange::ALL];
        for eigenvalue in eigenvalues {
            let size = eigenvalue.re.abs().max(eigenvalue.im.abs());
            if common.is_empty()
                || !eigenvalue.is_finite()
                || (size == 0.0 && !self.is_stable(Complex64::ZERO))
            {
                return Vec::new();
            }
            if size > 0.0 {
                let direction =
                    Complex64::new(eigenvalue.re / size + 0.0, eigenvalue.im.abs() / size);
                let mut ranges = self.along(direction).await;
                for range in &mut ranges {
                    (range.low, range.high) = (range.low / size, range.high / size);
                }
                common = intersect(&common, &ranges);
            }
        }
        common
    }

    async fn along(&self, direction: Complex64) -> Vec<StepRange> {
        if let Some(known) = self.rays.along(direction) {
            return known;
        }
        breathe().await;
        let ranges = match &self.amplification {
            Amplification::Scalar { phi, .. } => {
                let locus = match phi.steps() == 1 || suits_resultant(phi) {
                    true => None,
                    false => Some(pace::kept(&self.curves[0].1, Locus::trace(phi)).await),
                };
                ray::stable_ranges(phi, locus, direction).await
            }
            Amplification::Iterated { phi, contraction } => intersect(
                &ray::stable_ranges(phi, None, direction).await,
                &ray::stable_ranges(contraction, None, direction).await,
            ),
            Amplification::Oscillator(_) => self
                .oscillator_steps(2.0 * direction.re, direction.norm_sqr())
                .unwrap_or_default(),
        };
        self.rays.keep(direction, &ranges);
        ranges
    }

    /// For a symplectic method, the stable steps on x″ = `sum`·x′ − `product`·x. Unlike
    /// [`stable_steps`](Self::stable_steps), this covers an oscillator with two different real
    /// eigenvalues.
    pub fn oscillator_steps(&self, sum: f64, product: f64) -> Option<Vec<StepRange>> {
        let Amplification::Oscillator(oscillator) = &self.amplification else {
            return None;
        };
        if sum == 0.0 && product == 0.0 {
            // The double root at 1 is free motion itself, which a step follows exactly.
            return Some(vec![StepRange::ALL]);
        }
        (sum.is_finite() && product.is_finite()).then(|| {
            let phi = oscillator.in_step_size(sum, product);
            pace::finish(ray::stable_ranges(&phi, None, Complex64::ONE))
        })
    }
}
