//! The open lesson's side of the explorer.

use stability_core::Result;

use super::Explorer;
use super::errands::Errand;
use crate::lesson::{OpenLesson, Response};
use crate::scene::link::{self, Link, fault};
use crate::views::View;

impl Explorer {
    pub fn open_lesson(&mut self, text: &str) -> Result<()> {
        let (errand, text) = (Errand::Lesson(text.into()), text.to_string());
        let work = async move { OpenLesson::from_file(&text).await };
        let lesson = self.errands.run(errand, work)?;
        self.enter(lesson)
    }

    /// The lesson and step that `link` names. The answers given so far stay, if it is the open one.
    pub(super) fn lesson_of(
        &mut self,
        link: &Link,
        faults: &mut Vec<String>,
    ) -> Option<OpenLesson> {
        let step = (link.step.as_ref()).map_or(1, |step| step.trim().parse().unwrap_or(0));
        let named = (link.own.clone().map(|packed| ("own", packed)))
            .or(link.lesson.clone().map(|id| ("lesson", id)));
        let open = self.lesson.clone().filter(|open| match &named {
            Some((key, value)) => open.link() == format!("{key}={value}"),
            // A step without a lesson is a step of the open file.
            None => !open.is_built_in() && link.step.is_some(),
        });
        let lesson = match open {
            Some(open) => open,
            None => {
                let (key, value) = named?;
                let errand = Errand::Lesson(format!("{key}={value}"));
                let lesson = self.errands.run(errand, named_lesson(key, value, step));
                lesson
                    .map_err(|error| faults.push(fault(key, &error)))
                    .ok()?
            }
        };
        let at_step = self.at_step(&lesson, step);
        let at_step = at_step.map_err(|error| faults.push(fault("step", &error)));
        at_step.ok().or_else(|| self.at_step(&lesson, 1).ok())
    }

    fn at_step(&mut self, lesson: &OpenLesson, step: usize) -> Result<OpenLesson> {
        let errand = Errand::Step(lesson.link().into(), step);
        let lesson = lesson.clone();
        (self.errands).run(errand, async move { lesson.at_step(step).await })
    }

    fn enter(&mut self, lesson: OpenLesson) -> Result<()> {
        self.show(lesson.scene().clone())?;
        self.lesson = Some(lesson);
        self.swapped = None;
        Ok(())
    }

    /// Goes to a step of the open lesson, from 1.
    pub fn go_to_step(&mut self, step: usize) -> Result<()> {
        let Some(lesson) = self.lesson.clone() else {
            return Ok(());
        };
        let lesson = self.at_step(&lesson, step)?;
        self.enter(lesson)
    }

    /// Answers the step's question or gives up on its goal, and shows the scene that follows.
    pub fn reveal(&mut self, choice: Option<usize>) -> Result<()> {
        let Some(mut lesson) = self.lesson.clone() else {
            return Ok(());
        };
        lesson.reveal(choice);
        self.enter(lesson)
    }

    pub fn use_hint(&mut self) {
        if let Some(lesson) = &mut self.lesson {
            lesson.use_hint();
        }
    }

    pub fn write_answer(&mut self, text: &str) {
        if let Some(lesson) = &mut self.lesson {
            lesson.write(text);
        }
    }

    /// One for each step of the open lesson.
    pub fn responses(&self) -> &[Response] {
        self.lesson.as_ref().map_or(&[], OpenLesson::responses)
    }

    /// Takes up earlier answers. A scene that the reader has changed is left as it is.
    pub fn resume(&mut self, responses: Vec<Response>) -> Result<()> {
        let Some(mut lesson) = self.lesson.clone() else {
            return Ok(());
        };
        let is_untouched = *lesson.scene() == self.results.scene;
        lesson.resume(responses);
        if is_untouched {
            self.show(lesson.scene().clone())?;
        } else {
            lesson.pass_over(&self.results.scene);
        }
        self.lesson = Some(lesson);
        Ok(())
    }

    pub fn close_lesson(&mut self) {
        self.lesson = None;
    }

    /// The open lesson's file.
    pub fn lesson_text(&self) -> Option<&str> {
        self.lesson.as_ref().map(OpenLesson::text)
    }

    /// Whether a lesson hides the verdicts, and all else that states a limit.
    pub(super) fn is_veiled(&self) -> bool {
        self.lesson.as_ref().is_some_and(OpenLesson::is_veiled)
    }

    /// False if the lesson's step leaves the plane out.
    pub(super) fn shows_plane(&self) -> bool {
        let views = self.lesson.as_ref().map_or(Vec::new(), OpenLesson::views);
        views.is_empty() || views.contains(&View::Plane)
    }

    /// The fragment that reopens this scene, without any lesson.
    pub fn scene_link(&self) -> String {
        link::write(&self.results.scene)
    }

    /// The fragment that reopens this scene, and this step of a lesson.
    pub fn link(&self) -> String {
        let Some(lesson) = &self.lesson else {
            return self.scene_link();
        };
        let place = format!("{}&step={}", lesson.link(), lesson.step_number());
        if [lesson.opening_scene(), lesson.scene()].contains(&&self.results.scene) {
            place
        } else {
            format!("{}&{place}", self.scene_link())
        }
    }
}

async fn named_lesson(key: &str, value: String, step: usize) -> Result<OpenLesson> {
    if key == "own" {
        return OpenLesson::from_link(&value).await;
    }
    match OpenLesson::built_in(&value, step).await {
        Err(_) => OpenLesson::built_in(&value, 1).await,
        found => found,
    }
}
