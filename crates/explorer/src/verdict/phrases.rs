//! The pieces that verdicts are made of.

use stability_core::solve::Outcome;
use stability_core::stability::StepRange;

use crate::format::{number, percent};

/// "grows 7.2%", "shrinks 4.9%", "grows 19-fold", from the logarithm of a growth factor.
pub fn change(rate: f64) -> String {
    match rate {
        0.0 => "neither grows nor shrinks".into(),
        700.0.. => "grows without bound".into(),
        ..-700.0 => "drops to zero".into(),
        std::f64::consts::LN_2.. => format!("grows {}-fold", number(rate.exp(), 3)),
        ..-6.9 => format!("shrinks {}-fold", number((-rate).exp(), 2)),
        0.0.. => format!("grows {}", percent(rate.exp_m1())),
        _ => format!("shrinks {}", percent(-rate.exp_m1())),
    }
}

pub fn stable_steps(ranges: &[StepRange]) -> String {
    let part = |range: &StepRange| match (number(range.low, 4), number(range.high, 4)) {
        _ if *range == StepRange::ALL => "every h".into(),
        (_, high) if range.low == 0.0 => format!("h ≤ {high}"),
        (low, _) if range.high == f64::INFINITY => format!("h ≥ {low}"),
        (low, high) => format!("{low} ≤ h ≤ {high}"),
    };
    match ranges {
        [] => "No h is stable.".into(),
        [first, _, _, _, ..] => {
            format!("Stable for {} and in {} more ranges.", part(first), ranges.len() - 1)
        }
        _ => format!("Stable for {}.", ranges.iter().map(part).collect::<Vec<_>>().join(" and for ")),
    }
}

/// What stopped a run short, to be followed by "at t = …".
pub fn ending(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Done => "ends",
        Outcome::BlewUp => "blows up",
        Outcome::Undefined => "has no real value",
        Outcome::NoConvergence => "fails to converge",
        Outcome::StepTooSmall => "stalls",
        Outcome::EventsPiledUp => "events pile up",
        _ => "reaches the step limit",
    }
}

/// A relative error, which past a few hundred percent is better told as a multiple.
pub fn error(relative: f64) -> String {
    match relative {
        10.0.. => format!("{}×", number(relative, 2)),
        1e-5.. => percent(relative),
        _ => number(relative, 2),
    }
}
