//! The true solution, to compare runs with.

use std::sync::OnceLock;

use super::model::largest;
use super::{Adaptive, Outcome, Run, Settings};
use crate::catalogue::generate::radau_iia;
use crate::equations::Constraints;
use crate::matrix::{Flow, augmented, quick_eigenvalues};
use crate::method::Scheme;
use crate::{Error, Method, Result, System};

const SERIES_ORDER: usize = 16;
const SERIES_TOLERANCE: f64 = 2e-15;
const RADAU_TOLERANCE: f64 = 1e-13;
/// An accurate series step has |λh| near 1. One this long is held by its stability limit of about 7.
const STIFF_STEP: f64 = 4.0;
const STEPS_BETWEEN_CHECKS: usize = 200;
/// No step is longer than this share of the span, so that a short pulse is not stepped over.
const LONGEST_SHARE: f64 = 1.0 / 48.0;

/// A solution good to about 12 digits, at any time.
///
/// A linear problem with constant coefficients uses the matrix exponential. Any other uses adaptive
/// Taylor series of order 16 or, if it is stiff, constrained or not smooth, adaptive Radau IIA of order 9.
pub struct Reference {
    source: Source,
    system: System,
    x0: Vec<f64>,
    span: [f64; 2],
}

enum Source {
    Exponential(Flow),
    Series { run: Run, next_check: usize },
    Radau(Run),
}

impl Reference {
    /// With constraints, it starts from the consistent values nearest to `x0`.
    pub fn new(system: &System, x0: &[f64], span: [f64; 2]) -> Result<Self> {
        settings(x0, span, SERIES_TOLERANCE).check(system, x0)?;
        let (system, x0) = match Constraints::of(system)? {
            Some(constraints) => {
                let start = constraints
                    .consistent(span[0], x0)
                    .ok_or_else(|| Error::new("No values near the initial ones meet the constraints"))?;
                (constraints.reduced().clone(), start)
            }
            None => (system.clone(), x0.to_vec()),
        };
        let is_plain = !system.has_constraints() && system.0.is_smooth;
        let source =
            if is_plain && system.has_constant_jacobian() && system.is_autonomous() && !system.has_events() {
                let origin = vec![0.0; x0.len()];
                let matrix = augmented(&system.jacobian(0.0, &origin), &system.slope(0.0, &origin));
                Source::Exponential(Flow::new(matrix, [&x0[..], &[1.0]].concat(), span[1] - span[0]))
            } else if is_plain {
                let method = Method::new("The true solution", Scheme::Taylor(SERIES_ORDER));
                let run = Run::new(&system, &method, &x0, settings(&x0, span, SERIES_TOLERANCE))?;
                Source::Series { run, next_check: STEPS_BETWEEN_CHECKS }
            } else {
                Source::Radau(radau(&system, &x0, span)?)
            };
        Ok(Self { source, system, x0, span })
    }

    /// Goes on for about `effort` operations. Says whether it has ended.
    pub fn advance(&mut self, effort: f64) -> bool {
        let (run, next_check) = match &mut self.source {
            Source::Exponential(_) => return true,
            Source::Radau(run) => return run.advance(effort),
            Source::Series { run, next_check } => (run, next_check),
        };
        let target = run.effort() + effort;
        let is_unsuited = loop {
            run.advance((target - run.effort()).min(2e5));
            let solution = run.solution();
            match solution.outcome {
                Some(Outcome::Undefined | Outcome::StepTooSmall) if largest(run.now().1) < 1e9 => break true,
                Some(_) => return true,
                None if solution.work.steps >= *next_check => {
                    *next_check += STEPS_BETWEEN_CHECKS.max(solution.work.steps / 4);
                    let (t, x) = run.now();
                    let eigenvalues = quick_eigenvalues(&self.system.jacobian(t, x)).unwrap_or_default();
                    let h = solution.attempts.last().map_or(0.0, |attempt| attempt.h);
                    if eigenvalues.iter().any(|lambda| lambda.norm() * h > STIFF_STEP) {
                        break true;
                    }
                }
                None => {}
            }
            if run.effort() >= target {
                break false;
            }
        };
        let Some(Ok(run)) = is_unsuited.then(|| radau(&self.system, &self.x0, self.span)) else {
            return self.outcome().is_some();
        };
        self.source = Source::Radau(run);
        effort.is_infinite() && self.advance(effort)
    }

    pub fn finished(mut self) -> Self {
        self.advance(f64::INFINITY);
        self
    }

    fn run(&self) -> Option<&Run> {
        match &self.source {
            Source::Exponential(_) => None,
            Source::Series { run, .. } | Source::Radau(run) => Some(run),
        }
    }

    pub fn outcome(&self) -> Option<Outcome> {
        match &self.source {
            Source::Exponential(flow) if flow.reach() < self.span[1] - self.span[0] => Some(Outcome::BlewUp),
            Source::Exponential(_) => Some(Outcome::Done),
            Source::Series { run, .. } | Source::Radau(run) => run.solution().outcome,
        }
    }

    /// The last time at which it is known.
    pub fn end(&self) -> f64 {
        match &self.source {
            Source::Exponential(_) if self.outcome() == Some(Outcome::Done) => self.span[1],
            Source::Exponential(flow) => self.span[0] + flow.reach(),
            Source::Series { run, .. } | Source::Radau(run) => run.now().0,
        }
    }

    /// The times of its events.
    pub fn events(&self) -> &[f64] {
        self.run().map_or(&[], |run| &run.solution().events)
    }

    /// Times that crowd together where the solution changes quickly; none for the matrix exponential.
    pub fn knots(&self) -> Vec<f64> {
        self.run()
            .and_then(|run| run.solution().dense.as_ref())
            .map_or(Vec::new(), |curve| curve.knots().collect())
    }

    /// Writes the state at `t` to `x`, and says whether it is known.
    pub fn at(&self, t: f64, x: &mut [f64]) -> bool {
        match &self.source {
            Source::Exponential(flow) => t <= self.end() && flow.at(t - self.span[0], x),
            Source::Series { run, .. } | Source::Radau(run) => {
                run.solution().dense.as_ref().is_some_and(|curve| curve.at(t, x))
            }
        }
    }
}

fn settings(x0: &[f64], span: [f64; 2], tolerance: f64) -> Settings {
    let scale = Some(largest(x0)).filter(|&scale| scale > 0.0 && scale.is_finite()).unwrap_or(1.0);
    let largest_step = ((span[1] - span[0]) * LONGEST_SHARE).max(f64::MIN_POSITIVE);
    let adaptive = Adaptive { largest_step, ..Adaptive::new(tolerance, 1e-2 * tolerance * scale) };
    Settings { dense: true, most_samples: 0, ..Settings::adaptive(span, adaptive) }
}

fn radau(system: &System, x0: &[f64], span: [f64; 2]) -> Result<Run> {
    static METHOD: OnceLock<Result<Method>> = OnceLock::new();
    let method =
        METHOD.get_or_init(|| Ok(Method::new("The true solution", Scheme::RungeKutta(radau_iia(5)?))));
    Run::new(system, method.as_ref().map_err(Clone::clone)?, x0, settings(x0, span, RADAU_TOLERANCE))
}
