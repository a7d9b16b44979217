//! One run on its way to a diagnosis, a little at a time.

use super::cause::Evidence;
use super::safe_step::{Memory, Search};
use super::{Basis, Bound, Cause, Findings, LARGE, Measurement, Subject};
use crate::Method;
use crate::System;
use crate::solve::{Ending, Misfit, Outcome, Run, Settings, Solution, Stepping};
use crate::stability::StepRange;

/// Enough for two points in every pixel of a wide plot.
const SAMPLES: usize = 6000;
const SAMPLES_IF_LARGE: usize = 400;

/// A run and its diagnosis, worked out a little at a time.
pub struct Examination {
    method: Method,
    settings: Settings,
    /// The run, or why the method does not fit.
    run: Result<Run, Misfit>,
    /// How often the true solution had been corrected when the rest was worked out.
    corrections: u32,
    measured: Option<Measurement>,
    findings: Option<Findings>,
    memory: Memory,
    is_complete: bool,
}

impl Examination {
    /// The input must have been checked. A method that does not fit is a finding.
    pub fn new(method: Method, system: &System, x0: &[f64], mut settings: Settings) -> Self {
        let method = method.for_equations(system.has_stiff_part());
        settings.most_samples = if x0.len() > LARGE {
            SAMPLES_IF_LARGE
        } else {
            SAMPLES
        };
        settings.pauses_within_steps = x0.len() > LARGE;
        let run = Run::if_fit(system, &method, x0, settings.clone())
            .unwrap_or(Err(Misfit("cannot run with these settings")));
        let (measured, findings, memory) = Default::default();
        Self {
            method,
            settings,
            run,
            corrections: 0,
            measured,
            findings,
            memory,
            is_complete: false,
        }
    }

    /// Takes over what `earlier` has learnt about safe steps, if it differs in h alone. It must be
    /// of the same method and subject.
    pub fn inherit(&mut self, earlier: Self) {
        let alike = Settings {
            stepping: self.settings.stepping.clone(),
            ..earlier.settings
        };
        if alike == self.settings {
            self.memory = earlier.memory;
            self.corrections = earlier.corrections;
        }
    }

    /// The settings of the run.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The run, or why the method does not fit.
    pub fn run(&self) -> Result<&Run, Misfit> {
        self.run.as_ref().map_err(|misfit| *misfit)
    }

    /// The run's solution so far, if there is a run.
    pub fn solution(&self) -> Option<&Solution> {
        self.run().ok().map(Run::solution)
    }

    /// The run against the true solution, once measuring has begun.
    pub fn measured(&self) -> Option<&Measurement> {
        self.measured.as_ref()
    }

    /// Known once the run has been judged. Its safe steps follow later.
    pub fn findings(&self) -> Option<&Findings> {
        self.findings.as_ref()
    }

    /// The safe steps as far as they are known, tried or not.
    pub fn likely_ranges(&self) -> Option<&[StepRange]> {
        let tried = self.findings().and_then(|found| found.safe.as_ref());
        tried
            .map(|safe| &safe.ranges[..])
            .or(self.memory.ranges())
            .filter(|_| self.h().is_some())
    }

    /// Whether all is known, and for the true solution as `subject` now has it.
    pub fn is_finished(&self, subject: &Subject) -> bool {
        self.is_complete && self.corrections == subject.corrections()
    }

    fn h(&self) -> Option<f64> {
        if let Stepping::Fixed(h) = self.settings.stepping {
            Some(h)
        } else {
            None
        }
    }

    /// Takes the run itself on by about `effort` operations. Says whether it has ended.
    pub fn run_on(&mut self, effort: f64) -> bool {
        self.run.as_mut().map_or(true, |run| run.advance(effort))
    }

