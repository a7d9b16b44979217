//! The true solution, to compare runs with.

use std::sync::OnceLock;

use super::control::Controlled;
use super::doubling::Doubling;
use super::evaluator::{Evaluator, distance, largest, norm};
use super::guarded::Guarded;
use super::stepper::Stepper;
use super::steppers::{RungeKutta, Taylor};
use super::{Adaptive, Curve, Ending, Iteration, Outcome, Run, Settings};
use crate::builtin::generate::radau_iia;
use crate::equations::Constraints;
use crate::linalg::{CHECKPOINTS, Flow, augmented, quick_eigenvalues};
use crate::scheme::{Scheme, Tableau};
use crate::{Error, Method, Result, System, pace, sort};

const SERIES_ORDER: usize = 16;
const SERIES_TOLERANCE: f64 = 2e-15;
const RADAU_STAGES: usize = 5;
const RADAU_TOLERANCE: f64 = 1e-13;
/// A jump on which the motion sticks is spread over this share of the states' size. Finer steps
/// would gain nothing.
const JUMP_WIDTH: f64 = 1e-8;
const SLIDING_TOLERANCE: f64 = 1e-10;
/// An accurate series step has |λh| near 1. One this long is held by its stability limit of about
/// 7.
const STIFF_STEP: f64 = 4.0;
const STEPS_BETWEEN_CHECKS: usize = 200;
/// No step is longer than this share of the span, so that every switch is probed often.
const LONGEST_SHARE: f64 = 1.0 / 48.0;
/// Just before a singularity every run is far off, so runs are judged over this share of the way to
/// it.
const BEFORE_BLOW_UP: f64 = 0.9;
/// A lookup in the exponential of more states than this is too slow to make by the hundred.
const QUICK_LOOKUP: usize = 24;
/// A defect that would move the solution by this share of its size is no rounding.
const OVERLOOKED: f64 = 1e-6;
/// The series runs for so many operations at a time, so that stiffness is noticed soon.
const EFFORT_BETWEEN_CHECKS: f64 = 2e5;
/// A series that fails before growing by this factor may be at fault itself, so Radau tries.
const BLOWN_UP: f64 = 1e9;
/// A sample this share of a step before its end comes before any reset there.
const BEFORE_RESET: f64 = 1e-9;
/// A defect is probed this far through a step, since the end may sit on a jump.
const LATE_IN_STEP: f64 = 0.999;
/// Only its curve is read, but so few samples cost less to keep than to thin.
const UNTHINNED: usize = 512;
/// States down to this share of the start's size keep their relative accuracy.
const ABSOLUTE_SHARE: f64 = 1e-2;

/// A solution good to about 12 digits, at any time.
///
/// A linear problem with constant coefficients uses the matrix exponential. Any other uses adaptive
/// Taylor series of order 16 or, if it is stiff, constrained or not smooth, adaptive Radau IIA of
/// order 9. Those end a step at each jump, kink and narrow pulse of the right-hand side.
pub struct Reference {
    source: Source,
    system: System,
    x0: Vec<f64>,
    span: [f64; 2],
    /// The times that no step may pass, ascending.
    stops: Vec<f64>,
    sticks_at: Option<f64>,
    summary: OnceLock<Summary>,
}

#[derive(Clone, Copy)]
struct Summary {
    ending: Ending,
    size: f64,
    peak_time: f64,
}

enum Source {
    Exponential { flow: Flow, overflows: bool },
    Series { run: Run, next_check: usize },
    Radau(Run),
}

impl Reference {
    /// With constraints, it starts from the consistent values nearest to `x0`.
    pub fn new(system: &System, x0: &[f64], span: [f64; 2]) -> Result<Self> {
        pace::finish(Self::paced(system, x0, span))
    }

    pub(crate) async fn paced(system: &System, x0: &[f64], span: [f64; 2]) -> Result<Self> {
        settings(x0, span, SERIES_TOLERANCE).check(system, x0)?;
        let (system, x0) = match Constraints::of(system)? {
            Some(constraints) => {
                let start = constraints.consistent(span[0], x0).ok_or_else(|| {
                    Error::new("No values near the initial ones meet the constraints")
                })?;
                (constraints.reduced().clone(), start)
            }
            None => (system.clone(), x0.to_vec()),
        };
        let stops = system.forcing_times(span);
        Self::starting(system, x0, span, stops).await
    }

