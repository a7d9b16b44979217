//! What a method chip stands for, and how it treats a problem's modes.

use num_complex::Complex64;
use stability_core::matrix::{self, DMatrix, LinearModel};
use stability_core::method::Scheme;
use stability_core::solve::{RootMatching, Run, Settings};
use stability_core::stability::StepRange;
use stability_core::{Error, Method, Result, System, catalogue, sort};

use super::truth::LARGE;
use crate::format::number;
use crate::problem::{Linearisation, Model, radius};
use crate::scene::keys;

pub const FOWLER: &str = "fowler";

#[derive(Clone)]
pub enum Rule {
    Method(Method),
    /// Fowler's method, matched at this value. Its step depends on the problem, so it is no [`Method`].
    Fowler(f64),
}

/// What a step does to one mode.
#[derive(Clone, Debug)]
pub struct Mode {
    pub z: Complex64,
    /// The principal root first.
    pub roots: Vec<Complex64>,
    /// Whether roots after the first are parasitic, rather than those of other modes.
    pub has_parasites: bool,
    pub is_stable: bool,
}

impl Mode {
    pub fn gain(&self) -> f64 {
        radius(&self.roots)
    }
}

impl Rule {
    pub fn parse(text: &str) -> Result<Self> {
        match catalogue::split_id(text) {
            Some((FOWLER, matched)) => Some(keys::number(matched)?)
                .filter(|&value| value > 0.0)
                .map(Self::Fowler)
                .ok_or_else(|| Error::new("Fowler's method must be matched at a positive value")),
            _ => Method::parse(text).map(Self::Method),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Method(method) => method.name().into(),
            Self::Fowler(matched) => format!("Fowler at {}", number(*matched, 4)),
        }
    }

    pub fn method(&self) -> Option<&Method> {
        if let Self::Method(method) = self { Some(method) } else { None }
    }

    pub fn is_second_order(&self) -> bool {
        self.method().is_some_and(|method| matches!(method.scheme(), Scheme::Symplectic(_)))
    }

    pub fn is_explicit(&self) -> bool {
        self.method().is_none_or(|method| method.analysis().explicit)
    }

    pub fn evaluations(&self) -> usize {
        self.method().map_or(1, |method| method.analysis().evaluations)
    }

    pub fn start(&self, system: &System, x0: &[f64], settings: Settings) -> Result<Run> {
        match self {
            Self::Method(method) => Run::new(system, method, x0, settings),
            Self::Fowler(matched) => Run::root_matching(system, *matched, x0, settings),
        }
    }

    pub fn matching(&self, model: &Model) -> Option<RootMatching> {
        if let Self::Fowler(matched) = self { RootMatching::new(&model.system, *matched).ok() } else { None }
    }

    /// The method whose region is drawn. Scalar Fowler is forward Euler scaled by a κ that depends on h;
    /// with two states it has no region.
    pub fn drawn_method(&self, model: &Model, h: f64) -> Option<Method> {
        let scaled_euler =
            |matching: RootMatching| Method::parse(&format!("R(z) = 1 + {:e} z", matching.kappa(h))).ok();
        self.method()
            .cloned()
            .or_else(|| self.matching(model).filter(|_| model.size() == 1).and_then(scaled_euler))
    }

    /// The matrix of one step on the linearised problem, as a function of h, for rules that mix the modes.
    fn step_matrix(
        &self,
        model: &Model,
        linearisation: &Linearisation,
    ) -> Option<Box<dyn Fn(f64) -> DMatrix<f64>>> {
        let (jacobian, size) = (&linearisation.jacobian, model.size());
        if linearisation.eigenvalues.len() != size {
            return None;
        }
        if let Some(matching) = self.matching(model) {
            let coefficient = -jacobian[(0, size - 1)];
            return Some(Box::new(move |h| matching.step_matrix(h, coefficient)));
        }
        let method = self.method().filter(|_| self.is_second_order() && size <= LARGE)?.clone();
        let frozen = System::parse(&LinearModel::new(jacobian.clone()).equations())
            .ok()
            .filter(|frozen| frozen.second_order_pairs().is_some())?;
        Some(Box::new(move |h| {
            let column = |j: usize| {
                let unit: Vec<f64> = (0..size).map(|i| f64::from(i == j)).collect();
                let solution =
                    Run::new(&frozen, &method, &unit, Settings::fixed([0.0, h], h)).map(Run::finish);
                solution
                    .ok()
                    .filter(|solution| solution.last().0 == h)
                    .map_or(vec![f64::INFINITY; size], |solution| solution.last().1.to_vec())
            };
            DMatrix::from_vec(size, size, (0..size).flat_map(column).collect())
        }))
    }

