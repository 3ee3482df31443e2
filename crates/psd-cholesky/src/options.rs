//! The choices of an analysis.

use matrix_kit::{BigRational, Control};

/// The choices of [`analyse_with`](crate::analyse_with).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Asks whether the matrix is positive definite.
    pub strict: bool,
    /// Adds this to the diagonal. Every result is then about `A + tolerance I`.
    pub tolerance: BigRational,
    /// Also counts the positive, negative and zero eigenvalues.
    pub inertia: bool,
    /// Also encloses the least eigenvalue.
    pub bounds: bool,
    /// Also gives what a checker needs for a "yes".
    pub certificate: bool,
    /// The relative error of each entry of the data. The default is that of a double.
    ///
    /// A matrix that is symmetric within that stands for its symmetric part. With 0 it must be symmetric.
    pub rounding: f64,
    /// The rounding by which asymmetry is judged, if it is another.
    #[doc(hidden)]
    pub rounding_of_pairs: Option<f64>,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strict: false,
            tolerance: BigRational::default(),
            inertia: false,
            bounds: false,
            certificate: false,
            rounding: f64::EPSILON / 2.0,
            rounding_of_pairs: None,
            control: Control::new(),
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn pair_rounding(&self) -> f64 {
        self.rounding_of_pairs.unwrap_or(self.rounding)
    }

    matrix_kit::setters! {
        with_strict(strict: bool);
        with_tolerance(tolerance: BigRational);
        with_inertia(inertia: bool);
        with_bounds(bounds: bool);
        with_certificate(certificate: bool);
        with_rounding(rounding: f64);
        with_control(control: Control);
    }
}
