//! Writes a method as text that reads back as the same method.

use crate::method::{Coefficient, Scheme, Tableau};

/// `None` for the kinds that have no typed form.
pub(in crate::method) fn write(scheme: &Scheme) -> Option<String> {
    match scheme {
        Scheme::RungeKutta(tableau) => Some(array(tableau)),
        Scheme::Multistep(formula) => {
            Some(format!("alpha = [{}]\nbeta  = [{}]", list(formula.alpha()), list(formula.beta())))
        }
        Scheme::Rational(function) => Some(match &function.denominator[..] {
            [_] => format!("R(z) = {}", polynomial(&function.numerator)),
            denominator => {
                format!("R(z) = ({}) / ({})", polynomial(&function.numerator), polynomial(denominator))
            }
        }),
        _ => None,
    }
}

fn list(row: &[Coefficient]) -> String {
    row.iter().map(Coefficient::to_string).collect::<Vec<_>>().join(", ")
}

fn polynomial(terms: &[Coefficient]) -> String {
    let written = terms.iter().enumerate().map(|(power, c)| match power {
        0 => c.to_string(),
        1 => format!("{c}*z"),
        _ => format!("{c}*z^{power}"),
    });
    written.collect::<Vec<_>>().join(" + ").replace("+ -", "- ")
}

fn array(tableau: &Tableau) -> String {
    let texts = |row: &[Coefficient]| row.iter().map(Coefficient::to_string).collect::<Vec<_>>();
    let explicit = tableau.is_explicit();
    let stages = tableau.a().iter().enumerate().map(|(i, row)| texts(if explicit { &row[..i] } else { row }));
    let rows: Vec<Vec<String>> =
        stages.chain([tableau.b()].into_iter().chain(tableau.embedded()).map(texts)).collect();
    let nodes = texts(tableau.c());
    let width = |cell: &String| cell.chars().count();
    let margin = nodes.iter().map(width).max().unwrap_or(0);
    let widths: Vec<usize> = (0..tableau.stages())
        .map(|j| rows.iter().filter_map(|row| row.get(j)).map(width).max().unwrap_or(0))
        .collect();
    let mut lines: Vec<String> = (rows.iter().enumerate())
        .map(|(i, row)| {
            let cells: String =
                row.iter().zip(&widths).map(|(cell, width)| format!(" {cell:width$} ")).collect();
            format!("{:margin$} |{cells}", nodes.get(i).map_or("", String::as_str)).trim_end().into()
        })
        .collect();
    let rule = "-".repeat(widths.iter().map(|width| width + 2).sum());
    lines.insert(tableau.stages(), format!("{}+{rule}", "-".repeat(margin + 1)));
    lines.join("\n")
}
