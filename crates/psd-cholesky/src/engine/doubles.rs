//! Cholesky's method in doubles, by panels of columns, on faer's kernels.
//!
//! If it runs to its end, `L Lᵀ` differs from the matrix that it was given by at most `γ sqrt(a_ii a_jj)`
//! in each entry, where γ is hardly more than a rounding for each term of the longest sum (Demmel). That holds
//! in any order of the sums. A shift above the norm of that difference makes the result a proof (Rump).

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, MatMut, MatRef, Par};
use matrix_kit::engine::memory::in_huge_pages;
use matrix_kit::engine::parallel;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::verified::ULP;
use matrix_kit::{Control, Exact, Rational, Result};

use super::part::Scaled;
use super::shift::{Breakdown, Shift};

/// The columns of a panel, which whole tiles of the kernels fill. How the work is cut depends on the order alone, and not on the threads.
const PANEL: usize = 240;

/// The shift for a scaled matrix whose factor has at most so many entries in a row and its column, and
/// whose diagonal sums to at most `trace` over those.
///
/// The kernels multiply by reciprocals, for which sixteen more roundings are allowed. The entries
/// themselves are at most about 4, and within five roundings. Underflow adds far less. The same bound
/// shows that the method cannot break down on a semidefinite matrix that is raised by ten times as much.
pub(super) fn shift_for(shift: Shift, terms: usize, trace: f64) -> f64 {
    let margin = 0.505 * ULP * ((terms + 16) as f64 * trace + 24.0 * terms as f64);
    if shift == Shift::Down { -margin } else { 10.0 * margin }
}

/// A factor up to the row of the pivot that failed, which is left on its diagonal.
struct Partial {
    entries: Vec<f64>,
    n: usize,
    last: usize,
}

pub(super) fn factor(
    a: &Scaled,
    shift: Shift,
    control: &Control,
) -> Result<Option<Box<dyn Breakdown>>> {
    let amount = shift_for(shift, a.n(), (0..a.n()).map(|i| a.double(i, i)).sum());
    Ok(factor_shifted(a, amount, control)?.err())
}

/// The factor of the matrix with this added to its diagonal, by columns. Its upper triangle means nothing.
pub(super) fn factor_shifted(
    a: &Scaled,
    shift: f64,
    control: &Control,
) -> Result<Result<Vec<f64>, Box<dyn Breakdown>>> {
    let n = a.n();
    if n == 0 {
        return Ok(Ok(Vec::new()));
    }
    control.afford("the factor", 8 * n as u128 * n as u128)?;
    let mut entries = in_huge_pages(vec![0.0; n * n]);
    entries.par_chunks_mut(n).enumerate().with_min_len(1 + 20_000 / n).shared().for_each(
        |(j, column)| {
            a.row_from_diagonal(j, &mut column[j..]);
            column[j] += shift;
        },
    );

    for first in (0..n).step_by(PANEL) {
        control.report("factoring", 1.0 - (1.0 - first as f64 / n as f64).powi(3))?;
        let width = PANEL.min(n - first);
        let (panel, later) = entries[first * n..].split_at_mut(width * n);
        let panel =
            MatMut::from_column_major_slice_mut(panel, n, width).subrows_mut(first, n - first);
        let (mut block, mut below) = panel.split_at_row_mut(width);
        if let Some(failed) = factor_block(block.rb_mut()) {
            return Ok(Err(Box::new(Partial { entries, n, last: first + failed })));
        }
        divide(block.rb(), below.rb_mut());
        subtract_square(below.rb(), later, n);
    }
    Ok(Ok(entries))
}

