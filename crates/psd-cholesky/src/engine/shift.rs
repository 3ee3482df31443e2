//! What a factorization of a shifted matrix proves, in any arithmetic.

use matrix_kit::{Rational, Result};

/// Which way the diagonal is shifted, by more than all rounding can undo.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shift {
    /// If the factorization runs to its end, the matrix is positive definite.
    Down,
    /// If it breaks down, the matrix has a negative eigenvalue.
    Up,
}

/// A factorization that met a pivot that is not positive.
pub(super) trait Breakdown {
    /// The rows that led there. That of the pivot is last.
    fn rows(&self) -> Vec<usize>;

    /// A vector on those, at which the shifted and scaled form has the value of the pivot.
    fn direction(&self) -> Result<Option<Vec<Rational>>>;

    /// For each row but the last, a number that is negative if the others are positive definite. It
    /// is near 1 if the row hardly matters.
    fn spareness(&self) -> Option<Vec<f64>>;
}
