//! Roots and systems of one class, in doubles.

mod krylov;
mod root;

use rayon::prelude::*;

pub(crate) use krylov::solve;
pub(crate) use root::estimate;

use crate::Sparse;

/// A class with fewer entries stays on one thread.
const PARALLEL_ENTRIES: usize = 1 << 15;

/// What a sparse elimination in doubles may cost, in nanoseconds, before an iteration takes over.
pub(crate) fn elimination_budget(block: &Sparse) -> u64 {
    4_000_000_000 + 100 * block.cols.len() as u64
}

/// Writes `P x + shift x`.
fn multiply(p: &Sparse, shift: f64, x: &[f64], out: &mut [f64]) {
    let row = |(i, y): (usize, &mut f64)| {
        let terms = p.cols[p.row(i)].iter().zip(&p.weights[p.row(i)]);
        *y = terms.fold(shift * x[i], |sum, (&j, weight)| sum + weight * x[j as usize]);
    };
    if p.cols.len() < PARALLEL_ENTRIES {
        out.iter_mut().enumerate().for_each(row);
    } else {
        out.par_iter_mut().enumerate().with_min_len(1 << 10).for_each(row);
    }
}
