//! Definiteness by exact Gaussian elimination: the reference for every other test.

use matrix_kit::engine::graph::blocks;
use matrix_kit::engine::linalg::{
    clear_denominators, fraction_free_row, square, submatrix, to_rationals_with,
};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Exact, Integer, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::{One, Zero};

use crate::column::{Column, primitive};
use crate::component::Component;
use crate::decide::Frame;
use crate::{Analysis, Kind};

/// The definiteness of `xᵀ A x` for any square matrix, by exact Gaussian elimination. The result has
/// a corank or a witness, and no type.
///
/// # Errors
/// [`NotSquare`](crate::Error::NotSquare) or [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// n³/6 operations on integers of the size of the minors.
///
/// # Reference
/// Mróz, Section 1, condition 4.
///
/// ```
/// let form = bigraph_inflation::gaussian_test(&bigraph_inflation::ndarray::array![[1, 3], [3, 9]])?;
/// assert_eq!(form.witness().unwrap(), [3.into(), (-1).into()]);
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
pub fn gaussian_test<T: Exact>(a: &ArrayRef2<T>) -> Result<Analysis> {
    gaussian_test_with(a, &Control::new())
}

/// [`gaussian_test`] under a [`Control`].
pub fn gaussian_test_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Analysis> {
    // The matrix, its symmetric part, a block of that, and the integers of the elimination.
    control.afford("the exact elimination", 200 * a.len() as u128)?;
    let (n, a) = (square(a)?, to_rationals_with(a, control)?);
    let (s, mut analysis) = (&a + &a.t(), Analysis::new(n, Kind::General, control));
    for vertices in blocks(n, |i, j| !s[[i, j]].is_zero()) {
        let frame = match eliminate(&submatrix(&s, &vertices, &vertices), &vertices, control)? {
            Ok(radical) => Some(Frame::Listed(radical)),
            Err(negative) => {
                analysis.refute(negative);
                None
            }
        };
        analysis.components.push(Component { vertices, diagram: None, frame });
    }
    Ok(analysis.finished())
}

/// For a symmetric matrix on these vertices: a basis of its radical, or a vector of negative value.
pub(crate) fn eliminate(
    s: &Array2<Rational>,
    vertices: &[usize],
    control: &Control,
) -> Result<Result<Vec<Column>, Column>> {
    let (n, entries) = (s.nrows(), clear_denominators(s).0);
    // Row i holds the columns from i on. It is final once it has been the pivot row.
    let mut rows: Vec<Vec<Integer>> =
        (0..n).map(|i| entries[i * n + i..(i + 1) * n].to_vec()).collect();
    let (mut divisor, mut radical) = (Integer::one(), Vec::new());
    // The vector with these last entries that is orthogonal to the pivots before k.
    let lift = |rows: &[Vec<Integer>], k: usize, divisor: &Integer, tail: &[(usize, Integer)]| {
        let mut x = vec![Integer::zero(); n];
        tail.iter().for_each(|(j, value)| x[*j] = value * divisor);
        for i in (0..k).rev().filter(|&i| !rows[i][0].is_zero()) {
            x[i] = -rows[i].iter().zip(&x[i..]).map(|(a, x)| a * x).sum::<Integer>() / &rows[i][0];
        }
        primitive(vertices.iter().copied().zip(x).collect())
    };
    for k in 0..n {
        control.report("eliminating", 1.0 - (1.0 - k as f64 / n as f64).powi(2))?;
        let unit = |j: usize| [(j, Integer::one())];
        if let Some(j) = (k..n).find(|&j| rows[j][0].sign().is_lt()) {
            return Ok(Err(lift(&rows, k, &divisor, &unit(j))));
        } else if rows[k][0].is_zero() {
            let Some(j) = (k..n).find(|&j| !rows[k][j - k].is_zero()) else {
                radical.push(lift(&rows, k, &divisor, &unit(k)));
                continue;
            };
            // With 0, b and c in the corner, (-c - 1, b) has the value -b² (c + 2).
            let tail = [(k, -&rows[j][0] - Integer::one()), (j, rows[k][j - k].clone())];
            return Ok(Err(lift(&rows, k, &divisor, &tail)));
        }
        let (pivots, later) = rows[k..].split_first_mut().expect("row k is there");
        later.par_iter_mut().enumerate().with_min_len(16).shared().try_for_each(|(i, row)| {
            // By symmetry, the entry below the pivot stands in the pivot's row.
            fraction_free_row(row, &pivots[i + 1..], [&pivots[0], &pivots[i + 1]], &divisor);
            control.check()
        })?;
        divisor = pivots[0].clone();
    }
    Ok(Ok(radical))
}
