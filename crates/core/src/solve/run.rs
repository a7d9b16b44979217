//! The loop round the steps. A run can stop after any of them and go on later.

use super::evaluator::{Evaluator, Trace};
use super::events::{Events, Firing};
use super::integrator::{Misfit, Request};
use super::projection::Projection;
use super::solution::LONGEST_LOG;
use super::solver::{Decision, Solver, Start, Step, Tried};
use super::{Attempt, Curve, Outcome, Settings, Solution, Stepping, steppers};
use crate::{Error, Method, Result, System, limits};

/// The most coefficients that dense output stores: 32 MB.
const MOST_DENSE_VALUES: usize = 1 << 22;
/// Roughly the operations of the loop round one step, and of one event.
const STEP_EFFORT: f64 = 30.0;
const EVENT_EFFORT: f64 = 5000.0;
/// The most steps between two sums of the effort.
const LONGEST_BATCH: usize = 1024;
/// Batches grow only within this first part of the effort, which bounds the overshoot.
const EARLY_PART: f64 = 16.0;

/// An `Err` ends the run, and `Done` is one of them.
type Continued<T = ()> = std::result::Result<T, Outcome>;

/// An integration in progress.
pub struct Run {
    rhs: Evaluator,
    solver: Box<dyn Solver>,
    settings: Settings,
    events: Option<Events>,
    projection: Option<Projection>,
    t: f64,
    x: Vec<f64>,
    next: Vec<f64>,
    last_step: Curve,
    solution: Solution,
}

impl Run {
    /// Fails on bad input, and if the method does not fit the system or the settings.
    pub fn new(system: &System, method: &Method, x0: &[f64], settings: Settings) -> Result<Self> {
        Self::if_fit(system, method, x0, settings)?
            .map_err(|Misfit(reason)| Error::new(format!("{} {reason}", method.name())))
    }

    /// The same, with the two kinds of failure apart.
    #[doc(hidden)]
    pub fn if_fit(
        system: &System,
        method: &Method,
        x0: &[f64],
        settings: Settings,
    ) -> Result<std::result::Result<Self, Misfit>> {
        settings.check(system, x0)?;
        let solver = Request {
            method,
            system,
            settings: &settings,
        }
        .start(&*steppers::integrator(method.scheme()));
        Ok(solver.map(|solver| Self::with_solver(system, solver, x0, settings)))
    }

    pub(super) fn with_solver(
        system: &System,
        solver: Box<dyn Solver>,
        x0: &[f64],
        settings: Settings,
    ) -> Self {
        let [t, end] = settings.span;
        let expected = match settings.stepping {
            Stepping::Fixed(h) => ((end - t) / h) as usize + 1,
            Stepping::Adaptive(_) => 0,
        };
        let mut solution = Solution::new(t, x0, settings.most_samples, expected);
        solution.dense = settings.dense.then(|| Curve::new(x0.len()));
        solution.outcome = (t == end).then_some(Outcome::Done);
        solution.step_share = solver.step_share();
        Self {
            rhs: Evaluator::new(system),
            events: Events::of(system),
            projection: settings.project.then(|| Projection::new(system, t, x0)),
            x: x0.to_vec(),
            next: x0.to_vec(),
            last_step: Curve::new(x0.len()),
            solver,
            settings,
            t,
            solution,
        }
    }

    /// What has been computed so far.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The time and state reached.
    pub fn now(&self) -> (f64, &[f64]) {
        (self.t, &self.x)
    }

    /// The share of the span that is behind it; 1 once it has ended for any reason.
    pub fn progress(&self) -> f64 {
        let [start, end] = self.settings.span;
        if self.solution.outcome.is_some() {
            1.0
        } else {
            (self.t - start) / (end - start)
        }
    }

    /// Roughly the arithmetic done so far, in operations.
    #[doc(hidden)]
    pub fn effort(&self) -> f64 {
        self.rhs.effort() + STEP_EFFORT * (self.rhs.work.steps + self.rhs.work.rejected) as f64
    }

    /// Goes on for about `effort` operations, and at least one attempt. Says whether the run has
    /// ended.
    pub fn advance(&mut self, effort: f64) -> bool {
        let (start, mut batch) = (self.effort(), 1);
        let pauses = self.settings.pauses_within_steps && self.rhs.system.has_constant_jacobian();
        while self.solution.outcome.is_none() {
            for _ in self.take_many(batch)..batch {
                if pauses && !self.prepare() {
                    break;
                }
                if let Err(outcome) = self.attempt() {
                    self.solution.outcome = Some(outcome);
                    break;
                }
            }
            let spent = self.effort() - start;
            if spent >= effort {
                break;
            }
            // Adding up the effort costs as much as a cheap step, so it is done ever less often.
            if spent < effort / EARLY_PART {
                batch = (2 * batch).min(LONGEST_BATCH);
            }
        }
        self.solution.work = self.rhs.work;
        self.solution.outcome.is_some()
    }

    /// Goes on to the end.
    pub fn finish(mut self) -> Solution {
        self.advance(f64::INFINITY);
        self.solution
    }

