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

/// How each eigenvector is scaled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// Its entries sum to 1.
    #[default]
    Sum,
    /// Its greatest entry is 1.
    Max,
    /// Its Euclidean length is 1. It is then in doubles, even for a rational root.
    Norm,
    /// Its first entry that is not zero is 1.
    First,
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
    /// In doubles, the relative error of each entry of the data. The default is that of a double.
    ///
    /// Row or column sums that agree within it count as equal. The entries off the diagonal are then
    /// taken as the data, and no tolerance is needed for ties. With 0 they must be exactly equal.
    pub rounding: f64,
    /// How each eigenvector is scaled.
    pub scale: Scale,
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
            rounding: f64::EPSILON / 2.0,
            scale: Scale::Sum,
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

    matrix_kit::setters! {
        with_left(left: bool);
        with_arithmetic(arithmetic: Arithmetic);
        with_tie_tolerance(tie_tolerance: f64);
        with_rounding(rounding: f64);
        with_scale(scale: Scale);
        with_epsilon(epsilon: impl Into<Option<BigRational>>) => epsilon.into();
        with_max_dimension(max_dimension: usize);
        with_control(control: Control);
    }
}
