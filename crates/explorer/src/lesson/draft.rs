//! A lesson as the fields of the page's editor, and the way between those and its file.

use serde::{Deserialize, Serialize};
use stability_core::Result;

use super::lines::{self, HEADER, NEWEST, Role};
use super::prose::ESCAPED;
use super::step::names_its_problem;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Draft {
    pub title: String,
    pub summary: String,
    pub steps: Vec<DraftStep>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Task {
    #[default]
    None,
    Question,
    Goal,
}

/// The fields that its `task` does not use are kept, but not written.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct DraftStep {
    pub heading: String,
    pub scene: String,
    /// The prose, with any lines that have no field of their own, such as claims.
    pub text: String,
    pub task: Task,
    pub keeps_verdicts: bool,
    /// Whether every view but the plane waits for the reveal.
    pub hides_runs: bool,
    pub prompt: String,
    pub answers: Vec<DraftAnswer>,
    pub checks: Vec<DraftCheck>,
    pub readout: String,
    pub hint: String,
    /// The scene after the reveal.
    pub result: String,
    pub explanation: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct DraftAnswer {
    pub text: String,
    pub is_right: bool,
    pub why: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct DraftCheck {
    pub condition: String,
    pub otherwise: String,
}

/// Something wrong with a draft, and where.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Remark {
    /// From 0; none for the lesson as a whole.
    pub step: Option<usize>,
    /// A field's name, such as `prompt`, or `why-1` for the second of its kind.
    pub field: String,
    pub message: String,
    /// Whether it keeps the lesson from opening.
    pub is_fatal: bool,
}

/// Writes a file, and notes the field that each line came from.
#[derive(Default)]
pub(super) struct Writer {
    pub text: String,
    pub places: Vec<(Option<usize>, String)>,
    step: Option<usize>,
    pub gaps: Vec<Remark>,
}

impl Writer {
    fn line(&mut self, field: &str, line: &str) {
        self.text += line.trim_end();
        self.text.push('\n');
        self.places.push((self.step, field.into()));
    }

    /// Nothing, if the value is empty.
    fn keyed(&mut self, field: &str, mark: &str, value: &str) {
        if !value.trim().is_empty() {
            let value = value.trim().replace(['\n', '\r'], " ");
            self.line(field, &format!("{mark} {value}"));
        }
    }

    fn needed(&mut self, field: &str, mark: &str, value: &str, name: &str) {
        if value.trim().is_empty() {
            self.gaps.push(Remark {
                step: self.step,
                field: field.into(),
                message: format!("{name} is empty"),
                is_fatal: true,
            });
            self.line(field, mark);
        }
        self.keyed(field, mark, value);
    }

    /// A line that would begin a step, or be taken for an answer or a mistyped key, is written so as not to.
    fn prose(&mut self, field: &str, text: &str) {
        for line in lines::normalised(text.trim()).lines().map(str::trim) {
            let is_unknown_key = |(word, _): (&str, &str)| {
                let is_word = !word.is_empty() && word.chars().all(|c| c.is_ascii_lowercase());
                is_word && !lines::keys(NEWEST).contains(&word)
            };
            match line.strip_prefix("- ") {
                None if line.split_once(':').is_some_and(is_unknown_key) => {
                    self.line(field, &line.replacen(':', "\\:", 1));
                }
                Some(item) => self.line(field, &format!("* {item}")),
                None if line.starts_with(['#', '-', '+']) => self.line(field, &format!("\\{line}")),
                None => self.line(field, line),
            }
        }
    }

    fn step(&mut self, step: &DraftStep) {
        self.line("heading", "");
        self.needed("heading", "#", &step.heading, "The heading");
        self.keyed("scene", "scene:", &step.scene);
        if step.hides_runs {
            self.line("scene", "hide: runs");
        }
        if step.keeps_verdicts {
            self.line("scene", "keep: verdicts");
        }
        self.line("text", "");
        self.prose("text", &step.text);
        match step.task {
            Task::None => return,
            Task::Question => {
                self.needed("prompt", "ask:", &step.prompt, "The question");
                for (index, answer) in step.answers.iter().enumerate() {
                    let (field, mark) = (format!("answer-{index}"), ["-", "+"]);
                    let name = format!("Answer {}", index + 1);
                    self.needed(
                        &field,
                        mark[usize::from(answer.is_right)],
                        &answer.text,
                        &name,
                    );
                    self.keyed(&format!("why-{index}"), "  why:", &answer.why);
                }
            }
            Task::Goal => {
                self.needed("prompt", "goal:", &step.prompt, "The goal");
                self.keyed("readout", "readout:", &step.readout);
                for (index, check) in step.checks.iter().enumerate() {
                    self.line(
                        &format!("check-{index}"),
                        &format!("check: {}", check.condition),
                    );
                    self.keyed(&format!("else-{index}"), "  else:", &check.otherwise);
                }
            }
        }
        self.keyed("hint", "hint:", &step.hint);
        self.keyed("result", "then:", &step.result);
        self.line("explanation", "");
        self.prose("explanation", &step.explanation);
    }
}

/// Format 1's prose, which has no markup, as format 2 must write it.
fn escaped(text: &str) -> String {
    let (mut written, mut is_in_braces) = (String::new(), false);
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '{' if letters.next_if_eq(&'{').is_some() => written.push('{'),
            '{' | '}' => is_in_braces = letter == '{',
            '-' | '+' | '.' | ':' => {}
            _ if !is_in_braces && ESCAPED.contains(letter) => written.push('\\'),
            _ => {}
        }
        written.push(letter);
    }
    written
}

