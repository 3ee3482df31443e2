//! The position of a minor, and the symmetries of a matrix that permute its minors.

use matrix_kit::{BigRational, Control, Error, Exact, Rational, Result, engine};
use ndarray::{Array2, ArrayRef2, ArrayView2, s};

use crate::minors::dispersion;

/// The rows and columns of a minor: two increasing lists of the same length.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Minor {
    pub(crate) rows: Vec<usize>,
    pub(crate) cols: Vec<usize>,
}

impl Minor {
    /// The minor in these rows and columns.
    ///
    /// # Errors
    /// [`Error::Argument`] if a list does not increase, and [`Error::Size`] if their lengths differ.
    pub fn new(
        rows: impl IntoIterator<Item = usize>,
        cols: impl IntoIterator<Item = usize>,
    ) -> Result<Self> {
        let (rows, cols) = (index_set(rows)?, index_set(cols)?);
        if rows.len() != cols.len() {
            return Err(Error::Size { what: "columns", expected: rows.len(), found: cols.len() });
        }
        Ok(Self { rows, cols })
    }

    /// Its rows and its columns.
    #[doc(hidden)]
    pub fn into_parts(self) -> (Vec<usize>, Vec<usize>) {
        (self.rows, self.cols)
    }

    /// [`new`](Self::new) for as many rows as columns, which already increase.
    #[doc(hidden)]
    pub fn of_sorted(rows: Vec<usize>, cols: Vec<usize>) -> Self {
        Self { rows, cols }
    }

    /// The contiguous minor of this order whose first entry is at `(row, col)`.
    #[doc(hidden)]
    pub fn block(row: usize, col: usize, order: usize) -> Self {
        Self { rows: (row..row + order).collect(), cols: (col..col + order).collect() }
    }

    /// Its rows.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// Its columns.
    pub fn cols(&self) -> &[usize] {
        &self.cols
    }

    /// The number of its rows.
    pub fn order(&self) -> usize {
        self.rows.len()
    }

    /// Whether neither its rows nor its columns have a gap.
    pub fn is_contiguous(&self) -> bool {
        dispersion(&self.rows) == 0 && dispersion(&self.cols) == 0
    }

    /// Whether its rows or its columns are the first ones.
    pub fn is_quasi_initial(&self) -> bool {
        [&self.rows, &self.cols].iter().any(|set| set.iter().copied().eq(0..set.len()))
    }

    /// Whether it is contiguous and quasi-initial.
    pub fn is_initial(&self) -> bool {
        self.is_contiguous() && self.is_quasi_initial()
    }

    /// Whether it fills the top right or bottom left corner of a matrix of this shape.
    pub fn is_corner(&self, (rows, cols): (usize, usize)) -> bool {
        let ends = |first: &[usize], last: &[usize], len: usize| {
            first.first() == Some(&0) && len > 0 && last.last() == Some(&(len - 1))
        };
        self.is_contiguous()
            && (ends(&self.rows, &self.cols, cols) || ends(&self.cols, &self.rows, rows))
    }

    /// Its exact value in `a`. That of the empty minor is 1.
    ///
    /// # Errors
    /// [`Error::Index`] if it does not fit in `a`, or [`Error::NotFinite`].
    pub fn value<T: Exact>(&self, a: &ArrayRef2<T>) -> Result<BigRational> {
        Ok(self.evaluate(a, &Control::new())?.into())
    }

    #[doc(hidden)]
    pub fn fit(&self, (rows, cols): (usize, usize)) -> Result<()> {
        for (set, len) in [(&self.rows, rows), (&self.cols, cols)] {
            if let Some(&index) = set.last().filter(|&&index| index >= len) {
                return Err(Error::Index { index, len });
            }
        }
        Ok(())
    }

    #[doc(hidden)]
    pub fn evaluate<T: Exact>(&self, a: &ArrayRef2<T>, control: &Control) -> Result<Rational> {
        engine::linalg::determinant(&self.entries(a)?, control)
    }

    #[doc(hidden)]
    pub fn entries<T: Exact>(&self, a: &ArrayRef2<T>) -> Result<Array2<Rational>> {
        self.fit(a.dim())?;
        let mut entries = Array2::default((self.order(), self.order()));
        for ((i, j), x) in entries.indexed_iter_mut() {
            let (row, col) = (self.rows[i], self.cols[j]);
            *x = a[[row, col]].to_exact().ok_or(Error::NotFinite { row, col })?;
        }
        Ok(entries)
    }
}

/// The indices, if they increase.
pub(crate) fn index_set(indices: impl IntoIterator<Item = usize>) -> Result<Vec<usize>> {
    let set: Vec<usize> = indices.into_iter().collect();
    let expected = "strictly increasing";
    set.is_sorted_by(|a, b| a < b)
        .then_some(set)
        .ok_or(Error::Argument { name: "an index set", expected })
}

/// `A^#`: the matrix with the order of its rows and of its columns reversed. It has the same
/// minors as `A` (Adm and Garloff, Section 2.1).
///
/// ```
/// use tn_core::ndarray::array;
///
/// assert_eq!(tn_core::reverse(&array![[1, 2], [3, 4]]), array![[4, 3], [2, 1]]);
/// ```
pub fn reverse<T>(a: &ArrayRef2<T>) -> ArrayView2<'_, T> {
    a.slice(s![..;-1, ..;-1])
}

/// `(A^#)^T`: the reflection in the antidiagonal, which turns the Cauchon algorithm into Neville
/// elimination (Adm and Garloff, Theorem 4.2).
///
/// ```
/// use tn_core::ndarray::array;
///
/// assert_eq!(tn_core::reverse_transpose(&array![[1, 2], [3, 4]]), array![[4, 2], [3, 1]]);
/// ```
pub fn reverse_transpose<T>(a: &ArrayRef2<T>) -> ArrayView2<'_, T> {
    reverse(a).reversed_axes()
}
