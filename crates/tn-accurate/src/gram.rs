//! The singular values of a TN tridiagonal matrix, in O(n²) and without a subtraction.
//!
//! `AᵀA` has two bidiagonal factors on each side of its diagonal. Moving the first elementary factor to the end
//! is a similarity, and brings another to the front, two places further on. So each is chased off the matrix.
//! The notation is that of [`transform`](crate::transform).

use std::mem::{swap, take};

use matrix_kit::{Control, Result};

use crate::transform::Weight;
use crate::tridiagonal::Tridiagonal;

/// `L D U`, where entry i of `lower` and of `upper` joins the indices i - 1 and i.
pub(crate) struct Ldu<T> {
    pub(crate) lower: Vec<T>,
    pub(crate) pivots: Vec<T>,
    pub(crate) upper: Vec<T>,
}

/// `F_2 F_1 D G_1 G_2`. Each factor has zeros at its start and past its end.
struct Pentadiagonal<T> {
    lower: [Vec<T>; 2],
    pivots: Vec<T>,
    upper: [Vec<T>; 2],
}

impl<T: Weight> Ldu<T> {
    /// A tridiagonal matrix whose eigenvalues are the squares of the singular values.
    pub(crate) fn squares(&self, control: &Control) -> Result<Tridiagonal> {
        let (n, mut gram) = (self.pivots.len(), self.gram());
        for side in 0..2 {
            for first in 1..n {
                let done = 1.0 - (1.0 - first as f64 / n as f64).powi(2);
                control.report("reducing to tridiagonal form", (f64::from(side) + done) / 2.0)?;
                gram.chase(first);
            }
            swap(&mut gram.lower, &mut gram.upper);
        }
        let beside = |i: usize| gram.lower[0][i + 1] * gram.pivots[i] * gram.upper[0][i + 1];
        Ok(Tridiagonal {
            q: gram.pivots.iter().map(|pivot| pivot.limit()).collect(),
            e: (0..n).map(|i| beside(i).limit()).collect(),
        })
    }

    /// `Uᵀ D Lᵀ` times `L D U`.
    fn gram(&self) -> Pentadiagonal<T> {
        let padded = |factor: &[T]| [factor, &[T::default(); 2]].concat();
        let mut gram = Pentadiagonal {
            lower: [padded(&self.lower), padded(&self.upper)],
            pivots: self.pivots.clone(),
            upper: [padded(&self.lower), vec![T::default(); self.pivots.len() + 2]],
        };
        for i in 1..self.pivots.len() {
            gram.lower[0][i] = gram.pass(i, self.lower[i]);
        }
        for (i, &pivot) in self.pivots.iter().enumerate() {
            gram.pivots[i] = gram.pivots[i] * pivot;
            gram.upper[0][i] = gram.upper[0][i] * pivot;
            gram.upper[0][i + 1] = gram.upper[0][i + 1] / pivot;
        }
        gram.upper[1] = padded(&self.upper);
        gram
    }
}

impl<T: Weight> Pentadiagonal<T> {
    /// Takes `E_i(x)` from the right through the upper factors and the diagonal, and gives what it becomes.
    fn pass(&mut self, i: usize, x: T) -> T {
        let mut t = T::ONE;
        for factor in self.upper.iter_mut().rev() {
            factor[i - 1] = factor[i - 1] * t;
            let next = t + x * factor[i];
            (factor[i], t) = (factor[i] / (t * next), next);
            factor[i + 1] = factor[i + 1] * t;
        }
        let (above, below) = (self.pivots[i - 1] * t, self.pivots[i]);
        (self.pivots[i - 1], self.pivots[i]) = (above, below / t);
        x * below / above
    }

    /// Removes this entry of `F_2`, which is its first.
    fn chase(&mut self, first: usize) {
        let (mut i, mut x) = (first, take(&mut self.lower[1][first]));
        while !x.is_zero() {
            x = self.pass(i, x);
            for factor in &mut self.lower {
                if !x.is_zero() {
                    let sum = factor[i] + x;
                    let share = factor[i + 1] / sum;
                    (x, factor[i + 1], factor[i]) = (x * share, factor[i] * share, sum);
                }
                i += 1;
            }
        }
    }
}
