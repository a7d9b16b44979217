//! The eigenvalues that stand for a problem on the plane.

use std::f64::consts::PI;

use num_complex::Complex64;
use stability_core::matrix::{self, DMatrix, Soundness};

use super::model::with_conjugates;
use super::{Dragging, Model, Picture};
use crate::format::{number, rounded};
use crate::results::Track;
use crate::scene::Anchor;

/// How many points of the true solution are searched for the stiffest, for a small problem.
const PROBES: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub struct Linearisation {
    /// Empty if the Jacobian is not finite. A pair is adjacent, its upper member first.
    pub eigenvalues: Vec<Complex64>,
    pub jacobian: DMatrix<f64>,
    /// Such as "at θ = 0"; empty for a linear problem with constant coefficients.
    pub place: String,
    /// Whether it holds for all time: the problem is linear, or this is an equilibrium.
    pub is_at_rest: bool,
    pub soundness: Soundness,
}

impl Model {
    /// With constraints, the Jacobian is that of the differential states.
    pub fn jacobian(&self, t: f64, x: &[f64]) -> DMatrix<f64> {
        match &self.constraints {
            Some(constraints) => {
                constraints.jacobian(t, x).unwrap_or_else(|| DMatrix::from_element(1, 1, f64::NAN))
            }
            None => self.system.jacobian(t, x),
        }
    }

    pub fn eigenvalues_at(&self, t: f64, x: &[f64]) -> Vec<Complex64> {
        matrix::quick_eigenvalues(&self.jacobian(t, x)).unwrap_or_default()
    }

    /// How many Jacobians can be afforded in a frame, out of `wanted`.
    pub fn affordable(&self, wanted: usize) -> usize {
        wanted.min(20_000 / self.size().pow(3)).max(1)
    }

    /// The equilibria to offer.
    pub fn equilibria(&self, x0: &[f64]) -> Vec<Vec<f64>> {
        if self.system.has_constant_jacobian() { Vec::new() } else { self.system.equilibria(x0) }
    }

    pub fn describe_state(&self, x: &[f64]) -> String {
        let values: Vec<String> = x.iter().take(4).map(|&value| number(value, 3)).collect();
        format!("({}{})", values.join(", "), if x.len() > 4 { ", …" } else { "" })
    }
}

impl Linearisation {
    pub fn new(model: &Model, anchor: &Anchor, x0: &[f64], truth: &Track) -> Self {
        let (t, x, place) = locate(model, anchor, x0, truth);
        let jacobian = model.jacobian(t, &x);
        let eigenvalues = match model.dragging() {
            Dragging::Spectrum | Dragging::Matrix => with_conjugates(&model.movable_eigenvalues()),
            // A closed form keeps Re λ exactly −b/2, and is quick enough for a drag.
            Dragging::Oscillator => matrix::quick_eigenvalues(&jacobian).unwrap_or_default(),
            _ => matrix::eigenvalues(&jacobian)
                .map(|values| without_dust(values, model, &jacobian))
                .unwrap_or_default(),
        };
        // The oscillators' own eigenvectors are skewed only by the units of their states.
        let is_in_question = !eigenvalues.is_empty()
            && !matches!(model.dragging(), Dragging::Spectrum | Dragging::Oscillator)
            && !model.choice.preset.is_restless;
        let soundness =
            if is_in_question { matrix::soundness(&jacobian, &eigenvalues) } else { Soundness::Sound };
        let is_at_rest = place.is_empty()
            || model.system.slope(t, &x).iter().all(|slope| slope.abs() <= 1e-9 * (1.0 + jacobian.amax()));
        Self { eigenvalues, jacobian, place, is_at_rest, soundness }
    }

    /// One of each pair.
    pub fn modes(&self) -> impl Iterator<Item = Complex64> {
        self.eigenvalues.iter().copied().filter(|value| value.im >= 0.0)
    }

    pub fn spectral_radius(&self) -> f64 {
        radius(&self.eigenvalues)
    }
}

pub fn radius(eigenvalues: &[Complex64]) -> f64 {
    eigenvalues.iter().map(|value| value.norm()).fold(0.0, f64::max)
}

/// A computed Jacobian has rounded entries, which turn a conserved quantity's zero into ±1e-17: a false growth or decay.
fn without_dust(mut eigenvalues: Vec<Complex64>, model: &Model, jacobian: &DMatrix<f64>) -> Vec<Complex64> {
    let is_computed = !model.system.has_constant_jacobian();
    let dust = if is_computed { 1e-7 * radius(&eigenvalues) } else { 0.0 };
    for value in &mut eigenvalues {
        // A double zero splits by the square root of the rounding; any other eigenvalue moves by the rounding itself.
        let is_zero = value.norm() <= dust && model.choice.preset.picture == Picture::Bob;
        if is_zero || value.re.abs() <= 8.0 * f64::EPSILON * jacobian.amax() {
            *value = Complex64::new(0.0, if is_zero { 0.0 } else { value.im });
        }
    }
    eigenvalues
}

fn locate(model: &Model, anchor: &Anchor, x0: &[f64], truth: &Track) -> (f64, Vec<f64>, String) {
    let preset = model.choice.preset;
    let at_rest = |x: Vec<f64>| {
        let place = format!("at the equilibrium {}", model.describe_state(&x));
        (0.0, x, place)
    };
    let equilibrium = match anchor {
        _ if model.system.has_constant_jacobian() => return (0.0, x0.to_vec(), String::new()),
        Anchor::Upright if preset.picture == Picture::Pendulum => {
            return (0.0, vec![PI, 0.0], "at θ = π".into());
        }
        _ if preset.picture == Picture::Pendulum => return (0.0, vec![0.0; 2], "at θ = 0".into()),
        Anchor::Start => return (0.0, x0.to_vec(), "at the start".into()),
        Anchor::Near(guess) if guess.len() == x0.len() => model.system.equilibrium_near(guess.clone()),
        Anchor::Automatic if !preset.is_restless => {
            model.equilibria(x0).into_iter().find(|x| radius(&model.eigenvalues_at(0.0, x)) > 0.0)
        }
        _ => None,
    };
    equilibrium.map(at_rest).unwrap_or_else(|| {
        let stride = truth.len().div_ceil(model.affordable(PROBES)).max(1);
        // Rounded, so that the first of several equally stiff points wins.
        let stiffness = |(t, x): &(f64, &[f64])| rounded(radius(&model.eigenvalues_at(*t, x)), 9);
        let probes = truth.samples().step_by(stride).map(|sample| (stiffness(&sample), sample));
        let (t, x) = probes
            .reduce(|best, next| if next.0 > best.0 { next } else { best })
            .map_or((0.0, x0), |best| best.1);
        (t, x.to_vec(), format!("at t = {}, the stiffest point", number(t, 3)))
    })
}
