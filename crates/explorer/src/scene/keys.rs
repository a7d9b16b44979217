//! A scene as keys and values in text. Links, lessons and the page's controls all edit through these.

use std::rc::Rc;

use num_complex::Complex64;
use stability_core::error::quote;
use stability_core::syntax::{parse_complex, parse_number};
use stability_core::{Error, Result, catalogue, limits, sort};

use super::link::{decode, encode};
use super::{Anchor, Choice, MOST_METHODS, Scene, View};
use crate::format::{exact, exact_complex};
use crate::problem::{self, Source};

/// Sizes beyond these have no place on a plot.
const LARGEST: f64 = 1e15;
const SMALLEST_POSITIVE: f64 = 1e-15;

struct Key {
    name: &'static str,
    read: fn(&mut Scene, &str) -> Result<()>,
    write: fn(&Scene) -> String,
}

macro_rules! key {
    ($name:literal, $($field:ident).+) => {
        key!($name, $($field).+, Choice::read, |value| Choice::word(*value).into())
    };
    ($name:literal, $($field:ident).+, $read:expr, $write:expr) => {
        Key {
            name: $name,
            read: |scene, text| $read(text).map(|value| scene.$($field).+ = value),
            write: |scene| written(&scene.$($field).+, $write),
        }
    };
}

/// Gives the closure its argument's type.
fn written<T>(value: &T, write: impl Fn(&T) -> String) -> String {
    write(value)
}

/// In the order that links are written. `problem` and the parameters are handled apart.
const KEYS: &[Key] = &[
    Key {
        name: "equations",
        read: |scene, text| own_text(scene, "equations", text),
        write: |scene| text_of(scene, "equations"),
    },
    Key {
        name: "matrix",
        read: |scene, text| own_text(scene, "matrix", text),
        write: |scene| text_of(scene, "matrix"),
    },
    key!("lambda", problem.eigenvalues, eigenvalues, |values| joined(values, |&value| exact_complex(value))),
    key!("at", at, anchor, write_anchor),
    key!("x0", x0, |text| optional(text, numbers), |x0| x0.as_deref().map_or(String::new(), write_numbers)),
    key!("span", span, positive, |span| exact(*span)),
    key!("method", methods, methods, |methods| joined(methods, |text| write_method(text))),
    key!("h", h, positive, |h| exact(*h)),
    key!("cost", equal_cost),
    key!("rtol", solver.rtol, |text| optional(text, tolerance), write_optional),
    key!("atol", solver.atol, |text: &str| list(text).map(positive).collect::<Result<Vec<_>>>(), |atol| {
        write_numbers(atol)
    }),
    key!("hmax", solver.largest_step, |text| optional(text, positive), write_optional),
    key!("controller", solver.controller),
    key!("extrapolate", solver.extrapolate),
    key!("iteration", solver.iteration),
    key!("precision", solver.precision),
    key!("project", solver.project),
    key!("events", solver.events),
    key!("view", display.view, lower_view, |view| view.word().into()),
    key!("show", display.show, |text: &str| Ok::<_, Error>(text.trim().into()), String::clone),
    key!("axes", display.axes),
    key!("plane", display.plane, |text| optional(text, frame), |plane| plane
        .map_or(String::new(), |edges| write_numbers(&edges))),
    key!("shade", display.shading),
    key!("focus", display.focus, method_number, |focus| (focus + 1).to_string()),
    key!("poles", display.poles),
    key!("locus", display.locus),
    key!("ghost", display.ghost),
    key!("check", display.check),
    key!("against", display.against),
    key!("t", display.time, |text| optional(text, number), write_optional),
];

