//! The boundary locus: every z at which Φ has a root ζ = e^{iθ}. It is followed once, coarsely and
//! for no view in particular, and any piece of it can then be refined on demand.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::phi::{MOST_COEFFICIENTS, Phi};
use crate::numeric::roots::{aberth, complex_roots, initial_guesses, polynomial_roots};
use crate::numeric::schur_cohn::all_inside;
use crate::pace::breathe;
use crate::sort;

/// Beyond this distance a branch counts as gone to infinity.
const FAR: f64 = 1e10;
/// The ends are missed by this much, since branches meet or leave for infinity exactly there.
const SHORTEST_STEP: f64 = 1e-14;
const LONGEST_STEP: f64 = PI / 24.0;
const MOST_ATTEMPTS: usize = 20_000;
/// A smooth step is followed by one this many times longer.
const STEP_GROWTH: f64 = 1.6;
/// A rough step is tried again only if it is this many times the shortest allowed.
const ABOVE_FLOOR: f64 = 1.5;
/// A point that moves by more than this share of its size has passed through infinity.
const LONGEST_JUMP: f64 = 0.9;
/// A landmark is this angle past its root, where the locus is finite.
const OFF_THE_ROOT: f64 = 1e-9;
/// Landmarks within this angle of 0 or π are left to the samples at the ends.
const NEAR_THE_ENDS: f64 = 1e-6;
/// A distance below this share of a point's size may be rounding.
const ROUNDING: f64 = 1e-9;
/// A step may bend by this share of its chord, or of the gap to a branch that it could jump to.
const MOST_BEND: f64 = 0.25;
/// A smooth step moves a point by at most this share of its size.
const LONGEST_CHORD: f64 = 0.5;
/// The cubic is a close guess, so Newton's method needs few passes.
const MOST_NEWTON_PASSES: usize = 12;
/// A point found further away than this belongs to another branch.
const FARTHEST_IN_CHORDS: f64 = 4.0;
/// A computed root this far outside the unit circle may be on it.
const ON_THE_CIRCLE: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub angle: f64,
    pub z: Complex64,
    /// dz/dθ.
    pub velocity: Complex64,
}

impl Sample {
    /// The matching sample on the other side of the real axis. Its angle keeps its sign.
    pub fn mirrored(self) -> Self {
        Self {
            z: self.z.conj(),
            velocity: self.velocity.conj(),
            ..self
        }
    }
}

/// The half of the locus with 0 < θ < π; the other half is its mirror image.
#[derive(Clone, Debug)]
pub(crate) struct Locus {
    /// Unbroken pieces. Between neighbouring samples, each is close to its tangent.
    pub branches: Vec<Vec<Sample>>,
}

impl Locus {
    pub async fn trace(phi: &Phi) -> Self {
        let mut stops = landmarks(phi);
        let mut front = solve_afresh(phi, SHORTEST_STEP);
        let mut open: Vec<Vec<Sample>> = front.iter().map(|&sample| vec![sample]).collect();
        let mut branches = Vec::new();
        let (mut angle, mut step, mut floor) = (SHORTEST_STEP, LONGEST_STEP, SHORTEST_STEP);
        for _ in 0..MOST_ATTEMPTS {
            breathe().await;
            let Some(&stop) = stops.last() else { break };
            let target = (angle + step).min(stop);
            let (next, smooth) = advance(phi, &front, target);
            if smooth.iter().all(|&smooth| smooth) {
                step = (STEP_GROWTH * step).min(LONGEST_STEP);
                floor = (floor / 2.0).max(SHORTEST_STEP);
            } else if target - angle > ABOVE_FLOOR * floor {
                step = ((target - angle) / 3.0).max(floor);
                continue;
            } else {
                // A singular point, or noise. Each step forced through it is longer, so this ends.
                floor *= 2.0;
                step = floor;
            }
            let next = if next.iter().all(|sample| sample.z.is_finite()) {
                next
            } else {
                solve_afresh(phi, target)
            };
            for ((branch, before), &after) in open.iter_mut().zip(&front).zip(&next) {
                let jump = (after.z - before.z).norm();
                if !(jump <= LONGEST_JUMP * before.z.norm().max(1.0) && after.z.norm() < FAR) {
                    branches.push(std::mem::take(branch));
                }
                branch.push(after);
            }
            front = next;
            angle = target;
            stops.retain(|&stop| stop > angle);
        }
        branches.extend(open);
        branches.retain(|branch| branch.len() > 1);
        Self { branches }
    }
}

/// Angles that must be sampled, descending: the locus is lively near the roots of ρ and σ.
fn landmarks(phi: &Phi) -> Vec<f64> {
    let roots = [0, phi.z_degree]
        .into_iter()
        .flat_map(|power| polynomial_roots(&phi.row(power)));
    // Just off the root, where the locus may be at infinity.
    let mut stops: Vec<f64> = roots
        .map(|root| root.arg() + OFF_THE_ROOT)
        .filter(|angle| (NEAR_THE_ENDS..PI - NEAR_THE_ENDS).contains(angle))
        .collect();
    stops.push(PI - SHORTEST_STEP);
    sort::by(&mut stops, |a, b| b.total_cmp(a));
    stops
}

