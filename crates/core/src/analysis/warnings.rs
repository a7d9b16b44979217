//! Signs of a typing mistake, or of a method that cannot work.

use super::{Analysis, ZeroStability};
use crate::method::tableau::sum;
use crate::method::{Coefficient, Scheme, Tableau};

/// Slack above this comes from a decimal that was visibly cut short, not from `f64` arithmetic.
pub(super) const VISIBLE_SLACK: f64 = 1e-12;

/// `strict_order` is the order if short decimals are taken at their word.
pub(super) fn collect(scheme: &Scheme, analysis: &Analysis, strict_order: usize) -> Vec<String> {
    let mut warnings = Vec::new();
    let order = analysis.order;
    if let Scheme::RungeKutta(tableau) = scheme {
        warnings.extend(row_sums(tableau));
        if analysis.embedded_order == Some(0) {
            let total = shown(&sum(tableau.embedded().unwrap_or_default()));
            warnings.push(format!("The second row of weights sums to {total}, not 1."));
        }
    }
    if order == 0 {
        warnings.push(format!(
            "{} The method is not consistent, so it converges to no solution.",
            inconsistency(scheme)
        ));
    } else if let Some(failure) = &analysis.failed_condition
        && (failure.value * failure.density - 1.0).abs() < suspicious_miss(scheme, order)
    {
        let (formula, value, density) = (&failure.formula, failure.value, failure.density);
        warnings.push(format!(
            "An order-{} condition narrowly fails, which may be a typo: {formula} is {value:.8}, not 1/{density}.",
            failure.order
        ));
    }
    if strict_order < order {
        warnings.push(format!(
            "Some decimals look rounded. The order is {order} allowing for that, but {strict_order} with the digits exactly as \
             typed, which is how a run uses them. Type fractions or more digits."
        ));
    }
    if analysis.zero_stability == ZeroStability::None {
        warnings.push("The method is not zero-stable: errors grow however small h is.".into());
    }
    warnings
}

/// Methods of high order are tuned to miss their next conditions narrowly. Those of low order with many stages are not.
fn suspicious_miss(scheme: &Scheme, order: usize) -> f64 {
    match scheme {
        Scheme::RungeKutta(tableau) if order <= 2 && tableau.stages() > order + 1 => 0.05,
        _ => 0.0,
    }
}

fn row_sums(tableau: &Tableau) -> impl Iterator<Item = String> {
    tableau.a().iter().zip(tableau.c()).zip(1..).filter_map(|((row, node), number)| {
        let total = sum(row);
        let is_off = (&total.precise - &node.precise).to_f64().abs() > total.slack + node.slack;
        is_off.then(|| {
            format!("Check row {number} of A: it sums to {}, not {}, its node c.", shown(&total), shown(node))
        })
    })
}

fn inconsistency(scheme: &Scheme) -> String {
    match scheme {
        Scheme::RungeKutta(tableau) => format!("The weights sum to {}, not 1.", shown(&sum(tableau.b()))),
        Scheme::Multistep(formula) => {
            let total = sum(formula.alpha());
            if total.value().abs() > total.slack {
                return format!("The entries of alpha sum to {}, not 0.", shown(&total));
            }
            let moment = formula
                .alpha()
                .iter()
                .enumerate()
                .flat_map(|(j, alpha)| std::iter::repeat_n(alpha.clone(), j));
            let (found, wanted) = (shown(&sum(formula.beta())), shown(&sum(&moment.collect::<Vec<_>>())));
            format!(
                "The entries of beta sum to {found}, not {wanted}, which is Σ j·alpha[j]. Both lists run oldest first."
            )
        }
        _ => "R(z) does not begin 1 + z.".into(),
    }
}

fn shown(coefficient: &Coefficient) -> String {
    match coefficient.as_fraction() {
        Some((top, 1)) => top.to_string(),
        Some((top, bottom)) => format!("{top}/{bottom}"),
        None if coefficient.value().abs() < 1e-4 => format!("{:.3e}", coefficient.value()),
        None => format!("{:.14}", coefficient.value()).trim_end_matches('0').trim_end_matches('.').into(),
    }
}
