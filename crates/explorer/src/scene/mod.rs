//! The scene: everything that a link holds. Links, undo, embeds and lessons all store this.

mod choice;
pub(crate) mod keys;
pub mod link;

use std::rc::Rc;

pub use choice::{Against, Choice, Events, PlaneAxes, Shading, View};
use num_complex::Complex64;
use stability_core::solve::{Adaptive, Controller, Iteration, Precision, Settings};

use crate::problem::{self, Preset};

pub const MOST_METHODS: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub problem: ProblemChoice,
    /// `None` is the problem's own.
    pub x0: Option<Vec<f64>>,
    pub span: f64,
    /// Where a nonlinear problem is linearised.
    pub at: Anchor,
    /// Each a catalogue id or a typed method.
    pub methods: Vec<Rc<str>>,
    pub h: f64,
    pub solver: Solver,
    /// Whether each method's step is h times its evaluations a step.
    pub equal_cost: bool,
    pub display: Display,
}

/// What decides the equations.
#[derive(Clone, Debug, PartialEq)]
pub struct ProblemChoice {
    pub preset: &'static Preset,
    /// The user's own equations or matrix.
    pub text: Rc<str>,
    /// Those that differ from the problem's own, sorted by name.
    pub parameters: Vec<(String, f64)>,
    /// The free spectrum, or where a matrix's eigenvalues were dragged. One of each pair, with Im ≥ 0.
    pub eigenvalues: Vec<Complex64>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Anchor {
    /// The equilibrium nearest to the start or, if there is none, the stiffest point.
    Automatic,
    Start,
    /// The point of the true solution with the largest eigenvalue.
    Stiffest,
    /// The pendulum at θ = π.
    Upright,
    /// The equilibrium near this state.
    Near(Vec<f64>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Solver {
    /// With one, steps are adaptive.
    pub rtol: Option<f64>,
    pub atol: Vec<f64>,
    pub largest_step: Option<f64>,
    pub controller: Controller,
    pub extrapolate: Option<bool>,
    pub iteration: Iteration,
    pub precision: Precision,
    pub project: bool,
    pub events: Events,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Display {
    /// The view under the tabs.
    pub view: View,
    /// The state to plot; empty for the problem's own choice.
    pub show: String,
    /// The box [re, re, im, im] that the plane must hold; `None` to frame the regions.
    pub plane: Option<[f64; 4]>,
    pub axes: PlaneAxes,
    pub shading: Shading,
    /// The method, from 0, that shading and the One step view are about.
    pub focus: usize,
    pub poles: bool,
    pub locus: bool,
    pub ghost: bool,
    pub check: bool,
    pub against: Against,
    /// Where the playhead waits; `None` to play.
    pub time: Option<f64>,
}

impl Scene {
    /// Version 1's defaults for a problem. They are frozen: links leave them out.
    pub fn of(preset: &'static Preset) -> Self {
        Self {
            problem: ProblemChoice {
                preset,
                text: preset.starting_text().into(),
                parameters: Vec::new(),
                eigenvalues: preset.starting_spectrum(),
            },
            x0: None,
            span: preset.span,
            at: Anchor::Automatic,
            methods: preset.methods.iter().map(|&id| id.into()).collect(),
            h: preset.h,
            solver: Solver {
                rtol: preset.rtol,
                atol: vec![1e-6],
                largest_step: None,
                controller: Controller::ProportionalIntegral,
                extrapolate: None,
                iteration: Iteration::Newton,
                precision: Precision::Double,
                project: false,
                events: Events::Locate,
            },
            equal_cost: false,
            display: Display {
                view: preset.view,
                show: String::new(),
                plane: None,
                axes: PlaneAxes::Z,
                shading: Shading::None,
                focus: 0,
                poles: false,
                locus: false,
                ghost: false,
                check: false,
                against: Against::StepSize,
                time: None,
            },
        }
    }

    /// Drops the settings that name or count the states, for when those change.
    pub fn forget_states(&mut self) {
        (self.x0, self.display.show) = (None, String::new());
        self.solver.atol.truncate(1);
        if matches!(self.at, Anchor::Near(_)) {
            self.at = Anchor::Automatic;
        }
    }

    /// Another problem, with whatever the user chose that is not about the old one.
    pub fn switched_to(&self, preset: &'static Preset) -> Self {
        let (old, new) = (Self::of(self.problem.preset), Self::of(preset));
        let keeps_methods = self.methods != old.methods && preset.methods == problem::USUAL_METHODS;
        let view = if self.display.view == old.display.view { new.display.view } else { self.display.view };
        Self {
            methods: if keeps_methods { self.methods.clone() } else { new.methods },
            display: Display { view, show: String::new(), plane: None, time: None, ..self.display.clone() },
            ..new
        }
    }
}

impl Default for Scene {
    fn default() -> Self {
        Self::of(problem::DEFAULT)
    }
}

impl Solver {
    /// The settings for fixed steps of `h`, whether or not the scene's steps are adaptive.
    pub fn fixed(&self, span: f64, h: f64) -> Settings {
        self.completed(Settings::fixed([0.0, span], h))
    }

    pub fn settings(&self, span: f64, h: f64) -> Settings {
        let Some(rtol) = self.rtol else { return self.fixed(span, h) };
        let mut adaptive = Adaptive::new(rtol, 0.0);
        adaptive.atol.clone_from(&self.atol);
        adaptive.largest_step = self.largest_step.unwrap_or(f64::INFINITY);
        (adaptive.controller, adaptive.extrapolate) = (self.controller, self.extrapolate);
        self.completed(Settings::adaptive([0.0, span], adaptive))
    }

    fn completed(&self, mut settings: Settings) -> Settings {
        (settings.iteration, settings.precision, settings.project) =
            (self.iteration, self.precision, self.project);
        (settings.locate_events, settings.most_samples) = (self.events == Events::Locate, 0);
        settings
    }
}
