//! The slow part of moving to a scene, done with pauses and before anything is replaced.

use std::cell::Cell;
use std::rc::Rc;

use num_complex::Complex64;
use stability_core::diagnosis::Basis;
use stability_core::pace::{self, breathe};
use stability_core::{Method, Result};

use super::checked::Checked;
use super::{Linearisations, ProblemInputs, Results, Truth, linearise};
use crate::problem::Model;
use crate::scene::Scene;

/// What need not be worked out again.
#[derive(Default)]
pub struct Known {
    pub model: Option<Rc<Model>>,
    pub methods: Vec<(Rc<str>, Method)>,
    /// What the true solution is of, unless it was cancelled.
    pub problem: Option<Rc<ProblemInputs>>,
    /// The eigenvalues by which fixed steps on that problem are judged.
    pub modes: Vec<Complex64>,
}

pub struct Groundwork {
    pub(super) checked: Checked,
    /// If the problem is a new one. It is taken by the first results that use it.
    truth: Cell<Option<(Truth, Linearisations)>>,
}

impl Groundwork {
    pub async fn new(scene: Scene, known: Known) -> Result<Rc<Self>> {
        let checked = Checked::new(&scene, &known).await?;
        let (mut fresh, mut modes) = (None, known.modes);
        if known.problem.as_deref() != Some(&checked.problem) {
            let (truth, linearisations) = solve(&checked, &scene).await?;
            modes = truth.decaying_modes();
            fresh = Some((truth, linearisations));
        }
        for method in checked.methods.iter().filter_map(Method::unless_fitted) {
            breathe().await;
            method.paced_analysis().await;
            breathe().await;
            let stability = method.stability();
            stability.trace_boundary().await;
            let is_split = method.imex().is_some() && checked.model.system.has_stiff_part();
            if scene.solver.rtol.is_none() && !stability.is_for_oscillators() && !is_split {
                stability.paced_steps(&modes).await;
            }
        }
        breathe().await;
        let truth = Cell::new(fresh);
        Ok(Rc::new(Self { checked, truth }))
    }

    pub(super) fn take_truth(&self, scene: &Scene) -> Result<(Truth, Linearisations)> {
        (self.truth.take()).map_or_else(|| pace::finish(solve(&self.checked, scene)), Ok)
    }
}

async fn solve(checked: &Checked, scene: &Scene) -> Result<(Truth, Linearisations)> {
    let truth = Truth::new(&checked.model, checked.problem.clone()).await?;
    breathe().await;
    let linearisations = Linearisations::default();
    linearise(&linearisations, &checked.model, scene, &truth).await;
    Ok((truth, linearisations))
}

impl Truth {
    /// None, unless the modes speak for the run.
    fn decaying_modes(&self) -> Vec<Complex64> {
        let subject = self.ready().filter(|it| *it.basis() != Basis::Path);
        let modes = subject.and_then(|it| it.frozen()).into_iter();
        (modes.flat_map(|frozen| frozen.modes()))
            .filter(|mode| mode.re <= 0.0)
            .collect()
    }
}

impl Results {
    pub fn known(&self) -> Known {
        let method_runs = self.method_runs.iter();
        Known {
            model: Some(self.model.clone()),
            methods: (method_runs.map(|run| (run.text.clone(), run.method.clone()))).collect(),
            problem: (!self.truth.is_cancelled).then(|| self.truth.inputs.clone()),
            modes: self.truth.decaying_modes(),
        }
    }
}