    async fn starting(
        system: System,
        x0: Vec<f64>,
        span: [f64; 2],
        stops: Vec<f64>,
    ) -> Result<Self> {
        let is_plain = !system.has_constraints() && system.0.is_smooth;
        let source = if is_plain
            && system.has_constant_jacobian()
            && system.is_autonomous()
            && !system.has_events()
        {
            exponential(&system, &x0, span[1] - span[0]).await
        } else if is_plain {
            let series = Box::new(Taylor::new(&system, SERIES_ORDER));
            let run = guarded(&system, series, &x0, span, &stops, SERIES_TOLERANCE);
            Source::Series {
                run,
                next_check: STEPS_BETWEEN_CHECKS,
            }
        } else {
            Source::Radau(radau(&system, &x0, span, &stops, RADAU_TOLERANCE)?)
        };
        Ok(Self {
            source,
            system,
            x0,
            span,
            stops,
            sticks_at: None,
            summary: OnceLock::new(),
        })
    }

    /// The same solution, begun again with steps that end at `times` too.
    pub(crate) fn with_stops(&self, times: &[f64]) -> Result<Self> {
        let mut stops = [&self.stops, times].concat();
        sort::by(&mut stops, f64::total_cmp);
        stops.dedup();
        pace::finish(Self::starting(
            self.system.clone(),
            self.x0.clone(),
            self.span,
            stops,
        ))
    }

    /// Goes on for about `effort` operations. Says whether it has ended.
    pub fn advance(&mut self, effort: f64) -> bool {
        let (run, next_check) = match &mut self.source {
            Source::Exponential { .. } => return true,
            Source::Radau(run) => {
                return run.advance(effort) && (!self.slide() || self.advance(effort));
            }
            Source::Series { run, next_check } => (run, next_check),
        };
        let target = run.effort() + effort;
        let is_unsuited = loop {
            run.advance((target - run.effort()).min(EFFORT_BETWEEN_CHECKS));
            let solution = run.solution();
            match solution.outcome {
                Some(Outcome::Undefined | Outcome::StepTooSmall | Outcome::BlewUp)
                    if largest(run.now().1) < BLOWN_UP * scale(&self.x0) =>
                {
                    break true;
                }
                Some(_) => return true,
                None if solution.work.steps >= *next_check => {
                    *next_check += STEPS_BETWEEN_CHECKS.max(solution.work.steps / 4);
                    let (t, x) = run.now();
                    let eigenvalues =
                        quick_eigenvalues(&self.system.jacobian(t, x)).unwrap_or_default();
                    let h = solution.attempts.last().map_or(0.0, |attempt| attempt.h);
                    if eigenvalues
                        .iter()
                        .any(|lambda| lambda.norm() * h > STIFF_STEP)
                    {
                        break true;
                    }
                }
                None => {}
            }
            if run.effort() >= target {
                break false;
            }
        };
        let Some(Ok(run)) = is_unsuited.then(|| {
            radau(
                &self.system,
                &self.x0,
                self.span,
                &self.stops,
                RADAU_TOLERANCE,
            )
        }) else {
            return self.outcome().is_some();
        };
        self.source = Source::Radau(run);
        effort.is_infinite() && self.advance(effort)
    }

    /// If the run has ended stuck on a jump, begins again with that smoothed, and says so.
    fn slide(&mut self) -> bool {
        let is_stuck = |run: &&Run| Ending::of(run, &self.system, self.span) == Ending::Chatters;
        let Some(run) = self
            .run()
            .filter(|_| self.sticks_at.is_none())
            .filter(is_stuck)
        else {
            return false;
        };
        let t = run.now().0;
        let smooth = self.system.with_smooth_signs(JUMP_WIDTH * scale(&self.x0));
        let Ok(run) = smooth
            .and_then(|smooth| radau(&smooth, &self.x0, self.span, &self.stops, SLIDING_TOLERANCE))
        else {
            return false;
        };
        self.source = Source::Radau(run);
        self.sticks_at = Some(t);
        true
    }

    /// When the motion first sticks on the jump of a `sign`. From there on it is good to about 7
    /// digits.
    pub fn sticks_at(&self) -> Option<f64> {
        self.sticks_at
    }

    /// Works it out to the end.
    pub fn finished(mut self) -> Self {
        self.advance(f64::INFINITY);
        self
    }

    fn run(&self) -> Option<&Run> {
        match &self.source {
            Source::Exponential { .. } => None,
            Source::Series { run, .. } | Source::Radau(run) => Some(run),
        }
    }

