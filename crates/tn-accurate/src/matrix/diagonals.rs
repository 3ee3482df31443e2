//! The eigenvalues of a TN tridiagonal matrix from its entries, in O(n²).

use matrix_kit::{Control, Rational, Result};

use super::rounding::of_determinant;
use super::{Eigenvalues, Options};
use crate::Scaled;
use crate::system::{Computation, Number, Profile, settle};
use crate::tridiagonal::Tridiagonal;

pub(super) struct Diagonals {
    /// For each row, its diagonal entry, and the product of the entries that join it to the next row.
    rows: Vec<[Rational; 2]>,
    pub(super) is_symmetric: bool,
}

impl Diagonals {
    /// Those of a matrix, if it is square and tridiagonal.
    pub(super) fn of(a: &Profile<Rational>) -> Option<Self> {
        let n = a.lines.len();
        let is_near = |i: usize| a.lines[i].places().all(|j| i.abs_diff(j) <= 1);
        if a.cols != n || !(0..n).all(is_near) {
            return None;
        }
        let entry = |i: usize, j: usize| {
            a.lines.get(i).and_then(|line| line.get(j)).cloned().unwrap_or_default()
        };
        Some(Self {
            rows: (0..n).map(|i| [entry(i, i), entry(i, i + 1) * entry(i + 1, i)]).collect(),
            is_symmetric: (1..n).all(|i| entry(i, i - 1) == entry(i - 1, i)),
        })
    }

    /// The eigenvalues without the Jordan blocks.
    pub(super) fn spectrum(&self, rank: usize, options: &Options) -> Result<Eigenvalues> {
        let path = settle(self, &options.control)?.values;
        let (q, e) = path.chunks(2).map(|pair| (pair[0], pair[1])).unzip();
        let factors = Tridiagonal { q, e };
        let determinant = factors.q.iter().fold(Scaled::ONE, |product, &pivot| product * pivot);
        let has_estimate = options.lost_digits && !determinant.is_zero();
        Ok(Eigenvalues {
            values: factors.eigenvalues(&options.control)?,
            determinant,
            jordan_blocks: Vec::new(),
            rank,
            lost_digits: has_estimate.then(|| of_determinant(&factors.diagonal_gains())),
        })
    }
}

/// Each pivot q, followed by the e that it takes from the next diagonal entry.
impl Computation for Diagonals {
    fn run<F: Number>(&self, bits: u32, control: &Control) -> Result<Option<Vec<F>>> {
        let mut path: Vec<F> = Vec::with_capacity(2 * self.rows.len());
        for [diagonal, product] in &self.rows {
            control.check()?;
            let [diagonal, joint] = [diagonal, product].map(|x| F::of_rational(x, bits));
            let pivot = path.last().map_or_else(|| diagonal.clone(), |taken| diagonal.minus(taken));
            // In a TN matrix, a row with a zero pivot is not joined to the next.
            let taken = match (product.is_nonzero(), pivot.is_nonzero()) {
                (false, _) => joint,
                (true, true) => joint.over(&pivot),
                (true, false) => return Ok(None),
            };
            path.extend([pivot, taken]);
        }
        Ok(Some(path))
    }
}
