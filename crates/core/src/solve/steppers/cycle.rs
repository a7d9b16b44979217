//! Several tableaux in turn.

use super::runge_kutta::RungeKutta;
use super::{Step, Stepped, Stepper};
use crate::System;
use crate::method::Tableau;
use crate::solve::Iteration;
use crate::solve::model::Model;

/// The member whose turn it is comes first.
pub(super) struct Cycle(Vec<RungeKutta>);

impl Cycle {
    pub fn new(tableaux: &[Tableau], system: &System, iteration: Iteration) -> Self {
        Self(tableaux.iter().map(|tableau| RungeKutta::new(tableau, system, iteration)).collect())
    }
}

impl Stepper for Cycle {
    fn step(&mut self, model: &mut Model, step: Step, next: &mut [f64]) -> Stepped {
        next.copy_from_slice(step.x);
        self.0.first_mut().map_or(Ok(()), |member| {
            member.restart();
            member.step(model, step, next)
        })
    }

    fn accept(&mut self) {
        let turn = self.0.len().min(1);
        self.0.rotate_left(turn);
    }
}
