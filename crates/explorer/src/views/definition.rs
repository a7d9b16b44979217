//! What a view is, and what it is drawn from.

use std::any::{Any, TypeId};
use std::collections::HashMap;

use crate::draw::{Axes, Canvas, Figure, Layout, Scale, Shape};
use crate::results::{MethodRun, Results};
use crate::study::Studies;
use crate::words::Words;

pub const TRUTH_NAME: &str = "True";

#[derive(Clone, Copy)]
pub struct Definition {
    /// What does not follow the playhead. It is drawn again when the results or the canvas change.
    pub figure: fn(&Context, &mut Caches) -> Figure,
    pub overlay: Overlay,
    /// Whether it also rests on the plane's window.
    pub uses_window: bool,
    /// Whether it also rests on runs at many step sizes, which are made only while it is shown.
    pub uses_error_curves: bool,
    /// Whether its CSV holds every state of every run, rather than its curves.
    pub exports_runs: bool,
    /// Whether it says anything about this problem. If not, it is shown only on request.
    pub has_meaning: fn(&Results) -> bool,
}

/// What follows the playhead.
#[derive(Clone, Copy)]
pub enum Overlay {
    None,
    /// Marks on the figure's axes, which a printed figure leaves out.
    Marks(fn(&Context, &mut Caches, &Axes, f64) -> Vec<Shape>),
    /// The picture itself, with its words.
    Picture(fn(&Context, &mut Caches, f64) -> Figure),
}

impl Definition {
    /// A view that is one figure.
    pub const fn new(figure: fn(&Context, &mut Caches) -> Figure) -> Self {
        Self {
            figure,
            overlay: Overlay::None,
            uses_window: false,
            uses_error_curves: false,
            exports_runs: false,
            has_meaning: |_| true,
        }
    }

    pub const fn with(self, overlay: Overlay) -> Self {
        Self { overlay, ..self }
    }

    /// What moves with the playhead at `t`, and the words for the view as it then is.
    pub fn overlay(
        &self,
        context: &Context,
        caches: &mut Caches,
        figure: &Figure,
        t: f64,
    ) -> Figure {
        let marks = match (self.overlay, &figure.axes) {
            (Overlay::Picture(picture), _) => return picture(context, caches, t),
            (Overlay::Marks(marks), Some(axes)) => marks(context, caches, axes, t),
            _ => Vec::new(),
        };
        Figure {
            shapes: [figure.foreground.clone(), marks].concat(),
            description: figure.description.clone(),
            ..Figure::default()
        }
    }
}

/// What views keep between frames, each in a type of its own.
#[derive(Default)]
pub struct Caches(HashMap<TypeId, Box<dyn Any>>);

impl Caches {
    /// Calls `work` with the cache of its type.
    pub fn with<Cache: Any + Default, T>(&mut self, work: impl FnOnce(&mut Cache) -> T) -> T {
        let kept = self
            .0
            .remove(&TypeId::of::<Cache>())
            .and_then(|cache| cache.downcast().ok());
        let mut cache: Box<Cache> = kept.unwrap_or_default();
        let result = work(&mut cache);
        self.0.insert(TypeId::of::<Cache>(), cache);
        result
    }

    pub fn get<Cache: Any>(&self) -> Option<&Cache> {
        self.0.get(&TypeId::of::<Cache>())?.downcast_ref()
    }
}

/// What views are drawn from.
pub struct Context<'a> {
    pub results: &'a Results,
    pub studies: &'a Studies,
    pub canvas: &'a Canvas,
    /// The ends of the value axis, if the scene gives them and this is its main view.
    pub range: Option<[f64; 2]>,
    /// Whether a lesson hides the limits of stability.
    pub is_veiled: bool,
    pub gesture: Gesture,
}

/// What the user is in the middle of.
#[derive(Clone, Copy, PartialEq)]
pub enum Gesture {
    None,
    /// A pan or a zoom of the plane, and nothing else.
    Window,
    Other,
}

impl<'a> Context<'a> {
    pub fn new(results: &'a Results, studies: &'a Studies, canvas: &'a Canvas) -> Self {
        Self {
            results,
            studies,
            canvas,
            range: None,
            is_veiled: false,
            gesture: Gesture::None,
        }
    }

    /// The same, for drawing the view with this id.
    pub fn of(self, view: impl Words, is_veiled: bool) -> Self {
        let display = &self.results.scene.display;
        Self {
            range: display.range.filter(|_| display.main == view.word()),
            is_veiled,
            ..self
        }
    }

    /// The scale for the value axis: the scene's range, or else the one that `fits` the curves.
    pub(super) fn value_scale(&self, fits: Scale) -> Scale {
        match self.range {
            Some([low, high]) if fits.is_log && low > 0.0 => Scale::log(low, high),
            Some([low, high]) => Scale::linear(low, high),
            None => fits,
        }
    }

    /// The whole canvas, with room for these names.
    pub(super) fn layout(&self, names: impl IntoIterator<Item = String>) -> Layout<'a> {
        Layout {
            canvas: self.canvas,
            room: self.canvas.rect(),
            names: names.into_iter().collect(),
            short_names: (self.results.method_runs.iter())
                .map(|method_run| [method_run.name.clone(), method_run.short_name()])
                .collect(),
            equal_scales: false,
            is_one_of_pair: false,
        }
    }

    /// The methods that have a run.
    pub(super) fn runners(&self) -> impl Iterator<Item = &'a MethodRun> + Clone + use<'a> {
        self.results
            .method_runs
            .iter()
            .filter(|method_run| method_run.trial.misfit().is_none())
    }

    pub(super) fn runner_names(&self) -> impl Iterator<Item = String> + use<'a> {
        self.runners().map(|method_run| method_run.name.clone())
    }
}
