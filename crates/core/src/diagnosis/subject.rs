//! A problem with its true solution: all that the runs of several methods can share.

use std::sync::Arc;

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::conduct::Extent;
use super::perturbation::Twin;
use super::survey::Survey;
use super::{Frozen, Linearised, Sensitivity, sampling};
use crate::solve::{Ending, Reference, Track};
use crate::{Result, System, pace};

/// A problem with more states than this gets fewer samples.
pub const LARGE: usize = 24;
/// An equilibrium speaks for a run if, at this many points, each entry of the Jacobian is within
/// these multiples of its value at rest. A softer system is no threat to a step; a stiffer one is.
const PROBES: usize = 60;
const SOFTEST: f64 = 0.45;
const STIFFEST: f64 = 1.1;
/// The share by which the trace may differ, since it alone decides an oscillator's growth.
const TRACE_SLACK: f64 = 0.1;
/// An entry that is zero at rest may reach this share of the largest eigenvalue.
const NEGLIGIBLE: f64 = 0.02;
/// All is extreme where a true solution ends early, so only this share of the way is typical.
const SHORT_OF_THE_END: f64 = 0.9;
/// How often the true solution may be begun again for what a finer run has seen.
const MOST_CORRECTIONS: u32 = 3;
/// A trace that is zero at rest may differ by rounding: this share of an entry's allowance.
const TRACE_ROUNDING: f64 = 1e-9;

/// What a diagnosis rests on.
#[derive(Clone, Debug, PartialEq)]
pub enum Basis {
    /// The modes tell the whole story.
    Linear,
    /// The true solution stays near this equilibrium.
    Equilibrium(Vec<f64>),
    /// The Jacobian along the true solution, and real runs.
    Path,
}

/// A problem with its true solution, which the runs of several methods can share.
pub struct Subject {
    pub(super) linearised: Linearised,
    pub(super) x0: Vec<f64>,
    reference: Reference,
    /// Empty until the true solution has ended.
    track: Track,
    is_ready: bool,
    basis: Basis,
    /// The Jacobian, if it is constant or an equilibrium's speaks for the run.
    frozen: Option<Arc<Frozen>>,
    pub(super) extent: Extent,
    pub(super) survey: Survey,
    pub(super) twin: Option<Twin>,
    corrections: u32,
    /// The last times at which it was found to meet the equations. Runs often share theirs.
    checked_times: Vec<f64>,
}

impl Subject {
    /// A linear system's `eigenvalues` are taken as given, if they are.
    pub fn new(
        system: &System,
        x0: &[f64],
        span: [f64; 2],
        eigenvalues: Option<Vec<Complex64>>,
    ) -> Result<Self> {
        pace::finish(Self::paced(system, x0, span, eigenvalues))
    }

    /// The same, with pauses.
    #[doc(hidden)]
    pub async fn paced(
        system: &System,
        x0: &[f64],
        span: [f64; 2],
        eigenvalues: Option<Vec<Complex64>>,
    ) -> Result<Self> {
        let reference = Reference::paced(system, x0, span).await?;
        let linearised = Linearised::new(system)?;
        pace::breathe().await;
        let frozen = system.has_constant_jacobian().then(|| match eigenvalues {
            Some(eigenvalues) => Frozen {
                t: span[0],
                jacobian: linearised.jacobian(span[0], x0),
                eigenvalues,
                splitting: None,
            },
            None => linearised.freeze(span[0], x0),
        });
        let has_modes = frozen
            .as_ref()
            .is_some_and(|frozen| !frozen.eigenvalues.is_empty() && frozen.can_judge_pairs());
        Ok(Self {
            basis: if has_modes && !system.has_events() {
                Basis::Linear
            } else {
                Basis::Path
            },
            frozen: frozen.map(Arc::new),
            linearised,
            x0: x0.to_vec(),
            reference,
            track: Track::default(),
            is_ready: false,
            extent: Extent::default(),
            survey: Survey::default(),
            twin: None,
            corrections: 0,
            checked_times: Vec::new(),
        })
    }

    /// The problem's equations.
    pub fn system(&self) -> &System {
        self.linearised.system()
    }

    /// The true solution.
    pub fn reference(&self) -> &Reference {
        &self.reference
    }

    /// Samples of the true solution. Empty until it has ended.
    pub fn track(&self) -> &Track {
        &self.track
    }

    /// Whether the true solution has ended.
    pub fn is_ready(&self) -> bool {
        self.is_ready
    }

    /// Of a nonlinear problem, this is known once it is ready.
    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The Jacobian, if it is constant or an equilibrium's speaks for the run.
    pub fn frozen(&self) -> Option<&Arc<Frozen>> {
        self.frozen.as_ref()
    }

    /// The end of the span or, if the true solution ends early, a time safely before that.
    pub fn regular_end(&self) -> f64 {
        let (start, horizon) = (self.reference.span()[0], self.reference.horizon());
        if self.reference.ending() == Ending::Complete {
            horizon
        } else {
            start + SHORT_OF_THE_END * (horizon - start)
        }
    }

