//! The product of a class and a vector, in doubles.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::SparseMatrix;

/// A class with fewer entries stays on one thread.
pub(crate) const PARALLEL_ENTRIES: usize = 1 << 15;

/// Writes `P x + shift x`.
pub(crate) fn multiply(p: &SparseMatrix, shift: f64, x: &[f64], out: &mut [f64]) {
    /// The rows whose terms are gathered before any is summed. The sums branch on the length of each
    /// row, which would keep the processor from fetching the scattered entries of x ahead.
    const ROWS: usize = 512;
    let rows = |terms: &mut Vec<f64>, (run, out): (usize, &mut [f64])| {
        let first = run * ROWS;
        let entries = p.row(first).start..p.row(first + out.len() - 1).end;
        let pairs = p.cols[entries.clone()].iter().zip(&p.weights[entries.clone()]);
        terms.clear();
        terms.extend(pairs.map(|(&j, weight)| weight * x[j as usize]));
        for (i, y) in (first..).zip(out) {
            let own = &terms[p.row(i).start - entries.start..p.row(i).end - entries.start];
            *y = own.iter().fold(shift * x[i], |sum, term| sum + term);
        }
    };
    if p.cols.len() < PARALLEL_ENTRIES {
        let mut terms = Vec::new();
        out.chunks_mut(ROWS).enumerate().for_each(|run| rows(&mut terms, run));
    } else {
        out.par_chunks_mut(ROWS).enumerate().shared().for_each_init(Vec::new, rows);
    }
}
