//! The two factors.

use matrix_kit::Rational;
use matrix_kit::engine::linalg::to_big;
use ndarray::Array2;
use tn_core::BigRational;

use crate::field::Field;

/// `A = L U` for an m x n matrix of rank t, with `L` m x t and `U` t x n, both in echelon form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lu<T = BigRational> {
    pub(crate) l: Array2<T>,
    pub(crate) u: Array2<T>,
    pub(crate) pivot_rows: Vec<usize>,
    pub(crate) pivot_cols: Vec<usize>,
}

impl<T> Lu<T> {
    /// The lower factor. Column k starts with a 1, in row `pivot_rows()[k]`.
    pub fn l(&self) -> &Array2<T> {
        &self.l
    }

    /// The upper factor. Row k starts in column `pivot_cols()[k]`.
    pub fn u(&self) -> &Array2<T> {
        &self.u
    }

    /// The paper's **r**: the rows that do not depend on those above them.
    pub fn pivot_rows(&self) -> &[usize] {
        &self.pivot_rows
    }

    /// The paper's **c**: the columns that do not depend on those to their left.
    pub fn pivot_cols(&self) -> &[usize] {
        &self.pivot_cols
    }

    /// L and U, without a copy.
    #[doc(hidden)]
    pub fn into_factors(self) -> [Array2<T>; 2] {
        [self.l, self.u]
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.pivot_rows.len()
    }
}

impl<T: Field> Lu<T> {
    /// The factors of rank zero.
    pub(crate) fn empty((m, n): (usize, usize)) -> Self {
        let (l, u) = (Array2::zeros((m, 0)), Array2::zeros((0, n)));
        Self { l, u, pivot_rows: Vec::new(), pivot_cols: Vec::new() }
    }

    /// Appends a column to `L` and a row to `U`, which start at `(row, col)`.
    pub(crate) fn push(&mut self, (row, col): (usize, usize), l: &[T], u: &[T]) {
        self.l.push_column(l.into()).expect("the column has the matrix's height");
        self.u.push_row(u.into()).expect("the row has the matrix's width");
        self.pivot_rows.push(row);
        self.pivot_cols.push(col);
    }

    /// The product `L U`.
    pub fn to_matrix(&self) -> Array2<T> {
        Array2::from_shape_fn((self.l.nrows(), self.u.ncols()), |(i, j)| {
            let terms = self.l.row(i).into_iter().zip(self.u.column(j));
            terms.fold(T::zero(), |sum, (x, y)| sum + x.clone() * y.clone())
        })
    }
}

impl Lu<Rational> {
    pub(crate) fn finish(self) -> Lu {
        let Self { l, u, pivot_rows, pivot_cols } = self;
        Lu { l: to_big(&l), u: to_big(&u), pivot_rows, pivot_cols }
    }
}
