//! Any Runge-Kutta tableau. Stages are solved in the smallest blocks that A allows.

use std::ops::Range;

use nalgebra::DMatrix;

use super::dop853::Dop853;
use super::radau::Radau;
use super::single::Single;
use super::slopes::{Slopes, Weights};
use crate::builtin::{Renowned, renowned};
use crate::scheme::{Coefficient, Tableau};
use crate::solve::evaluator::Evaluator;
use crate::solve::fixed::FixedSteps;
use crate::solve::fused::FusedStep;
use crate::solve::implicit::{ImplicitSolver, Stages};
use crate::solve::integrator::{Integrator, Misfit, Request, Started};
use crate::solve::solver::Step;
use crate::solve::stepper::{Stepped, Stepper};
use crate::solve::tolerance::Tolerances;
use crate::solve::{Adaptive, Curve, Iteration, Precision, Stepping};
use crate::{Method, System};

/// Bounds the size of the Newton matrix.
pub(super) const MOST_COUPLED_UNKNOWNS: usize = 1200;
/// A run of fewer steps than this would not repay the writing of a [`FusedStep`].
const LONG_RUN: f64 = 2000.0;
/// A last node this near to 1 is the step's end, but for rounding.
const NODE_ROUNDING: f64 = 1e-12;

struct Block {
    stages: Range<usize>,
    /// The part of A within the block, by rows; empty for an explicit stage.
    coupling: Vec<f64>,
}

pub(in crate::solve) struct RungeKutta {
    blocks: Vec<Block>,
    /// For each stage, its entries of A that belong to earlier blocks.
    earlier: Vec<Weights>,
    nodes: Vec<f64>,
    slopes: Slopes,
    solver: ImplicitSolver,
    iteration: Iteration,
    /// Room for a block's [`Stages`].
    bases: Vec<f64>,
    times: Vec<f64>,
    scaled: Vec<f64>,
    is_fsal: bool,
    /// Whether the first stage is f(t, x), and so the same after a rejected step.
    starts_explicitly: bool,
    knows_first_slope: bool,
    /// Whether the result is read off the last stage, which loses no digits on a stiff step.
    ends_on_last_stage: bool,
    /// At index 1, damping carries the estimate over to the algebraic states.
    estimates_algebraic_states: bool,
}

impl RungeKutta {
    pub fn new(tableau: &Tableau, system: &System, iteration: Iteration) -> Self {
        let a = tableau.a();
        let (mut blocks, mut earlier) = (Vec::new(), Vec::new());
        while earlier.len() < tableau.stages() {
            let start = earlier.len();
            let mut end = start + 1;
            while let Some(later) = (end..a.len())
                .rev()
                .find(|&j| a[start..end].iter().any(|row| !row[j].is_zero()))
            {
                end = later + 1;
            }
            earlier.extend(a[start..end].iter().map(|row| Weights::of(&row[..start])));
            let mut coupling: Vec<f64> = a[start..end]
                .iter()
                .flat_map(|row| &row[start..end])
                .map(Coefficient::value)
                .collect();
            if coupling == [0.0] {
                coupling.clear();
            }
            blocks.push(Block {
                stages: start..end,
                coupling,
            });
        }
        let nodes: Vec<f64> = tableau.c().iter().map(Coefficient::value).collect();
        let slopes = Slopes::new(tableau, system.states().len());
        let starts_explicitly = blocks[0].coupling.is_empty() && nodes[0] == 0.0;
        Self {
            is_fsal: tableau.is_fsal()
                && starts_explicitly
                && (nodes[nodes.len() - 1] - 1.0).abs() < NODE_ROUNDING,
            ends_on_last_stage: tableau.is_stiffly_accurate()
                && blocks.last().is_some_and(|last| !last.coupling.is_empty()),
            bases: slopes.values.clone(),
            times: Vec::new(),
            scaled: Vec::new(),
            solver: ImplicitSolver::new(iteration, false),
            knows_first_slope: false,
            estimates_algebraic_states: false,
            blocks,
            earlier,
            nodes,
            slopes,
            iteration,
            starts_explicitly,
        }
    }

    pub fn adapted(mut self, method: &Method, adaptive: Option<&Adaptive>) -> Self {
        if let Some(adaptive) = adaptive {
            self.solver = ImplicitSolver::new(self.iteration, true);
            self.slopes.adapt(method, adaptive);
            self.is_fsal &= self.slopes.is_as_published;
            self.ends_on_last_stage &= self.slopes.is_as_published;
        }
        self
    }

    /// Those of the last step: one state's worth for each stage.
    pub fn slopes(&self) -> &[f64] {
        &self.slopes.values
    }

    fn solve_block(
        &mut self,
        block: usize,
        rhs: &mut Evaluator,
        Step { t, h, x }: Step,
    ) -> Stepped {
        let (Block { stages, coupling }, size) = (&self.blocks[block], x.len());
        let bases = &mut self.bases[..stages.len() * size];
        for (weights, base) in self.earlier[stages.clone()]
            .iter()
            .zip(bases.chunks_mut(size))
        {
            weights.combine(x, h, &self.slopes.values, base);
        }
        let (times, a) = (&mut self.times, &mut self.scaled);
        times.clear();
        times.extend(self.nodes[stages.clone()].iter().map(|c| t + c * h));
        a.clear();
        a.extend(coupling.iter().map(|a| a * h));
        let slopes = &mut self.slopes.values[stages.start * size..stages.end * size];
        self.solver.solve(
            rhs,
            &Stages {
                times,
                bases,
                a,
                start: (t, x),
            },
            slopes,
        )?;
        for ((&time, value), slope) in times
            .iter()
            .zip(self.solver.values.chunks(size))
            .zip(slopes.chunks(size))
        {
            rhs.record_stage(time, value, slope);
        }
        Ok(())
    }
}

