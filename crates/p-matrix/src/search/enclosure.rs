//! Schur complements in doubles, each enclosed afresh from the matrix, so that no error piles up along a path.

use faer::Mat;
use matrix_kit::engine::verified::{TINY, ULP};
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::Zero;
use psd_cholesky::engine::{Dense, Mirror, Part, is_clearly_definite};

use crate::balance::balance;
use crate::balls::Balls;
use crate::doubles::{inverted, product};

/// No factor of a product may pass this. Then nothing overflows, and `TINY` covers all underflow.
const LARGE: f64 = 1e60;

fn entrywise(like: &Mat<f64>, entry: impl Fn((usize, usize)) -> f64) -> Mat<f64> {
    Mat::from_fn(like.nrows(), like.ncols(), |i, j| entry((i, j)))
}

fn sizes(a: &Mat<f64>) -> Mat<f64> {
    entrywise(a, |at| a[at].abs())
}

fn is_moderate(a: &Mat<f64>) -> bool {
    (0..a.ncols()).all(|j| a.col_as_slice(j).iter().all(|x| x.abs() < LARGE))
}

/// The nearest doubles, after powers of two have balanced the matrix and brought its diagonal near 1.
/// That keeps the sign of each principal minor.
pub(crate) fn scaled_doubles(a: &ArrayRef2<Rational>) -> Mat<f64> {
    let own = |i: usize| if a[[i, i]].is_zero() { 0 } else { a[[i, i]].rough_log2() };
    let exponent =
        |i: usize, j: usize| (!a[[i, j]].is_zero()).then(|| a[[i, j]].rough_log2() - own(i));
    let shifts = balance(a.nrows(), exponent);
    Mat::from_fn(a.nrows(), a.nrows(), |i, j| {
        a[[i, j]].times_power_of_two(shifts[j] - shifts[i] - own(i)).to_f64()
    })
}

/// Each exact entry is within `radius` of `mid`.
pub(crate) struct Enclosure {
    pub(super) mid: Mat<f64>,
    pub(super) radius: Mat<f64>,
}

impl Enclosure {
    /// `G - E B⁻¹ C`, where B is the block of `a` on `set` and G that on `free`. The entries of `a` may
    /// each be off by a rounding. There is none if B is too ill-conditioned for doubles.
    ///
    /// With R near B⁻¹ and X = R C, the error of X is `(R B)⁻¹ R (C - B X)`. If `I - R B` has the norm
    /// α < 1/2, each column of it is within `2 α` times its largest entry of that of `R (C - B X)`.
    pub(super) fn of_complement(a: &Mat<f64>, set: &[usize], free: &[usize]) -> Option<Self> {
        let block = |rows: &[usize], cols: &[usize]| {
            Some(Mat::from_fn(rows.len(), cols.len(), |i, j| a[(rows[i], cols[j])]))
                .filter(is_moderate)
        };
        // Twice the relative error of a sum of products, with the rounding of its inputs and of one more sum.
        let slack = (set.len() + 8) as f64 * ULP;
        let (up, g) = (1.0 + 2.0 * slack, block(free, free)?);
        if set.is_empty() {
            return Some(Self { radius: entrywise(&g, |at| slack * g[at].abs() + TINY), mid: g });
        }
        let (b, c, e) = (block(set, set)?, block(set, free)?, block(free, set)?);
        let r = Some(inverted(&b)).filter(is_moderate)?;
        let x = Some(product(&r, &c)).filter(is_moderate)?;
        let (size_b, size_e, size_r, size_x) = (sizes(&b), sizes(&e), sizes(&r), sizes(&x));

        let (unit, unit_size) = (product(&r, &b), product(&size_r, &size_b));
        let off = |i: usize, j: usize| {
            (f64::from(i == j) - unit[(i, j)]).abs() + slack * unit_size[(i, j)]
        };
        let row_sums = (0..set.len()).map(|i| (0..set.len()).map(|j| off(i, j)).sum::<f64>());
        let alpha = Some(up * row_sums.fold(0.0, f64::max) + slack).filter(|&alpha| alpha < 0.5)?;

        let (bx, bx_size) = (product(&b, &x), product(&size_b, &size_x));
        let residual = entrywise(&c, |at| {
            up * (c[at] - bx[at]).abs() + slack * (c[at].abs() + bx_size[at]) + TINY
        });
        let first = product(&size_r, &residual);
        let largest = Vec::from_iter(
            (0..free.len()).map(|j| first.col_as_slice(j).iter().copied().fold(0.0, f64::max)),
        );
        let error = entrywise(&x, |at| {
            up * (first[at] + 2.0 * alpha * largest[at.1]) + slack * size_x[at] + TINY
        });

        let (ex, spread) = (product(&e, &x), product(&size_e, &error));
        let radius = entrywise(&g, |at| up * spread[at] + slack * g[at].abs() + TINY);
        Some(Self { mid: entrywise(&g, |at| g[at] - ex[at]), radius })
            .filter(|found| is_moderate(&found.mid) && is_moderate(&found.radius))
    }

    /// Whether each diagonal entry of the inverse of `a` is proved to be negative.
    pub(crate) fn has_negative_inverse_diagonal(a: &Mat<f64>) -> bool {
        // The complement of A in [A I; I 0] is minus the inverse.
        let n = a.nrows();
        let bordered = Mat::from_fn(2 * n, 2 * n, |i, j| match i.max(j) < n {
            true => a[(i, j)],
            false => f64::from(i.abs_diff(j) == n),
        });
        let [set, free] = [0..n, n..2 * n].map(Vec::from_iter);
        Self::of_complement(&bordered, &set, &free)
            .is_some_and(|s| (0..n).all(|k| s.mid[(k, k)] > s.radius[(k, k)]))
    }

    /// Whether the walk's filter proves all its principal minors positive.
    pub(super) fn passes_the_walk(&self) -> bool {
        let n = self.mid.nrows();
        // The filter takes no very small matrix, so an identity is added beside it.
        let ball = |i: usize, j: usize| {
            if i.max(j) < n {
                [self.mid[(i, j)], self.radius[(i, j)]]
            } else {
                [f64::from(i == j), TINY]
            }
        };
        Balls::from_fn(n.max(8), ball).all_positive(n.max(8))
    }

    /// Whether `L S R` has a positive definite symmetric part for each S in it, where L and R have these
    /// diagonals. Then S is a P-matrix.
    pub(super) fn is_definite_between(
        &self,
        left: &[f64],
        right: &[f64],
        control: &Control,
    ) -> Result<bool> {
        if !left.iter().chain(right).all(|x| (1.0 / LARGE..LARGE).contains(x)) {
            return Ok(false);
        }
        let n = left.len();
        let scaled = |i: usize, j: usize| left[i] * right[j] * self.mid[(i, j)];
        let doubt = |i: usize, j: usize| {
            left[i] * right[j] * self.radius[(i, j)] + 4.0 * ULP * scaled(i, j).abs() + TINY
        };
        let mut sum = Array2::from_shape_fn((n, n), |(i, j)| scaled(i, j) + scaled(j, i));
        // What is taken from the diagonal makes the matrix of the errors dominant.
        for i in 0..n {
            sum[[i, i]] -= 2.0 * (0..n).map(|j| doubt(i, j) + doubt(j, i)).sum::<f64>();
        }
        is_clearly_definite(&Part::whole(&Dense::new(&sum, Mirror::Equal)), control)
    }
}
