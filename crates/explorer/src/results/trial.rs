//! One method's run on the scene's problem.

use stability_core::solve::{Outcome, Reference, Run, Settings, Solution};

use super::{Rule, Track, truth::LARGE};
use crate::problem::Model;

/// Enough for two points in every pixel of a wide plot.
const SAMPLES: usize = 6000;
const SAMPLES_IF_LARGE: usize = 400;

pub struct Trial {
    pub settings: Settings,
    /// The run, or why the method does not fit.
    run: Result<Run, String>,
    pub track: Track,
    /// The distance from the true solution at each sample that it covers.
    pub errors: Vec<f64>,
    /// The largest of those over the largest true state.
    pub relative_error: Option<f64>,
    pub is_cancelled: bool,
    is_compared: bool,
}

impl Trial {
    pub fn new(rule: &Rule, model: &Model, x0: &[f64], settings: Settings) -> Self {
        let mut capped = settings.clone();
        capped.most_samples = if model.size() > LARGE { SAMPLES_IF_LARGE } else { SAMPLES };
        let run = rule.start(&model.system, x0, capped).map_err(|error| error.message().to_string());
        let track = run.as_ref().map_or(Track::default(), |run| Track::of(run.solution()));
        Self {
            is_compared: run.is_err(),
            settings,
            run,
            track,
            errors: Vec::new(),
            relative_error: None,
            is_cancelled: false,
        }
    }

    pub fn solution(&self) -> Option<&Solution> {
        self.run.as_ref().ok().map(Run::solution)
    }

    pub fn misfit(&self) -> Option<&str> {
        self.run.as_ref().err().map(String::as_str)
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.solution()?.outcome
    }

    pub fn is_running(&self) -> bool {
        self.run.is_ok() && self.outcome().is_none() && !self.is_cancelled
    }

    pub fn is_finished(&self) -> bool {
        self.is_compared
    }

    pub fn progress(&self) -> f64 {
        self.run.as_ref().ok().filter(|_| self.is_running()).map_or(1.0, Run::progress)
    }

    pub fn advance(&mut self, effort: f64) {
        if let Ok(run) = &mut self.run {
            run.advance(effort);
            self.track = Track::of(run.solution());
        }
    }

    /// Measures the next few samples against the truth, once both have ended.
    pub fn compare(&mut self, reference: Option<&Reference>, truth: &Track, effort: f64) {
        let mut exact = self.track.state(0).to_vec();
        let batch = (effort / (8.0 * (exact.len() as f64).powi(2) + 60.0)) as usize + 1;
        let (times, from) = (self.track.times(), self.errors.len());
        for (index, (t, x)) in self.track.samples().enumerate().skip(from).take(batch) {
            if !reference.is_some_and(|reference| reference.at(t, &mut exact)) {
                break;
            }
            // Within rounding of an event, one side has been reset and the other has not.
            let is_at_event = times.get(index + 1) == Some(&t) || (index > 0 && times[index - 1] == t);
            let distance = norm(x.iter().zip(&exact).map(|(a, b)| a - b));
            self.errors.push(if is_at_event { self.errors.last().copied().unwrap_or(0.0) } else { distance });
        }
        self.is_compared = self.errors.len() < from + batch;
        if self.is_compared && self.errors.len() > 1 {
            let size = truth.samples().map(|(_, x)| norm(x.iter().copied())).fold(0.0, f64::max);
            self.relative_error =
                (size > 0.0).then(|| self.errors.iter().copied().fold(0.0, f64::max) / size);
        }
    }
}

/// Squares are quick, and only the rare huge state needs the care of `hypot`.
fn norm(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let quick = values.clone().map(|value| value * value).sum::<f64>().sqrt();
    if quick.is_finite() { quick } else { values.fold(0.0, f64::hypot) }
}
