//! The entry points, and the search for one of the two proofs.

use std::borrow::Cow;
use std::fmt;

use markov_gth::engine::{Budget, LONG_BITS, WIDE_BITS};
use matrix_kit::engine::graph::Partition;
use matrix_kit::engine::linalg::to_rational_vec;
use matrix_kit::engine::num::{Long, Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{BigRational, Control, Error, Exact, Rational, Result};
use ndarray::ArrayRef2;

use crate::check::{self, Contraction};
use crate::{Series, propose};

const MOST_BITS: u32 = 1 << 16;

/// The choices of [`analyse_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Takes the transpose.
    pub left: bool,
    /// Solutions are fractions, however long that takes.
    pub exact: bool,
    /// Progress, cancellation and limits. They also hold for the methods of the [`Series`].
    pub control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_left(left: bool);
        with_exact(exact: bool);
        with_control(control: Control);
    }
}

/// The proved verdict on `I + A + A² + ...`.
#[derive(Debug)]
pub enum Outcome {
    /// The Perron root is below 1.
    Converges(Series),
    /// It is at least 1.
    Diverges(Witness),
}

/// A nonnegative x that is not zero, with `A x ≥ x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    vector: Vec<BigRational>,
}

impl Witness {
    /// Its entries.
    pub fn vector(&self) -> &[BigRational] {
        &self.vector
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "A x >= x for x = [{}]",
            Vec::from_iter(self.vector.iter().map(ToString::to_string)).join(", ")
        )
    }
}

/// Whether the Perron root of a matrix is below 1.
///
/// Negative entries are taken if the matrix of absolute values passes.
///
/// ```
/// use m_matrix::{Outcome, analyse, ndarray::array};
///
/// assert!(matches!(analyse(&array![[0.0, 2.0], [0.5, 0.0]])?, Outcome::Diverges(_)));
/// # Ok::<(), m_matrix::Error>(())
/// ```
///
/// # Errors
/// [`Error::Entry`] for a negative entry if it does not, [`Error::NotSquare`] or [`Error::NotFinite`].
///
/// # Complexity
/// An elimination or an iteration, and a product in exact arithmetic. A root within rounding of 1 takes longer
/// numbers, and one of exactly 1 may take an exact elimination.
pub fn analyse<T: Exact>(a: &ArrayRef2<T>) -> Result<Outcome> {
    analyse_with(a, &Options::new())
}

/// [`analyse`] with [`Options`].
pub fn analyse_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Outcome> {
    analyse_matrix(SparseMatrix::from_dense(a, &options.control)?, options)
}

/// [`analyse_with`] for the n x n matrix with the entries `(row, column, value)`, in any order. Entries in one
/// place are added exactly.
pub fn analyse_sparse<T: Exact + Send + 'static>(
    n: usize,
    entries: impl IntoIterator<Item = (usize, usize, T)>,
    options: &Options,
) -> Result<Outcome> {
    analyse_matrix(SparseMatrix::new(n, entries, &options.control)?, options)
}

/// The same for a matrix that is built.
#[doc(hidden)]
pub fn analyse_matrix(given: SparseMatrix, options: &Options) -> Result<Outcome> {
    let places =
        |a: &SparseMatrix, i: usize| Vec::from_iter(a.arcs(i).map(|(j, entry)| (i, j, entry)));
    let negative = (0..given.n())
        .flat_map(|i| places(&given, i))
        .find(|&(.., entry)| given.weights[entry] < 0.0);
    let copies = 1 + u128::from(negative.is_some());
    options.control.afford("the system", 130 * copies * (given.cols.len() + given.n()) as u128)?;
    let a = if options.left { given.transposed() } else { given };
    let sizes = match negative {
        None => Cow::Borrowed(&a),
        Some(_) => {
            let entries = (0..a.n())
                .flat_map(|i| places(&a, i))
                .map(|(i, j, entry)| (i, j, a.exact(entry).abs()));
            Cow::Owned(SparseMatrix::new(a.n(), entries, &options.control)?)
        }
    };
    match (decide(&sizes, &options.control)?, negative) {
        (Ok(contraction), _) => Ok(Outcome::Converges(Series::new(&a, contraction, options)?)),
        (Err(witness), None) => Ok(Outcome::Diverges(witness)),
        (Err(_), Some((row, col, _))) => {
            let expected =
                "nonnegative, since the matrix of absolute values has a Perron root of at least 1";
            Err(Error::Entry { row, col, expected })
        }
    }
}

/// For a nonnegative matrix, whether the series converges, and the vector that proves it.
#[doc(hidden)]
pub fn evidence(a: &SparseMatrix, control: &Control) -> Result<(bool, Vec<Rational>)> {
    Ok(match decide(a, control)? {
        Ok(contraction) => (true, contraction.x),
        Err(Witness { vector }) => (false, to_rational_vec(&vector)?),
    })
}

type Verdict = Result<Contraction, Witness>;

fn decide(a: &SparseMatrix, control: &Control) -> Result<Verdict> {
    if let Some(found) = check::contraction(a, vec![Rational::from(1); a.n()], control)? {
        return Ok(Ok(found));
    }
    let budget = Budget::unlimited(control);
    let (mut verdict, mut bits) = (attempt::<Wide>(a, WIDE_BITS, &budget)?, LONG_BITS);
    while verdict.is_none() && bits <= MOST_BITS {
        (verdict, bits) = (attempt::<Long>(a, bits, &budget)?, 2 * bits);
    }
    verdict.ok_or(Error::NotConverged { what: "the Perron root" })
}

fn attempt<R: Real>(a: &SparseMatrix, bits: u32, budget: &Budget) -> Result<Option<Verdict>> {
    let control = budget.control;
    if let Some(x) = propose::contraction::<R>(a, bits, budget)?
        && let Some(found) = check::contraction(a, x, control)?
    {
        return Ok(Some(Ok(found)));
    }
    // A witness for one class, with zeros on the others, is one for the matrix.
    let partition = Partition::new(a);
    for class in 0..partition.count() {
        let block = partition.block(a, class);
        let Some(near) = propose::perron_vector::<R>(&block, bits, budget)? else { continue };
        // No precision decides a root of exactly 1.
        let exactly = std::iter::once_with(|| {
            if bits == LONG_BITS { propose::fixed_vector(&block, budget) } else { Ok(None) }
        });
        for x in propose::roundings(&near).map(Ok).chain(exactly.filter_map(Result::transpose)) {
            let x = x?;
            if check::is_witness(&block, &x, control)? {
                let mut vector = vec![BigRational::default(); a.n()];
                partition
                    .members(class)
                    .iter()
                    .zip(x)
                    .for_each(|(&i, x)| vector[i as usize] = x.into());
                return Ok(Some(Err(Witness { vector })));
            }
        }
    }
    Ok(None)
}
