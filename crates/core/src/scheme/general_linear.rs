//! General linear methods: Burrage and Butcher (1980).

use nalgebra::DMatrix;

use super::coefficient::with_variants;
use super::imex::matrix_text;
use super::series::lagrange_basis;
use super::tableau::check_stages;
use super::{Characteristic, Coefficient, Cost, Family, Formula, OrderConditions};
use crate::error::count;
use crate::linalg::product;
use crate::numeric::{Polynomial, Precise, determinant, dot};
use crate::pace::{breathe, finish};
use crate::{Error, Result, limits};

type Matrix = Vec<Vec<Coefficient>>;

/// The stages are Y = hA·f(Y) + U·y, and the next values y = hB·f(Y) + V·y. The first value is
/// taken to be the solution.
#[derive(Clone, Debug)]
pub struct GeneralLinear {
    pub(crate) a: Matrix,
    pub(crate) u: Matrix,
    pub(crate) b: Matrix,
    pub(crate) v: Matrix,
}

/// How a run finds the values that it starts from, when it is given only the first.
///
/// They begin as y = `constant`·x + `slope`·hf. For some steps the first is then put right from
/// another method's steps, and the others are moved by `gain` times its miss.
pub(crate) struct RunIn {
    pub constant: Vec<f64>,
    pub slope: Vec<f64>,
    pub gain: Vec<f64>,
}

pub(crate) fn values(rows: &Matrix) -> DMatrix<f64> {
    DMatrix::from_fn(rows.len(), rows[0].len(), |i, j| rows[i][j].value())
}

impl GeneralLinear {
    /// For s stages and r values, A is s×s, U is s×r, B is r×s and V is r×r.
    pub fn new(a: Matrix, u: Matrix, b: Matrix, v: Matrix) -> Result<Self> {
        let (stages, size) = (a.len(), v.len());
        check_stages(stages)?;
        if size > limits::BACK_STEPS {
            let limit = limits::BACK_STEPS;
            return Err(Error::new(format!(
                "The method has {size} values; the limit is {limit}"
            )));
        }
        if stages == 0 || size == 0 {
            return Err(Error::new("A and V each need at least one row"));
        }
        let shapes = [
            ("A", &a, stages, stages),
            ("U", &u, stages, size),
            ("B", &b, size, stages),
            ("V", &v, size, size),
        ];
        for (name, rows, height, width) in shapes {
            if rows.len() != height || rows.iter().any(|row| row.len() != width) {
                let (stages, size) = (count(stages, "stage"), count(size, "value"));
                return Err(Error::new(format!(
                    "With {stages} and {size}, {name} must be {height}×{width}"
                )));
            }
        }
        let method = Self { a, u, b, v };
        let is_blind = |rows: Vec<Polynomial>| rows[1..].iter().all(|row| row.degree().is_none());
        if !method.has_linear_term() && is_blind(finish(method.powers_of_z())) {
            return Err(Error::new(
                "No slope reaches the values, so the method never looks at the equation",
            ));
        }
        Ok(method)
    }

    /// Whether Φ plainly has a term in z, which spares working it out. For large ζ, that term goes
    /// as tr A + tr(UB)/ζ.
    fn has_linear_term(&self) -> bool {
        let entries = |rows: &Matrix| with_variants(rows.iter().flatten());
        let (stages, size) = (self.a.len(), self.v.len());
        let [a, u, b] = [&self.a, &self.u, &self.b].map(entries);
        let diagonal: Precise = a.into_iter().step_by(stages + 1).sum();
        let through = |index: usize| &u[index] * &b[index % size * stages + index / size];
        !diagonal.vanishes() || !(0..u.len()).map(through).sum::<Precise>().vanishes()
    }

    /// Φ, as a polynomial in ζ for each power of z.
    pub(crate) async fn powers_of_z(&self) -> Vec<Polynomial> {
        let (stages, size) = (self.a.len(), self.v.len());
        let matrices = [&self.a, &self.u, &self.b, &self.v];
        let entries = with_variants(matrices.into_iter().flatten().flatten());
        let all = Precise::per_variant(&entries, async |entries| {
            stability_polynomial(&entries, stages, size).await
        })
        .await;
        let rows = all.chunks(size + 1);
        rows.map(|row| Polynomial(row.to_vec()).denoised())
            .collect()
    }

