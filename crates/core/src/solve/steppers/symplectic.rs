//! Kick-and-drift steps for second-order problems.

use nalgebra::DMatrix;

use super::{Step, Stepped, Stepper};
use crate::method;
use crate::solve::Outcome;
use crate::solve::model::{Model, largest};

pub(super) struct Symplectic {
    kind: method::Symplectic,
    positions: Vec<usize>,
    velocities: Vec<usize>,
    /// Each position's slope is `rate`·velocity + `offset`.
    drifts: Vec<(f64, f64)>,
    is_damped: bool,
    slope: Vec<f64>,
    /// Whether `slope` holds the acceleration at the start of the next step.
    knows_acceleration: bool,
}

impl Symplectic {
    pub fn new(kind: method::Symplectic, system: &crate::System, pairs: &[(usize, usize)]) -> Self {
        let (positions, velocities): (Vec<usize>, Vec<usize>) = pairs.iter().copied().unzip();
        let origin = vec![0.0; 2 * pairs.len()];
        let (jacobian, slope) = (system.jacobian(0.0, &origin), system.slope(0.0, &origin));
        Self {
            kind,
            drifts: pairs
                .iter()
                .map(|&(position, velocity)| (jacobian[(position, velocity)], slope[position]))
                .collect(),
            is_damped: system.depends_on(&velocities, &velocities),
            positions,
            velocities,
            slope,
            knows_acceleration: false,
        }
    }

    fn kick(&mut self, model: &mut Model, t: f64, h: f64, x: &mut [f64]) {
        if !std::mem::take(&mut self.knows_acceleration) {
            model.slope(t, x, &mut self.slope);
        }
        model.record_stage(t, x, &self.slope);
        self.velocities.iter().for_each(|&velocity| x[velocity] += h * self.slope[velocity]);
    }

    /// Solves u = v + h·a(t, x, u) by Newton's method.
    fn implicit_kick(&mut self, model: &mut Model, t: f64, h: f64, x: &mut [f64]) -> Stepped {
        let (own, start) = (&self.velocities, x.to_vec());
        for _ in 0..50 {
            model.slope(t, x, &mut self.slope);
            let jacobian = model.derivatives(t, x).0;
            let matrix = DMatrix::from_fn(own.len(), own.len(), |i, j| {
                f64::from(i == j) - h * jacobian[(own[i], own[j])]
            });
            let residual =
                DMatrix::from_fn(own.len(), 1, |i, _| start[own[i]] + h * self.slope[own[i]] - x[own[i]]);
            model.work.iterations += 1;
            let change = model.factorise(matrix).solve(&residual).ok_or(Outcome::BlewUp)?;
            own.iter().zip(change.iter()).for_each(|(&velocity, change)| x[velocity] += change);
            if model.system.has_constant_jacobian() || largest(change.as_slice()) <= 1e-11 * largest(x) {
                model.record_stage(t, x, &self.slope);
                return Ok(());
            }
        }
        Err(Outcome::NoConvergence)
    }

    fn drift(&self, h: f64, x: &mut [f64]) {
        for ((&position, &velocity), (rate, offset)) in
            self.positions.iter().zip(&self.velocities).zip(&self.drifts)
        {
            x[position] += h * (rate * x[velocity] + offset);
        }
    }
}

impl Stepper for Symplectic {
    fn step(&mut self, model: &mut Model, Step { t, h, x }: Step, next: &mut [f64]) -> Stepped {
        next.copy_from_slice(x);
        match (self.kind, self.is_damped) {
            (method::Symplectic::Euler, _) => self.kick(model, t, h, next),
            (method::Symplectic::Verlet, false) => self.kick(model, t, h / 2.0, next),
            (method::Symplectic::Verlet, true) => self.implicit_kick(model, t, h / 2.0, next)?,
        }
        self.drift(h, next);
        if self.kind == method::Symplectic::Verlet {
            self.kick(model, t + h, h / 2.0, next);
        }
        Ok(())
    }

    fn accept(&mut self) {
        self.knows_acceleration = self.kind == method::Symplectic::Verlet && !self.is_damped;
    }

    fn restart(&mut self) {
        self.knows_acceleration = false;
    }
}
