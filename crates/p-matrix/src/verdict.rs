//! The question of the P-test, and its answer.

use std::cmp::Ordering;
use std::fmt;

use matrix_kit::engine::linalg::{determinant, square, submatrix, to_rationals};
use matrix_kit::{BigRational, Control, Error, Exact, Result};
use ndarray::ArrayRef2;

/// What [`check_with`](crate::check_with) decides, and how. The default asks whether all principal
/// minors are positive.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Asks whether they are nonnegative.
    pub p0: bool,
    /// Turns off the shortcuts. The witness is then the first in binary order.
    pub exhaustive: bool,
    /// `(k, parts)` checks only part k, counted from 0, of that many parts of the walk or the search.
    ///
    /// The parts are independent. The matrix passes exactly if all of them do, with the same other
    /// options. A part may find a witness outside itself, by a shortcut or by dropping spare indices.
    pub shard: Option<(u32, u32)>,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl CheckOptions {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_p0(p0: bool);
        with_exhaustive(exhaustive: bool);
        with_shard(shard: impl Into<Option<(u32, u32)>>) => shard.into();
        with_control(control: Control);
    }

    pub(crate) fn rejects(&self, sign: Ordering) -> bool {
        sign.is_lt() || !self.p0 && sign.is_eq()
    }
}

/// The proved answer of the P-test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Verdict {
    pub(crate) witness: Option<Witness>,
    pub(crate) proof: Proof,
}

impl Verdict {
    /// Whether every principal minor that was asked about has the right sign.
    pub fn holds(&self) -> bool {
        self.witness.is_none()
    }

    /// A principal minor of the wrong sign. There is one exactly if the claim does not hold.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }

    /// The step that decided. If several blocks all passed, it is the last step that any needed.
    pub fn proved_by(&self) -> Proof {
        self.proof
    }
}

/// The step that decided a P-test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Proof {
    /// The minors of small order.
    SmallMinors,
    /// The matrix splits into irreducible blocks of order 1 or 2.
    Blocks,
    /// It is symmetric, so the question is whether it is positive (semi)definite.
    Symmetric,
    /// Its symmetric part is positive (semi)definite.
    SymmetricPart,
    /// It is an H-matrix: diagonally dominant after a scaling of its columns.
    HMatrix,
    /// A minor in the last indices of a block.
    TrailingMinor,
    /// The walk over all minors.
    Exhaustive,
    /// It or its inverse is a Hessenberg matrix, whose contiguous principal minors decide.
    Hessenberg,
    /// It is totally nonnegative, up to a checkerboard of signs, so its determinant decides.
    TotallyNonnegative,
    /// A bad minor that a greedy search proposed.
    Greedy,
    /// Branch and bound on the Schur complements.
    Search,
}

impl Proof {
    /// A short name that stays the same in every release.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::SmallMinors => ("small-minors", "its minors of small order"),
            Self::Blocks => ("blocks", "a split into blocks of order 1 or 2"),
            Self::Symmetric => ("symmetric", "the test of definiteness for symmetric matrices"),
            Self::SymmetricPart => ("symmetric-part", "the definiteness of its symmetric part"),
            Self::HMatrix => ("h-matrix", "diagonal dominance after scaling (an H-matrix)"),
            Self::TrailingMinor => ("trailing-minor", "one exact elimination"),
            Self::Hessenberg => {
                ("hessenberg", "contiguous minors, since it or its inverse is a Hessenberg matrix")
            }
            Self::TotallyNonnegative => {
                ("totally-nonnegative", "its total nonnegativity, up to a checkerboard of signs")
            }
            Self::Greedy => ("greedy", "a minor that a greedy search found"),
            Self::Search => {
                ("search", "branch and bound on its Schur complements, with rigorous error bounds")
            }
            Self::Exhaustive => {
                ("exhaustive", "a walk over the minors, with rigorous error bounds")
            }
        }
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.words().1)
    }
}

/// A principal minor that is not positive or, if P0 was asked for, negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub(crate) indices: Vec<usize>,
    pub(crate) value: BigRational,
}

impl Witness {
    /// Its rows, which are also its columns.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// Its exact value.
    pub fn value(&self) -> &BigRational {
        &self.value
    }

    /// Whether this minor of `a` has the stated value, by one determinant.
    ///
    /// # Errors
    /// [`Error::Index`], [`Error::NotSquare`] or [`Error::NotFinite`].
    pub fn verify<T: Exact>(&self, a: &ArrayRef2<T>) -> Result<bool> {
        let (len, set) = (square(a)?, &self.indices);
        if let Some(&index) = set.last().filter(|&&index| index >= len) {
            return Err(Error::Index { index, len });
        }
        Ok(self.value
            == determinant(&submatrix(&to_rationals(a)?, set, set), &Control::new())?.into())
    }
}

/// Indices count from 0.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the principal minor on {:?} is {}", self.indices, self.value)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.witness {
            Some(witness) => write!(f, "no: {witness}"),
            None => write!(f, "yes, proved by {}", self.proof),
        }
    }
}
