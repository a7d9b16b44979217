//! How the values of settings are read from text as typed, and written for a link.

use std::rc::Rc;

use num_complex::Complex64;
use stability_core::error::quote;
use stability_core::syntax::{parse_complex, parse_number};
use stability_core::{Error, Result, catalogue, limits};

use super::MOST_METHODS;
use super::declare::Codec;
use super::encoding::{decode, encode};
use crate::format::{exact, exact_complex};
use crate::problem::{Anchor, Start};

/// Sizes beyond these have no place on a plot.
pub(super) const LARGEST: f64 = 1e15;
pub(super) const SMALLEST_POSITIVE: f64 = 1e-15;

pub(super) const TEXT: Codec<String> = Codec {
    read: |text| Ok(text.trim().into()),
    write: String::clone,
};
pub(super) const POSITIVE: Codec<f64> = Codec {
    read: positive,
    write: |value| exact(*value),
};
pub(super) const POSITIVE_NUMBERS: Codec<Vec<f64>> = Codec {
    read: |text| list(text).map(positive).collect(),
    write: |values| write_numbers(values),
};
pub(super) const OPTIONAL_NUMBER: Codec<Option<f64>> = Codec {
    read: |text| optional(text, number),
    write: write_optional,
};
pub(super) const OPTIONAL_POSITIVE: Codec<Option<f64>> = Codec {
    read: |text| optional(text, positive),
    write: write_optional,
};
pub(super) const OPTIONAL_TOLERANCE: Codec<Option<f64>> = Codec {
    read: |text| optional(text, tolerance),
    write: write_optional,
};
pub(super) const NUMBER: Codec<f64> = Codec {
    read: number,
    write: |value| exact(*value),
};
pub(super) const START: Codec<Option<Start>> = Codec {
    read: |text| optional(text, start),
    write: |start| match start {
        Some(Start::Values(values)) => write_numbers(values),
        Some(Start::Profile(formula)) => formula.clone(),
        _ => (Start::NAMED
            .iter()
            .find(|entry| Some(&entry.1) == start.as_ref()))
        .map_or(String::new(), |entry| entry.0.into()),
    },
};
pub(super) const OPTIONAL_BOX: Codec<Option<[f64; 4]>> = Codec {
    read: |text| optional(text, frame),
    write: |edges| edges.map_or(String::new(), |edges| write_numbers(&edges)),
};
pub(super) const OPTIONAL_RANGE: Codec<Option<[f64; 2]>> = Codec {
    read: |text| optional(text, range),
    write: |ends| ends.map_or(String::new(), |ends| write_numbers(&ends)),
};
pub(super) const EIGENVALUES: Codec<Vec<Complex64>> = Codec {
    read: eigenvalues,
    write: |values| joined(values, |&value| exact_complex(value)),
};
pub(super) const ANCHOR: Codec<Anchor> = Codec {
    read: anchor,
    write: write_anchor,
};
pub(super) const METHODS: Codec<Vec<Rc<str>>> = Codec {
    read: methods,
    write: |methods| joined(methods, |text| write_method(text)),
};
pub(super) const METHOD_NUMBER: Codec<usize> = Codec {
    read: method_number,
    write: |index| (index + 1).to_string(),
};

fn joined<T>(items: &[T], write: impl Fn(&T) -> String) -> String {
    items.iter().map(write).collect::<Vec<_>>().join(",")
}

/// Splits at commas outside brackets or, so that decimal commas can be typed, at semicolons if
/// there are any.
fn list(text: &str) -> impl Iterator<Item = &str> {
    let separator = if text.contains(';') { ';' } else { ',' };
    let mut depth = 0;
    let divides = move |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == separator && depth == 0
    };
    text.split(divides).take(limits::STATES + 1)
}

pub(super) fn optional<T>(text: &str, read: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
    Some(text)
        .filter(|text| !text.trim().is_empty())
        .map(read)
        .transpose()
}

fn write_optional(value: &Option<f64>) -> String {
    value.map_or(String::new(), exact)
}

/// A lone field has no lines, so its errors need no place.
pub(super) fn moderate(value: Result<f64>) -> Result<f64> {
    match value {
        Ok(value) if value.abs() <= LARGEST => Ok(value),
        Ok(_) => Err(Error::new("This is too large; the limit is 1e15")),
        Err(error) => Err(Error::new(error.message())),
    }
}

pub(crate) fn number(text: &str) -> Result<f64> {
    moderate(parse_number(text))
}

pub(crate) fn positive(text: &str) -> Result<f64> {
    match number(text)? {
        value if value >= SMALLEST_POSITIVE => Ok(value),
        value if value > 0.0 => Err(Error::new("This is too small; the limit is 1e-15")),
        _ => Err(Error::new(format!(
            "This must be positive, not {}",
            quote(text.trim())
        ))),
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

fn start(text: &str) -> Result<Start> {
    numbers(text)
        .map(Start::Values)
        .or_else(|error| Start::profile(text).ok_or(error))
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
    let named = ANCHORS
        .into_iter()
        .find(|entry| entry.0 == text.trim())
        .map(|entry| entry.1);
    named.map_or_else(|| numbers(text).map(Anchor::Near), Ok)
}

pub(crate) fn write_anchor(anchor: &Anchor) -> String {
    match anchor {
        Anchor::Near(state) => write_numbers(state),
        _ => ANCHORS
            .iter()
            .find(|entry| entry.1 == *anchor)
            .map_or("", |entry| entry.0)
            .into(),
    }
}

/// A typed method has commas of its own, so within the list it stays percent-encoded.
fn write_method(text: &str) -> String {
    if catalogue::looks_like_id(text) {
        encode(text.trim())
    } else {
        encode(text)
            .replace(',', "%2C")
            .replace('(', "%28")
            .replace(')', "%29")
            .replace(';', "%3B")
    }
}

fn methods(text: &str) -> Result<Vec<Rc<str>>> {
    let mut methods: Vec<Rc<str>> = Vec::new();
    // A lone typed method may come with its commas as they are.
    let is_one = text.contains(['=', '|', ';', '[']);
    for item in if is_one {
        vec![text]
    } else {
        list(text).collect()
    } {
        let item = decode(item)?;
        // Some programs encode the commas between ids too.
        let parts = if catalogue::looks_like_id(&item) {
            list(&item).map(str::trim).collect()
        } else {
            vec![item.as_str()]
        };
        methods.extend(
            parts
                .into_iter()
                .filter(|part| !part.trim().is_empty())
                .map(Rc::from),
        );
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
    let number = text
        .trim()
        .parse()
        .ok()
        .filter(|number| (1..=MOST_METHODS).contains(number));
    number.map(|number: usize| number - 1).ok_or_else(|| {
        Error::new(format!(
            "This is a method's number, from 1 to {MOST_METHODS}"
        ))
    })
}

fn range(text: &str) -> Result<[f64; 2]> {
    let ends = numbers(text)?.try_into().ok();
    (ends.filter(|&[low, high]: &[f64; 2]| low < high))
        .ok_or_else(|| Error::new("Give the lowest value and then the highest"))
}

fn frame(text: &str) -> Result<[f64; 4]> {
    let edges = numbers(text)?
        .try_into()
        .ok()
        .filter(|&[left, right, bottom, top]: &[f64; 4]| left < right && bottom < top);
    edges.ok_or_else(|| {
        Error::new("Give the plane's left, right, bottom and top, each pair from low to high")
    })
}