    /// A two-step Runge-Kutta method, as in Jackiewicz and Tracogna (1995). With the slopes F̂ of
    /// the step before, Y = d·xₙ₋₁ + (1 − d)xₙ + h(AF + ÂF̂) and xₙ₊₁ = θxₙ₋₁ + (1 − θ)xₙ + h(b·F + b̂·F̂).
    /// The last row of `now`, `before` and `shares` holds b, b̂ and θ.
    pub(crate) fn two_step(
        mut now: Matrix,
        before: Matrix,
        shares: Vec<Coefficient>,
    ) -> Result<Self> {
        let stages = now.len().saturating_sub(1);
        let is_sound =
            |rows: &Matrix| rows.len() == stages + 1 && rows.iter().all(|row| row.len() == stages);
        if !is_sound(&now) || !is_sound(&before) || shares.len() != stages + 1 {
            return Err(Error::new(format!(
                "With {}, A and Ahat must be {stages}×{stages}, and b, bhat and d must each have {stages}",
                count(stages, "stage")
            )));
        }
        let unit = |length: usize, own: usize| -> Vec<Coefficient> {
            (0..length)
                .map(|j| Precise::from(usize::from(j == own)).into())
                .collect()
        };
        let row = |(share, earlier): (Coefficient, Vec<Coefficient>)| {
            let rest = Coefficient::new(Precise::one() - &share.precise, share.slack);
            [vec![rest, share], earlier].concat()
        };
        let mut u: Matrix = shares.into_iter().zip(before).map(row).collect();
        let (mut b, mut v) = (now.split_off(stages), u.split_off(stages));
        b.push(unit(stages, stages));
        b.extend((0..stages).map(|stage| unit(stages, stage)));
        v.push(unit(stages + 2, 0));
        v.extend(vec![unit(stages + 2, stages + 2); stages]);
        Self::new(now, u, b, v)
    }

    /// `None` if no values stand for a constant solution, or none for a straight line.
    pub(crate) fn run_in(&self) -> Option<RunIn> {
        let (size, v) = (self.v.len(), values(&self.v));
        // The first row of each system says that the first value is the solution.
        let mut rows = DMatrix::zeros(size + 1, size);
        rows[(0, 0)] = 1.0;
        rows.view_mut((1, 0), (size, size))
            .copy_from(&(&v - DMatrix::identity(size, size)));
        let normal = product(&rows.transpose(), &rows).lu();
        let solve = |right: Vec<f64>| {
            let right = DMatrix::from_vec(size + 1, 1, right);
            Some(
                normal
                    .solve(&product(&rows.transpose(), &right))?
                    .as_slice()
                    .to_vec(),
            )
        };
        let constant = solve([vec![1.0], vec![0.0; size]].concat())?;
        let pushes = self
            .b
            .iter()
            .map(|row| row.iter().map(Coefficient::value).sum::<f64>());
        let defects = constant.iter().zip(pushes).map(|(own, push)| own - push);
        let slope = solve([0.0].into_iter().chain(defects).collect())?;
        // Of the two usual gains, the one that leaves less of an error after `size` steps.
        let left_over = |gain: &Vec<f64>| {
            let step = DMatrix::from_fn(size, size, |i, j| v[(i, j)] - gain[i] * v[(0, j)]);
            (1..size)
                .fold(step.clone(), |power, _| product(&power, &step))
                .amax()
        };
        let first_alone = (0..size).map(|i| f64::from(i == 0)).collect();
        let gain = [first_alone, constant.clone()].into_iter();
        let gain = gain.min_by(|a, b| left_over(a).total_cmp(&left_over(b)))?;
        Some(RunIn {
            constant,
            slope,
            gain,
        })
    }

