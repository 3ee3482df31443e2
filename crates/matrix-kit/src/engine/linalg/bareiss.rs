//! Fraction-free elimination (Bareiss): every number in it is a minor of the input.

use ndarray::{Array2, ArrayRef2};
use num_traits::{One, Zero};

use super::integer_rows;
use crate::engine::parallel::prelude::*;
use crate::{Control, Integer, Rational, Result};

/// A step with fewer bits than this to update stays on one thread.
const PARALLEL_BITS: usize = 1 << 16;

/// One entry after a step. The corners are the pivot, the entry beside it, the entry below it, and
/// the entry itself. By Sylvester's identity, the pivot of the step before divides their determinant.
#[inline]
pub fn fraction_free_entry(
    [pivot, beside, below, own]: [&Integer; 4],
    last_pivot: &Integer,
) -> Integer {
    (pivot * own - beside * below) / last_pivot
}

/// A step on a whole row, whose entry in the pivot's column is `below`.
pub fn fraction_free_row(
    row: &mut [Integer],
    pivot_row: &[Integer],
    [pivot, below]: [&Integer; 2],
    last_pivot: &Integer,
) {
    for (own, beside) in row.iter_mut().zip(pivot_row) {
        *own = fraction_free_entry([pivot, beside, below, own], last_pivot);
    }
}

/// A row echelon form, as integers over the last pivot.
#[derive(Clone, Debug)]
pub struct Echelon {
    rows: Vec<Vec<Integer>>,
    cols: usize,
    pivot_cols: Vec<usize>,
    last_pivot: Integer,
    odd_swaps: bool,
}

impl Echelon {
    /// The reduced row echelon form of `a`.
    pub fn reduced(a: &ArrayRef2<Rational>, control: &Control) -> Result<Self> {
        Self::of_integers(integer_rows(a).0, a.ncols(), true, control)
    }

    /// Eliminates below each pivot and, if `reduced`, above it.
    pub(super) fn of_integers(
        mut rows: Vec<Vec<Integer>>,
        cols: usize,
        reduced: bool,
        control: &Control,
    ) -> Result<Self> {
        let (mut pivot_cols, mut last_pivot, mut odd_swaps) = (Vec::new(), Integer::one(), false);
        for col in 0..cols {
            control.report("eliminating exactly", col as f64 / cols as f64)?;
            let rank = pivot_cols.len();
            let Some(found) = (rank..rows.len()).find(|&i| !rows[i][col].is_zero()) else {
                continue;
            };
            rows.swap(rank, found);
            odd_swaps ^= found != rank;
            let pivot_row = std::mem::take(&mut rows[rank]);
            let (first_row, first_col) = if reduced { (0, 0) } else { (rank + 1, col) };
            let update = |row: &mut Vec<Integer>| {
                // The pivot's own row has been taken out, and is empty.
                if let Some(below) = row.get(col).cloned() {
                    let corner = [&pivot_row[col], &below];
                    fraction_free_row(
                        &mut row[first_col..],
                        &pivot_row[first_col..],
                        corner,
                        &last_pivot,
                    );
                }
            };
            let others = &mut rows[first_row..];
            if others.len() * (cols - first_col) * (pivot_row[col].bits() + 64) < PARALLEL_BITS {
                others.iter_mut().for_each(update);
            } else {
                others
                    .par_iter_mut()
                    .shared()
                    .try_for_each(|row| control.check().map(|()| update(row)))?;
            }
            last_pivot = pivot_row[col].clone();
            rows[rank] = pivot_row;
            pivot_cols.push(col);
        }
        Ok(Self { rows, cols, pivot_cols, last_pivot, odd_swaps })
    }

    /// The columns that do not depend on those before them. Their number is the rank.
    pub fn pivot_cols(&self) -> &[usize] {
        &self.pivot_cols
    }

    /// An entry of the reduced form.
    pub fn entry(&self, row: usize, col: usize) -> Rational {
        Rational::new(self.rows[row][col].clone(), self.last_pivot.clone())
            .expect("a pivot is nonzero")
    }

    /// A basis of the null space of the reduced form, as columns.
    pub fn null_space(&self) -> Array2<Rational> {
        let free: Vec<usize> =
            (0..self.cols).filter(|col| self.pivot_cols.binary_search(col).is_err()).collect();
        Array2::from_shape_fn((self.cols, free.len()), |(i, k)| {
            match self.pivot_cols.binary_search(&i) {
                Ok(row) => -self.entry(row, free[k]),
                Err(_) => Rational::from(i == free[k]),
            }
        })
    }

    /// The determinant of the square integer matrix that it came from.
    pub(super) fn determinant(self) -> Integer {
        if self.pivot_cols.len() < self.cols {
            Integer::zero()
        } else if self.odd_swaps {
            -self.last_pivot
        } else {
            self.last_pivot
        }
    }
}
