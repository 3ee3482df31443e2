//! The choices of a repair.

use matrix_kit::{BigRational, Control};
use ndarray::Array2;

/// The choices of [`repair_with`](crate::repair_with).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The least eigenvalue of the result, on the scale of correlations. With 0 it may be singular.
    ///
    /// The default is 1e-8. With a free diagonal the scale is that of the entries, and the default
    /// shrinks with the largest of them, if that is below 1.
    pub floor: Option<f64>,
    /// The entries that must stay. One side of the diagonal is enough.
    pub fixed: Option<Array2<bool>>,
    /// The entries that are not known. They are never read, and their changes cost nothing. One whose
    /// mirror image is known has that value.
    pub missing: Option<Array2<bool>>,
    /// Changed entries have so many decimals, at most 20.
    pub decimals: Option<u32>,
    /// No entry moves by more than this, in its own units.
    pub within: Option<BigRational>,
    /// The diagonal may move too, and the distance is the plain Frobenius norm.
    pub free_diagonal: bool,
    /// An entry may differ from its mirror image by so much, on the scale of correlations. Their mean
    /// then stands for both.
    #[doc(hidden)]
    pub asymmetry: f64,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            floor: None,
            fixed: None,
            missing: None,
            decimals: None,
            within: None,
            free_diagonal: false,
            asymmetry: 1e-12,
            control: Control::new(),
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_floor(floor: impl Into<Option<f64>>) => floor.into();
        with_fixed(fixed: impl Into<Option<Array2<bool>>>) => fixed.into();
        with_missing(missing: impl Into<Option<Array2<bool>>>) => missing.into();
        with_decimals(decimals: impl Into<Option<u32>>) => decimals.into();
        with_within(within: impl Into<Option<BigRational>>) => within.into();
        with_free_diagonal(free_diagonal: bool);
        with_control(control: Control);
    }
}