impl Scene {
    /// Sets one key from text as typed. Whether the whole scene then makes sense is decided when it is computed.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        limits::check_text_length(text.len())?;
        if key == "problem" {
            *self = self.switched_to(problem::find(text)?);
            return Ok(());
        }
        if let Some(found) = KEYS.iter().find(|found| found.name == key) {
            return (found.read)(self, text);
        }
        let slider =
            self.problem.preset.sliders.iter().find(|slider| slider.name == key.trim_start_matches("p."));
        let name = slider
            .map(|slider| slider.name)
            .or(key.strip_prefix("p."))
            .ok_or_else(|| Error::new("There is no such setting"))?;
        let value = optional(text, number)?;
        slider.zip(value).map_or(Ok(()), |(slider, value)| slider.check(value))?;
        self.set_parameter(name, value);
        Ok(())
    }

    /// `None` restores the problem's own value.
    pub fn set_parameter(&mut self, name: &str, value: Option<f64>) {
        let own =
            self.problem.preset.sliders.iter().find(|slider| slider.name == name).map(|slider| slider.value);
        let parameters = &mut self.problem.parameters;
        parameters.retain(|entry| entry.0 != name);
        parameters.extend(value.filter(|_| value != own).map(|value| (name.into(), value)));
        sort::by(parameters, |a, b| a.0.cmp(&b.0));
    }

    /// Refuses numbers that a link could not hold, which a drag far out can reach without any being typed.
    pub fn check_sizes(&self) -> Result<()> {
        let parameters = self.problem.parameters.iter().map(|entry| entry.1);
        let eigenvalues = self.problem.eigenvalues.iter().flat_map(|value| [value.re, value.im]);
        let lists = self.x0.iter().flatten().chain(self.display.plane.iter().flatten()).copied();
        parameters.chain(eigenvalues).chain(lists).try_for_each(|value| moderate(Ok(value)).map(drop))?;
        [self.h, self.span].into_iter().try_for_each(|value| positive(&exact(value)).map(drop))
    }

    /// Every key with its value. A user's parameter has the prefix `p.`, so that it never clashes with a key.
    pub fn entries(&self) -> Vec<(String, String)> {
        let prefix = if self.problem.preset.sliders.is_empty() { "p." } else { "" };
        let parameters =
            self.problem.parameters.iter().map(|(name, value)| (format!("{prefix}{name}"), exact(*value)));
        let mut entries: Vec<(String, String)> =
            KEYS.iter().map(|key| (key.name.into(), (key.write)(self))).collect();
        entries.splice(2..2, parameters);
        entries.insert(0, ("problem".into(), self.problem.preset.id.into()));
        entries
    }
}

fn text_of(scene: &Scene, id: &str) -> String {
    if scene.problem.preset.id == id { scene.problem.text.to_string() } else { String::new() }
}

fn own_text(scene: &mut Scene, id: &str, text: &str) -> Result<()> {
    if !matches!(scene.problem.preset.source, Source::OwnEquations | Source::OwnMatrix)
        || scene.problem.preset.id != id
    {
        *scene = scene.switched_to(problem::find(id)?);
    }
    scene.problem.text = text.into();
    Ok(())
}

fn joined<T>(items: &[T], write: impl Fn(&T) -> String) -> String {
    items.iter().map(write).collect::<Vec<_>>().join(",")
}

/// Splits at commas outside brackets or, so that decimal commas can be typed, at semicolons if there are any.
fn list(text: &str) -> impl Iterator<Item = &str> {
    let separator = if text.contains(';') { ';' } else { ',' };
    let mut depth = 0;
    let divides = move |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == separator && depth == 0
    };
    text.split(divides).take(limits::STATES + 1)
}

fn optional<T>(text: &str, read: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
    Some(text).filter(|text| !text.trim().is_empty()).map(read).transpose()
}

fn write_optional(value: &Option<f64>) -> String {
    value.map_or(String::new(), exact)
}

/// A lone field has no lines, so its errors need no place.
fn moderate(value: Result<f64>) -> Result<f64> {
    match value {
        Ok(value) if value.abs() <= LARGEST => Ok(value),
        Ok(_) => Err(Error::new("This is too large; the limit is 1e15")),
        Err(error) => Err(Error::new(error.message())),
    }
}

pub(crate) fn number(text: &str) -> Result<f64> {
    moderate(parse_number(text))
}

