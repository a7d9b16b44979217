//! The polynomial Φ(ζ, z), whose roots ζ are the factors by which a step can multiply a solution of
//! x′ = λx.

use num_complex::Complex64;

use crate::numeric::form::{Evaluation, Form};
use crate::numeric::roots::{complex_roots, nearest_root, paced_roots};
use crate::numeric::schur_cohn::{Roots, all_inside, locate_roots};
use crate::numeric::{Polynomial, Precise, PreciseComplex};
use crate::{limits, pace};

/// Above this degree in z, a coefficient is evaluated about its zeros.
const PLAIN_DEGREE: usize = 8;
pub(super) const MOST_COEFFICIENTS: usize = limits::BACK_STEPS + 1;
/// Roughly the operations that a term of Φ takes, with its slope and its noise.
const TERM_EFFORT: usize = 12;
/// Squares of values below this, and sums of them, do not overflow.
const SAFE_TO_SQUARE: f64 = 1e140;

/// Φ(ζ, z) = Σ cⱼ(z) ζʲ, where each cⱼ is a real polynomial. A one-step method has Q(z)ζ − P(z).
#[derive(Clone, Debug)]
pub(crate) struct Phi {
    pub coefficients: Vec<Polynomial>,
    forms: Vec<Form>,
    /// The degree in z.
    pub z_degree: usize,
}

impl Phi {
    pub fn new(coefficients: Vec<Polynomial>) -> Self {
        pace::finish(Self::paced(coefficients))
    }

    async fn paced(coefficients: Vec<Polynomial>) -> Self {
        let mut forms = Vec::new();
        for polynomial in &coefficients {
            let exact = polynomial.as_typed();
            let zeros = if exact.0.len() > PLAIN_DEGREE + 1 {
                paced_roots(&exact).await
            } else {
                Vec::new()
            };
            forms.push(
                match !zeros.is_empty() && zeros.len() + 1 == exact.0.len() {
                    true => Form::about(&exact, &zeros),
                    false => Form::plain(exact.to_f64()),
                },
            );
        }
        let z_degree = forms
            .iter()
            .filter_map(|form| form.monomial.iter().rposition(|&c| c != 0.0))
            .max()
            .unwrap_or(0);
        Self {
            coefficients,
            forms,
            z_degree,
        }
    }

    pub fn one_step(numerator: &Polynomial, denominator: Polynomial) -> Self {
        Self::new(vec![numerator.negated(), denominator])
    }

    /// The same, with common factors cancelled and Q(0) = 1.
    pub async fn in_lowest_terms(numerator: Polynomial, denominator: Polynomial) -> Self {
        let (numerator, denominator) = match numerator.common_factor(&denominator) {
            Some(common) => (numerator.divided(&common).0, denominator.divided(&common).0),
            None => (numerator, denominator),
        };
        let scale = Precise::one() / denominator.coefficient(0);
        Self::paced(vec![numerator.scaled(&-&scale), denominator.scaled(&scale)]).await
    }

    /// From polynomials in ζ, one for each power of z. Roots that are zero for every z are dropped.
    pub async fn from_powers_of_z(rows: &[Polynomial]) -> Self {
        let length = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
        let lowest = rows
            .iter()
            .filter_map(Polynomial::lowest_power)
            .min()
            .unwrap_or(0)
            .min(length.saturating_sub(2));
        let column = |j| rows.iter().map(|row| row.coefficient(j)).collect();
        Self::paced((lowest..length).map(column).collect()).await
    }

    /// The polynomial in ζ that multiplies z^`power`.
    pub fn row(&self, power: usize) -> Polynomial {
        self.coefficients
            .iter()
            .map(|c| c.coefficient(power))
            .collect()
    }