    pub fn modes(&self, model: &Model, linearisation: &Linearisation, h: f64) -> Vec<Mode> {
        if let Some(step_matrix) = self.step_matrix(model, linearisation) {
            let mut roots = roots_of(&step_matrix(h));
            sort::by(&mut roots, |a, b| b.norm().total_cmp(&a.norm()).then(b.im.total_cmp(&a.im)));
            let leading = linearisation
                .modes()
                .max_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)))
                .unwrap_or_default();
            return vec![Mode { z: leading * h, is_stable: is_bounded(&roots), roots, has_parasites: false }];
        }
        let Some(stability) = self.method().map(Method::stability) else { return Vec::new() };
        let mode = |z: Complex64| Mode {
            z,
            roots: stability.roots_by_role(z),
            has_parasites: !self.is_second_order(),
            is_stable: stability.is_stable(z),
        };
        linearisation.modes().map(|lambda| mode(lambda * h)).collect()
    }

    pub fn stable_steps(&self, model: &Model, linearisation: &Linearisation) -> Vec<StepRange> {
        let eigenvalues = &linearisation.eigenvalues;
        let exact = match (self.method(), &eigenvalues[..]) {
            (Some(method), [a, b]) => method.stability().oscillator_steps((a + b).re, (a * b).re),
            _ => None,
        };
        let scanned = || {
            self.step_matrix(model, linearisation)
                .map(|matrix| scan(|h| is_bounded(&roots_of(&matrix(h))), linearisation.spectral_radius()))
        };
        exact
            .or_else(scanned)
            .or_else(|| self.method().map(|method| method.stability().stable_steps(eigenvalues)))
            .unwrap_or_default()
    }
}

fn roots_of(step_matrix: &DMatrix<f64>) -> Vec<Complex64> {
    matrix::quick_eigenvalues(step_matrix).unwrap_or_else(|_| vec![f64::INFINITY.into()])
}

fn is_bounded(roots: &[Complex64]) -> bool {
    radius(roots) <= 1.0 + 1e-9
}

/// Stable ranges where no polynomial in h is at hand: |λ|h is sampled from 0.001 to 1000, and each change is bisected.
fn scan(is_stable: impl Fn(f64) -> bool, rate: f64) -> Vec<StepRange> {
    let h_at = |index: i32| 10f64.powf(f64::from(index) / 16.0 - 3.0) / rate.max(1e-12);
    let mut was_stable = is_stable(h_at(0));
    let mut edges = Vec::from_iter(was_stable.then_some(0.0));
    for index in 1..=96 {
        if is_stable(h_at(index)) != was_stable {
            let halve = |(low, high): (f64, f64), _| {
                if is_stable(low.midpoint(high)) == was_stable {
                    (low.midpoint(high), high)
                } else {
                    (low, low.midpoint(high))
                }
            };
            edges.push((0..30).fold((h_at(index - 1), h_at(index)), halve).0);
            was_stable = !was_stable;
        }
    }
    edges
        .chunks(2)
        .map(|pair| StepRange { low: pair[0], high: pair.get(1).copied().unwrap_or(f64::INFINITY) })
        .collect()
}

/// The box round a method's boundary, as left, right, bottom and top, leaving out what lies beyond `reach`.
pub fn region_box(method: &Method, reach: f64) -> [f64; 4] {
    let real_limit = Some(method.analysis().real_limit).filter(|limit| limit.is_finite()).unwrap_or(0.0);
    let stability = method.stability();
    let ([left, right], top) = stability.extent(reach.max(1.2 * real_limit));
    // A boundary that never closes says nothing about scale, so only its part near 0 counts.
    let ([left, right], top) =
        if stability.extent(1e6).1 > 1e5 { stability.extent(2.5) } else { ([left, right], top) };
    [left.min(-real_limit), right, -top, top]
}
