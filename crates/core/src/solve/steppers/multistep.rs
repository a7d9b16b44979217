//! Any linear multistep formula, solved exactly or as the corrector of a pair.

use std::collections::VecDeque;
use std::sync::OnceLock;

use super::paced::Paced;
use super::runge_kutta::RungeKutta;
use crate::System;
use crate::builtin::generate::radau_iia;
use crate::scheme::{self, PredictorCorrector, Tableau};
use crate::solve::Iteration;
use crate::solve::evaluator::{Evaluator, add_scaled};
use crate::solve::implicit::{ImplicitSolver, Stages};
use crate::solve::integrator::{Integrator, Misfit, Request, Started};
use crate::solve::solver::Step;
use crate::solve::stepper::{Stepped, Stepper};

/// How often a start-up step may be halved to make Newton's method converge.
const MOST_HALVINGS: usize = 8;
/// A zero-stable formula of k steps has order k + 2 at most, the first barrier of Dahlquist (1956),
/// so k + 3 points interpolate as accurately as it steps.
const SPARE_POINTS: usize = 3;
/// Above so many states the starter has three stages, since its Newton matrix is dear.
const MANY_STATES: usize = 24;
/// Steps within this share of each other differ only by the rounding of t.
const SAME_SPACING: f64 = 1e-9;

/// x⁺ = Σ (on_value·x + h·on_slope·f) over the past, oldest first, + h·implicit·f⁺.
struct Formula {
    past: Vec<(f64, f64)>,
    /// The sum of the factors on values: exactly 1 in a consistent formula.
    total: f64,
    implicit: f64,
}

impl Formula {
    fn new(formula: &scheme::Multistep) -> Self {
        let (steps, lead) = (formula.steps(), &formula.alpha()[formula.steps()].precise);
        let scaled = |c: &scheme::Coefficient| (&c.precise / lead).to_f64();
        let past = formula.alpha()[..steps]
            .iter()
            .zip(formula.beta())
            .map(|(alpha, beta)| (-scaled(alpha), scaled(beta)));
        let total = -scaled(&scheme::tableau::sum(&formula.alpha()[..steps]));
        Self {
            past: past.collect(),
            total,
            implicit: scaled(&formula.beta()[steps]),
        }
    }

    /// Sums differences from the newest value, so that the factors' rounding does not act on the
    /// whole state.
    fn known_part(&self, history: &VecDeque<Point>, h: f64, sum: &mut [f64]) {
        let Some(newest) = history.back() else { return };
        sum.fill(0.0);
        for (&(on_value, on_slope), point) in self
            .past
            .iter()
            .zip(history.range(history.len() - self.past.len()..))
        {
            add_difference(sum, on_value, &point.x, &newest.x);
            add_scaled(sum, h * on_slope, &point.slope);
        }
        add_scaled(sum, self.total, &newest.x);
    }
}

/// `sum` += `factor` · (`a` − `b`).
pub(super) fn add_difference(sum: &mut [f64], factor: f64, a: &[f64], b: &[f64]) {
    for (sum, (a, b)) in sum.iter_mut().zip(a.iter().zip(b)) {
        *sum += factor * (a - b);
    }
}

#[derive(Clone, Default)]
pub(super) struct Point {
    pub t: f64,
    pub x: Vec<f64>,
    pub slope: Vec<f64>,
}

pub(super) struct Multistep {
    formula: Formula,
    predictor: Option<Formula>,
    /// Whether the slope found during a step stands for that at its end. Otherwise f is evaluated
    /// there.
    keeps_slope: bool,
    needs_past_slopes: bool,
    history: VecDeque<Point>,
    /// The spacing of `history`.
    spacing: f64,
    new_slope: Vec<f64>,
    knows_new_slope: bool,
    solver: ImplicitSolver,
    starter: RungeKutta,
}

