//! The choices of an analysis.

use matrix_kit::{BigRational, Control};

/// How ties between roots are decided, and vectors computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arithmetic {
    /// Exactly, unless that would take more than a few seconds. Then as [`Float`](Self::Float).
    #[default]
    Auto,
    /// Exactly, however long it takes.
    Exact,
    /// In doubles, with a tolerance for ties. This is right for rounded data.
    Float,
}

/// The choices of [`analyse_with`](crate::analyse_with).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Analyses the transpose, so that vectors satisfy `x^T P = ρ x^T`.
    pub left: bool,
    /// The arithmetic.
    pub arithmetic: Arithmetic,
    /// In doubles, two roots tie if they differ by at most this part of the Perron root, or of the
    /// most negative entry of either class if that is larger. The default is 1e-10.
    pub tie_tolerance: f64,
    /// The ε of the transform components. The default is a safe one.
    pub epsilon: Option<BigRational>,
    /// The largest dimension of an eigenspace whose chains are computed. The default is 256.
    pub max_dimension: usize,
    /// Progress, cancellation and limits. They also hold for the methods of the result.
    pub control: Control,
}

impl Default for Options {
    fn default() -> Self {
        let (arithmetic, control) = (Arithmetic::Auto, Control::new());
        Self {
            left: false,
            arithmetic,
            tie_tolerance: 1e-10,
            epsilon: None,
            max_dimension: 256,
            control,
        }
    }
}

impl Options {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets [`left`](Self::left).
    #[must_use]
    pub fn with_left(self, left: bool) -> Self {
        Self { left, ..self }
    }

    /// Sets [`arithmetic`](Self::arithmetic).
    #[must_use]
    pub fn with_arithmetic(self, arithmetic: Arithmetic) -> Self {
        Self { arithmetic, ..self }
    }

    /// Sets [`tie_tolerance`](Self::tie_tolerance).
    #[must_use]
    pub fn with_tie_tolerance(self, tie_tolerance: f64) -> Self {
        Self { tie_tolerance, ..self }
    }

    /// Sets [`epsilon`](Self::epsilon).
    #[must_use]
    pub fn with_epsilon(self, epsilon: impl Into<Option<BigRational>>) -> Self {
        Self { epsilon: epsilon.into(), ..self }
    }

    /// Sets [`max_dimension`](Self::max_dimension).
    #[must_use]
    pub fn with_max_dimension(self, max_dimension: usize) -> Self {
        Self { max_dimension, ..self }
    }

    /// Sets [`control`](Self::control).
    #[must_use]
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
