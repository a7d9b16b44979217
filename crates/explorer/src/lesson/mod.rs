//! Lessons: prose and scenes from a text file, with their numbers computed.

mod draft;
mod file;
mod formula;
mod library;
mod lines;
mod math;
mod packing;
mod page;
mod proofreader;
mod prose;
mod quantities;
mod response;
mod step;

use std::rc::Rc;

pub use draft::{Draft, DraftAnswer, DraftCheck, DraftStep, Remark, Task};
use file::{Lesson, Step};
pub use library::{LessonEntry, entries};
use lines::Role;
pub use lines::is_lesson;
pub use page::{ChallengePage, LessonPage};
pub use proofreader::Proofreader;
pub use prose::{Span, SpanKind};
pub use response::{Response, Standing};
use stability_core::error::quote;
use stability_core::{Error, Result, sort};
pub use step::Block;
use step::{Examiner, Filled};

use crate::scene::Scene;

/// A message about a file lists so many of its mistakes.
const MISTAKES_LISTED: usize = 12;

/// A lesson that has been read, and where it came from.
struct Source {
    lesson: Lesson,
    text: String,
    /// For a built-in lesson.
    id: Option<&'static str>,
    /// The part of a link that opens it.
    link: String,
    key: String,
    notes: Vec<String>,
}

/// A lesson, open at one step.
#[derive(Clone)]
pub struct OpenLesson {
    source: Rc<Source>,
    index: usize,
    filled: Rc<Filled>,
    /// The later steps that this one's verdicts would give away.
    gives_away: Vec<usize>,
    /// One for each step.
    responses: Vec<Response>,
    /// The scene that was last judged against the goal, and what was said of it.
    tried: Scene,
    advice: Vec<Span>,
}

/// One error that lists them all.
fn refuse(mut mistakes: Vec<Error>) -> Result<()> {
    sort::by_key(&mut mistakes, Error::position);
    mistakes.dedup();
    if mistakes.len() <= 1 {
        return mistakes.pop().map_or(Ok(()), Err);
    }
    let listed: String = (mistakes.iter().take(MISTAKES_LISTED))
        .map(|mistake| format!("\n{mistake}"))
        .collect();
    let more = match mistakes.len().saturating_sub(MISTAKES_LISTED) {
        0 => String::new(),
        more => format!("\nand {more} more"),
    };
    let count = mistakes.len();
    Err(Error::new(format!(
        "The lesson has {count} mistakes:{listed}{more}"
    )))
}

impl OpenLesson {
    pub async fn built_in(id: &str, step: usize) -> Result<Self> {
        let (id, text) = library::find(id)
            .ok_or_else(|| Error::new(format!("There is no lesson {}", quote(id))))?;
        let mut mistakes = Vec::new();
        let lesson = Lesson::parse(text, &mut mistakes);
        refuse(mistakes)?;
        let source = Source {
            lesson,
            text: text.into(),
            id: Some(id),
            link: format!("lesson={id}"),
            key: packing::fingerprint(text),
            notes: Vec::new(),
        };
        Self::new(Rc::new(source), step, &mut Examiner::default()).await
    }

    /// Checks every step, so that a mistake shows now rather than in class.
    pub async fn from_file(text: &str) -> Result<Self> {
        let text = lines::normalised(text);
        let mut examiner = Examiner::default();
        let lesson = examine(&text, &mut examiner).await;
        refuse(examiner.mistakes.clone())?;
        let note = |note: &Error| {
            let line = note.position().map_or(0, |position| position.line);
            format!("Line {line}: {}.", note.message())
        };
        let source = Source {
            lesson,
            id: None,
            link: Self::link_to(&text),
            key: packing::fingerprint(&text),
            notes: examiner.notes.iter().map(note).collect(),
            text,
        };
        examiner.renew(usize::MAX);
        Self::new(Rc::new(source), 1, &mut examiner).await
    }

    /// The part of a link that opens this lesson file.
    pub fn link_to(text: &str) -> String {
        format!("own={}", packing::pack(text))
    }

