//! Everything computed from a scene. Each part is kept until one of its own inputs changes, and
//! anything that could be slow advances a little at a time.

mod checked;
mod groundwork;
mod inputs;
mod method_run;
mod names;
mod parts;
mod region_box;
mod styles;
mod trial;
mod truth;

use std::mem;
use std::rc::Rc;

use num_complex::Complex64;
use stability_core::{Method, Result, pace};

pub use checked::check_span;
pub use groundwork::{Groundwork, Known};
pub use inputs::{Memo, ProblemInputs, Stamp, TruthProgress};
pub use method_run::MethodRun;
pub use parts::PAST_THE_LIMIT;
pub use region_box::region_box;
pub use trial::Trial;
pub use truth::Truth;

use crate::problem::{Anchor, Linearisation, Model, Observable, Pde, Start};
use crate::scene::Scene;

/// The most points along a run at which its eigenvalues are marked.
pub const TRAIL_POINTS: usize = 160;

type Linearisations = Memo<(Rc<ProblemInputs>, Anchor, Option<TruthProgress>), Linearisation>;

pub struct Results {
    pub scene: Scene,
    pub model: Rc<Model>,
    pub x0: Vec<f64>,
    /// The start time and the end time.
    pub span: [f64; 2],
    pub truth: Truth,
    pub linearisation: Linearisation,
    pub method_runs: Vec<MethodRun>,
    /// What the Time view plots, and the first of those.
    pub plotted: Vec<Observable>,
    pub observable: Observable,
    /// Where an explicit and an implicit run part.
    pub cross_check: Memo<Stamp, Option<f64>>,
    /// The scene without the plane's window.
    windowless: Rc<Scene>,
    linearisations: Linearisations,
    trail: Memo<(Rc<ProblemInputs>, TruthProgress), Rc<Vec<Complex64>>>,
    pde: Memo<(Rc<ProblemInputs>, Option<Start>), Option<Pde>>,
    /// The run that is next in line for work.
    turn: usize,
}

impl Results {
    pub async fn new(scene: Scene) -> Result<Self> {
        let groundwork = Groundwork::new(scene.clone(), Known::default()).await?;
        let checked = &groundwork.checked;
        let (truth, linearisations) = groundwork.take_truth(&scene)?;
        let mut results = Self {
            linearisation: linearise(&linearisations, &checked.model, &scene, &truth).await,
            x0: truth.inputs.x0.clone(),
            span: truth.inputs.span,
            method_runs: Vec::new(),
            cross_check: Memo::default(),
            windowless: Rc::new(scene.without_window()),
            trail: Memo::default(),
            scene,
            model: checked.model.clone(),
            truth,
            observable: checked.plotted[0].clone(),
            plotted: checked.plotted.clone(),
            linearisations,
            pde: Memo::default(),
            turn: 0,
        };
        results.renew_runs(&checked.methods);
        Ok(results)
    }

    /// Whether `scene` is this one, but for the plane's window.
    pub fn holds_for(&self, scene: &Scene) -> bool {
        scene.without_window() == *self.windowless
    }

    /// Moves to `scene`, whose `groundwork` this is. On an error nothing has changed.
    pub fn update(&mut self, scene: Scene, groundwork: &Groundwork) -> Result<()> {
        let checked = &groundwork.checked;
        if *self.truth.inputs != checked.problem || self.truth.is_cancelled {
            (self.truth, self.linearisations) = groundwork.take_truth(&scene)?;
        }
        self.linearisation = pace::finish(linearise(
            &self.linearisations,
            &checked.model,
            &scene,
            &self.truth,
        ));
        self.x0.clone_from(&self.truth.inputs.x0);
        self.span = self.truth.inputs.span;
        self.windowless = Rc::new(scene.without_window());
        self.scene = scene;
        self.model = checked.model.clone();
        self.observable = checked.plotted[0].clone();
        self.plotted.clone_from(&checked.plotted);
        self.renew_runs(&checked.methods);
        Ok(())
    }

    fn renew_runs(&mut self, methods: &[Method]) {
        let mut old = mem::take(&mut self.method_runs);
        for (index, (method, style)) in methods
            .iter()
            .cloned()
            .zip(styles::assign(&self.scene.methods))
            .enumerate()
        {
            let place = old
                .iter()
                .position(|old| old.text == self.scene.methods[index]);
            let method_run = MethodRun::new(
                self,
                index,
                method,
                style,
                place.map(|place| old.swap_remove(place)),
            );
            self.method_runs.push(method_run);
        }
    }

