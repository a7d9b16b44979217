//! Everything computed from a scene. Each part is kept until one of its own inputs changes, and
//! anything that could be slow advances a little at a time.

mod rule;
mod styles;
mod track;
mod trial;
mod truth;

use std::f64::consts::PI;
use std::rc::Rc;

pub use rule::{FOWLER, Mode, Rule, region_box};
use stability_core::error::count;
use stability_core::stability::StepRange;
use stability_core::{Error, Result, limits};
pub use track::Track;
pub use trial::Trial;
pub use truth::Truth;

use crate::format::{number, rounded};
use crate::problem::{Linearisation, Model, Picture, Reading};
use crate::scene::{Anchor, Scene};

/// The effort that a new true solution gets at once, which finishes any small problem.
const FIRST_EFFORT: f64 = 1.5e6;

/// A method in the scene.
pub struct Contender {
    pub text: Rc<str>,
    pub name: String,
    pub rule: Rule,
    /// Its colour and dash pattern.
    pub style: usize,
    /// Its step over the scene's h: 1 unless costs are equalised.
    pub stride: f64,
    /// The stable values of the scene's h.
    pub ranges: Vec<StepRange>,
    /// The box round its region, in its own z.
    pub extent: Option<[f64; 4]>,
    pub modes: Vec<Mode>,
    pub trial: Trial,
}

pub struct Results {
    pub scene: Scene,
    pub model: Rc<Model>,
    pub x0: Vec<f64>,
    pub truth: Truth,
    pub linearisation: Linearisation,
    pub contenders: Vec<Contender>,
    /// What the Time view plots.
    pub reading: Reading,
    /// Counts changes, so that what is drawn from these can tell when it is stale.
    pub revision: u32,
    /// Counts changes to the equations, the start and the span.
    pub problem_revision: u32,
    /// Counts pans and zooms, which concern the plane alone.
    pub plane_revision: u32,
}

/// The parts that can fail, worked out before anything is replaced.
struct Checked {
    model: Rc<Model>,
    x0: Vec<f64>,
    reading: Reading,
    rules: Vec<Rule>,
}

impl Checked {
    fn new(scene: &Scene, old: Option<&Results>) -> Result<Self> {
        scene.check_sizes()?;
        let model = match old {
            Some(old) if old.scene.problem == scene.problem => old.model.clone(),
            _ => Rc::new(Model::new(&scene.problem, old.map(|old| &*old.model))?),
        };
        let preset = scene.problem.preset;
        let is_upright = scene.at == Anchor::Upright && preset.picture == Picture::Pendulum;
        let x0 = scene
            .x0
            .clone()
            .unwrap_or_else(|| if is_upright { vec![rounded(PI - 0.1, 3), 0.0] } else { model.start() });
        for (name, length) in [
            ("x0", x0.len()),
            ("atol", if scene.solver.atol.len() == 1 { model.size() } else { scene.solver.atol.len() }),
        ] {
            if length != model.size() {
                return Err(Error::new(format!(
                    "{name} has {}, but the problem has {}",
                    count(length, "value"),
                    count(model.size(), "state")
                )));
            }
        }
        let steps = scene.span
            / if scene.solver.rtol.is_some() {
                scene.solver.largest_step.unwrap_or(scene.span)
            } else {
                scene.h
            };
        if steps > limits::STEPS as f64 + 0.5 {
            return Err(Error::new(format!(
                "That would take {} steps; the limit is 10⁷ a run",
                number(steps, 3)
            )));
        }
        if preset.is_map()
            && (scene.h != 1.0
                || scene.solver.rtol.is_some()
                || !scene.methods.iter().map(|text| &**text).eq(preset.methods.iter().copied()))
        {
            return Err(Error::new(
                "A map takes whole steps by its own rule, so it has no step size or method to choose",
            ));
        }
        if scene.solver.project {
            model.system.check_projectable()?;
        }
        let known = |text: &Rc<str>| {
            old?.contenders
                .iter()
                .find(|contender| contender.text == *text)
                .map(|contender| contender.rule.clone())
        };
        let rules = scene
            .methods
            .iter()
            .map(|text| known(text).map_or_else(|| Rule::parse(text), Ok))
            .collect::<Result<_>>()?;
        Ok(Self { reading: model.reading(&scene.display.show)?, model, x0, rules })
    }

    fn truth(&self, span: f64) -> Result<Truth> {
        let mut truth = Truth::new(&self.model, &self.x0, span)?;
        truth.advance(FIRST_EFFORT);
        Ok(truth)
    }
}

impl Results {
    pub fn new(scene: Scene) -> Result<Self> {
        let checked = Checked::new(&scene, None)?;
        let truth = checked.truth(scene.span)?;
        let Checked { model, x0, reading, rules } = checked;
        let linearisation = Linearisation::new(&model, &scene.at, &x0, &truth.track);
        let mut results = Self {
            scene,
            model,
            x0,
            truth,
            linearisation,
            contenders: Vec::new(),
            reading,
            revision: 0,
            problem_revision: 0,
            plane_revision: 0,
        };
        results.enter(rules, true, true);
        Ok(results)
    }

