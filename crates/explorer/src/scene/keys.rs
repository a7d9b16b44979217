//! A scene as keys and values in text. Links, lessons and the page's controls all edit through
//! these.

use stability_core::{Error, Result, limits, sort};

use super::declare::Key;
use super::values::{
    EIGENVALUES, LARGEST, SMALLEST_POSITIVE, moderate, number, optional, positive,
};
use super::{Display, Scene, Solver};
use crate::format::exact;
use crate::problem::{self, Source, Start};

/// The keys of the problem, which are no plain fields: the first three can change every default.
pub const PROBLEM_TYPESCRIPT: &str = "export interface Settings {\n  problem: string;\n  equations: string;\n  matrix: string;\n  lambda: string;\n}";

fn read<Part>(keys: &[Key<Part>], part: &mut Part, name: &str, text: &str) -> Option<Result<()>> {
    keys.iter()
        .find(|key| key.name == name)
        .map(|key| (key.read)(part, text))
}

fn write<Part>(keys: &[Key<Part>], part: &Part, entries: &mut Vec<(String, String)>) {
    entries.extend(keys.iter().map(|key| (key.name.into(), (key.write)(part))));
}

/// Its numbers are all finite. This lets an `Rc` of it be compared by address first.
impl Eq for Scene {}

impl Scene {
    /// Sets one key from text as typed. Whether the whole scene then makes sense is decided when it
    /// is computed.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        limits::check_text_length(text.len())?;
        match key {
            "problem" => *self = self.switched_to(problem::find(text)?),
            "equations" | "matrix" => own_text(self, key, text)?,
            "lambda" => self.problem.eigenvalues = (EIGENVALUES.read)(text)?,
            _ => read(Self::KEYS, self, key, text)
                .or_else(|| read(Solver::KEYS, &mut self.solver, key, text))
                .or_else(|| read(Display::KEYS, &mut self.display, key, text))
                .unwrap_or_else(|| self.read_parameter(key, text))?,
        }
        Ok(())
    }

    fn read_parameter(&mut self, key: &str, text: &str) -> Result<()> {
        let slider = self
            .problem
            .preset
            .sliders
            .iter()
            .find(|slider| slider.name == key.trim_start_matches("p."));
        let name = slider
            .map(|slider| slider.name)
            .or(key.strip_prefix("p."))
            .ok_or_else(|| Error::new("There is no such setting"))?;
        let value = optional(text, number)?;
        slider
            .zip(value)
            .map_or(Ok(()), |(slider, value)| slider.check(value))?;
        self.set_parameter(name, value);
        Ok(())
    }

    /// `None` restores the problem's own value.
    pub fn set_parameter(&mut self, name: &str, value: Option<f64>) {
        let own = self
            .problem
            .preset
            .sliders
            .iter()
            .find(|slider| slider.name == name)
            .map(|slider| slider.value);
        let parameters = &mut self.problem.parameters;
        parameters.retain(|entry| entry.0 != name);
        parameters.extend(
            value
                .filter(|_| value != own)
                .map(|value| (name.into(), value)),
        );
        sort::by(parameters, |a, b| a.0.cmp(&b.0));
    }

    /// Refuses numbers that a link could not hold, which a drag far out can reach without any being
    /// typed.
    pub fn check_sizes(&self) -> Result<()> {
        let parameters = self.problem.parameters.iter().map(|entry| entry.1);
        let eigenvalues = self
            .problem
            .eigenvalues
            .iter()
            .flat_map(|value| [value.re, value.im]);
        let start = match &self.x0 {
            Some(Start::Values(values)) => &values[..],
            _ => &[],
        };
        let lists = start
            .iter()
            .chain(self.display.plane.iter().flatten())
            .chain([&self.span])
            .copied();
        for value in parameters.chain(eigenvalues).chain(lists) {
            moderate(Ok(value))?;
        }
        if (SMALLEST_POSITIVE..=LARGEST).contains(&self.h) {
            return Ok(());
        }
        positive(&exact(self.h)).map(drop)
    }

    /// Every key with its value. A user's parameter has the prefix `p.`, so that it never clashes
    /// with a key.
    pub fn entries(&self) -> Vec<(String, String)> {
        let prefix = if self.problem.preset.sliders.is_empty() {
            "p."
        } else {
            ""
        };
        let parameters = self
            .problem
            .parameters
            .iter()
            .map(|(name, value)| (format!("{prefix}{name}"), exact(*value)));
        let mut entries = vec![("problem".into(), self.problem.preset.id.into())];
        entries.extend(["equations", "matrix"].map(|id| (id.into(), text_of(self, id))));
        entries.extend(parameters);
        entries.push((
            "lambda".into(),
            (EIGENVALUES.write)(&self.problem.eigenvalues),
        ));
        write(Self::KEYS, self, &mut entries);
        write(Solver::KEYS, &self.solver, &mut entries);
        write(Display::KEYS, &self.display, &mut entries);
        entries
    }
}

fn text_of(scene: &Scene, id: &str) -> String {
    if scene.problem.preset.id == id {
        scene.problem.text.to_string()
    } else {
        String::new()
    }
}

fn own_text(scene: &mut Scene, id: &str, text: &str) -> Result<()> {
    if !matches!(
        scene.problem.preset.source,
        Source::OwnEquations | Source::OwnMatrix
    ) || scene.problem.preset.id != id
    {
        *scene = scene.switched_to(problem::find(id)?);
    }
    scene.problem.text = text.into();
    Ok(())
}
