//! Whether a matrix is symmetric: exactly, or within the rounding of its data.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Error, Exact, Result};
use ndarray::ArrayRef2;

/// Pairs are compared in squares of this side, which stay in the cache.
const TILE: usize = 32;

/// An entry that is not what its mirror image asks for.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Mismatch {
    /// The difference, beside the two entries and their diagonal.
    share: f64,
    place: std::cmp::Reverse<(usize, usize)>,
}

impl Mismatch {
    fn new(place: (usize, usize), [x, y]: [f64; 2], diagonal: [f64; 2]) -> Self {
        // A number beyond the range of a double is no rounded data, and explains no difference.
        let scale = diagonal[0].abs().sqrt() * diagonal[1].abs().sqrt();
        let size = x.abs().max(y.abs()).max(if scale.is_finite() { scale } else { 0.0 });
        Self {
            share: if size.is_normal() { (x - y).abs() / size } else { f64::INFINITY },
            place: std::cmp::Reverse(place),
        }
    }
}

pub(crate) fn worse(ours: Option<Mismatch>, theirs: Option<Mismatch>) -> Option<Mismatch> {
    if theirs > ours { theirs } else { ours }
}

/// The place of the worst pair, which is an error unless rounding explains it.
pub(crate) fn accept(
    worst: Option<Mismatch>,
    n: usize,
    rounding: f64,
) -> Result<Option<(usize, usize)>> {
    let Some(Mismatch { share, place: std::cmp::Reverse((row, col)) }) = worst else {
        return Ok(None);
    };
    // An entry is often a sum of n products, whose roundings add like a random walk.
    if share < rounding * (32.0 + 4.0 * (n as f64).sqrt()) {
        Ok(Some((row, col)))
    } else {
        Err(Error::NotSymmetric { row, col })
    }
}

/// The worst pair of a real matrix, or if `skew` of the imaginary part that goes with `real`.
pub(crate) fn of_dense<T: Exact>(
    a: &ArrayRef2<T>,
    real: &ArrayRef2<T>,
    skew: bool,
) -> Result<Option<Mismatch>> {
    let (n, double) = (a.nrows(), |x: &T| x.to_double().unwrap_or(f64::NAN));
    let band = |top: usize| {
        let (mut worst, mut all_finite) = (None, true);
        for left in (top..n).step_by(TILE) {
            for i in top..n.min(top + TILE) {
                for j in left.max(i)..n.min(left + TILE) {
                    let (x, y) = (&a[[i, j]], &a[[j, i]]);
                    all_finite &= x.has_value() && y.has_value();
                    let fits = if skew {
                        x.to_exact() == y.to_exact().map(|y| -y)
                    } else {
                        x.has_value_of(y)
                    };
                    if !fits {
                        let pair = [double(x), if skew { -double(y) } else { double(y) }];
                        let diagonal = [double(&real[[i, i]]), double(&real[[j, j]])];
                        worst = worse(worst, Some(Mismatch::new((i, j), pair, diagonal)));
                    }
                }
            }
        }
        (worst, all_finite)
    };
    let bands = (0..n).into_par_iter().step_by(TILE).shared().map(band);
    let (worst, all_finite) = bands.reduce(|| (None, true), |x, y| (worse(x.0, y.0), x.1 && y.1));
    match a.indexed_iter().take_while(|_| !all_finite).find(|(_, x)| !x.has_value()) {
        Some(((row, col), _)) => Err(Error::NotFinite { row, col }),
        None => Ok(worst),
    }
}

/// The same for a sparse matrix, with the help of its transpose. Only that has sorted rows.
pub(crate) fn of_sparse(p: &SparseMatrix, transposed: &SparseMatrix) -> Option<Mismatch> {
    let weight = |p: &SparseMatrix, entry: Option<usize>| entry.map_or(0.0, |k| p.weights[k]);
    let row = |i: usize| {
        let mut worst = None;
        for (j, ours) in p.arcs(i).filter(|&(j, _)| j != i) {
            let theirs = transposed.find_sorted(i, j);
            let is_equal = |k: usize| {
                p.weights[ours] == transposed.weights[k]
                    && (p.is_double(ours) && transposed.is_double(k)
                        || p.exact(ours) == transposed.exact(k))
            };
            if !theirs.is_some_and(is_equal) {
                let diagonal = [i, j].map(|k| weight(transposed, transposed.find_sorted(k, k)));
                let pair = [p.weights[ours], weight(transposed, theirs)];
                worst = worse(worst, Some(Mismatch::new((i.min(j), i.max(j)), pair, diagonal)));
            }
        }
        worst
    };
    (0..p.n()).into_par_iter().with_min_len(1024).shared().map(row).reduce(|| None, worse)
}
