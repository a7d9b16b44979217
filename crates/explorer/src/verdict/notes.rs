//! What the verdicts leave unsaid about the problem as a whole.

use stability_core::matrix::Soundness;
use stability_core::solve::Outcome;

use super::phrases::ending;
use crate::format::number;
use crate::results::Results;
use crate::study::parting;

/// Whether the eigenvalues may fail to describe even the true solution.
pub(super) fn can_mislead(Results { model, linearisation, .. }: &Results) -> bool {
    linearisation.soundness == Soundness::Defective
        || model.system.jacobian_varies_in_time()
        || !linearisation.is_at_rest
}

pub fn notes(results: &Results) -> Vec<String> {
    let Results { model, linearisation, scene, .. } = results;
    let mut notes: Vec<String> = Vec::new();
    if scene.display.check {
        notes.push(parting::describe(results));
    }
    if let Some(constraints) = &model.constraints {
        notes.push(format!("The constraints have index {}.", constraints.index()));
        notes.extend(constraints.violations(0.0, &results.x0).into_iter().take(1));
    }
    if linearisation.eigenvalues.is_empty() {
        notes.push(format!(
            "The Jacobian is not finite {}, so there are no eigenvalues to judge by.",
            linearisation.place
        ));
    } else if results.is_adaptive() {
        // Its verdicts are about the run itself.
    } else if model.system.jacobian_varies_in_time() {
        notes.push(format!(
            "The system varies in time, so eigenvalues can mislead: verdicts are about the linearisation {}.",
            linearisation.place
        ));
    } else if !linearisation.is_at_rest {
        notes.push(format!(
            "Verdicts are about the linearisation {}; the solution moves on from there, so they can mislead.",
            linearisation.place
        ));
    } else if !linearisation.place.is_empty() {
        notes.push(format!("Verdicts are about the linearisation {}.", linearisation.place));
    }
    match linearisation.soundness {
        Soundness::Defective if !model.system.has_events() => {
            notes.push("The matrix is defective: it lacks eigenvectors, so solutions carry powers of t that eigenvalues do not show.".into());
        }
        Soundness::NonNormal(condition) if !model.system.jacobian_varies_in_time() => notes.push(format!(
            "The matrix is strongly non-normal: solutions can grow up to about {}-fold before the eigenvalues show.",
            number(condition, 1)
        )),
        _ => {}
    }
    if results.contenders.iter().any(|contender| contender.rule.is_second_order()) {
        notes.push("A symplectic method has no R(z): its region is where the oscillator with the pair z, z̄ is stable.".into());
    }
    if scene.solver.project {
        notes.push("Verdicts and regions are for the step before its projection.".into());
    }
    if model.system.has_events() && !results.is_adaptive() {
        notes.push(
            "Eigenvalues say nothing about events. The error counts the jump at one that is early or late."
                .into(),
        );
    }
    if scene.equal_cost {
        notes.push("At equal cost, each method's step is h times its evaluations a step.".into());
    }
    if let Some((outcome, t)) = results.truth.early_end() {
        notes.push(match outcome {
            Outcome::EventsPiledUp => {
                format!("The true events pile up at t = {}, where the solution ends.", number(t, 6))
            }
            Outcome::BlewUp | Outcome::Undefined => {
                format!("The true solution {} at t = {}.", ending(outcome), number(t, 4))
            }
            Outcome::StepTooSmall | Outcome::NoConvergence => {
                format!("The true solution is singular at t = {}.", number(t, 4))
            }
            _ => format!("The true solution is known only up to t = {}.", number(t, 4)),
        });
    }
    notes
}