    /// How it ended. `None` while it goes on.
    pub fn outcome(&self) -> Option<Outcome> {
        match &self.source {
            Source::Exponential {
                overflows: true, ..
            } => Some(Outcome::BlewUp),
            Source::Exponential { flow, .. } if flow.reach() < self.span[1] - self.span[0] => {
                Some(Outcome::StepLimit)
            }
            Source::Exponential { .. } => Some(Outcome::Done),
            Source::Series { run, .. } | Source::Radau(run) => run.solution().outcome,
        }
    }

    /// The last time at which it is known.
    pub fn end(&self) -> f64 {
        match &self.source {
            Source::Exponential { .. } if self.outcome() == Some(Outcome::Done) => self.span[1],
            Source::Exponential { flow, .. } => self.span[0] + flow.reach(),
            Source::Series { run, .. } | Source::Radau(run) => run.now().0,
        }
    }

    /// The times of its events.
    pub fn events(&self) -> &[f64] {
        self.run().map_or(&[], |run| &run.solution().events)
    }

    /// Times that crowd together where the solution changes quickly; none for the matrix
    /// exponential.
    pub fn knots(&self) -> Vec<f64> {
        self.curve()
            .map_or(Vec::new(), |curve| curve.knots().collect())
    }

    pub(super) fn curve(&self) -> Option<&Curve> {
        self.run()?.solution().dense.as_ref()
    }

    pub(crate) fn system(&self) -> &System {
        &self.system
    }

    /// The times at which its steps end for the sake of a forcing term.
    pub(crate) fn stops(&self) -> &[f64] {
        &self.stops
    }

    pub(crate) fn span(&self) -> [f64; 2] {
        self.span
    }

    /// Why it goes no further than [`end`](Self::end). While it is being computed, that is unknown.
    pub fn ending(&self) -> Ending {
        self.summary().ending
    }

    /// The largest 2-norm of its state, up to the horizon.
    pub(crate) fn size(&self) -> f64 {
        self.summary().size
    }

    /// When it has that size.
    pub(super) fn peak_time(&self) -> f64 {
        self.summary().peak_time
    }

    /// The last time at which runs can be judged by it.
    #[doc(hidden)]
    pub fn horizon(&self) -> f64 {
        self.horizon_for(self.ending())
    }

    fn horizon_for(&self, ending: Ending) -> f64 {
        match ending {
            Ending::BlowsUp => self.span[0] + BEFORE_BLOW_UP * (self.end() - self.span[0]),
            _ => self.end(),
        }
    }

    fn summary(&self) -> Summary {
        if self.outcome().is_some() {
            *self.summary.get_or_init(|| self.summarise())
        } else {
            self.summarise()
        }
    }

    fn summarise(&self) -> Summary {
        let ending = match (self.outcome(), self.run()) {
            (Some(Outcome::Done), _) => Ending::Complete,
            (_, Some(run)) => Ending::of(run, &self.system, self.span),
            (Some(Outcome::BlewUp), None) => Ending::Overflows,
            (_, None) => Ending::Unknown,
        };
        let mut summary = Summary {
            ending,
            size: 0.0,
            peak_time: self.span[0],
        };
        let mut note = |t: f64, x: &[f64]| {
            let size = norm(x[..self.x0.len()].iter().copied());
            if size > summary.size {
                summary.size = size;
                summary.peak_time = t;
            }
        };
        let mut times = vec![self.span[0]];
        if let Source::Exponential { flow, .. } = &self.source {
            for (t, x) in flow.checkpoints() {
                note(self.span[0] + t, x);
            }
            times.extend(
                flow.early_times()
                    .filter(|_| self.x0.len() <= QUICK_LOOKUP)
                    .map(|t| self.span[0] + t),
            );
        }
        let (horizon, mut knots) = (self.horizon_for(ending), self.knots());
        knots.retain(|&t| t < horizon);
        knots.push(horizon);
        for pair in knots.windows(2) {
            // The last quarter stops short of a reset.
            times.extend(
                [0.25, 0.5, 0.75, 1.0 - BEFORE_RESET]
                    .map(|share| pair[0] + share * (pair[1] - pair[0])),
            );
        }
        let mut x = self.x0.clone();
        for t in times {
            if self.at(t, &mut x) {
                note(t, &x);
            }
        }
        summary
    }