fn sample(phi: &Phi, angle: f64, z: Complex64) -> Sample {
    let (at, turning) = phi.partials(Complex64::cis(angle), z);
    let velocity = (-Complex64::I * turning).fdiv(at.slope);
    Sample {
        angle,
        z,
        velocity: if velocity.is_finite() {
            velocity
        } else {
            Complex64::ZERO
        },
    }
}

fn solve(phi: &Phi, angle: f64, mut guesses: Vec<Complex64>, sweeps: usize) -> Vec<Sample> {
    let zeta = Complex64::cis(angle);
    aberth(&mut guesses, sweeps, |z| {
        phi.partials(zeta, z).0.correction()
    });
    guesses.into_iter().map(|z| sample(phi, angle, z)).collect()
}

fn solve_afresh(phi: &Phi, angle: f64) -> Vec<Sample> {
    let sizes: Vec<f64> = phi
        .in_z(Complex64::cis(angle))
        .iter()
        .map(|c| c.norm())
        .collect();
    solve(phi, angle, initial_guesses(&sizes), 400)
}

/// Moves every branch to `angle`, and says of each whether it surely stayed on its own curve.
fn advance(phi: &Phi, front: &[Sample], angle: f64) -> (Vec<Sample>, Vec<bool>) {
    let predicted: Vec<Complex64> = front
        .iter()
        .map(|from| from.z + from.velocity * (angle - from.angle))
        .collect();
    let next = solve(phi, angle, predicted.clone(), 30);
    let is_smooth = |index: usize| {
        let (from, to) = (front[index], next[index]);
        let (size, chord) = (from.z.norm().max(1.0), to.z - from.z);
        let bend = (to.z - predicted[index])
            .norm()
            .max((to.velocity * (angle - from.angle) - chord).norm());
        let others = next.iter().enumerate().filter(|other| other.0 != index);
        let clearance = others
            .map(|(_, other)| (other.z - to.z).norm_sqr())
            .fold(f64::INFINITY, f64::min)
            .sqrt();
        let is_far = from.z.norm().min(to.z.norm()) > FAR;
        is_far
            || chord.norm() <= ROUNDING * size
            || (bend <= MOST_BEND * chord.norm().min(clearance)
                && chord.norm() <= LONGEST_CHORD * size)
    };
    let smooth = (0..front.len()).map(is_smooth).collect();
    (next, smooth)
}

/// The sample at `angle` on the arc from `a` to `b`, by Newton's method from the cubic through
/// them.
pub(crate) fn between(phi: &Phi, a: &Sample, b: &Sample, angle: f64) -> Option<Sample> {
    let (span, chord) = (b.angle - a.angle, b.z - a.z);
    let t = (angle - a.angle) / span;
    let bulge =
        t * (1.0 - t) * ((1.0 - t) * (a.velocity * span - chord) - t * (b.velocity * span - chord));
    let mut z = a.z
        + t * chord
        + if bulge.norm_sqr() <= chord.norm_sqr() {
            bulge
        } else {
            Complex64::ZERO
        };
    let zeta = Complex64::cis(angle);
    for _ in 0..MOST_NEWTON_PASSES {
        match phi.partials(zeta, z).0.correction() {
            Some(step) if step.l1_norm() > f64::EPSILON * z.l1_norm() => z -= step,
            _ => break,
        }
    }
    ((z - a.z).l1_norm() <= FARTHEST_IN_CHORDS * chord.l1_norm() + ROUNDING * z.l1_norm())
        .then(|| sample(phi, angle, z))
}

/// Whether no other root is outside the circle, which makes this point of the locus true boundary.
pub(super) fn other_roots_allow(phi: &Phi, point: &Sample) -> bool {
    // Roots on the circle, as leapfrog's are, must pass.
    const RADIUS: f64 = 1.0 + 1e-10;
    let mut buffer = [Complex64::ZERO; MOST_COEFFICIENTS];
    let quotient = &mut phi.evaluate(point.z, &mut buffer)[1..];
    let zeta = Complex64::cis(point.angle);
    for j in (1..quotient.len()).rev() {
        let carried = quotient[j] * zeta;
        quotient[j - 1] += carried;
    }
    for (c, power) in quotient.iter_mut().zip(0..) {
        *c *= RADIUS.powi(power);
    }
    all_inside(&mut quotient.to_vec()).unwrap_or_else(|| {
        complex_roots(quotient)
            .iter()
            .all(|root| root.norm() <= 1.0 + ON_THE_CIRCLE)
    })
}