impl Stepper for RungeKutta {
    /// The solver keeps one matrix, so this is for a tableau with one implicit block.
    fn prepare(&mut self, rhs: &mut Evaluator, Step { t, h, x }: Step) -> bool {
        let mut implicit = self
            .blocks
            .iter()
            .filter(|block| !block.coupling.is_empty());
        let (Some(block), None) = (implicit.next(), implicit.next()) else {
            return true;
        };
        let stages = Stages {
            // A constant Jacobian is the same at any time and state.
            times: &self.nodes[block.stages.clone()],
            bases: &[],
            a: &Vec::from_iter(block.coupling.iter().map(|a| a * h)),
            start: (t, x),
        };
        self.solver.prepare(rhs, &stages)
    }

    fn step(&mut self, rhs: &mut Evaluator, step: Step, next: &mut [f64]) -> Stepped {
        let (Step { t, h, x }, size) = (step, step.x.len());
        if self.knows_first_slope {
            rhs.record_stage(t, x, &self.slopes.values[..size]);
        }
        for index in usize::from(self.knows_first_slope)..self.blocks.len() {
            let block = &self.blocks[index];
            if block.coupling.is_empty() {
                let (stage, time) = (block.stages.start, t + self.nodes[block.stages.start] * h);
                self.earlier[stage].combine(x, h, &self.slopes.values, next);
                let slope = &mut self.slopes.values[stage * size..][..size];
                rhs.slope(time, next, slope);
                rhs.record_stage(time, next, slope);
            } else {
                self.solve_block(index, rhs, step)?;
            }
        }
        self.knows_first_slope = self.starts_explicitly;
        if self.ends_on_last_stage {
            next.copy_from_slice(&self.solver.values[self.solver.values.len() - size..]);
        } else {
            self.slopes
                .advancing
                .combine(x, h, &self.slopes.values, next);
        }
        Ok(())
    }

    fn accept(&mut self) {
        self.knows_first_slope = self.is_fsal;
        if self.is_fsal {
            let values = &mut self.slopes.values;
            let last = values.len() - values.len() / self.nodes.len();
            values.copy_within(last.., 0);
        }
    }

    fn restart(&mut self) {
        self.knows_first_slope = false;
    }

    fn estimate_order(&self) -> Option<usize> {
        self.slopes.estimate_order()
    }

    fn estimates_algebraic_states(&self) -> bool {
        self.estimates_algebraic_states
    }

    fn estimate(&mut self, rhs: &mut Evaluator, step: Step, error: &mut [f64]) {
        self.slopes.estimate(step.h, error);
        self.solver.damp(&rhs.algebraic, error);
    }

    fn interpolate(&mut self, _: &mut Evaluator, step: Step, next: &[f64], curve: &mut Curve) {
        self.slopes.interpolate(step, next, curve);
    }
}

impl Integrator for &Tableau {
    fn start(&self, request: &Request) -> Started {
        let Request {
            method,
            system,
            settings,
        } = request;
        if !self.is_lower_triangular()
            && self.stages() * system.states().len() > MOST_COUPLED_UNKNOWNS
        {
            return Err(Misfit(
                "couples all its stages, and stages × states is above the limit of 1200",
            ));
        }
        if settings.precision != Precision::Double {
            return request.one_step(Single::new(self, settings.precision));
        }
        // Its own solver is for the method as published.
        let renowned = renowned(self).filter(|_| {
            request
                .adaptive()
                .is_none_or(|own| own.extrapolate != Some(false))
        });
        if let (Some(Renowned::Radau5), Some(adaptive)) = (renowned, request.adaptive())
            && settings.iteration != Iteration::FixedPoint
            && request.index() <= 1
        {
            return Ok(Box::new(Radau::new(self, system, adaptive)));
        }
        let mut stepper =
            RungeKutta::new(self, system, settings.iteration).adapted(method, request.adaptive());
        stepper.estimates_algebraic_states = self.is_lower_triangular() && request.index() == 1;
        let is_plain = self.is_explicit()
            && !(self.is_fsal() || settings.dense || settings.project || system.has_events());
        match settings.stepping {
            Stepping::Fixed(h)
                if is_plain && settings.span[1] - settings.span[0] > LONG_RUN * h =>
            {
                let fused =
                    FusedStep::new(self, &system.0.slopes.values, system.is_autonomous(), h);
                Ok(Box::new(FixedSteps::new(
                    Box::new(stepper),
                    fused,
                    settings.span[0],
                    h,
                )))
            }
            _ if renowned == Some(Renowned::Dop853) => {
                let tolerances = request.adaptive().map(|own| Tolerances::of(own, system));
                request.one_step(Dop853::new(stepper, tolerances, system.states().len()))
            }
            _ => request.one_step(stepper),
        }
    }

    /// The new value must be a stage at which the constraints hold. An explicit first stage brings
    /// the last step's error into the next, so only index 1 is safe then, and only if it is damped.
    fn highest_index(&self, request: &Request) -> usize {
        let is_regular_from = |first: usize| {
            let size = self.stages() - first;
            let entry = |i: usize, j: usize| self.a()[first + i][first + j].value();
            size > 0 && DMatrix::from_fn(size, size, entry).lu().is_invertible()
        };
        if self.is_stiffly_accurate() && is_regular_from(0) {
            usize::MAX
        } else {
            usize::from(self.is_fsal() && is_regular_from(1) && request.method.analysis().l_stable)
        }
    }

    fn runs_in_single_precision(&self) -> bool {
        self.is_explicit()
    }
}
