//! Matrices from known families, and from sequences.

use matrix_io::Matrix;
use matrix_kit::{BigInt, BigRational, Control, Rational};
use ndarray::{ArcArray2, Array1, Axis};
use serde::Deserialize;
use tn_core::families;
use tn_signs::Form;

use crate::choice::choice;
use crate::{Answer, Error, Record, Report, Result};

choice!("family": enum Family {
    /// 1/(i+j-1)
    Hilbert = "hilbert",
    /// The symmetric matrix of binomial coefficients
    Pascal = "pascal",
    /// i^(j-1)
    Vandermonde = "vandermonde",
    /// The triangle that counts permutations by their descents
    Eulerian = "eulerian",
    /// The triangle that counts partitions by their blocks
    StirlingSubset = "stirling-subset",
    /// The triangle that counts permutations by their cycles
    StirlingCycle = "stirling-cycle",
    /// The triangle that counts Dyck paths by their peaks
    Narayana = "narayana",
    /// A totally nonnegative matrix of integers
    RandomTn = "random-tn",
    /// A dense unit form of Dynkin type A
    Nakayama = "nakayama",
    /// The Bell numbers, as a column for --hankel
    Bell = "bell",
});

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Generate {
    pub family: Family,
    pub n: usize,
    pub cols: Option<usize>,
    pub rank: Option<usize>,
    pub seed: Option<u64>,
    /// Whether the fields will be asked for, which take far more memory than a file of small integers.
    pub for_fields: bool,
}

pub enum Generated {
    Exact(ArcArray2<BigRational>),
    Small(ArcArray2<i8>),
}

impl Generate {
    pub(crate) fn ask(&self, control: &Control) -> Result<Answer<Generated>> {
        let is_plain = self.cols.is_none() && self.rank.is_none() && self.seed.is_none();
        if !is_plain && self.family != Family::RandomTn {
            return Err(Error::request("--cols, --rank and --seed are only for random-tn"));
        }
        let (n, cols) = (self.n, self.cols.unwrap_or(self.n));
        control.report("generating", 0.0)?;
        let a = match self.family {
            Family::Hilbert => families::hilbert(n),
            Family::Pascal => families::pascal(n),
            Family::Vandermonde => families::vandermonde(n),
            Family::Eulerian => families::eulerian(n),
            Family::StirlingSubset => families::stirling_subset(n),
            Family::StirlingCycle => families::stirling_cycle(n),
            Family::Narayana => families::narayana(n),
            Family::RandomTn => {
                let rank = self.rank.unwrap_or(n.min(cols));
                families::random_tn((n, cols), rank, self.seed.unwrap_or(0))
            }
            Family::Nakayama => {
                let bytes = if self.for_fields { 150 } else { 1 };
                control.afford("the matrix", (n as u128).pow(2).saturating_mul(bytes))?;
                return Ok(Answer::new(Generated::Small(bigraph_inflation::nakayama(n)?.into())));
            }
            Family::Bell => families::bell(n).map(|terms| Array1::from(terms).insert_axis(Axis(1))),
        };
        Ok(Answer::new(Generated::Exact(a?.into())))
    }
}

impl Report for Generated {
    fn fields(&self) -> Record {
        match self {
            Self::Exact(a) => Record::default().with("entries", a),
            Self::Small(a) => {
                Record::default().with("entries", &a.mapv(BigInt::from).into_shared())
            }
        }
    }

    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        Ok(Some(match self {
            Self::Exact(a) => Matrix::from_exact(a)?,
            Self::Small(a) => Matrix::from_exact(a)?,
        }))
    }
}

/// The matrices that a sequence stands for.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Structure {
    Hankel,
    Toeplitz,
}

impl Structure {
    /// The matrix of these terms, which is not built.
    pub(crate) fn form(self, terms: Vec<Rational>) -> Form<'static> {
        match self {
            Self::Hankel => Form::hankel(terms),
            Self::Toeplitz => Form::toeplitz(terms),
        }
    }

    /// The matrix of a column of terms. Rounded terms stay rounded.
    pub fn of(self, terms: &Matrix) -> Result<Matrix> {
        // The family is built of the places of the terms, from 1, with 0 for no term.
        let places = Vec::from_iter(1..=terms.shape().0);
        let built = match self {
            Self::Hankel => families::hankel(&places)?,
            Self::Toeplitz => families::toeplitz(&places)?,
        };
        let term = |k: &BigRational| usize::try_from(k.numer()).ok()?.checked_sub(1);
        Ok(terms.arranged(&built.map(term)))
    }
}