    pub fn stamp(&self) -> Stamp {
        Stamp {
            scene: self.windowless.clone(),
            truth: self.truth.state(),
            runs: self
                .method_runs
                .iter()
                .map(|method_run| method_run.trial.state())
                .collect(),
        }
    }

    /// Whether every run has ended and been measured. Their diagnoses may take longer.
    pub fn is_measured(&self) -> bool {
        self.truth.is_finished() && self.trials().all(|trial| trial.is_measured(&self.truth))
    }

    pub fn is_finished(&self) -> bool {
        self.truth.is_finished() && self.trials().all(|trial| trial.is_finished(&self.truth))
    }

    fn trials(&self) -> impl Iterator<Item = &Trial> {
        self.method_runs.iter().map(|method_run| &method_run.trial)
    }

    pub fn progress(&self) -> f64 {
        let trials: f64 = self.trials().map(Trial::progress).sum();
        (trials + self.truth.progress()) / (self.method_runs.len() + 1) as f64
    }

    /// Gives each unfinished part about `effort` operations. If one overruns the slice with work that
    /// cannot be divided, the rest wait for the next call.
    pub fn advance(&mut self, effort: f64) {
        let was_spent = pace::is_slice_spent();
        let has_overrun = || !was_spent && pace::is_slice_spent();
        if !self.truth.is_finished() {
            self.truth.advance(effort);
            self.follow_truth();
        }
        for _ in 0..self.method_runs.len() {
            if has_overrun() {
                return;
            }
            let index = self.turn % self.method_runs.len();
            self.turn = index + 1;
            let trial = &mut self.method_runs[index].trial;
            if !trial.is_finished(&self.truth) {
                trial.advance(&mut self.truth, effort);
            }
        }
        self.turn = 0;
    }

    /// The stiffest point is known only once the true solution is.
    fn follow_truth(&mut self) {
        let linearisation = pace::finish(linearise(
            &self.linearisations,
            &self.model,
            &self.scene,
            &self.truth,
        ));
        if linearisation != self.linearisation {
            for method_run in &mut self.method_runs {
                method_run.modes = method_run.method.modes(
                    &self.model.system,
                    &linearisation,
                    self.scene.h * method_run.stride,
                );
            }
            self.linearisation = linearisation;
        }
    }

    /// Stops every run and every diagnosis where it is.
    pub fn cancel(&mut self) {
        for MethodRun { trial, .. } in &mut self.method_runs {
            trial.is_cancelled |= !trial.is_finished(&self.truth);
        }
        self.truth.cancel();
        self.follow_truth();
    }

    /// The method that shading and the One step view are about.
    pub fn focus(&self) -> Option<&MethodRun> {
        self.method_runs
            .get(self.scene.display.focus)
            .or(self.method_runs.first())
    }

    /// For a grid, the solution of the equation that it stands for.
    pub fn pde(&self) -> Option<Pde> {
        let grid = self.model.grid()?;
        self.pde
            .get((self.truth.inputs.clone(), self.scene.x0.clone()), || {
                let start = match &self.scene.x0 {
                    Some(start) => start.shape(&self.model).ok()?,
                    None => Rc::new(grid.start),
                };
                let diffusion = self.model.diffusion();
                // Backward diffusion has no solution to speak of.
                (diffusion >= 0.0).then(|| Pde::new(grid, start, self.span[0], diffusion))
            })
    }

    /// The eigenvalues at points along the true solution.
    pub fn trail(&self) -> Rc<Vec<Complex64>> {
        let inputs = (self.truth.inputs.clone(), self.truth.state());
        self.trail.get(inputs, || {
            let (track, mut trail) = (self.truth.track(), Vec::new());
            let stride = track.len().div_ceil(self.model.affordable(TRAIL_POINTS));
            for (t, x) in track.samples().step_by(stride.max(1)) {
                trail.extend(self.model.eigenvalues_at(t, x));
            }
            Rc::new(trail)
        })
    }

    pub fn duration(&self) -> f64 {
        self.span[1] - self.span[0]
    }

    pub fn is_adaptive(&self) -> bool {
        self.scene.solver.rtol.is_some()
    }
}

async fn linearise(
    memo: &Linearisations,
    model: &Model,
    scene: &Scene,
    truth: &Truth,
) -> Linearisation {
    let progress = (!model.system.has_constant_jacobian()).then(|| truth.state());
    let inputs = (truth.inputs.clone(), scene.at.clone(), progress);
    if let Some(known) = memo.known(&inputs) {
        return known;
    }
    let start = (truth.inputs.span[0], &truth.inputs.x0[..]);
    let linearisation = Linearisation::new(model, &scene.at, start, truth.subject.as_ref()).await;
    memo.get(inputs, || linearisation)
}
