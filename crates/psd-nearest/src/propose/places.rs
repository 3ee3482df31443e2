//! Symmetric matrices that are zero but on some places, as vectors, and linear systems in those.

use faer::Mat;
use matrix_kit::{Control, Result};

use crate::dense::product;

/// With more than this share of all places, dense products are the faster.
const DENSE_SHARE: usize = 24;

const MOST_STEPS: usize = 300;

/// Some places of the lower triangle.
pub(super) struct Places {
    pub(super) n: usize,
    pub(super) list: Vec<(usize, usize)>,
}

impl Places {
    fn are_many(&self) -> bool {
        self.list.len() * DENSE_SHARE > self.n * self.n
    }

    pub(super) fn map(&self, value: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        self.list.iter().map(|&(i, j)| value(i, j)).collect()
    }

    /// The inner product of two such matrices.
    pub(super) fn dot(&self, x: &[f64], y: &[f64]) -> f64 {
        let terms = self.list.iter().zip(x).zip(y);
        terms.map(|((&(i, j), x), y)| if i == j { x * y } else { 2.0 * x * y }).sum()
    }

    pub(super) fn norm(&self, x: &[f64]) -> f64 {
        self.dot(x, x).sqrt()
    }

    /// The greatest sum of the sizes in a row, which no eigenvalue exceeds.
    pub(super) fn row_norm(&self, x: &[f64]) -> f64 {
        let mut sums = vec![0.0; self.n];
        for (&(i, j), x) in self.list.iter().zip(x) {
            sums[i] += x.abs();
            sums[j] += if i == j { 0.0 } else { x.abs() };
        }
        sums.into_iter().fold(0.0, f64::max)
    }

    /// Adds a multiple of x to a matrix.
    pub(super) fn add_to(&self, a: &mut Mat<f64>, multiple: f64, x: &[f64]) {
        for (&(i, j), x) in self.list.iter().zip(x) {
            a[(i, j)] += multiple * x;
            a[(j, i)] = a[(i, j)];
        }
    }

    pub(super) fn dense(&self, x: &[f64]) -> Mat<f64> {
        let mut a = Mat::zeros(self.n, self.n);
        self.add_to(&mut a, 1.0, x);
        a
    }

    /// The product of x and a matrix.
    pub(super) fn times(&self, x: &[f64], right: &Mat<f64>) -> Mat<f64> {
        if self.are_many() {
            return product(self.dense(x).as_ref(), right.as_ref());
        }
        let mut result = Mat::zeros(self.n, right.ncols());
        for k in 0..right.ncols() {
            let (from, to) = (right.col_as_slice(k), result.col_as_slice_mut(k));
            for (&(i, j), x) in self.list.iter().zip(x) {
                to[i] += x * from[j];
                if i != j {
                    to[j] += x * from[i];
                }
            }
        }
        result
    }

    /// The symmetric part of `left rightᵀ`, on these places.
    pub(super) fn sample(&self, left: &Mat<f64>, right: &Mat<f64>) -> Vec<f64> {
        if self.are_many() {
            let whole = product(left.as_ref(), right.transpose());
            return self.map(|i, j| 0.5 * (whole[(i, j)] + whole[(j, i)]));
        }
        let mut sums = vec![0.0; self.list.len()];
        for k in 0..left.ncols() {
            let (x, y) = (left.col_as_slice(k), right.col_as_slice(k));
            for (sum, &(i, j)) in sums.iter_mut().zip(&self.list) {
                *sum += 0.5 * (x[i] * y[j] + x[j] * y[i]);
            }
        }
        sums
    }

    /// Conjugate gradients for `apply(x) = -gradient`, until the residual is this share of the gradient.
    pub(super) fn descend(
        &self,
        gradient: &[f64],
        share: f64,
        apply: &dyn Fn(&[f64]) -> Vec<f64>,
        precondition: &dyn Fn(&[f64]) -> Vec<f64>,
        control: &Control,
    ) -> Result<Vec<f64>> {
        let (mut x, goal) = (vec![0.0; gradient.len()], share * self.norm(gradient));
        let mut residual = Vec::from_iter(gradient.iter().map(|g| -g));
        let mut direction = precondition(&residual);
        let mut energy = self.dot(&residual, &direction);
        for _ in 0..MOST_STEPS {
            control.check()?;
            let image = apply(&direction);
            let length = energy / self.dot(&direction, &image);
            if !(length > 0.0 && length.is_finite()) {
                break;
            }
            x = moved(&x, length, &direction);
            residual = moved(&residual, -length, &image);
            if self.norm(&residual) <= goal {
                break;
            }
            let preconditioned = precondition(&residual);
            let before = std::mem::replace(&mut energy, self.dot(&residual, &preconditioned));
            direction = moved(&preconditioned, energy / before, &direction);
        }
        Ok(x)
    }
}

/// `x + length direction`.
pub(super) fn moved(x: &[f64], length: f64, direction: &[f64]) -> Vec<f64> {
    x.iter().zip(direction).map(|(x, d)| x + length * d).collect()
}