/// Factors a diagonal block, or gives the row of the first pivot that is not positive.
fn factor_block(mut block: MatMut<f64>) -> Option<usize> {
    let (n, given) = (block.nrows(), block.to_owned());
    let mut scratch =
        MemBuffer::new(cholesky_in_place_scratch::<f64>(n, Par::Seq, Default::default()));
    let stack = MemStack::new(&mut scratch);
    let is_done =
        cholesky_in_place(block.rb_mut(), Default::default(), Par::Seq, stack, Default::default())
            .is_ok();
    if is_done && (0..n).all(|k| block[(k, k)].is_normal()) {
        return None;
    }

    // faer does not say what it leaves behind, so the rows are found again one by one.
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for i in 0..n {
        let mut row: Vec<f64> = Vec::with_capacity(i + 1);
        for (j, earlier) in rows.iter().enumerate() {
            let sum: f64 = row.iter().zip(earlier).map(|(x, y)| x * y).sum();
            row.push((given[(i, j)] - sum) / earlier[j]);
        }
        let pivot = given[(i, i)] - row.iter().map(|x| x * x).sum::<f64>();
        row.push(if pivot > 0.0 { pivot.sqrt() } else { pivot });
        row.iter().enumerate().for_each(|(j, &x)| block[(i, j)] = x);
        if pivot.is_nan() || pivot <= 0.0 {
            return Some(i);
        }
        rows.push(row);
    }
    None
}

/// Replaces some rows by those of the factor, by halves that may go to different threads.
fn divide(block: MatRef<f64>, rows: MatMut<f64>) {
    if rows.nrows() <= PANEL {
        return solve_lower_triangular_in_place(block, rows.transpose_mut(), Par::Seq);
    }
    let middle = rows.nrows() / 2;
    let (upper, lower) = rows.split_at_row_mut(middle);
    parallel::join(|| divide(block, upper), || divide(block, lower));
}

/// Subtracts `rows rowsᵀ` from the lower triangle of the later columns, which have n entries each.
fn subtract_square(rows: MatRef<f64>, later: &mut [f64], n: usize) {
    let update = |(number, panel): (usize, &mut [f64])| {
        let (first, width) = (number * PANEL, panel.len() / n);
        let height = rows.nrows() - first;
        let panel =
            MatMut::from_column_major_slice_mut(panel, n, width).subrows_mut(n - height, height);
        let (block, below) = panel.split_at_row_mut(width);
        let (own, lower) = rows.subrows(first, height).split_at_row(width);
        let (triangle, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        triangular::matmul(
            block,
            triangle,
            Accum::Add,
            own,
            full,
            own.transpose(),
            full,
            -1.0,
            Par::Seq,
        );
        matmul(below, Accum::Add, lower, own.transpose(), -1.0, Par::Seq);
    };
    later.par_chunks_mut(PANEL * n).enumerate().with_max_len(1).shared().for_each(update);
}

impl Partial {
    fn all(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(&self.entries, self.n, self.n)
    }

    fn leading(&self) -> MatRef<'_, f64> {
        self.all().submatrix(0, 0, self.last, self.last)
    }

    /// The direction, without its last entry of 1.
    fn solution(&self) -> Mat<f64> {
        let mut x = Mat::from_fn(self.last, 1, |j, _| -self.all()[(self.last, j)]);
        solve_upper_triangular_in_place(self.leading().transpose(), x.as_mut(), Par::Seq);
        x
    }
}

impl Breakdown for Partial {
    fn rows(&self) -> Vec<usize> {
        (0..=self.last).collect()
    }

    fn direction(&self) -> Result<Option<Vec<Rational>>> {
        Ok(self.solution().col_as_slice(0).iter().chain(&[1.0]).map(Exact::to_exact).collect())
    }

    /// Without row i, the last pivot grows by `x_i² / (B⁻¹)_ii`, where B is the leading block.
    fn spareness(&self) -> Option<Vec<f64>> {
        let (x, pivot) = (self.solution(), self.all()[(self.last, self.last)]);
        let mut inverse = Mat::identity(self.last, self.last);
        solve_lower_triangular_in_place(self.leading(), inverse.as_mut(), Par::Seq);
        let own = |i: usize| inverse.col_as_slice(i).iter().map(|x| x * x).sum::<f64>();
        Some((0..self.last).map(|i| 1.0 - x[(i, 0)].powi(2) / (own(i) * pivot.abs())).collect())
    }
}
