//! Says in words what each method does, against what the system does.

mod adaptive;
mod classify;
mod notes;
pub mod phrases;

use adaptive::adaptive_text;
pub use adaptive::step_share;
pub use classify::Kind;
use classify::{classify, flips_sign, is_aliased, is_parasitic};
use notes::can_mislead;
pub use notes::notes;
use num_complex::Complex64;
use phrases::{change, ending, stable_steps};
use serde::Serialize;
use stability_core::solve::Outcome;

use crate::format::{complex, number};
use crate::results::{Contender, Mode, Results};
use crate::scene::Choice;

/// A run with more than this relative error is not called good.
const LARGE_ERROR: f64 = 0.25;
/// Damping of less than this for each radian turned is false, but hardly shows.
const SLIGHT_DAMPING: f64 = 1e-3;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Verdict {
    /// A word for programs, such as `false-growth`.
    pub kind: String,
    /// The same for people.
    pub label: String,
    /// `good`, `fair` or `bad`.
    pub tone: String,
    /// What follows the method's name.
    pub text: String,
    /// The run's error, or how it ended.
    pub result: String,
}

/// The mode that matters most, and what the method does to it.
pub fn deciding_mode<'a>(contender: &'a Contender, results: &Results) -> Option<(Kind, &'a Mode)> {
    // The ranges allow for rounded coefficients, which the test of a single point cannot.
    let is_stable = contender.ranges.iter().any(|range| range.contains(results.scene.h));
    let all_pass = contender.modes.iter().all(|mode| mode.is_stable);
    let worst_gain = contender.modes.iter().map(Mode::gain).fold(0.0, f64::max);
    let judged = contender.modes.iter().map(|mode| {
        let is_culprit = if all_pass { mode.gain() >= worst_gain } else { !mode.is_stable };
        (classify(mode, is_stable || !is_culprit), mode)
    });
    judged.max_by(|a, b| a.0.cmp(&b.0).then(a.1.gain().total_cmp(&b.1.gain())))
}

/// The eigenvalue times h that the step integrates exactly: ln ζ.
pub fn ghost(mode: &Mode) -> Option<Complex64> {
    let principal = mode.roots.first()?;
    Some(Complex64::new(principal.re, principal.im + 0.0).ln()).filter(|ghost| ghost.is_finite())
}

impl Verdict {
    pub fn of(contender: &Contender, results: &Results) -> Self {
        let (kind, label, tone, text) = judge(contender, results);
        // Stable is not accurate, and eigenvalues do not always tell the story: neither case earns a tick.
        let is_inaccurate = contender.trial.relative_error.is_some_and(|error| error > LARGE_ERROR);
        let is_doubtful = is_inaccurate || (!results.is_adaptive() && can_mislead(results));
        let label = if is_inaccurate && kind == Kind::Faithful.word() { "Inaccurate decay" } else { label };
        let tone = if tone == "good" && is_doubtful { "fair" } else { tone };
        Self { kind: kind.into(), label: label.into(), tone: tone.into(), text, result: result(contender) }
    }
}

