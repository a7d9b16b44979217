//! The true solution, computed a little at a time and then sampled for drawing.

use stability_core::Result;
use stability_core::solve::{Outcome, Reference};
use stability_core::sort;

use super::Track;
use crate::problem::Model;

const FEWEST_SAMPLES: usize = 300;
const MOST_SAMPLES: usize = 8000;
/// Looking up a state of a large problem is slow, so fewer are taken.
pub const LARGE: usize = 24;

pub struct Truth {
    /// `None` for a map, which is its own truth.
    pub reference: Option<Reference>,
    /// Empty until the solution has ended.
    pub track: Track,
    is_finished: bool,
    span: f64,
    size: usize,
    /// The fastest oscillation and the fastest rate at the start.
    rates: (f64, f64),
}

impl Truth {
    pub fn new(model: &Model, x0: &[f64], span: f64) -> Result<Self> {
        let reference = (!model.choice.preset.is_map())
            .then(|| Reference::new(&model.system, x0, [0.0, span]))
            .transpose()?;
        let eigenvalues = if model.size() <= LARGE { model.eigenvalues_at(0.0, x0) } else { Vec::new() };
        let rates = eigenvalues
            .iter()
            .fold((0.0, 0.0), |(turn, rate): (f64, f64), value| (turn.max(value.im), rate.max(value.norm())));
        Ok(Self {
            is_finished: reference.is_none(),
            reference,
            track: Track::default(),
            span,
            size: model.size(),
            rates,
        })
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    pub fn progress(&self) -> f64 {
        self.reference
            .as_ref()
            .filter(|_| !self.is_finished)
            .map_or(1.0, |reference| reference.end() / self.span)
    }

    /// Why and when it stops short of the span, if it does.
    pub fn early_end(&self) -> Option<(Outcome, f64)> {
        let reference = self.reference.as_ref().filter(|_| self.is_finished)?;
        Some((reference.outcome().unwrap_or(Outcome::StepLimit), reference.end()))
            .filter(|end| end.0 != Outcome::Done)
    }

    pub fn advance(&mut self, effort: f64) {
        if self.reference.as_mut().is_some_and(|reference| reference.advance(effort)) {
            self.stop();
        }
    }

    /// Makes do with what is known so far.
    pub fn stop(&mut self) {
        let Some(reference) = self.reference.as_ref().filter(|_| !self.is_finished) else { return };
        let mut x = vec![0.0; self.size];
        for t in self.sample_times(reference) {
            if reference.at(t, &mut x) {
                self.track.push(t, &x);
            }
        }
        self.is_finished = true;
    }

    fn sample_times(&self, reference: &Reference) -> Vec<f64> {
        let (end, (turn, rate)) = (reference.end(), self.rates);
        let (fewest, most) = if self.size > LARGE { (120, 200) } else { (FEWEST_SAMPLES, MOST_SAMPLES) };
        let even = ((8.0 * turn * end) as usize).clamp(fewest, most);
        let mut times: Vec<f64> =
            (0..=even).map(|index| (end * index as f64 / even as f64).min(end)).collect();
        // A stiff transient is over within the first of those.
        times.extend(
            (1..80)
                .map(|index| 0.05 / rate * 1.3f64.powi(index))
                .take_while(|&t| t < 4.0 * end / even as f64),
        );
        let knots = reference.knots();
        let (stride, parts) = (knots.len().div_ceil(most).max(1), (most / knots.len().max(1)).clamp(1, 4));
        for pair in
            knots.windows(2).step_by(stride).filter(|pair| pair[1] - pair[0] < 4.0 * end / even as f64)
        {
            times.extend((0..parts).map(|part| pair[0] + (pair[1] - pair[0]) * part as f64 / parts as f64));
        }
        times.extend(reference.events().iter().take(most).flat_map(|&t| [t * (1.0 - 1e-12), t]));
        sort::by(&mut times, f64::total_cmp);
        times
    }
}