    /// Measures the run as far as it has got, for about `effort` operations. Says whether that has
    /// ended.
    pub fn measure(&mut self, subject: &Subject, effort: &mut f64) -> bool {
        let (h, Ok(run)) = (self.h(), &self.run) else {
            return true;
        };
        let measured = self
            .measured
            .get_or_insert_with(|| Measurement::new(subject.reference()));
        measured.advance(subject.reference(), run.solution(), h, effort);
        measured.error.is_some()
    }

    /// Works on the diagnosis for about `effort` operations, once the run and the true solution
    /// have ended.
    pub fn advance(&mut self, subject: &mut Subject, mut effort: f64) {
        if self.corrections != subject.corrections() {
            self.measured = None;
            self.findings = None;
            self.memory = Memory::default();
            self.corrections = subject.corrections();
            self.is_complete = false;
        }
        if self.is_complete || !subject.is_ready() {
            return;
        }
        if self.h().is_some() && self.run.is_ok() {
            self.memory
                .modal_ranges(subject, &self.method, &self.settings);
        }
        if self
            .solution()
            .is_some_and(|solution| solution.outcome.is_none())
        {
            return;
        }
        if self.findings.is_none() {
            let is_first_look = self.measured.is_none();
            if is_first_look
                && self
                    .solution()
                    .is_some_and(|solution| subject.correct(solution.times()))
            {
                return;
            }
            if self.measure(subject, &mut effort) && subject.advance_survey(effort) {
                self.findings = self.judge(subject, effort);
            }
        }
        self.find_safe_steps(subject, effort);
    }

    fn judge(&mut self, subject: &mut Subject, effort: f64) -> Option<Findings> {
        let reference = subject.reference();
        let mut found = Findings {
            system: subject.system().clone(),
            cause: Cause::Unfit,
            error: f64::INFINITY,
            basis: if self.settings.project {
                Basis::Path
            } else {
                subject.basis().clone()
            },
            start: self.settings.span[0],
            finish: self.settings.span[1],
            h: self.h(),
            end: Ok((Outcome::Done, self.settings.span[1])),
            work: Default::default(),
            true_end: (reference.ending(), reference.end()),
            sticks_at: reference.sticks_at(),
            departure: None,
            mode: None,
            onset: None,
            flaw: None,
            stiffness: None,
            sensitivity: None,
            safe: None,
            contradicts_truth: false,
        };
        let solution = match &self.run {
            Ok(run) => run.solution(),
            Err(misfit) => {
                return Some(Findings {
                    end: Err(*misfit),
                    ..found
                });
            }
        };
        let measured = self.measured.as_ref()?;
        found.error = if found.has_truth() {
            measured.error?
        } else {
            f64::INFINITY
        };
        found.end = Ok((solution.outcome?, solution.last().0));
        found.work = solution.work;
        found.departure = measured.departure.map(|index| solution.times()[index]);
        found.contradicts_truth = subject.is_contradicted(solution.times());
        let modal_ranges = found.h.and_then(|_| {
            self.memory
                .modal_ranges(subject, &self.method, &self.settings)
        });
        Evidence {
            method: &self.method,
            solution,
            measured,
            modal_ranges,
            is_projected: self.settings.project,
        }
        .judge(found, subject, effort)
    }

    fn find_safe_steps(&mut self, subject: &mut Subject, effort: f64) {
        let Some(found) = &mut self.findings else {
            return;
        };
        let (Some(h), &Ok((outcome, _))) = (found.h.filter(|_| found.has_truth()), &found.end)
        else {
            self.is_complete = true;
            return;
        };
        let failure = match outcome {
            _ if found.cause == Cause::UnstableStep => Some((h, Bound::Stability)),
            Outcome::NoConvergence if found.error.is_infinite() => Some((h, Bound::Convergence)),
            Outcome::Undefined if found.true_end.0 == Ending::Complete => Some((h, Bound::Domain)),
            _ => None,
        };
        let (method, settings, memory) = (&self.method, &self.settings, &mut self.memory);
        found.safe = Search {
            subject,
            method,
            settings,
            memory,
            effort,
        }
        .find(failure);
        self.is_complete = found.safe.is_some();
    }
}
