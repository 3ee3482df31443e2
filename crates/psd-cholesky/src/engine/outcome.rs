//! What the ladder finds: a kernel, or rows that refute.

use matrix_kit::{Control, Rational, Result};

use super::part::{Part, Vector};
use super::precision::Precision;
use super::residues::Residues;
use crate::Proof;

/// Some of the kernel of a positive semidefinite matrix.
pub enum Null<'a> {
    /// One vector. Its first index is the one that is no pivot.
    Listed(Vector),
    /// The first rows are a positive definite block, and each other row gives one vector.
    Dependent { part: Part<'a>, rank: usize },
}

impl Null<'_> {
    fn count(&self) -> usize {
        match self {
            Self::Listed(_) => 1,
            Self::Dependent { part, rank } => part.n() - rank,
        }
    }

    /// Each vector, with its one index that is no pivot.
    pub fn vectors(&self, most: usize, control: &Control) -> Result<Vec<(usize, Vector)>> {
        let (part, rank) = match self {
            Self::Listed(vector) => return Ok(vec![(vector[0].0, vector.clone())]),
            Self::Dependent { part, rank } => (part, *rank),
        };
        let part = part.select(&Vec::from_iter(0..rank + most.min(self.count())));
        let vectors = Residues::new(&part, control)?.kernel(rank)?;
        Ok(part.indices[rank..]
            .iter()
            .copied()
            .zip(vectors.iter().map(|x| part.vector(x)))
            .collect())
    }

    /// A vector on as few of these rows as can be.
    pub fn first_vector(&self, control: &Control) -> Result<Vector> {
        Ok(self.vectors(1, control)?.remove(0).1)
    }
}

pub enum Outcome<'a> {
    /// The matrix is positive semidefinite, with this kernel.
    Holds {
        nulls: Vec<Null<'a>>,
        proof: Proof,
    },
    Refuted(Refutation<'a>),
}

impl Outcome<'_> {
    /// The dimension of the kernel, if the matrix is positive semidefinite.
    pub fn nullity(&self) -> Option<usize> {
        match self {
            Self::Holds { nulls, .. } => Some(nulls.iter().map(Null::count).sum()),
            Self::Refuted(_) => None,
        }
    }
}

/// Rows that have a negative eigenvalue.
pub struct Refutation<'a> {
    pub(super) part: Part<'a>,
    /// The precision that showed it. There is none for a diagonal entry that is negative, or is zero
    /// beside an entry that is not.
    pub(super) precision: Option<Precision>,
    /// Or else a vector at which the scaled form is negative.
    pub(super) direction: Option<Vec<Rational>>,
}

impl<'a> Refutation<'a> {
    pub(super) fn by_entries(part: Part<'a>) -> Self {
        Self { part, precision: None, direction: None }
    }

    pub(super) fn by_breakdown(part: Part<'a>, precision: Precision) -> Self {
        Self { part, precision: Some(precision), direction: None }
    }

    pub(super) fn by_direction(part: Part<'a>, direction: Vec<Rational>) -> Self {
        Self { part, precision: None, direction: Some(direction) }
    }
}