/// The verdict's kind, label, tone and text.
fn judge(contender: &Contender, results: &Results) -> (&'static str, &'static str, &'static str, String) {
    if let Some(reason) = contender.trial.misfit() {
        let reason = reason
            .strip_prefix(&contender.name)
            .map_or(format!("has no run: {reason}"), |rest| rest.trim().into());
        let ranges = if contender.modes.is_empty() { String::new() } else { stable_steps(&contender.ranges) };
        return ("unfit", "No run", "fair", format!("{reason}. {ranges}"));
    }
    if results.is_adaptive() {
        return match adaptive_text(contender, results) {
            (true, text) => ("stability-bound", "Held by stability", "fair", text),
            (false, text) => ("adaptive", "Adaptive", "good", text),
        };
    }
    let Some((kind, mode)) = deciding_mode(contender, results) else {
        return ("unknown", "No verdict", "fair", "has no eigenvalue to be judged by.".into());
    };
    if results.scene.problem.preset.is_map() {
        return ("map", "Misleading", "bad", map_text(contender, mode));
    }
    let text = fixed_step_text(contender, results, kind, mode);
    if contender.trial.outcome() == Some(Outcome::NoConvergence) && mode.gain().is_finite() {
        return (
            "no-convergence",
            "No convergence",
            "bad",
            format!("cannot solve its step by this iteration. Solved exactly, it {text}"),
        );
    }
    let (label, tone) = match kind {
        Kind::FalseDamping if mode.z.re == 0.0 && -mode.gain().ln() < SLIGHT_DAMPING * mode.z.im => {
            ("Slight damping", "good")
        }
        Kind::FalseGrowth if mode.z.re > 0.0 => ("Excess growth", "bad"),
        Kind::Steady | Kind::Faithful | Kind::TrueGrowth => (kind.label(), "good"),
        Kind::Marginal if mode.z.re == 0.0 => (kind.label(), "good"),
        Kind::FalseDamping if mode.z.re == 0.0 => (kind.label(), "fair"),
        Kind::FalseGrowth | Kind::FalseDamping => (kind.label(), "bad"),
        Kind::Parasitic if mode.gain() > 1.0 => (kind.label(), "bad"),
        _ => (kind.label(), "fair"),
    };
    (kind.word(), label, tone, text)
}

fn fixed_step_text(contender: &Contender, results: &Results, kind: Kind, mode: &Mode) -> String {
    let (h, rate) = (results.scene.h * contender.stride, mode.gain().ln());
    let holds_size = matches!(kind, Kind::Marginal | Kind::Steady) || rate.abs() < 1e-14;
    let mut text = match kind {
        _ if rate == f64::INFINITY => "has no finite step here".into(),
        Kind::FalseGrowth | Kind::Parasitic if holds_size => "grows, too slowly to measure".into(),
        _ if holds_size => change(0.0),
        _ if mode.gain() < 1e-14 => "drops to zero in one step".into(),
        _ => format!("{} a step", change(rate)),
    };
    if is_parasitic(mode) {
        text += " by a parasitic root";
    } else if flips_sign(mode) {
        text += if holds_size { ", but flips sign" } else { " and flips sign" };
    }
    if contender.modes.iter().any(|other| other.z != mode.z) {
        text += &format!(" on λ = {}", complex(mode.z / h, 3, true));
    }
    let truth = change(mode.z.re);
    text +=
        &if text == truth { ", like the real motion.".into() } else { format!("; the real motion {truth}.") };
    if is_aliased(mode) {
        text += " A step spans over half a cycle (ωh > π).";
    }
    text += &format!(" {}", stable_steps(&contender.ranges));
    if let Some(matching) = contender.rule.matching(&results.model) {
        text += &format!(" κ = {}.", number(matching.kappa(h), 4));
    }
    if let Some(ghost) = ghost(mode).filter(|_| results.scene.display.ghost) {
        text += &format!(" It really integrates λ = {}.", complex(ghost / h, 4, mode.z.im != 0.0));
    }
    text
}

fn map_text(contender: &Contender, mode: &Mode) -> String {
    let firsts: Vec<f64> = contender.trial.track.samples().rev().take(2).map(|(_, x)| x[0].abs()).collect();
    let seen = if let [last, before] = firsts[..] {
        format!(", yet in its last step x₁ {}", change((last / before).ln()))
    } else {
        String::new()
    };
    format!("{} a step by its eigenvalues{seen}.", change(mode.gain().ln()))
}

fn result(Contender { trial, .. }: &Contender) -> String {
    let t = number(trial.track.last().map_or(0.0, |last| last.0), 4);
    match (trial.outcome(), trial.relative_error) {
        _ if trial.is_cancelled => format!("cancelled at t = {t}"),
        (Some(Outcome::Done), Some(error)) => format!("error {}", phrases::error(error)),
        (Some(Outcome::Done) | None, _) => String::new(),
        (Some(outcome), _) => format!("{} at t = {t}", ending(outcome)),
    }
}
