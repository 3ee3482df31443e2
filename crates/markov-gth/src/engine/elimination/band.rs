//! The elimination of a narrow band in its own order, such as that of a birth and death process.

use matrix_kit::engine::memory::filled;
use matrix_kit::engine::num::Wide;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::ROUNDING;
use matrix_kit::{Control, Result};

use super::DATA_ERROR;

/// A band that reaches further from its diagonal is left to the fronts.
const WIDEST: usize = 4;

/// The factors of a nonsingular M-matrix, without their signs.
#[derive(Debug)]
pub struct Band {
    n: usize,
    reach: usize,
    /// For each row: its multipliers, its pivot, and its weights after that.
    entries: Vec<Wide>,
}

impl Band {
    /// The greatest distance of an entry from the diagonal, if that is small.
    pub fn reach(p: &SparseMatrix) -> Option<usize> {
        let mut distances = (0..p.n()).flat_map(|i| p.successors(i).map(move |j| i.abs_diff(j)));
        distances.try_fold(0, |reach, distance| (distance <= WIDEST).then_some(distance.max(reach)))
    }

    /// Eliminates the matrix with the weights of `p` off its diagonal, and these sums of its rows.
    /// Every vertex must have a path to one whose slack is positive.
    pub fn new(
        p: &SparseMatrix,
        reach: usize,
        mut slacks: Vec<Wide>,
        control: &Control,
    ) -> Result<Self> {
        let (n, width) = (p.n(), 2 * reach + 1);
        control.afford("the elimination", (n * width * size_of::<Wide>()) as u128)?;
        let mut band = Self { n, reach, entries: filled(Wide::ZERO, n * width) };
        p.for_each_arc(|i, j, entry| *band.at_mut(i, j) = p.weights[entry].into());
        for k in 0..n {
            let pivot = band.after(k).fold(slacks[k], |sum, j| sum + band.at(k, j));
            *band.at_mut(k, k) = pivot;
            for i in band.after(k) {
                let multiplier = band.at(i, k) / pivot;
                *band.at_mut(i, k) = multiplier;
                slacks[i] = slacks[i] + multiplier * slacks[k];
                for j in band.after(k).filter(|&j| j != i) {
                    *band.at_mut(i, j) = band.at(i, j) + multiplier * band.at(k, j);
                }
            }
        }
        control.check().map(|()| band)
    }

    #[inline]
    fn at(&self, i: usize, j: usize) -> Wide {
        self.entries[2 * self.reach * i + self.reach + j]
    }

    #[inline]
    fn at_mut(&mut self, i: usize, j: usize) -> &mut Wide {
        &mut self.entries[2 * self.reach * i + self.reach + j]
    }

    #[inline]
    fn after(&self, k: usize) -> std::ops::Range<usize> {
        k + 1..self.n.min(k + 1 + self.reach)
    }

    /// Replaces b by the x with `M x = b`.
    pub fn solve(&self, x: &mut [Wide]) {
        for k in 0..self.n {
            for i in self.after(k) {
                x[i] += self.at(i, k) * x[k];
            }
        }
        for k in (0..self.n).rev() {
            x[k] = self.after(k).fold(x[k], |sum, j| sum + self.at(k, j) * x[j]) / self.at(k, k);
        }
    }

    /// The last row of M⁻¹, up to a factor.
    pub fn last_row_of_inverse(&self) -> Vec<Wide> {
        let mut x = filled(Wide::ONE, self.n);
        for k in (0..self.n - 1).rev() {
            x[k] = self.after(k).fold(Wide::ZERO, |sum, i| sum + self.at(i, k) * x[i]);
        }
        x
    }

    /// As [`Plan::error_bound`](super::Plan::error_bound). A pivot is a sum with `reach` roundings, and
    /// applying it to a row takes three more.
    pub fn error_bound(&self) -> f64 {
        let (n, reach) = (self.n as f64, self.reach as f64);
        let roundings = n * (12.0 + reach * (3.0 * (reach + 3.0) + 4.0));
        (1.001 * (roundings * ROUNDING + 2.0 * n * DATA_ERROR)).exp_m1()
    }
}
