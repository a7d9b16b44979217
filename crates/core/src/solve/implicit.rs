//! Solves the equations of implicit stages.
//!
//! Each pass adds ΔK to the slopes, where (δᵢⱼM − aᵢⱼJᵢ)·ΔK = f − M·K. Newton's method takes each
//! Jᵢ afresh, and modified Newton keeps the Jacobian of the step's start, as in Hairer and Wanner
//! (1996), IV.8. Fixed-point iteration takes ΔK = f − M·K, and needs a small h‖J‖.
//!
//! The stages are solved nearly to rounding, whatever the run's tolerance, so that a run shows the
//! method and not its solver. With a constant Jacobian, one Newton pass is exact. A singular matrix
//! is then a pole of R(z), and gives `BlewUp` unless there are constraints. Every other failure is
//! `NoConvergence`.

use super::evaluator::{Evaluator, add_scaled, largest};
use super::newton::Jacobian;
use super::{Iteration, Outcome};
use crate::linalg::SparseLu;

/// Past this h‖J‖, a forward Euler guess is worse than none.
const STIFF: f64 = 4.0;
/// An iterate beyond this has diverged, and its square would soon overflow.
const DIVERGED: f64 = 1e150;
/// A state counts as at least this share of the largest, or one near zero would never converge.
const LEAST_SHARE: f64 = 1e-4;
/// The operations of an elimination between two pauses: about 10 ms in a browser.
const ELIMINATION_SLICE: usize = 15_000_000;

/// Newton's method converges quadratically, so a change below this leaves only rounding.
const NEWTON_TOLERANCE: f64 = 1e-11;
/// Linear convergence leaves an error of the order of the last change, so that must be rounding.
const LINEAR_TOLERANCE: f64 = 1e-15;
/// An adaptive run has fewer passes, and so asks for one digit less.
const LINEAR_TOLERANCE_IF_ADAPTIVE: f64 = 1e-14;
/// An adaptive run gives up early, since a smaller step is cheaper. A fixed step has no way out.
const NEWTON_PASSES_IF_ADAPTIVE: usize = 12;
const NEWTON_PASSES: usize = 60;
const LINEAR_PASSES_IF_ADAPTIVE: usize = 40;
const LINEAR_PASSES: usize = 2000;
/// Rounding in an ill-conditioned solve may keep the change as large as this.
const NOISE: f64 = 1e-8;
/// Constraints magnify rounding by powers of 1/h.
const NOISE_IF_CONSTRAINED: f64 = 1e-5;
/// Slow linear convergence can look like a stall, so it is allowed only this share of that noise.
const LINEAR_NOISE_SHARE: f64 = 1e-4;
/// Near a root, a Newton pass at least halves the change, unless rounding stops it.
const NEWTON_STALL_RATIO: f64 = 0.5;

/// When an iteration ends. Changes are measured by [`ImplicitSolver::relative_size`].
struct Convergence {
    /// It has failed if it has not converged after so many passes.
    most_passes: usize,
    /// A change of at most this has converged.
    tolerance: f64,
    /// So has a change of at most this, if the iteration has stalled.
    noise: f64,
    /// It has stalled if a change is at least this share of the one before.
    stall_ratio: f64,
}

impl Convergence {
    fn new(iteration: Iteration, is_adaptive: bool, has_constraints: bool) -> Self {
        let noise = if has_constraints {
            NOISE_IF_CONSTRAINED
        } else {
            NOISE
        };
        match iteration {
            Iteration::Newton => Self {
                most_passes: if is_adaptive {
                    NEWTON_PASSES_IF_ADAPTIVE
                } else {
                    NEWTON_PASSES
                },
                tolerance: NEWTON_TOLERANCE,
                noise,
                stall_ratio: NEWTON_STALL_RATIO,
            },
            Iteration::ModifiedNewton | Iteration::FixedPoint => Self {
                most_passes: if is_adaptive {
                    LINEAR_PASSES_IF_ADAPTIVE
                } else {
                    LINEAR_PASSES
                },
                tolerance: if is_adaptive {
                    LINEAR_TOLERANCE_IF_ADAPTIVE
                } else {
                    LINEAR_TOLERANCE
                },
                noise: LINEAR_NOISE_SHARE * noise,
                stall_ratio: 1.0,
            },
        }
    }

