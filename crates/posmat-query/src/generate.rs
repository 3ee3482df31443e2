//! Matrices from known families, and from sequences.

use std::sync::Arc;

use matrix_io::Matrix;
use matrix_kit::{BigRational, Control, Exact, Rational};
use ndarray::{ArcArray2, Array1, Axis};
use tn_core::families;
use tn_signs::Form;

use crate::choice::choice;
use crate::document::say;
use crate::schema::request;
use crate::show::Shown;
use crate::value::fields;
use crate::{Answer, Block, Describe, Error, Page, Report, Result};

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

request! {
    pub struct Generate {
        /// Which matrix
        family: Family,
        /// The number of rows
        n: usize,
        /// For random-tn: the number of columns [default: N]
        cols: Option<usize>,
        /// For random-tn: the rank [default: full]
        rank: Option<usize>,
        /// For random-tn: the seed [default: 0]
        seed: Option<u64>,
    }
    front_end {
        /// Whether the fields will be asked for, which take far more memory than a file of small integers.
        for_fields: bool,
    }
}

pub struct Generated(Shown);

impl Generate {
    pub(crate) fn ask(&self, control: &Control) -> Result<Answer<Generated>> {
        let is_plain = self.cols.is_none() && self.rank.is_none() && self.seed.is_none();
        if !is_plain && self.family != Family::RandomTn {
            return Err(Error::request(say!(
                "{--cols ...}, {--rank ...} and {--seed ...} are only for random-tn"
            )));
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
                return Ok(Generated::answer(Matrix::from_exact(&bigraph_inflation::nakayama(
                    n,
                )?)?));
            }
            Family::Bell => families::bell(n).map(|terms| Array1::from(terms).insert_axis(Axis(1))),
        };
        Ok(Generated::answer(Matrix::from_exact(&a?)?))
    }
}

impl Generated {
    fn answer(matrix: Matrix) -> Answer<Self> {
        Answer::new(Self(Shown(matrix.into())))
    }

    fn matrix(&self) -> &Arc<Matrix> {
        &self.0.0
    }

    fn entries(&self) -> ArcArray2<BigRational> {
        let entry = |i: usize, j: usize| self.matrix().get(i, j)?.to_exact();
        ArcArray2::from_shape_fn(self.matrix().shape(), |(i, j)| {
            entry(i, j).unwrap_or_default().into()
        })
    }
}

fields!(Generated, |report| {
    rows: report.matrix().shape().0,
    cols: report.matrix().shape().1,
    entries: report.entries(),
    format: report.0.format(),
});

impl Describe for Generated {
    fn describe(&self, page: &mut Page) {
        match page.saved() {
            true => {}
            false if page.abridges(self.matrix().shape().0) => self.0.describe(page),
            false => page.push(Block::Csv(Arc::clone(self.matrix()))),
        }
    }
}

impl Report for Generated {
    /// Once it is in a file, nothing is printed.
    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        Ok(Some(Arc::unwrap_or_clone(std::mem::take(&mut self.0.0))))
    }
}

/// The matrices that a sequence stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    Hankel,
    Toeplitz,
}

impl Structure {
    /// The one that these two options ask for.
    pub fn chosen(hankel: bool, toeplitz: bool) -> Result<Option<Self>> {
        match hankel && toeplitz {
            true => Err(Error::request("give hankel or toeplitz, not both")),
            false => Ok(hankel.then_some(Self::Hankel).or(toeplitz.then_some(Self::Toeplitz))),
        }
    }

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
