//! The proof that proposed vectors are near the eigenvectors. A norm is the greatest sum in a row.
//!
//! Let V have the vectors as its columns, Λ the values on its diagonal, and let `R = A V - V Λ`. If
//! `‖I - W V‖ <= 1/2`, then `V⁻¹ A V = Λ + F`, and no entry of column k of F is above `f_k = 2 ‖W‖ ‖R e_k‖`. Let `g_k` be
//! the distance from value k to the others, and suppose that each `g_k >= 4 n f_k`.
//!
//! Then Gershgorin's discs by columns are disjoint. So each holds one eigenvalue λ, which is real, simple, and at
//! least `g_j / 2` from each other value j, as well as `g_k / 2`. For its vector y, let z be the greatest
//! `|λ - λ_j| |y_j|` over those j. Since `z <= Σ f_j |y_j| <= f_k |y_k| + z / 2`, we can take `y_k = 1`, and then each
//! `|y_j| <= 4 f_k / g_k`. So each entry of `V y` is within `‖V‖` times that of column k.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Ball, Control, Result};

use super::propose::{Proposal, Rows};

/// Stands for the logarithm of zero.
const LEAST: i64 = i64::MIN / 16;

/// For each vector, an e such that each entry is within `2^e` of that of an eigenvector, in the order of the values.
pub(super) fn error_bits(
    a: &Rows,
    proposal: &Proposal,
    control: &Control,
) -> Result<Option<Vec<i64>>> {
    let Proposal { values, vectors, bits, inverse, inverse_bits } = proposal;
    // Each of these is an e such that the quantity is below 2^e.
    let (n, order) = (values.len(), i64::from(values.len().ilog2()) + 1);
    let columns = |entry: &(dyn Fn(usize, usize) -> Ball + Sync)| -> Result<Vec<i64>> {
        let largest = |j: usize| (0..n).map(|i| entry(i, j).magnitude_bits()).fold(LEAST, i64::max);
        (0..n)
            .into_par_iter()
            .with_max_len(1)
            .shared()
            .map(|j| control.check().map(|()| largest(j)))
            .collect()
    };
    let norm =
        |rows: &Rows| order + rows.iter().flatten().map(Ball::magnitude_bits).fold(LEAST, i64::max);
    let number = |x: u8, bits: u32| Ball::new(&x, bits).expect("it is finite");

    control.report("proving the vectors", 0.0)?;
    let defect = |i: usize, j: usize| {
        number(u8::from(i == j), *inverse_bits).minus_dot(&inverse[i], &vectors[j])
    };
    if columns(&defect)?.iter().any(|size| order + size > -1) {
        return Ok(None);
    }
    let residual = |i: usize, j: usize| {
        &number(0, bits[j]).minus_dot(&a[i], &vectors[j]) + &(&vectors[j][i] * &values[j])
    };
    let (residuals, inverse_norm, size) = (columns(&residual)?, norm(inverse), norm(vectors));

    // These are bounds from below. A ball that is accurate to two bits has no member below an eighth of its bound.
    let gap = |pair: &[Ball]| {
        let difference = &pair[0] - &pair[1];
        let is_clear = difference.sign()?.is_gt() && difference.accuracy_bits() >= 2;
        is_clear.then(|| difference.magnitude_bits() - 3)
    };
    let Some(gaps) = values.windows(2).map(gap).collect::<Option<Vec<i64>>>() else {
        return Ok(None);
    };
    let error = |k: usize| {
        let g =
            gaps[k.saturating_sub(1)..(k + 1).min(n - 1)].iter().copied().fold(-LEAST, i64::min);
        let f = 1 + inverse_norm + residuals[k];
        (g >= 2 + order + f).then_some(2 + f + size - g)
    };
    Ok((0..n).map(error).collect())
}
