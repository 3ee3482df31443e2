//! What a matrix of doubles needs before it is eliminated.

use matrix_kit::engine::linalg::square;
use matrix_kit::engine::num::binary_exponent;
use matrix_kit::{Error, Result};
use ndarray::ArrayRef2;

use super::lanes::Number;

/// A pivot is safe if no entry of its row is more than this many times larger. Each other row then
/// grows by at most that factor of its own size, so errors stay relative to the rows.
const PIVOT_RATIO: f64 = 32.0;

/// A view of a finite square matrix, under a diagonal similarity by powers of two.
pub(super) struct Balanced<'a, T> {
    a: &'a ArrayRef2<T>,
    pub(super) n: usize,
    /// Whether it is Hermitian, with no entry above the geometric mean of its two diagonal ones.
    /// Each row is then scaled as its diagonal entry, however the variables were scaled.
    covariance: bool,
    /// The least safe size of a pivot, relative to its row.
    pub(super) threshold: f64,
}

impl<'a, T: Number> Balanced<'a, T> {
    /// `scratch` is for a trial factorization, and is not shrunk.
    pub(super) fn new(a: &'a ArrayRef2<T>, scratch: &mut Vec<T>) -> Result<Self> {
        let n = square(a)?;
        if !a.iter().all(|x| x.magnitude().is_finite()) {
            let ((row, col), _) =
                a.indexed_iter().find(|(_, x)| !x.magnitude().is_finite()).expect("one is not");
            return Err(Error::NotFinite { row, col });
        }
        let root = |i: usize| a[[i, i]].complex().re.sqrt();
        let covariance = (0..n).all(|i| {
            let bound = 1.5 * root(i);
            bound > 0.0
                && (0..=i).all(|j| {
                    a[[i, j]] == a[[j, i]].conjugate() && a[[i, j]].magnitude() <= bound * root(j)
                })
        });
        let mut balanced = Self { a, n, covariance, threshold: PIVOT_RATIO.recip() };
        if covariance && balanced.is_well_inside_the_definite_cone(scratch) {
            // Every pivot is positive and harmless, and lifting one would cost relative accuracy.
            balanced.threshold = 0.0;
        }
        Ok(balanced)
    }

    fn half_exponent(&self, i: usize) -> i64 {
        binary_exponent(self.a[[i, i]].complex().re) >> 1
    }

    #[inline]
    pub(super) fn entry(&self, i: usize, j: usize) -> T {
        let x = self.a[[i, j]];
        if self.covariance { x.shifted(self.half_exponent(i) - self.half_exponent(j)) } else { x }
    }

    /// The binary exponent of the largest entry of a row, or `None` if that is zero.
    pub(super) fn row_exponent(&self, i: usize) -> Option<i64> {
        let size = (0..self.n).map(|j| self.entry(i, j).magnitude()).fold(0.0, f64::max);
        (size > 0.0).then(|| binary_exponent(size))
    }

    /// Whether no product in an elimination can come near the ends of the range.
    pub(super) fn is_moderate(&self) -> bool {
        let add = |total: i64, i| {
            self.row_exponent(i).map(i64::abs).filter(|&e| e < 300).map(|e| total + e)
        };
        (0..self.n).try_fold(0, add).is_some_and(|total| total < 700)
    }

    /// Whether elimination succeeds with a diagonal that is smaller by more than its rounding errors.
    fn is_well_inside_the_definite_cone(&self, a: &mut Vec<T>) -> bool {
        let n = self.n;
        a.resize(a.len().max(n * n), T::zero());
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let x = self.a[[i, j]].shifted(-self.half_exponent(i) - self.half_exponent(j));
            a[i * n + j] =
                if i == j { x * (1.0 - 4.0 * (n * n) as f64 * f64::EPSILON).into() } else { x };
        }
        (0..n).rev().all(|k| {
            let (above, row) = a.split_at_mut(k * n);
            let inverse = T::from(row[k].complex().re.recip());
            for i in 0..k {
                let factor = row[i].conjugate() * inverse;
                above[i * n..][..=i].iter_mut().zip(&*row).for_each(|(x, &y)| *x -= factor * y);
            }
            row[k].complex().re > 0.0
        })
    }
}