    fn is_reached(&self, change: f64, previous: f64) -> bool {
        let is_at_roundoff = change <= self.noise && change >= self.stall_ratio * previous;
        change <= self.tolerance || is_at_roundoff
    }
}

/// The equations M·Kᵢ = f(tᵢ, baseᵢ + Σⱼ aᵢⱼKⱼ) for the slopes K, where M is 0 on algebraic states
/// and 1 elsewhere.
pub(super) struct Stages<'a> {
    pub times: &'a [f64],
    /// One state for each stage.
    pub bases: &'a [f64],
    /// Square, by rows, with the step size multiplied in.
    pub a: &'a [f64],
    /// The time and state at which the step starts.
    pub start: (f64, &'a [f64]),
}

pub(super) struct ImplicitSolver {
    iteration: Iteration,
    /// Whether a failure can be met with a smaller step, so that it is better to give up early.
    is_adaptive: bool,
    /// The Newton matrix, and the `a` that it was made for.
    factors: Option<(SparseLu<f64>, Vec<f64>)>,
    /// Whether [`prepare`](Self::prepare) has more to do on it.
    is_eliminating: bool,
    /// That of the step's start or, where f is linear, its only one.
    jacobian: Option<Jacobian>,
    pub values: Vec<f64>,
    /// Room for a stage's Jacobian, and for what a pass adds to the slopes and to `values`.
    fresh: Jacobian,
    correction: Vec<f64>,
    change: Vec<f64>,
}

impl ImplicitSolver {
    pub fn new(iteration: Iteration, is_adaptive: bool) -> Self {
        Self {
            iteration,
            is_adaptive,
            factors: None,
            is_eliminating: false,
            jacobian: None,
            values: Vec::new(),
            fresh: Jacobian::default(),
            correction: Vec::new(),
            change: Vec::new(),
        }
    }

    /// Finds `slopes`, and leaves the stages' states in `self.values`.
    pub fn solve(
        &mut self,
        rhs: &mut Evaluator,
        stages: &Stages,
        slopes: &mut [f64],
    ) -> Result<(), Outcome> {
        let (t, x) = stages.start;
        let mut jacobian = self.jacobian.take();
        let is_known = jacobian.is_some() && rhs.system.has_constant_jacobian();
        if !is_known && self.iteration != Iteration::FixedPoint {
            rhs.jacobian(t, x, jacobian.get_or_insert_default());
        }
        let is_stiff = || {
            let reach = largest(stages.a);
            (jacobian.as_ref())
                .is_some_and(|own| own.by_state(rhs).any(|entry| entry.2.abs() * reach > STIFF))
        };
        let is_linear = rhs.system.has_constant_jacobian() && jacobian.is_some();
        // On a linear problem Newton needs no guess, but a recorded step shows the usual one.
        let euler_first =
            (!is_linear || rhs.trace.is_some()) && !rhs.system.has_constraints() && !is_stiff();
        let mut result = self.solve_from(euler_first, rhs, stages, slopes, jacobian.as_ref());
        if !self.is_adaptive && !is_linear && self.iteration == Iteration::Newton {
            // From h = 0 the determinant is positive, so a negative one is past a fold or a pole.
            let is_doubtful = euler_first
                && result.is_ok()
                && (self.factors.as_ref()).is_some_and(|factors| factors.0.reverses_orientation());
            if result.is_err() || is_doubtful {
                result = self.solve_from(!euler_first, rhs, stages, slopes, jacobian.as_ref());
            }
            if result.is_err() && is_doubtful {
                result = self.solve_from(true, rhs, stages, slopes, jacobian.as_ref());
            }
        }
        self.jacobian = jacobian;
        result
    }

    /// Iterates from a forward Euler guess, or else from slopes of zero.
    fn solve_from(
        &mut self,
        is_euler: bool,
        rhs: &mut Evaluator,
        stages: &Stages,
        slopes: &mut [f64],
        frozen: Option<&Jacobian>,
    ) -> Result<(), Outcome> {
        let (t, x) = stages.start;
        slopes.fill(0.0);
        if is_euler {
            let (first, others) = slopes.split_at_mut(x.len());
            rhs.slope(t, x, first);
            for stage in others.chunks_mut(x.len()) {
                stage.copy_from_slice(first);
            }
        }
        self.iterate(rhs, stages, slopes, frozen)
    }

