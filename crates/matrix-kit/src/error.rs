//! The error type that all the mathematical crates share.

use std::fmt;

/// The result of a posmat function.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a question could not be answered. "No" is an answer, and never one of these.
///
/// Positions count from 0; [`Error::one_based`] shifts them for display.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An entry is NaN, infinite, or a fraction with denominator zero.
    NotFinite {
        /// Its row.
        row: usize,
        /// Its column.
        col: usize,
    },
    /// An entry is outside the class of matrices that the function is for.
    Entry {
        /// Its row.
        row: usize,
        /// Its column.
        col: usize,
        /// What it had to be.
        expected: &'static str,
    },
    /// No positive diagonal D makes `D A` symmetric. This entry and its mirror image differ in sign,
    /// or close a cycle whose two directions have different products.
    NotSymmetrizable {
        /// Its row.
        row: usize,
        /// Its column.
        col: usize,
    },
    /// This entry is not its mirror image, or for complex numbers the conjugate of that. No pair
    /// differs more.
    NotSymmetric {
        /// Its row.
        row: usize,
        /// Its column.
        col: usize,
    },
    /// A row of a Markov chain, or a column if those hold the transitions, has the wrong sum.
    Sum {
        /// `"row"` or `"column"`.
        line: &'static str,
        /// Its number.
        index: usize,
        /// What it had to be: 1 for probabilities, and 0 for rates.
        expected: u8,
    },
    /// The function needs a square matrix.
    NotSquare {
        /// The number of rows found.
        rows: usize,
        /// The number of columns found.
        cols: usize,
    },
    /// Two sizes that must agree do not.
    Size {
        /// What was counted.
        what: &'static str,
        /// The count needed.
        expected: usize,
        /// The count found.
        found: usize,
    },
    /// A list of minors has a length that no matrix gives.
    Length {
        /// Its length.
        found: usize,
        /// The largest order of a matrix with fewer minors.
        n: usize,
        /// The length for that order.
        below: usize,
        /// The length for the next.
        above: usize,
    },
    /// An index is past the end.
    Index {
        /// The index.
        index: usize,
        /// The number of things that it chooses among.
        len: usize,
    },
    /// An argument other than the matrix has an impossible value.
    Argument {
        /// The argument.
        name: &'static str,
        /// What it had to be.
        expected: &'static str,
    },
    /// The function needs a nonsingular matrix.
    Singular,
    /// A floating-point result would be beyond the range of a double.
    Range {
        /// The result.
        what: &'static str,
    },
    /// An iteration in doubles did not reach its accuracy.
    NotConverged {
        /// What it was for.
        what: &'static str,
    },
    /// The work needs more memory than the machine or the caller allows.
    TooLarge {
        /// What would not fit.
        what: &'static str,
        /// About how many bytes it needs, or `u128::MAX` if more than that.
        bytes: u128,
    },
    /// The caller's [`CancelToken`](crate::CancelToken) was set.
    Cancelled,
    /// The caller's time limit passed.
    TimedOut,
}

impl Error {
    /// The same error with its positions counted from 1, as people count them.
    #[must_use]
    pub fn one_based(mut self) -> Self {
        match &mut self {
            Self::NotFinite { row, col }
            | Self::Entry { row, col, .. }
            | Self::NotSymmetric { row, col }
            | Self::NotSymmetrizable { row, col } => {
                *row += 1;
                *col += 1;
            }
            Self::Index { index, .. } | Self::Sum { index, .. } => *index = index.saturating_add(1),
            _ => {}
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFinite { row, col } => {
                write!(f, "the entry in row {row}, column {col} is not a finite number")
            }
            Self::Entry { row, col, expected } => {
                write!(f, "the entry in row {row}, column {col} must be {expected}")
            }
            Self::NotSymmetrizable { row, col } => write!(
                f,
                "the matrix is not symmetrizable: no scaling of its rows makes entry ({row}, {col}) \
                 equal to entry ({col}, {row}) along with the other pairs"
            ),
            Self::NotSymmetric { row, col } if row == col => {
                write!(f, "the matrix is not Hermitian: entry ({row}, {col}) is not real")
            }
            Self::NotSymmetric { row, col } => write!(
                f,
                "the matrix is not symmetric or Hermitian: entries ({row}, {col}) and ({col}, {row}) differ the most"
            ),
            Self::Sum { line, index, expected } => {
                write!(f, "{line} {index} must sum to {expected}")
            }
            Self::NotSquare { rows, cols } => {
                write!(f, "expected a square matrix, found one of size {rows} x {cols}")
            }
            Self::Size { what, expected, found } => {
                write!(f, "expected {expected} {what}, found {found}")
            }
            Self::Length { found, n, below, above } => write!(
                f,
                "found {found} minors, but n = {n} needs {below} and n = {} needs {above}",
                n.saturating_add(1)
            ),
            Self::Range { what } => write!(f, "{what} is beyond the range of a double"),
            Self::Index { index, len } => {
                write!(f, "index {index} is out of range: there are only {len}")
            }
            Self::Argument { name, expected } => write!(f, "{name} must be {expected}"),
            Self::NotConverged { what } => write!(f, "the iteration for {what} did not converge"),
            Self::Singular => f.write_str("the matrix is singular"),
            Self::TooLarge { what, bytes } => {
                write!(f, "{what} would take {}, more memory than there is to use", Bytes(*bytes))
            }
            Self::Cancelled => f.write_str("cancelled"),
            Self::TimedOut => f.write_str("the time limit passed"),
        }
    }
}

impl std::error::Error for Error {}

struct Bytes(u128);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut size = self.0 as f64;
        for unit in ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"] {
            if size < 1000.0 {
                return write!(f, "about {size:.1} {unit}");
            }
            size /= 1000.0;
        }
        f.write_str("over 1000 EB")
    }
}
