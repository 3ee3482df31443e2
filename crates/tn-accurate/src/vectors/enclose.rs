//! The proof that proposed vectors are near the eigenvectors. All norms are the greatest sum in a row.
//!
//! Let V have the vectors as its columns, Λ the values on its diagonal, and let `R = A V - V Λ`. If
//! `‖I - W V‖ <= 1/2`, then `V⁻¹ A V = Λ + F` with `‖F‖ <= f = 2 ‖W‖ ‖R‖`. Suppose that the values are at least
//! `g >= 4 f` apart. Then Gershgorin's discs are disjoint, so each holds one eigenvalue, which is real and simple.
//! Its vector y has `|y_i| <= f ‖y‖ / (g - f)` off its own place k. So with `y_k = 1`, each entry of `V y` is within
//! `2 f ‖V‖ / g` of that of column k.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Ball, Control, Result};

use super::propose::{Proposal, Rows};

/// An e such that each entry of each vector is within `2^e` of that of an eigenvector, in the order of the values.
pub(super) fn error_bits(a: &Rows, proposal: &Proposal, control: &Control) -> Result<Option<i64>> {
    let Proposal { values, vectors, inverse } = proposal;
    let n = values.len();
    // An e such that the matrix with these entries has a norm below 2^e.
    let norm = |entry: &(dyn Fn(usize, usize) -> Ball + Sync)| -> Result<i64> {
        let row =
            |i: usize| control.check().map(|()| (0..n).map(|j| entry(i, j).magnitude_bits()).max());
        let sizes: Vec<Option<i64>> =
            (0..n).into_par_iter().shared().map(row).collect::<Result<_>>()?;
        let largest = sizes.into_iter().flatten().fold(i64::MIN / 8, i64::max);
        Ok(largest + i64::from(n.ilog2()) + 1)
    };
    control.report("proving the vectors", 0.0)?;
    let unit = |i: usize, j: usize| Ball::new(&u8::from(i == j), 1).expect("it is finite");
    if norm(&|i, j| &unit(i, j) - &Ball::dot(&inverse[i], &vectors[j]))? > -1 {
        return Ok(None);
    }
    let residual = norm(&|i, j| &Ball::dot(&a[i], &vectors[j]) - &(&vectors[j][i] * &values[j]))?;
    let f = 1 + norm(&|i, j| inverse[i][j].clone())? + residual;

    // A ball that is accurate to two bits has no member below a quarter of its bound.
    let gap = |pair: &[Ball]| {
        let difference = &pair[0] - &pair[1];
        let is_clear = difference.sign()?.is_gt() && difference.accuracy_bits() >= 2;
        is_clear.then(|| difference.magnitude_bits() - 3)
    };
    let Some(gaps) = values.windows(2).map(gap).collect::<Option<Vec<i64>>>() else {
        return Ok(None);
    };
    let g = gaps.into_iter().fold(i64::MAX / 8, i64::min);
    let size = norm(&|i, j| vectors[j][i].clone())?;
    Ok((g >= f + 2).then_some(1 + f + size - g))
}