    /// Those of a run's `times` at which its steps are the finer, and this solution does not meet
    /// the equations.
    pub(crate) fn overlooked(&self, times: &[f64]) -> Vec<f64> {
        let Some(curve) = self
            .curve()
            .filter(|_| !self.system.has_constraints() && self.sticks_at.is_none())
        else {
            return Vec::new();
        };
        let (mut rhs, horizon, tolerance) = (
            Evaluator::new(&self.system),
            self.horizon(),
            OVERLOOKED * self.size(),
        );
        let [mut x, mut claimed, mut slope] = [(); 3].map(|()| self.x0.clone());
        let mut found = Vec::new();
        for pair in times.windows(2).filter(|pair| pair[1] < horizon) {
            // Off the run's own times, which may sit exactly on a jump.
            let (h, t) = (
                pair[1] - pair[0],
                pair[0] + LATE_IN_STEP * (pair[1] - pair[0]),
            );
            if curve.step_at(t) < h || !curve.at(t, &mut x) {
                continue;
            }
            curve.slope_at(t, &mut claimed);
            rhs.slope(t, &x, &mut slope);
            let defect = distance(&slope, &claimed);
            // A stiff mode turns a harmless error into a large defect, which lasts for 1/‖J‖.
            if defect * h > tolerance && defect > tolerance * rhs.derivatives(t, &x).0.norm() {
                found.push(t);
            }
        }
        found
    }

    /// Writes the state at `t` to `x`, and says whether it is known.
    pub fn at(&self, t: f64, x: &mut [f64]) -> bool {
        match &self.source {
            Source::Exponential { flow, .. } => t <= self.end() && flow.at(t - self.span[0], x),
            _ if t == self.span[0] => {
                x.copy_from_slice(&self.x0);
                true
            }
            _ => self.curve().is_some_and(|curve| curve.at(t, x)),
        }
    }
}

/// The flow over `length` or, if it overflows early, over a shorter time, so that its checkpoints
/// come near that.
async fn exponential(system: &System, x0: &[f64], mut length: f64) -> Source {
    let origin = vec![0.0; x0.len()];
    let matrix = augmented(&system.jacobian(0.0, &origin), &system.slope(0.0, &origin));
    let mut rounds_left = 8;
    loop {
        let flow = Flow::new(matrix.clone(), [x0, &[1.0]].concat(), length).await;
        let known = flow.checkpoints().len();
        if known > CHECKPOINTS / 2 || rounds_left == 0 {
            return Source::Exponential {
                flow,
                overflows: known <= CHECKPOINTS,
            };
        }
        length *= known as f64 / CHECKPOINTS as f64;
        rounds_left -= 1;
    }
}

fn scale(x0: &[f64]) -> f64 {
    Some(largest(x0))
        .filter(|&scale| scale > 0.0 && scale.is_finite())
        .unwrap_or(1.0)
}

fn adaptive(x0: &[f64], span: [f64; 2], tolerance: f64) -> Adaptive {
    let largest_step = ((span[1] - span[0]) * LONGEST_SHARE).max(f64::MIN_POSITIVE);
    Adaptive {
        largest_step,
        ..Adaptive::new(tolerance, ABSOLUTE_SHARE * tolerance * scale(x0))
    }
}

fn settings(x0: &[f64], span: [f64; 2], tolerance: f64) -> Settings {
    Settings {
        dense: true,
        most_samples: UNTHINNED,
        ..Settings::adaptive(span, adaptive(x0, span, tolerance))
    }
}

fn guarded(
    system: &System,
    inner: Box<dyn Stepper>,
    x0: &[f64],
    span: [f64; 2],
    stops: &[f64],
    tolerance: f64,
) -> Run {
    let stepper = Guarded::new(inner, system, span, scale(x0), stops.to_vec());
    let solver = Controlled::new(Box::new(stepper), &adaptive(x0, span, tolerance), system);
    Run::with_solver(system, Box::new(solver), x0, settings(x0, span, tolerance))
}

fn radau(
    system: &System,
    x0: &[f64],
    span: [f64; 2],
    stops: &[f64],
    tolerance: f64,
) -> Result<Run> {
    static METHOD: OnceLock<Result<(Tableau, Method)>> = OnceLock::new();
    let build = || {
        radau_iia(RADAU_STAGES).map(|tableau| {
            (
                tableau.clone(),
                Method::new("Radau IIA", Scheme::RungeKutta(tableau)),
            )
        })
    };
    let (tableau, method) = METHOD.get_or_init(build).as_ref().map_err(Clone::clone)?;
    let inner = RungeKutta::new(tableau, system, Iteration::Newton)
        .adapted(method, Some(&adaptive(x0, span, tolerance)));
    let doubling = Doubling::new(Box::new(inner), 2 * RADAU_STAGES - 1, false);
    Ok(guarded(
        system,
        Box::new(doubling),
        x0,
        span,
        stops,
        tolerance,
    ))
}
