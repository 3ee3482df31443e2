//! The question, and its answer.

use std::fmt;

use matrix_kit::{BigRational, Control};

/// What a test decides, and under which limits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Asks only about the minors up to this order, which is at least 1.
    pub max_order: Option<usize>,
    /// Checks only one part, counted from 0, of so many. The matrix passes if every part does.
    pub shard: Option<(u32, u32)>,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl Options {
    /// The default: all minors.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_max_order(max_order: impl Into<Option<usize>>) => max_order.into();
        with_shard(shard: impl Into<Option<(u32, u32)>>) => shard.into();
        with_control(control: Control);
    }
}

/// A proved answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict(pub(crate) Option<Witness>);

impl Verdict {
    /// Whether every minor has nonnegative coefficients.
    pub fn holds(&self) -> bool {
        self.0.is_none()
    }

    /// If not, a minor of the lowest order that fails, or the lowest in its shard.
    pub fn witness(&self) -> Option<&Witness> {
        self.0.as_ref()
    }
}

/// A minor, and the first of its terms, by degree, that is negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub(crate) rows: Vec<usize>,
    pub(crate) cols: Vec<usize>,
    pub(crate) monomial: String,
    pub(crate) coefficient: BigRational,
}

impl Witness {
    /// Its rows, from 0.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// Its columns, from 0.
    pub fn cols(&self) -> &[usize] {
        &self.cols
    }

    /// The monomial, such as `x^2*y`, or `1`.
    pub fn monomial(&self) -> &str {
        &self.monomial
    }

    /// The coefficient of that monomial in the minor.
    pub fn coefficient(&self) -> &BigRational {
        &self.coefficient
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rows, cols, monomial, coefficient } = self;
        write!(
            f,
            "the minor in rows {rows:?} and columns {cols:?} has the coefficient {coefficient} of {monomial}"
        )
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            None => f.write_str("yes"),
            Some(witness) => write!(f, "no: {witness}"),
        }
    }
}
