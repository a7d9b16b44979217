//! Eliminates a variable from two polynomials.

use super::Polynomial;
use crate::pace::breathe;

/// The resultant of Σ `first`\[k\]·tᵏ and Σ `second`\[k\]·tᵏ, up to its sign: a polynomial in the
/// coefficients' own variable that vanishes wherever the two have a root t in common.
///
/// It is the determinant of their Bézout matrix. Both lists must have the same length, of at least
/// 2.
///
/// The matrix is as in Diaz-Toca and Gonzalez-Vega (2004). Nothing is divided, so the only error is
/// the rounding of sums and products of precise numbers. The result also vanishes where both
/// leading coefficients do, and is zero throughout if the two share a factor in t.
pub(crate) async fn resultant(first: &[Polynomial], second: &[Polynomial]) -> Polynomial {
    let degree = first.len() - 1;
    let cross = |i: usize, j: usize| {
        first[i]
            .times(&second[j])
            .minus(&first[j].times(&second[i]))
    };
    let mut bezout = vec![vec![Polynomial::default(); degree]; degree];
    for (i, row) in bezout.iter_mut().enumerate() {
        for (j, entry) in row.iter_mut().enumerate() {
            for k in 0..=i.min(degree - 1 - j) {
                *entry = entry.plus(&cross(i - k, j + k + 1));
            }
        }
    }
    determinant(&bezout).await
}

/// Up to its sign, by the algorithm of Bird (2011), which needs no division.
async fn determinant(matrix: &[Vec<Polynomial>]) -> Polynomial {
    let size = matrix.len();
    let mut current = matrix.to_vec();
    for _ in 1..size {
        let mut next = vec![vec![Polynomial::default(); size]; size];
        // Minus the sum of the diagonal below this row.
        let mut diagonal = Polynomial::default();
        for i in (0..size).rev() {
            for j in 0..size {
                breathe().await;
                next[i][j] = diagonal.times(&matrix[i][j]);
                for k in i + 1..size {
                    next[i][j] = next[i][j].plus(&current[i][k].times(&matrix[k][j]));
                }
            }
            diagonal = diagonal.minus(&current[i][i]);
        }
        current = next;
    }
    current[0][0].clone()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_product_of_the_differences_of_the_roots() {
        let with_roots = |roots: &[f64]| {
            let product = roots.iter().fold(Polynomial::from_f64(&[1.0]), |p, root| {
                p.times(&Polynomial::from_f64(&[-root, 1.0]))
            });
            product
                .0
                .into_iter()
                .map(Polynomial::constant)
                .collect::<Vec<_>>()
        };
        let (first, second) = ([1.0, 2.0, -3.0, 7.0, 0.5], [4.0, -1.0, 5.0, 0.0, 9.0]);
        for degree in 1..=5 {
            let (first, second) = (&first[..degree], &second[..degree]);
            let expected: f64 = first
                .iter()
                .flat_map(|a| second.iter().map(move |b| a - b))
                .product();
            let found = crate::pace::finish(resultant(&with_roots(first), &with_roots(second)))
                .coefficient(0)
                .to_f64();
            assert_eq!(found.abs(), expected.abs(), "{degree}");
        }
    }
}
