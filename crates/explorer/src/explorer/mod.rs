//! One explorer: its scene and history, and everything that the page asks of it.

mod errands;
mod gestures;
mod history;
mod inquiry;
mod lessons;
mod opening;
mod pictures;
mod status;

use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

pub use errands::WarmUp;
use errands::{Errand, Errands};
pub use gestures::Handle;
use history::History;
pub use pictures::{DataTable, Sheet};
use stability_core::Method;
use stability_core::catalogue::looks_like_id;
use stability_core::{Error, Result, pace};
pub use status::{Band, MethodStatus, Slider, Status, StepNumber};

use crate::card::{MethodCard, ProblemCard};
use crate::drag::Drag;
use crate::draw::round_step;
use crate::format::{exact, rounded};
use crate::lesson::OpenLesson;
use crate::problem::{Dragging, Model};
use crate::results::{Groundwork, Results, check_span};
use crate::scene::{MOST_METHODS, Scene, values};
use crate::study::Studies;
use crate::views::{self, View, motion, plane};

/// A smaller error is lost in rounding.
const FINEST_ACCURACY: f64 = 1e-12;
/// Two times within this share of the span are one.
const SAME_TIME: f64 = 1e-9;

/// A solver of variable order is meant for a tolerance, and brings this one: its namesakes' default.
const USUAL_TOLERANCE: f64 = 1e-3;

/// When a text brings its own span, h is kept if it gives so many steps.
const USUAL_STEPS: std::ops::Range<f64> = 10.0..1e5;
const STEPS_FOR_A_NEW_SPAN: f64 = 500.0;

pub struct Explorer {
    results: Results,
    studies: Studies,
    history: History,
    errands: Errands,
    lesson: Option<OpenLesson>,
    drag: Option<(usize, Drag)>,
    grip: Option<motion::Grip>,
    /// Two handles that have traded places, so that the one in the user's hand keeps its number.
    swapped: Option<(usize, usize)>,
    /// The slider's ends as powers of ten, which hold still during a gesture.
    slider_range: [f64; 2],
    caches: views::Caches,
    figures: HashMap<View, pictures::Drawn>,
}

impl Explorer {
    pub fn new() -> Result<Self> {
        let results = pace::finish(Results::new(Scene::default()))?;
        let (studies, caches, figures) = Default::default();
        Ok(Self {
            history: History::new(results.scene.clone()),
            slider_range: status::slider_range(&results),
            errands: Errands::default(),
            lesson: None,
            drag: None,
            grip: None,
            swapped: None,
            results,
            studies,
            caches,
            figures,
        })
    }

    /// Moves to `scene`, as part of the gesture in progress. On an error nothing has changed.
    fn show(&mut self, scene: Scene) -> Result<()> {
        if self.results.holds_for(&scene) {
            scene.check_sizes()?;
            self.results.scene = scene;
        } else {
            View::chosen_in(&scene)?;
            View::main_in(&scene)?;
            let work = Groundwork::new(scene.clone(), self.results.known());
            let errand = Errand::Scene(Box::new(scene.clone()));
            let groundwork = self.errands.run(errand, work)?;
            self.results.update(scene, &groundwork)?;
            self.follow_results();
        }
        Ok(())
    }

    fn follow_results(&mut self) {
        let scene = &self.results.scene;
        let mut shown = [View::main_in(scene), View::chosen_in(scene)]
            .into_iter()
            .flatten();
        let needs_curves = shown.any(|view| view.definition().uses_error_curves);
        self.studies.follow(&self.results, needs_curves);
    }