    /// The degree in ζ.
    pub fn steps(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Writes every cⱼ(z), perhaps with a common factor, to the front of `buffer`.
    pub(super) fn evaluate<'a>(
        &self,
        z: Complex64,
        buffer: &'a mut [Complex64; MOST_COEFFICIENTS],
    ) -> &'a mut [Complex64] {
        let values = &mut buffer[..self.forms.len()];
        for (value, form) in values.iter_mut().zip(&self.forms) {
            *value = form.value(z);
        }
        if !values.iter().all(|value| value.l1_norm() < SAFE_TO_SQUARE) && z.is_finite() {
            let precise = self.precise_at(&z.into());
            let shift = -precise
                .iter()
                .filter_map(PreciseComplex::magnitude)
                .max()
                .unwrap_or(0);
            let scale = Precise::one().times_power_of_two(shift);
            for (value, exact) in values.iter_mut().zip(precise) {
                *value = exact.scaled(&scale).to_f64();
            }
        }
        values
    }

    fn precise_at(&self, z: &PreciseComplex) -> Vec<PreciseComplex> {
        self.coefficients.iter().map(|c| c.at_complex(z)).collect()
    }

    pub fn roots(&self, z: Complex64) -> Vec<Complex64> {
        complex_roots(self.evaluate(z, &mut [Complex64::ZERO; MOST_COEFFICIENTS]))
    }

    /// The root at `z` that is nearest to `aim`, if that is plain without finding the others.
    pub(super) fn root_near(&self, z: Complex64, aim: Complex64) -> Option<Complex64> {
        nearest_root(
            self.evaluate(z, &mut [Complex64::ZERO; MOST_COEFFICIENTS]),
            aim,
        )
    }

    pub fn gain(&self, z: Complex64) -> f64 {
        let mut buffer = [Complex64::ZERO; MOST_COEFFICIENTS];
        match *self.evaluate(z, &mut buffer) {
            [_, lead] if lead == Complex64::ZERO => f64::INFINITY,
            [constant, lead] => constant.norm() / lead.norm(),
            ref values => complex_roots(values)
                .iter()
                .map(|root| root.norm())
                .fold(0.0, f64::max),
        }
    }

    pub fn is_stable(&self, z: Complex64) -> bool {
        all_inside(self.evaluate(z, &mut [Complex64::ZERO; MOST_COEFFICIENTS]))
            .unwrap_or_else(|| z.is_finite() && self.locate_roots(&z.into()) != Roots::Outside)
    }

    pub fn locate_roots(&self, z: &PreciseComplex) -> Roots {
        locate_roots(self.precise_at(z))
    }

    /// Φ and ∂Φ/∂z at (ζ, z), and ζ·∂Φ/∂ζ, perhaps with a common factor.
    pub(super) fn partials(&self, zeta: Complex64, z: Complex64) -> (Evaluation, Complex64) {
        pace::charge(TERM_EFFORT * self.forms.len() * self.z_degree);
        let combine = |at: &dyn Fn(&Form) -> Evaluation| {
            let (mut sum, mut turning) = (Evaluation::default(), Complex64::ZERO);
            for form in self.forms.iter().rev() {
                let term = at(form);
                turning = turning * zeta + sum.value;
                sum = Evaluation {
                    value: sum.value * zeta + term.value,
                    slope: sum.slope * zeta + term.slope,
                    noise: sum.noise + term.noise,
                };
            }
            (sum, turning * zeta)
        };
        let near = combine(&|form| form.at(z));
        if near.0.is_moderate() {
            near
        } else {
            combine(&|form| form.far_at(z, self.z_degree))
        }
    }

    /// The coefficients in z at a fixed ζ.
    pub(super) fn in_z(&self, zeta: Complex64) -> Vec<Complex64> {
        let at = |power: usize| {
            let terms = self
                .forms
                .iter()
                .rev()
                .map(|form| form.monomial.get(power).copied().unwrap_or(0.0));
            terms.fold(Complex64::ZERO, |sum, c| sum * zeta + c)
        };
        (0..=self.z_degree).map(at).collect()
    }
}
