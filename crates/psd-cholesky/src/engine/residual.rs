//! Cholesky's method in doubles, with the true residual in place of Demmel's bound.
//!
//! That bound grows as n², and the residual `R = A - δI - L Lᵀ` is usually a few roundings of each entry.
//! If the norm of R is below δ, the matrix is definite. To find R, split L into `H + T`, where H holds
//! multiples of 2^-24. No row of L is longer than 3, so every partial sum in `H Hᵀ` is a multiple of 2^-48
//! below 16, and that product is exact in any order. The rest, `H Tᵀ + T Lᵀ`, is tiny, and so is its error.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatRef, Par};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::verified::{ROUND_UP, ROUNDING, TINY, ULP, dot_error, raised_dot};
use matrix_kit::{Control, Result};

use super::doubles;
use super::part::Scaled;

const GRID: f64 = (1 << 24) as f64;
const LONGEST_ROW: f64 = 3.0;

/// The columns of the residual that are found at a time.
const PANEL: usize = 128;

/// The shift that is tried, in roundings of the Frobenius norm. The entries themselves take up five.
const SHIFT: f64 = 12.0;

/// Whether a dense matrix is proved positive definite.
pub(super) fn is_definite(a: &Scaled, control: &Control) -> Result<bool> {
    let n = a.n();
    let column = |j: usize| {
        (j..n).map(|i| a.double(j, i).powi(2) * if i == j { 1.0 } else { 2.0 }).sum::<f64>()
    };
    let squares: Vec<f64> = (0..n).into_par_iter().with_min_len(64).shared().map(column).collect();
    let norm = raised_dot(squares.iter().sum(), 2 * n).sqrt() * ROUND_UP;
    let shift = SHIFT * ROUNDING * norm;
    let Ok(factor) = doubles::factor_shifted(a, -shift, control)? else { return Ok(false) };
    control.afford("the split factor", 16 * n as u128 * n as u128)?;
    let residual =
        residual_norm(a, shift, MatRef::from_column_major_slice(&factor, n, n), control)?;
    // Each entry is within four roundings and 2^-100 of its double, and the diagonal is shifted in one more.
    Ok((residual + 5.01 * ROUNDING * norm + n as f64 * 1e-30) * ROUND_UP < shift)
}

/// At least the Frobenius norm of R, for the doubles of the matrix. Only the lower triangle of L is read.
fn residual_norm(a: &Scaled, shift: f64, factor: MatRef<f64>, control: &Control) -> Result<f64> {
    let n = a.n();
    let entry = |i: usize, j: usize| if i >= j { factor[(i, j)] } else { 0.0 };
    let head = Mat::from_fn(n, n, |i, j| (entry(i, j) * GRID) as i64 as f64 / GRID);
    let tail = Mat::from_fn(n, n, |i, j| entry(i, j) - head[(i, j)]);
    let mut lengths = vec![0.0; n];
    (0..n).for_each(|j| (j..n).for_each(|i| lengths[i] += entry(i, j).powi(2)));
    if !lengths.iter().all(|&square| raised_dot(square, n) < LONGEST_ROW * LONGEST_ROW) {
        return Ok(f64::INFINITY);
    }

    let panel = |number: usize| {
        control.check()?;
        let (first, end) = (number * PANEL, n.min((number + 1) * PANEL));
        let [head, tail] = [&head, &tail].map(|part| part.submatrix(first, 0, n - first, end));
        let [own_head, own_tail] =
            [head, tail].map(|part| part.subrows(0, end - first).transpose());
        let own = Mat::from_fn(end, end - first, |k, j| own_head[(k, j)] + own_tail[(k, j)]);
        let [mut exact, mut rest] = [(); 2].map(|()| Mat::<f64>::zeros(n - first, end - first));
        matmul(exact.as_mut(), Accum::Replace, head, own_head, 1.0, Par::Seq);
        matmul(rest.as_mut(), Accum::Replace, head, own_tail, 1.0, Par::Seq);
        matmul(rest.as_mut(), Accum::Add, tail, own.as_ref(), 1.0, Par::Seq);
        let square = |i: usize, j: usize| {
            let (place, lowered) =
                ((i - first, j - first), a.double(j, i) - if i == j { shift } else { 0.0 });
            let difference = lowered - exact[place];
            let size = (difference - rest[place]).abs() + ULP * difference.abs();
            size * size * if i == j { 1.0 } else { 2.0 }
        };
        Ok((first..end).map(|j| (j..n).map(|i| square(i, j)).sum::<f64>()).sum())
    };
    let squares: Vec<f64> = (0..n.div_ceil(PANEL))
        .into_par_iter()
        .with_max_len(1)
        .shared()
        .map(panel)
        .collect::<Result<_>>()?;
    // An entry of the rest has 2n products, whose sizes sum to at most twice this.
    let size_of_rest = LONGEST_ROW * (n as f64).sqrt() / GRID;
    let error_of_rest = n as f64 * (dot_error(2 * n) * 2.0 * size_of_rest + TINY);
    Ok((raised_dot(squares.iter().sum(), 3 * n + 8).sqrt() + error_of_rest) * ROUND_UP)
}
