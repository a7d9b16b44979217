//! The verdict on an adaptive run, which is about its work rather than about one h.

use stability_core::Method;
use stability_core::method::Scheme;
use stability_core::solve::Attempt;

use crate::format::{percent, whole};
use crate::results::{Contender, Results};

/// The share of an adaptive run's steps that are near or past the edge of stability, from a few of them.
fn share_at_boundary(contender: &Contender, results: &Results) -> f64 {
    let (Some(solution), Some(method)) = (contender.trial.solution(), contender.rule.method()) else {
        return 0.0;
    };
    let accepted: Vec<_> = solution.attempts.iter().filter(|attempt| attempt.accepted).collect();
    let probes = accepted.iter().step_by(accepted.len().div_ceil(results.model.affordable(24)).max(1));
    let is_bound = |attempt: &&&Attempt| {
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
    let has_estimate = |method: &Method| {
        method.analysis().embedded_order.is_some_and(|order| order > 0)
            || matches!(method.scheme(), Scheme::Taylor(_))
    };
    if contender.rule.method().is_some_and(has_estimate) { 1.0 } else { 0.5 }
}

/// Whether stability holds it back, and the sentence.
pub(super) fn adaptive_text(contender: &Contender, results: &Results) -> (bool, String) {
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
