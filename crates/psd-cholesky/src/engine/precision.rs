//! The choice among the factorizations.

use matrix_kit::{Control, Result};

use super::part::Scaled;
use super::shift::{Breakdown, Shift};
use super::{doubles, fixed, sparse};

/// The arithmetic of a factorization.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Precision {
    Doubles,
    /// Integers of so many digits.
    Digits(usize),
}

impl Precision {
    pub(super) fn next(self) -> Self {
        match self {
            Self::Doubles => Self::Digits(2),
            Self::Digits(digits) => Self::Digits(digits + digits.div_ceil(2)),
        }
    }

    /// Factors a matrix with a positive diagonal.
    pub(super) fn factor(
        self,
        a: &Scaled,
        shift: Shift,
        control: &Control,
    ) -> Result<Option<Box<dyn Breakdown>>> {
        match self {
            Self::Doubles if a.part.pattern.is_some() => sparse::factor(a, shift, control),
            Self::Doubles => doubles::factor(a, shift, control),
            Self::Digits(digits) => fixed::factor(a, digits, shift, control),
        }
    }
}