    /// Moves to `scene`. On an error nothing has changed.
    pub fn update(&mut self, scene: Scene) -> Result<()> {
        let checked = Checked::new(&scene, Some(self))?;
        let moved = crate::scene::Display { plane: scene.display.plane, ..self.scene.display.clone() };
        if scene == (Scene { display: moved, ..self.scene.clone() }) {
            (self.scene, self.plane_revision) = (scene, self.plane_revision + 1);
            return Ok(());
        }
        let is_new_problem = !Rc::ptr_eq(&checked.model, &self.model)
            || checked.x0 != self.x0
            || scene.span != self.scene.span;
        if is_new_problem {
            self.truth = checked.truth(scene.span)?;
            self.problem_revision += 1;
        }
        let may_have_moved = is_new_problem || scene.at != self.scene.at;
        (self.scene, self.model, self.x0, self.reading) = (scene, checked.model, checked.x0, checked.reading);
        let has_moved = may_have_moved && self.linearise();
        self.enter(checked.rules, is_new_problem, has_moved);
        Ok(())
    }

    /// Says whether the linearisation changed.
    fn linearise(&mut self) -> bool {
        let new = Linearisation::new(&self.model, &self.scene.at, &self.x0, &self.truth.track);
        std::mem::replace(&mut self.linearisation, new) != self.linearisation
    }

    fn enter(&mut self, rules: Vec<Rule>, is_new_problem: bool, has_moved: bool) {
        let mut old = std::mem::take(&mut self.contenders);
        let (scene, model) = (&self.scene, &self.model);
        for ((text, rule), style) in scene.methods.iter().zip(rules).zip(styles::assign(&scene.methods)) {
            let stride = if scene.equal_cost { rule.evaluations() as f64 } else { 1.0 };
            let settings = scene.solver.settings(scene.span, scene.h * stride);
            let same = old
                .iter()
                .position(|contender| contender.text == *text && contender.stride == stride)
                .map(|index| old.swap_remove(index));
            let extent = same
                .as_ref()
                .map_or_else(|| rule.method().map(|method| region_box(method, 7.0)), |same| same.extent);
            let (ranges, trial) = same.map_or((None, None), |same| (Some(same.ranges), Some(same.trial)));
            let ranges = ranges.filter(|_| !has_moved).unwrap_or_else(|| {
                let own = rule.stable_steps(model, &self.linearisation);
                own.into_iter()
                    .map(|range| StepRange { low: range.low / stride, high: range.high / stride })
                    .collect()
            });
            let trial =
                trial.filter(|trial| !is_new_problem && trial.settings == settings && !trial.is_cancelled);
            self.contenders.push(Contender {
                text: text.clone(),
                name: if scene.problem.preset.is_map() { "The map".into() } else { rule.name() },
                modes: rule.modes(model, &self.linearisation, scene.h * stride),
                trial: trial.unwrap_or_else(|| Trial::new(&rule, model, &self.x0, settings)),
                rule,
                style,
                stride,
                ranges,
                extent,
            });
        }
        self.revision += 1;
    }

    pub fn is_finished(&self) -> bool {
        self.truth.is_finished() && self.contenders.iter().all(|contender| contender.trial.is_finished())
    }

    pub fn progress(&self) -> f64 {
        let trials: f64 = self.contenders.iter().map(|contender| contender.trial.progress()).sum();
        (trials + self.truth.progress()) / (self.contenders.len() + 1) as f64
    }

    /// Gives each unfinished part about `effort` operations.
    pub fn advance(&mut self, effort: f64) {
        if !self.truth.is_finished() {
            self.truth.advance(effort);
            self.follow_truth();
        }
        for Contender { trial, .. } in &mut self.contenders {
            if trial.is_running() {
                trial.advance(effort);
            }
            if !trial.is_running() && !trial.is_finished() && self.truth.is_finished() {
                trial.compare(self.truth.reference.as_ref(), &self.truth.track, effort);
            }
        }
        self.revision += 1;
    }

    /// The stiffest point is known only once the true solution is.
    fn follow_truth(&mut self) {
        if self.truth.is_finished() && !self.linearisation.place.is_empty() && self.linearise() {
            self.enter(self.contenders.iter().map(|contender| contender.rule.clone()).collect(), false, true);
        }
    }

    /// Stops every run where it is.
    pub fn cancel(&mut self) {
        self.truth.stop();
        self.follow_truth();
        self.contenders
            .iter_mut()
            .for_each(|contender| contender.trial.is_cancelled |= contender.trial.is_running());
        self.revision += 1;
    }

    /// The method that shading and the One step view are about.
    pub fn focus(&self) -> Option<&Contender> {
        self.contenders.get(self.scene.display.focus).or(self.contenders.first())
    }

    pub fn is_adaptive(&self) -> bool {
        self.scene.solver.rtol.is_some()
    }
}