/// Radau IIA, which is L-stable and solves constraints. Five stages give order 9, and nine give 17.
pub(super) fn starting_tableau(steps: usize, states: usize) -> Result<&'static Tableau, Misfit> {
    static TABLEAUX: [OnceLock<Option<Tableau>>; 3] = [const { OnceLock::new() }; 3];
    let choice = match steps {
        0..=6 if states > MANY_STATES => 0,
        0..=7 => 1,
        _ => 2,
    };
    TABLEAUX[choice]
        .get_or_init(|| radau_iia([3, 5, 9][choice]).ok())
        .as_ref()
        .ok_or(Misfit("has no method to start it"))
}

impl Multistep {
    pub fn new(
        formula: &scheme::Multistep,
        pair: Option<&PredictorCorrector>,
        system: &System,
        iteration: Iteration,
    ) -> Result<Self, Misfit> {
        let size = system.states().len();
        let starter = RungeKutta::new(
            starting_tableau(formula.steps(), size)?,
            system,
            Iteration::Newton,
        );
        let formula = Formula::new(formula);
        Ok(Self {
            predictor: pair.map(|pair| Formula::new(&pair.predictor)),
            keeps_slope: pair.map_or(formula.implicit != 0.0, |pair| !pair.evaluates_again),
            needs_past_slopes: pair.is_some() || formula.past.iter().any(|term| term.1 != 0.0),
            history: VecDeque::new(),
            spacing: 0.0,
            new_slope: vec![0.0; size],
            knows_new_slope: false,
            solver: ImplicitSolver::new(iteration, false),
            formula,
            starter,
        })
    }

    fn remember(&mut self, rhs: &mut Evaluator, Step { t, h, x }: Step) {
        let is_full = self.history.len() == self.formula.past.len() + SPARE_POINTS;
        let mut point = if is_full {
            self.history.pop_front().unwrap_or_default()
        } else {
            Point::default()
        };
        if self.needs_past_slopes && !std::mem::take(&mut self.knows_new_slope) {
            rhs.slope(t, x, &mut self.new_slope);
        }
        point.t = t;
        x.clone_into(&mut point.x);
        if self.needs_past_slopes {
            self.new_slope.clone_into(&mut point.slope);
        }
        self.history.push_back(point);
        if (h - self.spacing).abs() > SAME_SPACING * h {
            self.respace(h);
        }
    }

    /// Interpolates the past at the spacing `h`, so that a short last step is the formula's own
    /// too.
    fn respace(&mut self, h: f64) {
        let old = std::mem::take(&mut self.history);
        let Some(newest) = old.back() else { return };
        let steps = self.formula.past.len();
        let count = if old.len() >= steps { steps } else { 1 };
        for back in (1..count).rev() {
            let place = (old.len() - 1) as f64 - back as f64 * h / self.spacing;
            let mut point = Point {
                t: newest.t - back as f64 * h,
                ..newest.clone()
            };
            for (node, known) in old.iter().enumerate() {
                let others = (0..old.len())
                    .filter(|&other| other != node)
                    .map(|other| other as f64);
                let weight: f64 = others
                    .map(|other| (place - other) / (node as f64 - other))
                    .product();
                add_difference(&mut point.x, weight, &known.x, &newest.x);
                add_difference(&mut point.slope, weight, &known.slope, &newest.slope);
            }
            self.history.push_back(point);
        }
        self.history.push_back(newest.clone());
        self.spacing = h;
    }

    /// The number of back steps.
    pub fn steps(&self) -> usize {
        self.formula.past.len()
    }

    /// The point that the last step reached, with its slope if the formula needs that.
    pub fn point(&mut self, rhs: &mut Evaluator, t: f64, x: &[f64]) -> Point {
        if !std::mem::take(&mut self.knows_new_slope) && self.needs_past_slopes {
            rhs.slope(t, x, &mut self.new_slope);
        }
        Point {
            t,
            x: x.to_vec(),
            slope: self.new_slope.clone(),
        }
    }

    /// Steps from a past that the caller keeps, at the spacing of this step.
    pub fn step_from(
        &mut self,
        history: VecDeque<Point>,
        rhs: &mut Evaluator,
        step: Step,
        next: &mut [f64],
    ) -> Stepped {
        self.history = history;
        self.apply_formula(rhs, step, next)
    }

