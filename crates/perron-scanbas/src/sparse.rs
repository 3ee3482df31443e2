//! The sparse input of an analysis.

use std::fmt;

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Error, Exact, Result};
use ndarray::ArrayRef2;

/// A sparse square matrix with no negative entry off its diagonal. Entry (i, j) is an arc from i
/// to j.
#[derive(Clone)]
pub struct Sparse(pub(crate) SparseMatrix);

impl Sparse {
    /// The n x n matrix with these entries `(row, column, value)`, in any order. Entries in one
    /// place are added exactly.
    ///
    /// ```
    /// use perron_scanbas::{Options, Sparse, analyse_sparse};
    ///
    /// let p = Sparse::new(1, [(0, 0, (1i64 << 60) - 3), (0, 0, -(1 << 60))])?;
    /// assert_eq!(analyse_sparse(p, &Options::new())?.root(), -3.0);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Entry`] for a negative one off the diagonal, or one that no double holds to
    /// full precision.
    /// [`Error::Index`], [`Error::NotFinite`], or [`Error::TooLarge`] from 2³² rows or entries on.
    pub fn new<T: Exact + Send + 'static>(
        n: usize,
        entries: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        Self::checked(SparseMatrix::new(n, entries, &Control::new())?)
    }

    /// The matrix with the nonzero entries of `a`. It has the errors of [`new`](Self::new), and
    /// [`Error::NotSquare`].
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// assert_eq!(perron_scanbas::Sparse::from_dense(&array![[0, 1], [1, 0]])?.n(), 2);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn from_dense<T: Exact>(a: &ArrayRef2<T>) -> Result<Self> {
        Self::checked(SparseMatrix::from_dense(a, &Control::new())?)
    }

    /// The same matrix, unless it has a negative entry off its diagonal.
    #[doc(hidden)]
    pub fn checked(p: SparseMatrix) -> Result<Self> {
        let has_negative = p.weights.iter().fold(false, |found, &weight| found | (weight < 0.0));
        for row in (0..p.n()).take_while(|_| has_negative) {
            if let Some((col, _)) = p.arcs(row).find(|&(j, k)| j != row && p.weights[k] < 0.0) {
                return Err(Error::Entry { row, col, expected: "nonnegative" });
            }
        }
        Ok(Self(p))
    }

    /// The number of rows.
    pub fn n(&self) -> usize {
        self.0.n()
    }
}

impl fmt::Debug for Sparse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