fn positive(text: &str) -> Result<f64> {
    match number(text)? {
        value if value >= SMALLEST_POSITIVE => Ok(value),
        value if value > 0.0 => Err(Error::new("This is too small; the limit is 1e-15")),
        _ => Err(Error::new(format!("This must be positive, not {}", quote(text.trim())))),
    }
}

fn tolerance(text: &str) -> Result<f64> {
    Some(positive(text)?)
        .filter(|&value| value <= 1.0)
        .ok_or_else(|| Error::new("A relative tolerance is at most 1"))
}

fn numbers(text: &str) -> Result<Vec<f64>> {
    list(text).map(number).collect()
}

fn write_numbers(values: &[f64]) -> String {
    joined(values, |&value| exact(value))
}

pub(crate) fn eigenvalue(text: &str) -> Result<Complex64> {
    let value = parse_complex(text).map(|input| input.value);
    Ok(Complex64::new(
        moderate(value.clone().map(|value| value.re))?,
        moderate(value.map(|value| value.im.abs()))?,
    ))
}

fn eigenvalues(text: &str) -> Result<Vec<Complex64>> {
    optional(text, |text| list(text).map(eigenvalue).collect()).map(Option::unwrap_or_default)
}

const ANCHORS: [(&str, Anchor); 5] = [
    ("", Anchor::Automatic),
    ("hanging", Anchor::Automatic),
    ("start", Anchor::Start),
    ("stiffest", Anchor::Stiffest),
    ("upright", Anchor::Upright),
];

fn anchor(text: &str) -> Result<Anchor> {
    let named = ANCHORS.into_iter().find(|entry| entry.0 == text.trim()).map(|entry| entry.1);
    named.map_or_else(|| numbers(text).map(Anchor::Near), Ok)
}

pub(crate) fn write_anchor(anchor: &Anchor) -> String {
    match anchor {
        Anchor::Near(state) => write_numbers(state),
        _ => ANCHORS.iter().find(|entry| entry.1 == *anchor).map_or("", |entry| entry.0).into(),
    }
}

/// A typed method has commas of its own, so within the list it stays percent-encoded.
fn write_method(text: &str) -> String {
    if catalogue::looks_like_id(text) {
        encode(text.trim())
    } else {
        encode(text).replace(',', "%2C").replace('(', "%28").replace(')', "%29").replace(';', "%3B")
    }
}

fn methods(text: &str) -> Result<Vec<Rc<str>>> {
    let mut methods: Vec<Rc<str>> = Vec::new();
    // A lone typed method may come with its commas as they are.
    let is_one = text.contains(['=', '|', ';', '[']);
    for item in if is_one { vec![text] } else { list(text).collect() } {
        let item = decode(item)?;
        // Some programs encode the commas between ids too.
        let parts = if catalogue::looks_like_id(&item) {
            list(&item).map(str::trim).collect()
        } else {
            vec![item.as_str()]
        };
        methods.extend(parts.into_iter().filter(|part| !part.trim().is_empty()).map(Rc::from));
    }
    if methods.len() > MOST_METHODS {
        return Err(Error::new(format!(
            "There are {} methods; the limit is {MOST_METHODS} at a time",
            methods.len()
        )));
    }
    Ok(methods)
}

fn method_number(text: &str) -> Result<usize> {
    let number = text.trim().parse().ok().filter(|number| (1..=MOST_METHODS).contains(number));
    number
        .map(|number: usize| number - 1)
        .ok_or_else(|| Error::new(format!("This is a method's number, from 1 to {MOST_METHODS}")))
}

fn lower_view(text: &str) -> Result<View> {
    match View::read(text)? {
        View::Plane | View::Motion => Err(Error::new("That view is always shown; choose one of the tabs")),
        view => Ok(view),
    }
}

fn frame(text: &str) -> Result<[f64; 4]> {
    let edges = numbers(text)?
        .try_into()
        .ok()
        .filter(|&[left, right, bottom, top]: &[f64; 4]| left < right && bottom < top);
    edges
        .ok_or_else(|| Error::new("Give the plane's left, right, bottom and top, each pair from low to high"))
}