    /// From the value of a link's `own`.
    pub async fn from_link(packed: &str) -> Result<Self> {
        Self::from_file(&packing::unpack(packed)?).await
    }

    async fn new(source: Rc<Source>, number: usize, examiner: &mut Examiner) -> Result<Self> {
        let (lesson, index) = (&source.lesson, number.wrapping_sub(1));
        let steps = lesson.steps.len();
        let step = (lesson.steps.get(index))
            .ok_or_else(|| Error::new(format!("This lesson has steps 1 to {steps}")))?;
        let filled = examiner.fill(lesson, step).await.unwrap_or_default();
        refuse(examiner.mistakes.clone())?;
        Ok(Self {
            responses: vec![Response::default(); steps],
            tried: filled.scenes[0].clone(),
            advice: Vec::new(),
            // The built-in lessons say for themselves what to hide.
            gives_away: match source.id {
                Some(_) => Vec::new(),
                None => step::given_away_by(lesson, index, &filled.scenes[0]),
            },
            filled: Rc::new(filled),
            source,
            index,
        })
    }

    /// The same lesson and answers at another step, from 1.
    pub async fn at_step(&self, step: usize) -> Result<Self> {
        let mut lesson = if step == self.index + 1 {
            self.clone()
        } else {
            Self::new(self.source.clone(), step, &mut Examiner::default()).await?
        };
        lesson.resume(self.responses.clone());
        Ok(lesson)
    }

    fn step(&self) -> &Step {
        &self.source.lesson.steps[self.index]
    }

    fn forget_tries(&mut self) {
        self.tried = self.filled.scenes[0].clone();
        self.advice.clear();
    }

    /// The scene that the text now speaks of.
    pub fn scene(&self) -> &Scene {
        &self.filled.scenes[usize::from(self.is_revealed())]
    }

    pub fn opening_scene(&self) -> &Scene {
        &self.filled.scenes[0]
    }

    /// Whether the verdicts, and all else that states a limit, would give the step away.
    pub fn is_veiled(&self) -> bool {
        let step = self.step();
        let is_open = |&later: &usize| self.responses[later].standing == Standing::Open;
        let by_default = step.challenge.is_some() || self.gives_away.iter().any(is_open);
        step.omits_verdicts || (!self.is_revealed() && step.hides_verdicts.unwrap_or(by_default))
    }

    pub fn is_built_in(&self) -> bool {
        self.source.id.is_some()
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// `lesson=…` or `own=…`.
    pub fn link(&self) -> &str {
        &self.source.link
    }

    /// From 1.
    pub fn step_number(&self) -> usize {
        self.index + 1
    }
}

/// Reads a lesson and computes all its steps.
async fn examine(text: &str, examiner: &mut Examiner) -> Lesson {
    let lesson = Lesson::parse(text, &mut examiner.mistakes);
    for step in &lesson.steps {
        examiner.fill(&lesson, step).await;
    }
    if lesson.version == 1 {
        for subscript in subscripts(text) {
            let line = |error: &Error| error.position().map(|position| position.line);
            let has_failed = (examiner.mistakes.iter()).any(|own| line(own) == line(&subscript));
            if has_failed {
                examiner.mistakes.push(subscript);
            } else {
                examiner.notes.push(subscript);
            }
        }
    }
    lesson
}

/// Format 1 takes the braces of `y_{n+1}` for a number to compute, which is seldom what is meant.
fn subscripts(text: &str) -> Vec<Error> {
    let (_, lines) = lines::read(text).unwrap_or_default();
    let message = "In format 1, “_{…}” is a computed number. For a subscript, make the first line \
                   “stability-lesson 2”";
    let is_prose = |role| {
        !matches!(
            role,
            Role::Comment | Role::Heading | Role::Key("scene" | "then")
        )
    };
    (lines.iter())
        .filter(|line| is_prose(line.role) && line.value.replace("{{", "").contains("_{"))
        .map(|line| Error::at(line.position, message))
        .collect()
}
