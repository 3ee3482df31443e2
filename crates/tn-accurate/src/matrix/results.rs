//! What the methods of a matrix take and give.

use matrix_kit::{Control, Result};
use ndarray::Array2;

use crate::{Factors, Scaled};

/// The choices for the methods of a [`Matrix`](crate::Matrix).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Also takes a matrix that is TN once its rows or columns are reversed or change sign. For
    /// eigenvalues, rows and columns must change alike.
    pub equivalent: bool,
    /// Also estimates how many digits of the result a rounding of the data would cost.
    pub lost_digits: bool,
    /// Leave the matrix, or the right-hand sides, out of that estimate for a solve.
    #[doc(hidden)]
    pub is_matrix_exact: bool,
    #[doc(hidden)]
    pub are_sides_exact: bool,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl Options {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_equivalent(equivalent: bool);
        with_lost_digits(lost_digits: bool);
        with_control(control: Control);
    }
}

/// The methods that every result has.
macro_rules! rank_and_lost_digits {
    () => {
        /// The rank of the matrix.
        pub fn rank(&self) -> usize {
            self.rank
        }

        /// About how many fewer digits the worst value has than data that were rounded, if that was
        /// [asked for](Options::lost_digits). It is an estimate, and no bound, and takes the rank to stay as it is.
        pub fn lost_digits(&self) -> Option<f64> {
            self.lost_digits
        }
    };
}

/// The eigenvalues of a matrix.
#[derive(Clone, Debug)]
pub struct Eigenvalues {
    pub(super) values: Vec<Scaled>,
    pub(super) determinant: Scaled,
    pub(super) jordan_blocks: Vec<usize>,
    pub(super) rank: usize,
    pub(super) lost_digits: Option<f64>,
}

impl Eigenvalues {
    pub(super) fn of(factors: &Factors, control: &Control) -> Result<Self> {
        let values = factors.eigenvalues_with(control)?;
        Ok(Self {
            values,
            determinant: factors.determinant(),
            jordan_blocks: Vec::new(),
            rank: factors.n(),
            lost_digits: None,
        })
    }

    /// Largest first, with the exact zeros.
    pub fn values(&self) -> &[Scaled] {
        &self.values
    }

    /// The determinant.
    pub fn determinant(&self) -> Scaled {
        self.determinant
    }

    /// The sizes of the Jordan blocks at zero, largest first.
    pub fn jordan_blocks(&self) -> &[usize] {
        &self.jordan_blocks
    }

    rank_and_lost_digits!();
}

/// The singular values of a matrix.
#[derive(Clone, Debug)]
pub struct SingularValues {
    pub(super) values: Vec<Scaled>,
    pub(super) rank: usize,
    pub(super) lost_digits: Option<f64>,
}

impl SingularValues {
    /// Largest first, with the exact zeros: one for each line of the shorter side.
    pub fn values(&self) -> &[Scaled] {
        &self.values
    }

    /// The largest over the least, unless that is zero.
    pub fn condition_number(&self) -> Option<Scaled> {
        Some(*self.values.first()? / *self.values.last().filter(|least| !least.is_zero())?)
    }

    rank_and_lost_digits!();
}

/// The solutions of a system, or an inverse.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) values: Array2<Scaled>,
    pub(super) residual_norms: Vec<Scaled>,
    pub(super) rank: usize,
    pub(super) lost_digits: Option<f64>,
}

impl Solution {
    /// For a nonsingular matrix.
    pub(super) fn without_residual(values: Array2<Scaled>) -> Self {
        Self {
            residual_norms: vec![Scaled::ZERO; values.ncols()],
            rank: values.nrows(),
            values,
            lost_digits: None,
        }
    }

    /// A column for each right-hand side.
    pub fn values(&self) -> &Array2<Scaled> {
        &self.values
    }

    /// For each right-hand side, the Euclidean norm of `b - A x`, with x before it was rounded.
    pub fn residual_norms(&self) -> &[Scaled] {
        &self.residual_norms
    }

    rank_and_lost_digits!();
}