    /// The steps that a run-in takes, to reach this `order`.
    pub(crate) fn run_in_steps(&self, order: usize) -> usize {
        if self.v.len() == 1 {
            0
        } else {
            self.v.len() - 1 + order
        }
    }
}

/// For the entries of A, U, B and V in turn: det(ζI − V)·det(I − z(A + U(ζI − V)⁻¹B)), as the
/// coefficients of ζ for each power of z. It is found at r + 1 values of ζ.
async fn stability_polynomial(entries: &[Precise], stages: usize, size: usize) -> Vec<Precise> {
    let (a, rest) = entries.split_at(stages * stages);
    let (u, rest) = rest.split_at(stages * size);
    let (b, v) = rest.split_at(size * stages);
    // Beyond every eigenvalue of V, where elimination needs no pivoting.
    let reach = v
        .iter()
        .map(|entry| entry.to_f64().abs())
        .sum::<f64>()
        .ceil()
        + 1.0;
    let places: Vec<Precise> = (0..=size)
        .map(|k| Precise::from(reach) * Precise::from(k + 1))
        .collect();
    let mut rows = vec![Polynomial::default(); stages + 1];
    for (zeta, basis) in places.iter().zip(lagrange_basis(&places)) {
        breathe().await;
        let line = |i: usize| {
            let shifted = (0..size).map(|j| {
                if i == j {
                    zeta - &v[i * size + j]
                } else {
                    -&v[i * size + j]
                }
            });
            shifted
                .chain(b[i * stages..][..stages].iter().cloned())
                .collect::<Vec<_>>()
        };
        let (mut system, mut scale): (Vec<_>, _) = ((0..size).map(line).collect(), Precise::one());
        for k in 0..size {
            let pivot = system[k][k].clone();
            let own: Vec<Precise> = system[k].iter().map(|entry| entry / &pivot).collect();
            for row in &mut system {
                *row = row
                    .iter()
                    .zip(&own)
                    .map(|(entry, own)| entry - &row[k] * own)
                    .collect();
            }
            (system[k], scale) = (own, scale * pivot);
        }
        breathe().await;
        let entry = |index: usize| {
            let column: Vec<Precise> = system
                .iter()
                .map(|row| row[size + index % stages].clone())
                .collect();
            &a[index] + dot(&u[index / stages * size..][..size], &column)
        };
        let in_z = determinant((0..stages * stages).map(entry).collect(), stages).await;
        for (row, coefficient) in rows.iter_mut().zip(in_z) {
            *row = row.plus(&basis.scaled(&(coefficient * &scale)));
        }
    }
    let all = rows
        .iter()
        .flat_map(|row| (0..=size).map(|power| row.coefficient(power)));
    all.collect()
}

impl Family for &GeneralLinear {
    fn characteristic(&self) -> Characteristic {
        Characteristic::General((*self).clone())
    }

    fn order_conditions(&self) -> OrderConditions<'_> {
        OrderConditions::Series(self)
    }

    fn cost(&self) -> Cost {
        let is_explicit =
            |(i, row): (usize, &Vec<Coefficient>)| row[i..].iter().all(Coefficient::is_zero);
        Cost {
            evaluations: self.a.len(),
            is_explicit: self.a.iter().enumerate().all(is_explicit),
            is_fsal: false,
        }
    }

    fn text(&self) -> Option<String> {
        let [a, u, b, v] = [&self.a, &self.u, &self.b, &self.v].map(|rows| matrix_text(rows));
        Some(format!("  A = {a}\n  U = {u}\n  B = {b}\n  V = {v}"))
    }

    fn formulas(&self) -> Vec<Formula> {
        vec![
            Formula::Matrix("Stages: Y = hA·f(Y) + U·y", "A", self.a.clone()),
            Formula::Matrix("", "U", self.u.clone()),
            Formula::Matrix("Next values: hB·f(Y) + V·y", "B", self.b.clone()),
            Formula::Matrix("", "V", self.v.clone()),
        ]
    }

    fn inconsistency(&self) -> String {
        "Its first value does not follow even x′ = 1, and that value is taken as the solution."
            .into()
    }
}