    /// Takes one step, and tells how it was built. The step may have failed: see the outcome.
    #[doc(hidden)]
    pub fn traced_step(&mut self) -> Trace {
        let steps = self.rhs.work.steps;
        while self.solution.outcome.is_none() && self.rhs.work.steps == steps {
            self.rhs.trace = Some(Trace::default());
            self.advance(0.0);
        }
        self.rhs.trace.take().unwrap_or_default()
    }

    fn take_many(&mut self, count: usize) -> usize {
        let steps = self.solver.take_many(
            &mut self.rhs,
            count,
            self.settings.span[1],
            &mut self.solution,
        );
        if steps > 0 {
            let (t, x) = self.solution.last();
            self.t = t;
            self.x.copy_from_slice(x);
        }
        steps
    }

    fn prepare(&mut self) -> bool {
        let start = Start {
            t: self.t,
            x: &self.x,
            end: self.settings.span[1],
        };
        self.solver.prepare(&mut self.rhs, start)
    }

    #[inline]
    fn attempt(&mut self) -> Continued {
        if self.rhs.work.steps + self.rhs.work.rejected >= limits::STEPS {
            return Err(Outcome::StepLimit);
        }
        self.rhs.has_left_domain = false;
        let jacobians = self.rhs.work.jacobians;
        let start = Start {
            t: self.t,
            x: &self.x,
            end: self.settings.span[1],
        };
        let Tried {
            h,
            mut reached,
            decision,
        } = self.solver.attempt(&mut self.rhs, start, &mut self.next)?;
        let accepted = decision == Decision::Accepted;
        if matches!(self.settings.stepping, Stepping::Adaptive(_))
            && self.solution.attempts.len() < LONGEST_LOG
        {
            self.solution.attempts.push(Attempt {
                t: self.t,
                h,
                accepted,
                formula: self.solver.formula(),
                has_new_jacobian: self.rhs.work.jacobians > jacobians,
            });
        }
        if !accepted {
            self.rhs.work.rejected += 1;
            return if let Decision::Stalled(outcome) = decision {
                Err(outcome)
            } else {
                Ok(())
            };
        }
        self.rhs.work.steps += 1;
        if self.events.is_some() || self.settings.dense || self.projection.is_some() {
            reached = self.complete_step(h, reached)?;
        } else {
            self.solver.accept();
        }
        self.t = reached;
        std::mem::swap(&mut self.x, &mut self.next);
        self.solution.push(self.t, &self.x);
        if self.t >= self.settings.span[1] {
            Err(Outcome::Done)
        } else {
            Ok(())
        }
    }

    /// Projects the step, keeps its dense output and handles an event in it. Returns the time
    /// reached.
    fn complete_step(&mut self, h: f64, reached: f64) -> Continued<f64> {
        if let Some(projection) = &mut self.projection {
            projection.apply(reached, &mut self.next);
            self.rhs.side_effort += Projection::EFFORT;
        }
        if self.settings.dense || (self.events.is_some() && self.settings.locate_events) {
            self.last_step.clear();
            let step = Step {
                t: self.t,
                h,
                x: &self.x,
            };
            self.solver
                .interpolate(&mut self.rhs, step, &self.next, &mut self.last_step);
        }
        self.solver.accept();
        if self.projection.is_some() {
            self.solver.nudge();
        }
        let firing = self.find_event(reached);
        let reached = firing.as_ref().map_or(reached, |firing| firing.t);
        if let Some(dense) = &mut self.solution.dense {
            if dense.stored_values() > MOST_DENSE_VALUES {
                return Err(Outcome::StepLimit);
            }
            dense.append(&self.last_step, reached);
        }
        if let Some(firing) = firing {
            self.reset(&firing)?;
        }
        Ok(reached)
    }

    /// The first event in the step that ends at `reached`. The step is cut short at one that is
    /// located.
    fn find_event(&mut self, reached: f64) -> Option<Firing> {
        let events = self.events.as_mut()?;
        if !self.settings.locate_events {
            return events.at_step_end((self.t, &self.x), (reached, &self.next));
        }
        let mut firing = events.locate(&self.last_step, self.t, self.x.len())?;
        firing.t = firing.t.min(reached);
        self.last_step.at(firing.t, &mut self.next);
        Some(firing)
    }

    fn reset(&mut self, firing: &Firing) -> Continued {
        let t = firing.t;
        self.solution.push(t, &self.next);
        if self.solution.events.len() < LONGEST_LOG {
            self.solution.events.push(t);
        }
        if let Some(events) = &mut self.events {
            if events.pile_up(firing, self.settings.span[1] - self.settings.span[0]) {
                return Err(Outcome::EventsPiledUp);
            }
            events.apply(firing, &mut self.next);
        }
        self.solver
            .restart(self.settings.locate_events.then_some(t));
        self.rhs.side_effort += EVENT_EFFORT;
        if let Some(projection) = &mut self.projection {
            projection.hold_at(t, &self.next);
        }
        if self.next.iter().any(|value| value.is_nan()) {
            return Err(Outcome::Undefined);
        }
        self.rhs.check_finite(self.t, &self.x, &self.next)
    }
}