    fn apply_formula(
        &mut self,
        rhs: &mut Evaluator,
        Step { t, h, x }: Step,
        next: &mut [f64],
    ) -> Stepped {
        let in_use = self
            .history
            .range(self.history.len() - self.formula.past.len()..);
        for point in in_use.filter(|_| self.needs_past_slopes) {
            rhs.record_stage(point.t, &point.x, &point.slope);
        }
        if let Some(predictor) = &self.predictor {
            predictor.known_part(&self.history, h, next);
            rhs.slope(t + h, next, &mut self.new_slope);
            rhs.record_stage(t + h, next, &self.new_slope);
        }
        self.formula.known_part(&self.history, h, next);
        let implicit = h * self.formula.implicit;
        if self.predictor.is_some() {
            add_scaled(next, implicit, &self.new_slope);
        } else if implicit != 0.0 {
            self.solver.solve(
                rhs,
                &Stages {
                    times: &[t + h],
                    bases: next,
                    a: &[implicit],
                    start: (t, x),
                },
                &mut self.new_slope,
            )?;
            next.copy_from_slice(&self.solver.values);
            rhs.record_stage(t + h, next, &self.new_slope);
        }
        self.knows_new_slope = self.keeps_slope;
        Ok(())
    }

    fn solver(mut self, request: &Request) -> Started {
        let Some(adaptive) = request.adaptive() else {
            return request.fixed_only(self);
        };
        self.solver = ImplicitSolver::new(request.settings.iteration, true);
        Paced::start(self, request, adaptive)
    }

    fn start_up(
        &mut self,
        rhs: &mut Evaluator,
        step: Step,
        next: &mut [f64],
        halvings: usize,
    ) -> Stepped {
        let result = self.starter.step(rhs, step, next);
        if result.is_ok() || halvings == MOST_HALVINGS {
            return result;
        }
        let (mut middle, h) = (next.to_vec(), step.h / 2.0);
        self.start_up(rhs, Step { h, ..step }, &mut middle, halvings + 1)?;
        self.start_up(
            rhs,
            Step {
                t: step.t + h,
                h,
                x: &middle,
            },
            next,
            halvings + 1,
        )
    }
}

impl Stepper for Multistep {
    fn prepare(&mut self, rhs: &mut Evaluator, step: Step) -> bool {
        let is_starting = self.history.len() + 1 < self.formula.past.len();
        !is_starting || self.starter.prepare(rhs, step)
    }

    fn step(&mut self, rhs: &mut Evaluator, step: Step, next: &mut [f64]) -> Stepped {
        self.remember(rhs, step);
        if self.history.len() < self.formula.past.len() {
            rhs.work.starting_steps += 1;
            let trace = rhs.trace.take();
            let result = self.start_up(rhs, step, next, 0);
            rhs.trace = trace;
            return result;
        }
        self.apply_formula(rhs, step, next)
    }

    fn nudge(&mut self) {
        self.knows_new_slope = false;
    }

    fn restart(&mut self) {
        self.nudge();
        self.history.clear();
    }
}

impl Integrator for &scheme::Multistep {
    fn start(&self, request: &Request) -> Started {
        Multistep::new(self, None, request.system, request.settings.iteration)?.solver(request)
    }

    /// No slope may be explicit. Above index 1, a change of step upsets the algebraic states.
    fn highest_index(&self, request: &Request) -> usize {
        let past = &self.beta()[..self.steps()];
        match (past.iter().all(|beta| beta.is_zero()), request.adaptive()) {
            (false, _) => 0,
            (true, Some(_)) => 1,
            (true, None) => usize::MAX,
        }
    }
}

impl Integrator for &PredictorCorrector {
    fn start(&self, request: &Request) -> Started {
        let iteration = request.settings.iteration;
        Multistep::new(&self.corrector, Some(self), request.system, iteration)?.solver(request)
    }
}
