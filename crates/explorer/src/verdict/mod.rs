//! Says in words what each method does, against what the system does.

mod classify;
mod notes;
pub mod phrases;

pub use classify::Kind;
use classify::{classify, flips_sign, is_aliased, is_parasitic};
pub use notes::notes;
use num_complex::Complex64;
use phrases::{change, ending, stable_steps};
use serde::Serialize;
use stability_core::solve::Outcome;

use crate::format::{complex, number, percent, whole};
use crate::results::{Contender, Mode, Results};
use crate::scene::Choice;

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
        let result = result(contender);
        let verdict = |kind: &str, label: &str, tone: &str, text: String| Self {
            kind: kind.into(),
            label: label.into(),
            tone: tone.into(),
            text,
            result,
        };
        if let Some(reason) = contender.trial.misfit() {
            let reason = reason
                .strip_prefix(&contender.name)
                .map_or(format!("has no run: {reason}"), |rest| rest.trim().into());
            let ranges =
                if contender.modes.is_empty() { String::new() } else { stable_steps(&contender.ranges) };
            return verdict("unfit", "No run", "fair", format!("{reason}. {ranges}"));
        }
        if results.is_adaptive() {
            let (is_bound, text) = adaptive_text(contender, results);
            return if is_bound {
                verdict("stability-bound", "Held by stability", "fair", text)
            } else {
                verdict("adaptive", "Adaptive", "good", text)
            };
        }
        let Some((kind, mode)) = deciding_mode(contender, results) else {
            return verdict("unknown", "No verdict", "fair", "has no eigenvalue to be judged by.".into());
        };
        if results.scene.problem.preset.is_map() {
            return verdict("map", "Misleading", "bad", map_text(contender, mode));
        }
        let tone = match kind {
            Kind::Steady | Kind::Faithful | Kind::TrueGrowth => "good",
            Kind::Marginal if mode.z.re == 0.0 => "good",
            Kind::FalseDamping if mode.z.re == 0.0 => "fair",
            Kind::FalseGrowth | Kind::FalseDamping => "bad",
            Kind::Parasitic if mode.gain() > 1.0 => "bad",
            _ => "fair",
        };
        verdict(kind.word(), kind.label(), tone, fixed_step_text(contender, results, kind, mode))
    }
}

fn fixed_step_text(contender: &Contender, results: &Results, kind: Kind, mode: &Mode) -> String {
    let h = results.scene.h * contender.stride;
    let rate = mode.gain().ln();
    let mut text = match kind {
        _ if rate == f64::INFINITY => "has no finite step here".into(),
        Kind::Marginal | Kind::Steady => "neither grows nor shrinks".into(),
        Kind::FalseGrowth | Kind::Parasitic if rate.abs() < 1e-14 => "grows, too slowly to measure".into(),
        _ if rate.abs() < 1e-14 => "neither grows nor shrinks".into(),
        _ => format!("{} a step", change(rate)),
    };
    if is_parasitic(mode) {
        text += " by a parasitic root";
    } else if flips_sign(mode) {
        text += " and flips sign";
    }
    if contender.modes.iter().any(|other| other.z != mode.z) {
        text += &format!(" on λ = {}", complex(mode.z / h, 3, true));
    }
    let truth = change(mode.z.re);
    text +=
        &if text == truth { ", like the real motion".into() } else { format!("; the real motion {truth}") };
    if is_aliased(mode) {
        text += " and turns over half a cycle (ωh > π)";
    }
    text += &format!(". {}", stable_steps(&contender.ranges));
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

/// The share of an adaptive run's steps that are near or past the edge of stability, from a few of them.
pub fn share_at_boundary(contender: &Contender, results: &Results) -> f64 {
    let (Some(solution), Some(method)) = (contender.trial.solution(), contender.rule.method()) else {
        return 0.0;
    };
    let accepted: Vec<_> = solution.attempts.iter().filter(|attempt| attempt.accepted).collect();
    let probes = accepted.iter().step_by(accepted.len().div_ceil(results.model.affordable(24)).max(1));
    let is_bound = |attempt: &&&stability_core::solve::Attempt| {
        let eigenvalues = match results.model.system.has_constant_jacobian() {
            true => results.linearisation.eigenvalues.clone(),
            false => contender
                .trial
                .track
                .at(attempt.t)
                .map_or(Vec::new(), |x| results.model.eigenvalues_at(attempt.t, &x)),
        };
        let z = eigenvalues.iter().map(|lambda| lambda * attempt.h * step_share(contender));
        z.filter(|z| z.re < -0.5).any(|z| method.stability().gain(z * 1.25) > 1.0)
    };
    probes.clone().filter(is_bound).count() as f64 / probes.count().max(1) as f64
}

/// Step doubling advances by two half steps, and it is those that must be stable.
pub fn step_share(contender: &Contender) -> f64 {
    let has_estimate = |method: &stability_core::Method| {
        method.analysis().embedded_order.is_some_and(|order| order > 0)
            || matches!(method.scheme(), stability_core::method::Scheme::Taylor(_))
    };
    if contender.rule.method().is_some_and(has_estimate) { 1.0 } else { 0.5 }
}

fn adaptive_text(contender: &Contender, results: &Results) -> (bool, String) {
    let work = contender.trial.solution().map(|solution| solution.work).unwrap_or_default();
    let mut text = format!(
        "takes {} steps and rejects {}, with {} evaluations",
        whole(work.steps),
        whole(work.rejected),
        whole(work.evaluations)
    );
    if work.factorisations > 0 {
        text += &format!(" and {} factorisations", whole(work.factorisations));
    }
    let share = share_at_boundary(contender, results);
    let is_bound = share >= 0.3;
    (
        is_bound,
        if is_bound {
            format!("{text}. Stability limits about {} of its steps.", percent((share * 10.0).round() / 10.0))
        } else {
            text + "."
        },
    )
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
