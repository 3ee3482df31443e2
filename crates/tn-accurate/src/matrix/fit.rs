//! Least squares, for a matrix by its entries or by its nodes.

use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};

use super::results::Solution;
use crate::system::{Basis, LeastSquares, Rows, settle};

pub(super) fn least_squares<A: Rows>(
    a: &A,
    basis: &Basis,
    b: &ArrayRef2<Rational>,
    control: &Control,
) -> Result<Solution> {
    let (cols, rank) = (a.shape().1, basis.rows.len());
    let settled = settle(&LeastSquares { a, basis, b }, control)?;
    // For each right side come its unknowns, and then its squared residual.
    let at = |j: usize, side: usize| side * (cols + 1) + j;
    Ok(Solution {
        values: Array2::from_shape_fn((cols, b.ncols()), |(j, side)| settled[at(j, side)]),
        residual_norms: (0..b.ncols()).map(|side| settled[at(cols, side)].sqrt()).collect(),
        rank,
        lost_digits: None,
    })
}