impl Draft {
    pub(super) fn written(&self) -> Writer {
        let mut writer = Writer::default();
        writer.line("title", &format!("{HEADER} {NEWEST}"));
        writer.keyed("title", "title:", &self.title);
        writer.keyed("summary", "summary:", &self.summary);
        for (index, step) in self.steps.iter().enumerate() {
            writer.step = Some(index);
            writer.step(step);
        }
        writer
    }

    /// Its lesson file.
    pub fn text(&self) -> String {
        self.written().text
    }

    /// The fields of a lesson file in any format. A line that fits no field stays in the prose.
    pub fn of(text: &str) -> Result<Self> {
        let text = lines::normalised(text);
        let (version, lines) = lines::read(&text)?;
        let prose = |text: &str| {
            if version == 1 {
                escaped(text)
            } else {
                text.into()
            }
        };
        let (mut draft, mut preamble) = (Self::default(), String::new());
        for line in lines {
            match (draft.steps.last_mut(), line.role) {
                (_, Role::Heading) => draft.steps.push(DraftStep {
                    heading: match version {
                        1 => escaped(&line.value.replace('{', "{{")),
                        _ => line.value.into(),
                    },
                    text: std::mem::take(&mut preamble),
                    ..DraftStep::default()
                }),
                (None, Role::Key("title")) => draft.title = line.value.into(),
                (None, Role::Key("summary")) => draft.summary = line.value.into(),
                (None, _) => preamble += &format!("{}\n", line.whole),
                (Some(step), role) => {
                    if !step.take(role, line.value, &prose) {
                        let field = match step.task {
                            Task::None => &mut step.text,
                            _ => &mut step.explanation,
                        };
                        *field += &match role {
                            Role::Key(_) | Role::Comment => line.whole.into(),
                            _ => prose(line.whole),
                        };
                        field.push('\n');
                    }
                }
            }
        }
        for step in &mut draft.steps {
            step.text = step.text.trim().into();
            step.explanation = step.explanation.trim().into();
            if version == 1 && names_its_problem(&step.result) {
                step.result = format!("{}&{}", step.scene, step.result);
            }
        }
        Ok(draft)
    }
}

impl DraftStep {
    /// Says whether the line has a field of its own.
    fn take(&mut self, role: Role, value: &str, prose: &dyn Fn(&str) -> String) -> bool {
        let add_settings = |scene: &mut String| {
            *scene += if scene.is_empty() { "" } else { "&" };
            *scene += value.split_once('#').map_or(value, |parts| parts.1);
        };
        match (
            role,
            self.task,
            self.answers.last_mut(),
            self.checks.last_mut(),
        ) {
            (Role::Key("scene"), Task::None, ..) => add_settings(&mut self.scene),
            (Role::Key("hide"), ..) if value == "runs" => self.hides_runs = true,
            (Role::Key("keep"), ..) if value == "verdicts" => self.keeps_verdicts = true,
            (Role::Key(key @ ("ask" | "goal")), Task::None, ..) => {
                self.task = if key == "ask" {
                    Task::Question
                } else {
                    Task::Goal
                };
                self.prompt = prose(value);
            }
            (_, Task::None, ..) => return false,
            (Role::Answer { is_right }, ..) => self.answers.push(DraftAnswer {
                text: prose(value),
                is_right,
                why: String::new(),
            }),
            (Role::Key("why"), _, Some(answer), _) => answer.why = value.into(),
            (Role::Key("check"), Task::Goal, ..) => self.checks.push(DraftCheck {
                condition: value.into(),
                otherwise: String::new(),
            }),
            (Role::Key("else"), .., Some(check)) => check.otherwise = value.into(),
            (Role::Key("readout"), Task::Goal, ..) => self.readout = value.into(),
            (Role::Key("hint"), ..) => self.hint = value.into(),
            (Role::Key("then"), ..) => add_settings(&mut self.result),
            _ => return false,
        }
        true
    }
}
