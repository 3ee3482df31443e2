//! The question that a test is asked.

use std::cmp::Ordering;

use matrix_kit::{Control, Error, Result};

/// What a test of total nonnegativity decides, and under which limits. The default asks whether
/// all minors are nonnegative.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Asks whether the minors are positive.
    pub strict: bool,
    /// Asks only about the minors up to this order, which is at least 1.
    pub max_order: Option<usize>,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl Options {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_strict(strict: bool);
        with_max_order(max_order: impl Into<Option<usize>>) => max_order.into();
        with_control(control: Control);
    }

    /// The largest order that is asked about in a matrix of this shape.
    #[doc(hidden)]
    pub fn order_in(&self, (rows, cols): (usize, usize)) -> Result<usize> {
        match self.max_order {
            Some(0) => Err(Error::Argument { name: "the order", expected: "at least 1" }),
            order => Ok(order.unwrap_or(usize::MAX).min(rows).min(cols)),
        }
    }

    /// Whether a minor of this sign refutes the claim.
    #[doc(hidden)]
    pub fn rejects(&self, sign: Ordering) -> bool {
        sign.is_lt() || self.strict && sign.is_eq()
    }
}
