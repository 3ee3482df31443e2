//! Diagonal dominance after a scaling of the columns.

use matrix_kit::Rational;
use ndarray::{ArrayRef2, ArrayView1};
use num_traits::Zero;

use crate::CheckOptions;

/// Whether x > 0 and `M x > 0`, or for P0 `M x >= 0`, in exact arithmetic. Then the matrix that M compares is
/// diagonally dominant once x has scaled its columns.
pub(crate) fn is_dominant_with(
    m: &ArrayRef2<Rational>,
    x: &[Rational],
    options: &CheckOptions,
) -> bool {
    let product = |row: ArrayView1<Rational>| {
        row.iter().zip(x).filter(|(a, _)| !a.is_zero()).map(|(a, x)| a * x).sum::<Rational>()
    };
    x.iter().all(|x| x.sign().is_gt())
        && !m.rows().into_iter().any(|row| options.rejects(product(row).sign()))
}