    fn iterate(
        &mut self,
        rhs: &mut Evaluator,
        stages: &Stages,
        slopes: &mut [f64],
        frozen: Option<&Jacobian>,
    ) -> Result<(), Outcome> {
        let size = rhs.size();
        let is_linear = rhs.system.has_constant_jacobian() && frozen.is_some();
        let convergence = Convergence::new(
            self.iteration,
            self.is_adaptive,
            rhs.system.has_constraints(),
        );
        self.values.clear();
        self.values.extend(stages.bases);
        spread(&mut self.values, stages.a, slopes, size);
        if let Some(trace) = &mut rhs.trace {
            trace.iterates = vec![self.values[self.values.len() - size..].to_vec()];
        }
        self.correction.resize(slopes.len(), 0.0);
        self.change.resize(slopes.len(), 0.0);
        let mut previous = f64::INFINITY;
        for pass in 0..convergence.most_passes {
            rhs.work.iterations += 1;
            for (stage, residual) in self.correction.chunks_mut(size).enumerate() {
                rhs.slope(
                    stages.times[stage],
                    &self.values[stage * size..][..size],
                    residual,
                );
                let differential = residual
                    .iter_mut()
                    .zip(&slopes[stage * size..])
                    .zip(&rhs.algebraic)
                    .filter(|entry| !entry.1);
                for ((residual, slope), _) in differential {
                    *residual -= slope;
                }
            }
            if let Some(frozen) = frozen {
                let is_current = is_linear
                    && self
                        .factors
                        .as_ref()
                        .is_some_and(|factors| factors.1 == stages.a);
                if !is_current && (pass == 0 || self.iteration == Iteration::Newton) {
                    self.factorise(
                        rhs,
                        stages,
                        (is_linear || self.iteration != Iteration::Newton).then_some(frozen),
                    );
                }
                let factors = self.factors.as_ref().map(|factors| &factors.0);
                let Some(factors) = factors.filter(|factors| factors.has_factors()) else {
                    // A linear step is singular at a pole of R(z), where its value is infinite.
                    return Err(if is_linear && !rhs.system.has_constraints() {
                        Outcome::BlewUp
                    } else {
                        Outcome::NoConvergence
                    });
                };
                rhs.side_effort += factors.solve_cost() as f64;
                factors.solve(&mut self.correction);
            }
            add_scaled(slopes, 1.0, &self.correction);
            self.change.fill(0.0);
            spread(&mut self.change, stages.a, &self.correction, size);
            add_scaled(&mut self.values, 1.0, &self.change);
            if let Some(trace) = &mut rhs.trace {
                trace
                    .iterates
                    .push(self.values[self.values.len() - size..].to_vec());
            }
            let relative = self.relative_size(stages, &rhs.algebraic);
            if is_linear || convergence.is_reached(relative, previous) {
                return Ok(());
            }
            if !relative.is_finite() || largest(&self.values) > DIVERGED {
                break;
            }
            previous = relative;
        }
        Err(Outcome::NoConvergence)
    }

    /// The largest change, relative to its own state or, for a state near zero, to the others.
    fn relative_size(&self, stages: &Stages, algebraic: &[bool]) -> f64 {
        let floor = LEAST_SHARE * largest(&self.values) + f64::MIN_POSITIVE;
        let mut most = 0.0;
        for (index, change) in self.change.iter().enumerate() {
            let mut size =
                change.abs() / (self.values[index].abs() + stages.bases[index].abs() + floor);
            if algebraic[index % algebraic.len()] {
                // At index 3, rounding reaches the algebraic variables magnified by 1/h².
                size *= largest(stages.a).min(1.0).powi(2);
            }
            most = largest(&[most, size]);
        }
        most
    }

    /// Factorises M − aᵢⱼJᵢ, with J taken afresh at each stage unless one is `frozen`.
    fn factorise(&mut self, rhs: &mut Evaluator, stages: &Stages, frozen: Option<&Jacobian>) {
        let operations = self.assemble(rhs, stages, frozen).factorise();
        rhs.side_effort += 2.0 * operations.unwrap_or(0) as f64;
    }

