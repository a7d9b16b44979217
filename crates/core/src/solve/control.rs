//! Chooses each step's size from the error of the last.

use super::model::Model;
use super::{Adaptive, Controller};

const SAFETY: f64 = 0.9;
const MOST_SHRINK: f64 = 0.2;
const MOST_GROWTH: f64 = 6.0;
/// Rounding alone would fail any tighter relative tolerance.
const TIGHTEST_RTOL: f64 = 4.0 * f64::EPSILON;

pub(super) struct Control {
    settings: Adaptive,
    /// The error is proportional to h to this power.
    power: f64,
    /// The next step to try.
    pub h: f64,
    previous_error: f64,
    was_rejected: bool,
}

impl Control {
    /// Guesses a first step from the sizes of x, f and the change in f over a small Euler step.
    pub fn new(settings: &Adaptive, order: usize, model: &mut Model, [t, end]: [f64; 2], x: &[f64]) -> Self {
        let mut control = Self {
            settings: settings.clone(),
            power: order as f64 + 1.0,
            h: 0.0,
            previous_error: 1.0,
            was_rejected: false,
        };
        let slope = model.new_slope(t, x);
        let algebraic = model.algebraic.clone();
        let size = |values: &[f64]| control.norm(values, x, x, &algebraic);
        let (value, rate) = (size(x), size(&slope));
        let probe =
            if value.min(rate) < 1e-5 || !rate.is_finite() { 1e-6 } else { 0.01 * value / rate }.min(end - t);
        let ahead: Vec<f64> = x.iter().zip(&slope).map(|(x, slope)| x + probe * slope).collect();
        let change: Vec<f64> = model
            .new_slope(t + probe, &ahead)
            .iter()
            .zip(&slope)
            .map(|(after, before)| after - before)
            .collect();
        let guess = (0.01 / rate.max(size(&change) / probe)).powf(1.0 / control.power);
        control.h = (100.0 * probe)
            .min(if guess > 0.0 { guess } else { probe })
            .max(1e-12 * t.abs())
            .min(settings.largest_step);
        control
    }

    /// The root mean square of `error` over the differential states, in units of the tolerance.
    pub fn norm(&self, error: &[f64], before: &[f64], after: &[f64], algebraic: &[bool]) -> f64 {
        let Adaptive { rtol, atol, .. } = &self.settings;
        let (mut sum, mut count) = (0.0, 0.0);
        for (state, absolute) in
            atol.iter().cycle().take(error.len()).enumerate().filter(|entry| !algebraic[entry.0])
        {
            let tolerance = absolute + rtol.max(TIGHTEST_RTOL) * before[state].abs().max(after[state].abs());
            sum += if error[state] == 0.0 { 0.0 } else { (error[state] / tolerance).powi(2) };
            count += 1.0;
        }
        (sum / count).sqrt()
    }

    /// Says whether a step of size `h` with this error stands, and sets the next step.
    pub fn judge(&mut self, h: f64, error: f64) -> bool {
        let accepted = error <= 1.0;
        let factor = match self.settings.controller {
            Controller::ProportionalIntegral if accepted => {
                error.powf(-0.7 / self.power) * self.previous_error.powf(0.4 / self.power)
            }
            _ => error.powf(-1.0 / self.power),
        };
        // With a high order the PI rule responds weakly, and the usual safety factor would hold the error far too low.
        let safety = if accepted && self.settings.controller == Controller::ProportionalIntegral {
            0.4_f64.powf(0.3 / self.power)
        } else {
            SAFETY
        };
        let most = if self.was_rejected { 1.0 } else { MOST_GROWTH };
        self.h = (h * (safety * factor).max(MOST_SHRINK).min(most)).min(self.settings.largest_step);
        self.was_rejected = !accepted;
        if accepted {
            self.previous_error = error.max(1e-4);
        }
        accepted
    }
}