    /// Sets one of the link's keys from text as typed.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let mut scene = self.results.scene.clone();
        scene.set(key, text)?;
        if scene.problem.text != self.results.scene.problem.text {
            return self.show_new_text(scene);
        }
        if scene.display.axes != self.results.scene.display.axes {
            scene.display.plane = None;
        }
        if ["main", "show", "yscale"].contains(&key) && scene != self.results.scene {
            // A lesson's picture gets its range back.
            let own = (self.lesson.as_ref().map(|lesson| &lesson.scene().display))
                .filter(|own| key == "main" && own.main == scene.display.main);
            scene.display.range = own.and_then(|own| own.range);
        }
        if key == "span" {
            check_span([self.results.span[0], scene.span])?;
        } else if let Some(t0) = scene.t0.filter(|&t0| key == "t0" && t0 >= scene.span) {
            scene.span = t0 + self.results.duration();
        }
        if key == "n" || (key == "lambda" && scene.problem.preset.dragging == Dragging::Spectrum) {
            scene.forget_states();
        }
        self.show(scene)?;
        let preset = self.results.scene.problem.preset;
        let tab = View::chosen_in(&self.results.scene)?.definition();
        if key == "problem" && !(tab.has_meaning)(&self.results) {
            self.set("view", preset.view)?;
        }
        Ok(())
    }

    /// Sets h through a grid's CFL or diffusion number, from text as typed.
    pub fn set_step_number(&mut self, text: &str) -> Result<()> {
        let model = &self.results.model;
        let ratio = model
            .grid()
            .map_or(1.0, |grid| grid.step_number(model.size()).2);
        self.set("h", &exact(values::positive(text)? / ratio))
    }

    /// Adds those of `ids` that the scene lacks or, if they do not fit, makes them its only methods.
    pub fn add_family(&mut self, ids: &str) -> Result<()> {
        let family: Vec<Rc<str>> = ids.split(',').map(Rc::from).collect();
        let mut scene = self.results.scene.clone();
        scene.methods.retain(|text| !family.contains(text));
        if scene.methods.len() + family.len() > MOST_METHODS {
            scene.methods.clear();
            scene.display.focus = 0;
        }
        scene.methods.extend(family);
        self.show(scene)
    }

    /// New equations may lack the old states and parameters. What still fits is kept, unless the
    /// text now sets it otherwise.
    fn show_new_text(&mut self, mut scene: Scene) -> Result<()> {
        let chosen = mem::take(&mut scene.problem.parameters);
        scene.problem.eigenvalues.clear();
        let (errand, choice) = (Errand::Model(scene.problem.clone()), scene.problem.clone());
        let work = async move { Model::new(&choice, None).await.map(Rc::new) };
        let (new, old) = (self.errands.run(errand, work)?, &self.results.model);
        let default = |model: &Model, name: &str| {
            model
                .system
                .parameters()
                .iter()
                .find(|own| own.name == name)
                .map(|own| own.default)
        };
        scene.problem.parameters = chosen
            .into_iter()
            .filter(|entry| default(old, &entry.0) == default(&new, &entry.0))
            .collect();
        let names = |model: &Model| {
            model
                .system
                .states()
                .iter()
                .map(|state| state.name.clone())
                .collect::<Vec<_>>()
        };
        if names(old) != names(&new) || old.start(0.0) != new.start(0.0) {
            scene.forget_states();
        }
        if new.system.start_time() != old.system.start_time() {
            scene.t0 = None;
        }
        if let Some(end) = new
            .system
            .end_time()
            .filter(|&end| Some(end) != old.system.end_time())
        {
            let duration = end - new.system.start_time().unwrap_or(0.0);
            scene.span = end;
            if !USUAL_STEPS.contains(&(duration / scene.h)) && duration > 0.0 {
                scene.h = rounded(round_step(duration / STEPS_FOR_A_NEW_SPAN), 1);
            }
        }
        scene.solver.project &= new.system.check_projectable().is_ok();
        self.show(scene)
    }

    /// Replaces the method at `index`, adds one past the end, or with `None` removes it.
    pub fn set_method(&mut self, index: usize, text: Option<&str>) -> Result<()> {
        let mut scene = self.results.scene.clone();
        let (methods, focus) = (&mut scene.methods, &mut scene.display.focus);
        match text.map(Rc::<str>::from) {
            Some(text) if text.trim().is_empty() => return Method::parse(&text).map(drop),
            Some(text) if index < methods.len() => methods[index] = text,
            Some(_) if methods.len() == MOST_METHODS => {
                return Err(Error::new("Six methods is the limit; remove one first"));
            }
            Some(text) => methods.push(text),
            None if index < methods.len() => {
                methods.remove(index);
                *focus =
                    (*focus - usize::from(*focus > index)).min(methods.len().saturating_sub(1));
            }
            None => {}
        }
        let chooses_order =
            |text| Method::parse(text).is_ok_and(|it| it.variable_order().is_some());
        let had_one =
            (self.results.method_runs.iter()).any(|run| run.method.variable_order().is_some());
        if !had_one
            && text
                .filter(|text| looks_like_id(text))
                .is_some_and(chooses_order)
        {
            scene.solver.rtol.get_or_insert(USUAL_TOLERANCE);
        }
        self.show(scene)
    }

    /// Turns on "check it twice", adding an explicit or an implicit method if the scene lacks one.
    pub fn check_twice(&mut self) -> Result<()> {
        for (explicit, id) in [(true, "rk4"), (false, "radau-iia-2")] {
            if self
                .results
                .method_runs
                .iter()
                .all(|method_run| method_run.method.analysis().explicit != explicit)
            {
                self.set_method(usize::MAX, Some(id))?;
            }
        }
        self.set("check", "on")
    }

    /// Starts the search for each method's largest step with at most this relative error, given as
    /// a share or with `%`.
    pub fn seek_accuracy(&mut self, text: &str) -> Result<()> {
        let accuracy = text.trim().strip_suffix('%').map_or_else(
            || values::number(text),
            |percent| Ok(values::number(percent)? / 100.0),
        )?;
        if !(FINEST_ACCURACY..1.0).contains(&accuracy) {
            return Err(Error::new(
                "The accuracy must be from 1e-12 to just under 100%",
            ));
        }
        self.studies.seek_accuracy(&self.results, accuracy);
        Ok(())
    }

    /// Ends a gesture, which becomes one step of the history. Says whether the scene changed in it.
    pub fn commit(&mut self) -> bool {
        self.drag = None;
        self.grip = None;
        self.slider_range = status::slider_range(&self.results);
        self.history.commit(&self.results.scene)
    }

    /// Goes back one gesture, or forward again.
    pub fn travel(&mut self, forward: bool) -> Result<()> {
        self.commit();
        let shown = self
            .history
            .travel(forward)
            .map_or(Ok(()), |scene| self.show(scene));
        if self.is_postponed() {
            self.history.travel(!forward);
        }
        self.commit();
        shown
    }

    /// Does about `effort` operations of whatever is unfinished. Says whether more remains.
    pub fn work(&mut self, effort: f64) -> bool {
        pace::begin_slice();
        if !self.results.is_finished() {
            self.results.advance(effort);
        } else if !self.studies.is_finished() {
            self.studies.advance(&mut self.results, effort);
        }
        // Not in mid-gesture, or sweeping a slider would meet any goal.
        if let Some(lesson) = self
            .lesson
            .as_mut()
            .filter(|_| self.history.is_at(&self.results.scene))
        {
            lesson.watch(&self.results);
        }
        self.is_busy()
    }

    pub fn is_busy(&self) -> bool {
        !self.results.is_finished() || !self.studies.is_finished()
    }

    pub fn cancel(&mut self) {
        self.results.cancel();
        self.studies.cancel();
    }

    /// The time of the focused method's next step after `t`, or its last before.
    pub fn step_time(&self, t: f64, forward: bool) -> f64 {
        let times = self
            .results
            .focus()
            .map_or(&[][..], |method_run| method_run.trial.track.times());
        let slack = SAME_TIME * self.results.duration();
        let found = if forward {
            times.iter().find(|&&time| time > t + slack)
        } else {
            times.iter().rfind(|&&time| time < t - slack)
        };
        found
            .copied()
            .unwrap_or(self.results.span[usize::from(forward)])
    }

    pub fn problem_card(&self) -> ProblemCard {
        ProblemCard::of(&self.results)
    }

    pub fn method_card(&self) -> Option<MethodCard> {
        let mut card = MethodCard::of(self.results.focus()?);
        if self.is_veiled() {
            card.facts.clear();
        }
        Some(card)
    }

    /// How many regions have been computed so far.
    pub fn regions_computed(&self) -> usize {
        self.caches
            .get::<plane::Cache>()
            .map_or(0, |cache| cache.regions.computed)
    }
}
