//! What each kind of method says about itself. Its region, limits and card are derived from the
//! answers.

use super::{Coefficient, GeneralLinear, Multistep, Scheme, Tableau};
use crate::numeric::Polynomial;

pub(crate) trait Family {
    /// What a step does to x′ = λx.
    fn characteristic(&self) -> Characteristic;

    fn order_conditions(&self) -> OrderConditions<'_>;

    fn cost(&self) -> Cost;

    /// Text that reads back as the same method, if this kind can be typed.
    fn text(&self) -> Option<String>;

    /// The formulas that define it.
    fn formulas(&self) -> Vec<Formula>;

    /// Its tableau, if it is a plain Runge-Kutta method, to which the checks of those apply.
    fn butcher_tableau(&self) -> Option<&Tableau> {
        None
    }

    /// What to mend, if its order is 0.
    fn inconsistency(&self) -> String {
        "R(z) does not begin 1 + z.".into()
    }

    /// Whether its step is fitted to the problem and to h, so that it has no one region.
    fn is_fitted(&self) -> bool {
        false
    }

    /// If so: the scheme that it amounts to with the step `h`, on a problem of so many `states`.
    fn fitted(&self, _states: usize, _h: f64) -> Option<Scheme> {
        None
    }
}

/// The polynomial Φ(ζ, z), whose roots ζ are the factors of a step at z = λh.
pub(crate) enum Characteristic {
    /// The stability function P(z)/Q(z) of `period` steps together.
    Function {
        numerator: Polynomial,
        denominator: Polynomial,
        period: usize,
    },
    /// That of one step with this A and b, which can take long to work out.
    Stages(Vec<Vec<Coefficient>>, Vec<Coefficient>),
    /// The same for one step, which is reached only nearer to 0 than the nearest pole.
    Iterated {
        numerator: Polynomial,
        denominator: Polynomial,
    },
    /// A polynomial in ζ for each power of z.
    PowersOfZ(Vec<Polynomial>),
    /// That of this method, which can take long to work out.
    General(super::GeneralLinear),
    /// For a method with no factor for a lone λ: on an oscillator whose two z have the sum s and
    /// the product p, row j holds α, β and γ in the coefficient α + βs + γp of ζʲ.
    Oscillator([[f64; 3]; 3]),
}

impl Characteristic {
    pub fn one_step((numerator, denominator): (Polynomial, Polynomial)) -> Self {
        Self::Function {
            numerator,
            denominator,
            period: 1,
        }
    }
}

/// How its order on nonlinear problems is found.
pub(crate) enum OrderConditions<'a> {
    /// From rooted trees. A Rosenbrock method has a `gamma`.
    Trees {
        tableau: &'a Tableau,
        gamma: Option<&'a [Vec<Coefficient>]>,
    },
    /// From trees whose nodes each belong to one half of a pair.
    Coupled(&'a [Tableau; 2]),
    /// From the series of its values.
    Series(&'a GeneralLinear),
    /// It is the order on x′ = λx.
    Linear,
}

pub(crate) struct Cost {
    /// The slopes that a step needs.
    pub evaluations: usize,
    /// Whether it solves no equation.
    pub is_explicit: bool,
    /// Whether its last slope is the next step's first.
    pub is_fsal: bool,
}

impl Cost {
    pub fn explicit(evaluations: usize) -> Self {
        Self {
            evaluations,
            is_explicit: true,
            is_fsal: false,
        }
    }
}

/// Something to typeset, with its caption.
#[derive(Clone, Debug)]
pub enum Formula {
    /// A Butcher tableau.
    Tableau(String, Tableau),
    /// With its symbol.
    Matrix(&'static str, &'static str, Vec<Vec<Coefficient>>),
    /// A linear multistep formula.
    Recurrence(&'static str, Multistep),
    /// In ζ, with its symbol.
    Polynomial(&'static str, &'static str, Vec<Coefficient>),
    /// Assignments such as `v1 = v0 + h a(x0)`.
    Steps(&'static str, &'static [&'static str]),
}
