//! Work that an edit needs first, and that may be too long for one frame.
//!
//! A patient explorer does one slice of it. If that is not enough, the edit fails and changes nothing.
//! The page then calls [`Explorer::prepare`] until the work is done, and makes the same edit again,
//! which finds the result waiting.

use std::any::Any;
use std::pin::Pin;
use std::rc::Rc;

use stability_core::{Error, Result, pace};

use super::Explorer;
use crate::problem::ProblemChoice;
use crate::results::Results;
use crate::scene::Scene;

/// What a piece of work is for.
#[derive(PartialEq)]
pub(super) enum Errand {
    Scene(Box<Scene>),
    Model(ProblemChoice),
    /// A lesson, by its text or its link.
    Lesson(String),
    Step(String, usize),
    File(Rc<str>),
}

type Work = Pin<Box<dyn Future<Output = Box<dyn Any>>>>;

#[derive(Default)]
pub(super) struct Errands {
    is_patient: bool,
    running: Option<(Errand, Work)>,
    /// Kept until the edit has been made, since it may need several.
    done: Vec<(Errand, Box<dyn Any>)>,
}

impl Errands {
    pub fn run<T: Clone + 'static>(
        &mut self,
        errand: Errand,
        work: impl Future<Output = Result<T>> + 'static,
    ) -> Result<T> {
        let work = Box::pin(async { Box::new(work.await) as Box<dyn Any> });
        let found = self.outcome(errand, work);
        let result = found.and_then(|found| found.downcast_ref().cloned());
        result.unwrap_or_else(|| Err(Error::new("This is still being computed")))
    }

    fn outcome(&mut self, errand: Errand, work: Work) -> Option<&dyn Any> {
        if !self.is_patient {
            self.done = vec![(errand, pace::finish(work))];
            return Some(&*self.done[0].1);
        }
        if self.running.is_some() {
            return None;
        }
        if let Some(index) = self.done.iter().position(|done| done.0 == errand) {
            return Some(&*self.done[index].1);
        }
        self.running = Some((errand, work));
        self.resume();
        Some(&*self.done.last().filter(|_| self.running.is_none())?.1)
    }

    fn resume(&mut self) {
        if let Some((errand, mut work)) = self.running.take() {
            match pace::resume(work.as_mut()) {
                Some(result) => self.done.push((errand, result)),
                None => self.running = Some((errand, work)),
            }
        }
    }
}

impl Explorer {
    /// Lets the edits that follow be postponed.
    pub fn be_patient(&mut self) {
        pace::begin_slice();
        self.errands.is_patient = true;
    }

    /// Whether the last edit failed only because it has to wait.
    pub fn is_postponed(&self) -> bool {
        self.errands.running.is_some()
    }

    /// Does a slice of what the postponed edit needs.
    pub fn prepare(&mut self) {
        pace::begin_slice();
        self.errands.resume();
    }

    /// Forgets all such work, finished or not. Edits are made at once again.
    pub fn end_patience(&mut self) {
        self.errands = Errands::default();
    }
}

/// Works out the opening scene in small pieces, and throws it away. A browser compiles each function
/// when it is first called, and for a whole explorer at once that would stall the page.
pub struct WarmUp(Pin<Box<dyn Future<Output = Result<Results>>>>);

impl Default for WarmUp {
    fn default() -> Self {
        Self(Box::pin(Results::new(Scene::default())))
    }
}

impl WarmUp {
    /// Says whether more remains. It must not be called again if not.
    pub fn advance(&mut self) -> bool {
        pace::end_slice();
        pace::resume(self.0.as_mut()).is_none()
    }
}
