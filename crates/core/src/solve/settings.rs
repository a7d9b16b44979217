//! What a run is asked to do.

use crate::error::count;
use crate::{Error, Result, System, limits};

/// A message lists so many states, to stay short.
const NAMES_SHOWN: usize = 8;

/// What a run is asked to do. Begin with [`Settings::fixed`] or [`Settings::adaptive`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The first time and the last, which must be finite and run forward.
    pub span: [f64; 2],
    /// How the steps are chosen.
    pub stepping: Stepping,
    /// How implicit equations are solved.
    pub iteration: Iteration,
    /// The arithmetic of a step.
    pub precision: Precision,
    /// Whether each step ends with a projection onto the problem's invariants, or else its energy.
    pub project: bool,
    /// Whether events are located within their step. If not, a reset comes at the step's end.
    pub locate_events: bool,
    /// Whether to keep the solution between the steps too.
    pub dense: bool,
    /// A longer run is thinned, keeping the highs and lows of its first state.
    pub most_samples: usize,
    /// Whether a run may stop while it factorises a large matrix, and so before any attempt.
    pub(crate) pauses_within_steps: bool,
}

/// How the steps of a run are chosen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stepping {
    /// Steps of this size, the last one shortened to end on the span.
    Fixed(f64),
    /// Steps that keep an estimate of the local error within a tolerance.
    Adaptive(Adaptive),
}

/// A step passes if the root mean square of errorᵢ/(atolᵢ + rtol·|xᵢ|) is at most 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Adaptive {
    /// The relative tolerance. One below four times `f64::EPSILON` is raised to that.
    pub rtol: f64,
    /// One tolerance for all states, or one for each.
    pub atol: Vec<f64>,
    /// No step is longer than this, which may be infinite.
    pub largest_step: f64,
    /// The rule for the next step.
    pub controller: Controller,
    /// Whether to advance with the higher or the lower order. `None` is the method as published.
    pub extrapolate: Option<bool>,
}

/// The rule that gives the next step size from the error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Controller {
    /// h·(tol/error)^(1/(p+1)).
    Elementary,
    /// Weighs the previous error too, which calms the step size where stability limits it.
    #[default]
    ProportionalIntegral,
}

/// How an implicit step's equations are solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Iteration {
    /// With a fresh Jacobian at every pass.
    #[default]
    Newton,
    /// With the Jacobian of the step's start throughout.
    ModifiedNewton,
    /// Repeated substitution. It needs no Jacobian, but converges only while h‖J‖ is small.
    FixedPoint,
}

/// The arithmetic of a step, for showing the effect of rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// Increments and states in `f32`.
    Single,
    /// "1.5-fold": each increment in single precision, added to a state in double.
    Mixed,
    /// All in `f64`.
    #[default]
    Double,
}

impl Adaptive {
    /// These tolerances for every state, with PI control and no largest step.
    pub fn new(rtol: f64, atol: f64) -> Self {
        Self {
            rtol,
            atol: vec![atol],
            largest_step: f64::INFINITY,
            controller: Controller::default(),
            extrapolate: None,
        }
    }
}

impl Settings {
    /// Steps of size `h` over `span`, and the defaults for the rest.
    pub fn fixed(span: [f64; 2], h: f64) -> Self {
        Self::new(span, Stepping::Fixed(h))
    }

    /// Adaptive steps over `span`, and the defaults for the rest.
    pub fn adaptive(span: [f64; 2], adaptive: Adaptive) -> Self {
        Self::new(span, Stepping::Adaptive(adaptive))
    }

    fn new(span: [f64; 2], stepping: Stepping) -> Self {
        let (iteration, precision) = Default::default();
        Self {
            span,
            stepping,
            iteration,
            precision,
            project: false,
            locate_events: true,
            dense: false,
            most_samples: usize::MAX,
            pauses_within_steps: false,
        }
    }

    /// Refuses a start or settings that do not fit `system`.
    pub(crate) fn check(&self, system: &System, x0: &[f64]) -> Result<()> {
        let states = system.states();
        if x0.len() != states.len() {
            let names: Vec<&str> = states
                .iter()
                .take(NAMES_SHOWN)
                .map(|state| state.name.as_str())
                .collect();
            let (given, needed, more) = (
                count(x0.len(), "value"),
                count(states.len(), "state"),
                if states.len() > NAMES_SHOWN {
                    ", …"
                } else {
                    ""
                },
            );
            return Err(Error::new(format!(
                "x0 has {given}, but the equations have {needed}: {}{more}",
                names.join(", ")
            )));
        }
        if let Some((value, state)) = x0.iter().zip(states).find(|entry| !entry.0.is_finite()) {
            return Err(Error::new(format!(
                "x0 must be finite, but {} starts at {value}",
                state.name
            )));
        }
        if self.project {
            system.check_projectable()?;
        }
        self.check_numbers(states.len())
    }

    fn check_numbers(&self, states: usize) -> Result<()> {
        let [start, end] = self.span;
        let fail = |message: String| Err(Error::new(message));
        if !(end - start).is_finite() || end < start {
            return fail(format!(
                "The span [{start:?}, {end:?}] must be finite and run forward in time"
            ));
        }
        match &self.stepping {
            Stepping::Fixed(h) if !(h.is_finite() && *h > 0.0) => fail(format!(
                "The step size h must be a positive number, not {h:?}"
            )),
            Stepping::Fixed(h)
            | Stepping::Adaptive(Adaptive {
                largest_step: h, ..
            }) if *h > 0.0 && (end - start) / h > limits::STEPS as f64 + 0.5 => fail(format!(
                "That would take {:.3e} steps; the limit is 10⁷ (10,000,000) steps a run",
                (end - start) / h
            )),
            Stepping::Fixed(_) => Ok(()),
            Stepping::Adaptive(Adaptive {
                rtol,
                atol,
                largest_step,
                ..
            }) => {
                let bad_atol = atol
                    .iter()
                    .find(|value| !(value.is_finite() && **value >= 0.0));
                if !(rtol.is_finite() && *rtol >= 0.0) {
                    fail(format!(
                        "rtol must be a finite number of at least 0, not {rtol:?}"
                    ))
                } else if let Some(bad) = bad_atol {
                    fail(format!(
                        "atol must be a finite number of at least 0, not {bad:?}"
                    ))
                } else if atol.len() != 1 && atol.len() != states {
                    fail(format!(
                        "atol has {} values, but needs 1 or {states}",
                        atol.len()
                    ))
                } else if *rtol == 0.0 && atol.contains(&0.0) {
                    fail("rtol and atol cannot both be 0".into())
                } else if largest_step.is_nan() || *largest_step <= 0.0 {
                    fail(format!(
                        "The largest step must be positive, not {largest_step:?}"
                    ))
                } else {
                    Ok(())
                }
            }
        }
    }
}
