//! Butcher tableaux.

use std::sync::Arc;

use super::Coefficient;
use crate::error::count;
use crate::{Error, Result, limits};

/// A Runge-Kutta tableau, checked for shape.
#[derive(Clone, Debug)]
pub struct Tableau {
    /// Shared, since every run keeps a copy of its tableau.
    a: Arc<[Vec<Coefficient>]>,
    b: Vec<Coefficient>,
    c: Vec<Coefficient>,
    embedded: Option<Vec<Coefficient>>,
}

impl Tableau {
    /// Takes `a` whole, or as its lower triangle with or without the diagonal and the empty first
    /// row, or without the last column of an explicit method. The nodes are its row sums.
    pub fn new(mut a: Vec<Vec<Coefficient>>, b: Vec<Coefficient>) -> Result<Self> {
        let stages = b.len();
        check_stages(stages.max(a.len()))?;
        if stages == 0 {
            return Err(Error::new("The weights b are empty"));
        }
        if a.len() + 1 == stages && a.iter().zip(1..).all(|(row, length)| row.len() == length) {
            a.insert(0, Vec::new());
        }
        if a.len() != stages {
            return Err(Error::new(format!(
                "A has {}, but b has {}",
                count(a.len(), "row"),
                count(stages, "weight")
            )));
        }
        if lacks_last_column(a.iter().map(Vec::as_slice), Coefficient::is_zero) {
            a.iter_mut()
                .for_each(|row| row.push(Coefficient::default()));
        }
        if let Some((row, expected)) = misshapen_row(&a.iter().map(Vec::len).collect::<Vec<_>>()) {
            let found = count(a[row].len(), "entry");
            return Err(Error::new(format!(
                "Row {} of A has {found}, but needs {expected}",
                row + 1
            )));
        }
        for row in &mut a {
            row.resize(stages, Coefficient::default());
        }
        let c = a.iter().map(|row| sum(row)).collect();
        Ok(Self {
            a: a.into(),
            b,
            c,
            embedded: None,
        })
    }

    /// Sets the nodes c. A run uses them as given; the analysis warns where they are not the row
    /// sums.
    pub fn with_nodes(self, c: Vec<Coefficient>) -> Result<Self> {
        self.check_length("c", &c)?;
        Ok(Self { c, ..self })
    }

    /// Adds a second row of weights, for estimating the error. The method advances with the first.
    pub fn with_embedded(self, weights: Vec<Coefficient>) -> Result<Self> {
        self.check_length("The second row of weights", &weights)?;
        Ok(Self {
            embedded: Some(weights),
            ..self
        })
    }

    /// The same shape and nodes, with `values` for A by rows and then b.
    pub(crate) fn with_values(&self, mut values: Vec<Coefficient>) -> Self {
        let b = values.split_off(self.stages() * self.stages());
        Self {
            a: values.chunks(b.len()).map(<[_]>::to_vec).collect(),
            b,
            c: self.c.clone(),
            embedded: self.embedded.clone(),
        }
    }

    /// The method that would step with the second row of weights.
    pub(crate) fn embedded_method(&self) -> Option<Self> {
        Some(Self {
            a: self.a.clone(),
            b: self.embedded.clone()?,
            c: self.c.clone(),
            embedded: None,
        })
    }

    fn check_length(&self, name: &str, row: &[Coefficient]) -> Result<()> {
        if row.len() == self.stages() {
            return Ok(());
        }
        let (found, stages) = (count(row.len(), "entry"), count(self.stages(), "stage"));
        Err(Error::new(format!(
            "{name} has {found}, but the method has {stages}"
        )))
    }

    /// The number of stages s.
    pub fn stages(&self) -> usize {
        self.b.len()
    }

    /// The square matrix A, by rows.
    pub fn a(&self) -> &[Vec<Coefficient>] {
        &self.a
    }

    /// The weights that advance the solution.
    pub fn b(&self) -> &[Coefficient] {
        &self.b
    }

    /// The nodes: each stage's time, as a share of the step.
    pub fn c(&self) -> &[Coefficient] {
        &self.c
    }

    /// The second row of weights, b̂, if it is a pair.
    pub fn embedded(&self) -> Option<&[Coefficient]> {
        self.embedded.as_deref()
    }

    /// Whether A is strictly lower triangular.
    pub fn is_explicit(&self) -> bool {
        self.is_zero_from_diagonal(0)
    }

    /// Whether the stages can be solved one after another.
    pub fn is_lower_triangular(&self) -> bool {
        self.is_zero_from_diagonal(1)
    }

    fn is_zero_from_diagonal(&self, offset: usize) -> bool {
        self.a
            .iter()
            .enumerate()
            .all(|(i, row)| row[i + offset..].iter().all(Coefficient::is_zero))
    }

    /// Whether the last stage is the step's result.
    pub fn is_stiffly_accurate(&self) -> bool {
        self.a[self.stages() - 1]
            .iter()
            .zip(&self.b)
            .all(|(a, b)| (&a.precise - &b.precise).vanishes())
    }

    /// Whether the last stage's slope can serve as the next step's first ("first same as last").
    pub fn is_fsal(&self) -> bool {
        self.stages() > 1
            && self.a[0].iter().all(Coefficient::is_zero)
            && self.is_stiffly_accurate()
    }
}

pub(crate) fn sum(row: &[Coefficient]) -> Coefficient {
    Coefficient::new(
        row.iter().map(|c| c.precise.clone()).sum(),
        row.iter().map(|c| c.slack).sum(),
    )
}

pub(crate) fn check_stages(stages: usize) -> Result<()> {
    if stages > limits::STAGES {
        return Err(Error::new(format!(
            "The method has {stages} stages; the limit is {}",
            limits::STAGES
        )));
    }
    Ok(())
}

/// Whether `rows` are an explicit method's without their last column, which is all zeros.
pub(crate) fn lacks_last_column<'a, T: 'a>(
    rows: impl ExactSizeIterator<Item = &'a [T]>,
    is_zero: impl Fn(&T) -> bool,
) -> bool {
    let stages = rows.len();
    (rows.enumerate()).all(|(i, row)| row.len() + 1 == stages && row[i..].iter().all(&is_zero))
}

/// The first row that breaks the layout which most rows follow, and the length that it should have.
pub(crate) fn misshapen_row(lengths: &[usize]) -> Option<(usize, usize)> {
    let stages = lengths.len();
    let layouts: [&dyn Fn(usize) -> usize; 3] = [&|_| stages, &|row| row, &|row| row + 1];
    // An explicit first stage may be left empty in any layout, or be a lone zero in a triangle.
    let faults = |layout: &dyn Fn(usize) -> usize| -> Vec<(usize, usize)> {
        let fits = |row: usize| {
            lengths[row] == layout(row) || (row == 0 && lengths[0] <= usize::from(layout(0) == 0))
        };
        (0..stages)
            .filter(|&row| !fits(row))
            .map(|row| (row, layout(row)))
            .collect()
    };
    layouts
        .into_iter()
        .map(faults)
        .min_by_key(Vec::len)?
        .first()
        .copied()
}