    /// How often a finer run has shown the true solution to be wrong.
    pub fn corrections(&self) -> u32 {
        self.corrections
    }

    /// Known only once a run has parted from the true solution for no other reason.
    pub fn sensitivity(&self) -> Option<Sensitivity> {
        self.twin.as_ref()?.sensitivity()
    }

    /// Computes the true solution for about `effort` operations. Says whether it is ready.
    pub fn advance(&mut self, effort: f64) -> bool {
        if self.is_ready || !self.reference.advance(effort) {
            return self.is_ready;
        }
        self.sample();
        let (start, horizon) = (self.reference.span()[0], self.reference.horizon());
        self.extent = Extent::of(self.system(), &mut self.track.samples(), [start, horizon]);
        if let Some((x, frozen)) = self.nearby_equilibrium() {
            self.basis = Basis::Equilibrium(x);
            self.frozen = Some(Arc::new(frozen));
        }
        if let Some(frozen) = &self.frozen {
            self.survey = Survey::constant(frozen, start, horizon);
        }
        self.is_ready = true;
        true
    }

    /// Fills the track with as much as is known so far.
    pub fn sample(&mut self) {
        let is_small = self.x0.len() <= LARGE;
        let start = is_small.then(|| self.linearised.sketch(self.reference.span()[0], &self.x0));
        self.track = sampling::sample(&self.reference, start.as_ref());
    }

    fn nearby_equilibrium(&self) -> Option<(Vec<f64>, Frozen)> {
        let system = self.system();
        let is_plain = system.0.is_smooth
            && system.is_autonomous()
            && !system.has_events()
            && !system.has_constraints();
        if !is_plain || self.frozen.is_some() || self.x0.len() > LARGE {
            return None;
        }
        let x = system.equilibrium_near(self.extent.centre())?;
        let at_rest = self.linearised.freeze(self.reference.span()[0], &x);
        let slack = NEGLIGIBLE * at_rest.radius();
        let mut probes = self
            .track
            .samples()
            .step_by(self.track.len().div_ceil(PROBES).max(1));
        let stays_near = slack > 0.0
            && at_rest.can_judge_pairs()
            && probes.all(|(t, x)| is_near(&system.jacobian(t, x), &at_rest.jacobian, slack));
        stays_near.then_some((x, at_rest))
    }

    /// Follows the Jacobian along the true solution for about `effort` operations. Says whether
    /// that has ended.
    pub(super) fn advance_survey(&mut self, effort: f64) -> bool {
        if !self.survey.is_finished {
            self.survey.advance(
                &self.linearised,
                &self.track,
                self.reference.horizon(),
                effort,
            );
        }
        self.survey.is_finished
    }

    /// Measures how the system amplifies a small change, for about `effort` operations.
    pub(super) fn advance_twin(&mut self, effort: f64) -> Option<Sensitivity> {
        let twin = self
            .twin
            .get_or_insert_with(|| Twin::new(&self.reference, &self.track));
        twin.advance(&self.reference, &self.track, effort);
        twin.sensitivity()
    }

    /// Begins the true solution again if it does not meet the equations at some of a run's `times`,
    /// and says so.
    pub(super) fn correct(&mut self, times: &[f64]) -> bool {
        if self.corrections == MOST_CORRECTIONS || self.checked_times == times {
            return false;
        }
        let missed = self.reference.overlooked(times);
        if missed.is_empty() {
            times.clone_into(&mut self.checked_times);
            return false;
        }
        let Ok(reference) = self.reference.with_stops(&missed) else {
            return false;
        };
        self.checked_times.clear();
        if matches!(self.basis, Basis::Equilibrium(_)) {
            self.basis = Basis::Path;
            self.frozen = None;
        }
        self.reference = reference;
        self.track = Track::default();
        self.survey = Survey::default();
        self.twin = None;
        self.is_ready = false;
        self.corrections += 1;
        true
    }

    /// Whether a run with these `times` shows a fault in the true solution that could not be
    /// corrected.
    pub(super) fn is_contradicted(&self, times: &[f64]) -> bool {
        self.corrections == MOST_CORRECTIONS && !self.reference.overlooked(times).is_empty()
    }
}

fn is_near(jacobian: &DMatrix<f64>, at_rest: &DMatrix<f64>, slack: f64) -> bool {
    let entry_is_near = |(&entry, &resting): (&f64, &f64)| {
        if resting == 0.0 {
            entry.abs() <= slack
        } else {
            (SOFTEST..=STIFFEST).contains(&(entry / resting))
        }
    };
    let trace = |matrix: &DMatrix<f64>| (0..matrix.nrows()).map(|i| matrix[(i, i)]).sum::<f64>();
    jacobian.iter().zip(at_rest.iter()).all(entry_is_near)
        && (trace(jacobian) - trace(at_rest)).abs()
            <= TRACE_SLACK * trace(at_rest).abs() + TRACE_ROUNDING * slack
}