    /// Does a slice of the factorising that a linear problem's `stages` will need. Says whether none is
    /// left.
    pub fn prepare(&mut self, rhs: &mut Evaluator, stages: &Stages) -> bool {
        if self.iteration == Iteration::FixedPoint {
            return true;
        }
        let Some((matrix, _)) = (self.factors.as_mut()).filter(|factors| factors.1 == stages.a)
        else {
            let jacobian = self.jacobian.take().unwrap_or_else(|| {
                let mut jacobian = Jacobian::default();
                rhs.jacobian(stages.start.0, stages.start.1, &mut jacobian);
                jacobian
            });
            self.assemble(rhs, stages, Some(&jacobian)).begin();
            self.jacobian = Some(jacobian);
            self.is_eliminating = true;
            return false;
        };
        if !self.is_eliminating {
            return true;
        }
        let operations = matrix.eliminate(ELIMINATION_SLICE);
        rhs.side_effort += 2.0 * operations.unwrap_or(0) as f64;
        self.is_eliminating = operations.is_some() && !matrix.has_factors();
        false
    }

    fn assemble(
        &mut self,
        rhs: &mut Evaluator,
        stages: &Stages,
        frozen: Option<&Jacobian>,
    ) -> &mut SparseLu<f64> {
        let (size, count) = (rhs.size(), stages.times.len());
        (self.factors).take_if(|factors| factors.1.len() != stages.a.len());
        let (matrix, a) =
            (self.factors).get_or_insert_with(|| (stage_matrix(rhs, count), Vec::new()));
        stages.a.clone_into(a);
        for stage in 0..count {
            if frozen.is_none() {
                rhs.jacobian(
                    stages.times[stage],
                    &self.values[stage * size..][..size],
                    &mut self.fresh,
                );
            }
            for (row, column, value) in frozen.unwrap_or(&self.fresh).by_state(rhs) {
                for (other, factor) in stages.a[stage * count..][..count].iter().enumerate() {
                    *matrix.entry(stage * size + row, other * size + column) -= factor * value;
                }
            }
            for row in (0..size).filter(|&row| !rhs.algebraic[row]) {
                *matrix.entry(stage * size + row, stage * size + row) += 1.0;
            }
        }
        rhs.count_factorisation(3 * stages.a.len() * rhs.pattern().len());
        matrix
    }

    /// Applies (M − aJ)⁻¹M of the last single stage, which keeps an error estimate bounded on stiff
    /// modes. The slopes of algebraic states, and so their part of the estimate, mean nothing.
    pub fn damp(&self, algebraic: &[bool], error: &mut [f64]) {
        if let Some((factors, _)) = self.factors.as_ref().filter(|factors| factors.1.len() == 1) {
            for (entry, _) in error.iter_mut().zip(algebraic).filter(|entry| *entry.1) {
                *entry = 0.0;
            }
            factors.solve(error);
        }
    }
}

/// Room for the Newton matrix of `count` stages. With each state's stages side by side, it is as
/// banded as the Jacobian.
fn stage_matrix(rhs: &Evaluator, count: usize) -> SparseLu<f64> {
    let (size, mut pattern) = (rhs.size(), Vec::new());
    for &(row, input) in rhs.pattern().iter().filter(|entry| entry.1 > 0) {
        let blocks = (0..count * count).map(|block| (block / count * size, block % count * size));
        pattern.extend(blocks.map(|(top, left)| (top + row, left + input - 1)));
    }
    let order = (0..size * count).map(|place| place % count * size + place / count);
    SparseLu::new(&pattern, order.collect())
}

/// Adds Σⱼ aᵢⱼ·slopeⱼ to each stage i.
fn spread(values: &mut [f64], a: &[f64], slopes: &[f64], size: usize) {
    if let &[factor] = a {
        return add_scaled(values, factor, slopes);
    }
    for (value, row) in values.chunks_mut(size).zip(a.chunks(slopes.len() / size)) {
        for (&factor, slope) in row.iter().zip(slopes.chunks(size)) {
            add_scaled(value, factor, slope);
        }
    }
}
