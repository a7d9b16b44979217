//! "Check it twice": where an explicit and an implicit method part. It needs no true solution.

use crate::format::{number, percent};
use crate::results::{Contender, Results};

/// Two runs have parted once they differ by this share of the larger one's size so far.
const APART: f64 = 0.05;

pub struct Comparison<'a> {
    pub pair: [&'a Contender; 2],
    /// `None` if they agree throughout.
    pub parts_at: Option<f64>,
}

/// Compares the first explicit method that runs with the first implicit one.
pub fn compare(results: &Results) -> Option<Comparison<'_>> {
    let first = |explicit: bool| {
        results
            .contenders
            .iter()
            .find(|contender| contender.rule.is_explicit() == explicit && contender.trial.misfit().is_none())
    };
    let pair = [first(true)?, first(false)?];
    let size = |x: &mut dyn Iterator<Item = f64>| x.fold(0.0, |largest: f64, value| largest.max(value.abs()));
    // The coarser run sets the times, so that no chord of it is mistaken for a difference.
    let [coarse, fine] =
        if pair[0].trial.track.len() <= pair[1].trial.track.len() { pair } else { [pair[1], pair[0]] }
            .map(|contender| &contender.trial);
    let mut scale: f64 = 0.0;
    let apart = coarse.track.samples().find(|&(t, x)| {
        fine.track.at(t).is_some_and(|other| {
            scale = scale.max(size(&mut x.iter().chain(&other).copied()));
            size(&mut x.iter().zip(&other).map(|(a, b)| a - b)) > APART * scale
        })
    });
    let stopped = pair
        .iter()
        .filter(|contender| !contender.trial.is_running())
        .filter_map(|contender| contender.trial.track.last())
        .map(|last| last.0);
    Some(Comparison {
        pair,
        parts_at: apart
            .map(|sample| sample.0)
            .or(stopped.filter(|&t| t < results.scene.span).reduce(f64::min)),
    })
}

pub fn describe(results: &Results) -> String {
    let Some(Comparison { pair: [explicit, implicit], parts_at }) = compare(results) else {
        return "Checking twice needs one explicit and one implicit method that can both run.".into();
    };
    let names = format!("{} and {}", explicit.name, implicit.name);
    match parts_at {
        Some(t) => format!(
            "Checked twice: {names} part by more than {} at t = {}. Trust neither from there on.",
            percent(APART),
            number(t, 3)
        ),
        None => format!("Checked twice: {names} agree within {} throughout.", percent(APART)),
    }
}
