//! The order of the rungs.

use matrix_kit::{Control, Rational, Result};
use num_traits::Zero;

use super::part::Scaled;
use super::residues::Residues;
use super::{Part, Refutation, Vector, dominance, doubles, fixed, sparse};
use crate::Proof;

/// The arithmetic of a factorization.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Precision {
    Doubles,
    /// Integers of so many digits.
    Digits(usize),
}

/// Which way the diagonal is shifted, by more than all rounding can undo.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shift {
    /// If the factorization runs to its end, the matrix is positive definite.
    Down,
    /// If it breaks down, the matrix has a negative eigenvalue.
    Up,
}

/// A factorization that met a pivot that is not positive.
pub(super) trait Breakdown {
    /// The rows that led there. That of the pivot is last.
    fn rows(&self) -> Vec<usize>;

    /// A vector on those, at which the shifted and scaled form has the value of the pivot.
    fn direction(&self) -> Result<Option<Vec<Rational>>>;

    /// For each row but the last, a number that is negative if the others are positive definite. It
    /// is near 1 if the row hardly matters.
    fn spareness(&self) -> Option<Vec<f64>>;
}

impl Precision {
    pub(super) fn next(self) -> Self {
        match self {
            Self::Doubles => Self::Digits(2),
            Self::Digits(digits) => Self::Digits(digits + digits.div_ceil(2)),
        }
    }

    /// Factors a matrix with a positive diagonal.
    pub(super) fn factor(
        self,
        a: &Scaled,
        shift: Shift,
        control: &Control,
    ) -> Result<Option<Box<dyn Breakdown>>> {
        match self {
            Self::Doubles if a.part.pattern.is_some() => sparse::factor(a, shift, control),
            Self::Doubles => doubles::factor(a, shift, control),
            Self::Digits(digits) => fixed::factor(a, digits, shift, control),
        }
    }
}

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

/// Whether a matrix is positive semidefinite.
pub fn decide<'a>(part: &Part<'a>, control: &Control) -> Result<Outcome<'a>> {
    Ok(climb(part, true, control)?.expect("the whole ladder decides"))
}

/// Whether one factorization in doubles proves a matrix positive definite.
pub fn is_clearly_definite(part: &Part, control: &Control) -> Result<bool> {
    Ok((0..part.n()).all(|i| part.diagonal(i).sign().is_gt())
        && Precision::Doubles.factor(&Scaled::new(part), Shift::Down, control)?.is_none())
}

/// [`decide`], unless that takes more than doubles and `to_the_top` is not set.
pub(super) fn climb<'a>(
    part: &Part<'a>,
    to_the_top: bool,
    control: &Control,
) -> Result<Option<Outcome<'a>>> {
    let (mut all_nulls, mut last_proof) = (Vec::new(), Proof::Dominance);
    for component in part.components() {
        control.check()?;
        match climb_component(component, to_the_top, control)? {
            Some(Outcome::Holds { nulls, proof }) => {
                all_nulls.extend(nulls);
                last_proof = last_proof.max(proof);
            }
            other => return Ok(other),
        }
    }
    Ok(Some(Outcome::Holds { nulls: all_nulls, proof: last_proof }))
}

fn climb_component<'a>(
    mut part: Part<'a>,
    to_the_top: bool,
    control: &Control,
) -> Result<Option<Outcome<'a>>> {
    if let Some(nulls) = dominance::kernel(&part) {
        return Ok(Some(Outcome::Holds { nulls, proof: Proof::Dominance }));
    }
    // A row without a positive diagonal must be zero, and is then set aside.
    let (positive, others): (Vec<usize>, Vec<usize>) =
        (0..part.n()).partition(|&i| part.diagonal(i).sign().is_gt());
    if let Some(&i) = others.iter().find(|&&i| !part.diagonal(i).is_zero()) {
        return Ok(Some(Outcome::Refuted(Refutation::by_entries(part.select(&[i])))));
    }
    let mut zero_rows = Vec::new();
    for &i in &others {
        if let Some(j) = part.neighbours(i).find(|&j| !part.exact(i, j).is_zero()) {
            return Ok(Some(Outcome::Refuted(Refutation::by_entries(part.select(&[i, j])))));
        }
        zero_rows.push(Null::Listed(vec![(part.indices[i], 1.into())]));
    }
    if !others.is_empty() {
        part = part.select(&positive);
    }

    let mut outcome = attempt(&part, Precision::Doubles, control)?;
    if outcome.is_none() && to_the_top {
        outcome = Some(beyond_doubles(&part, control)?);
    }
    if let Some(Outcome::Holds { nulls, .. }) = &mut outcome {
        nulls.splice(..0, zero_rows);
    }
    Ok(outcome)
}

/// It decides unless the least eigenvalue is too near zero for the precision.
fn attempt<'a>(
    part: &Part<'a>,
    precision: Precision,
    control: &Control,
) -> Result<Option<Outcome<'a>>> {
    let scaled = Scaled::new(part);
    if precision.factor(&scaled, Shift::Down, control)?.is_none() {
        let proof =
            if precision == Precision::Doubles { Proof::Cholesky } else { Proof::CholeskyLong };
        return Ok(Some(Outcome::Holds { nulls: Vec::new(), proof }));
    }
    let Some(breakdown) = precision.factor(&scaled, Shift::Up, control)? else { return Ok(None) };
    let rows = obvious_pair(&scaled).map_or_else(|| breakdown.rows(), Vec::from);
    Ok(Some(Outcome::Refuted(Refutation::by_breakdown(part.select(&rows), precision))))
}

/// The two rows whose minor is the most clearly negative, if any is.
fn obvious_pair(a: &Scaled) -> Option<[usize; 2]> {
    let roots = Vec::from_iter((0..a.n()).map(|i| a.double(i, i).sqrt()));
    let (mut worst, mut pair) = (1.0 + 1e-9, None);
    for i in 0..a.n() {
        for j in a.part.neighbours(i).filter(|&j| j > i) {
            let correlation = a.double(i, j).abs() / (roots[i] * roots[j]);
            if correlation > worst {
                (worst, pair) = (correlation, Some([i, j]));
            }
        }
    }
    pair
}

/// A nonsingular matrix yields to enough precision. A singular one has a nonsingular block of its rank,
/// which has the same eigenvalues by sign, but for the zeros.
fn beyond_doubles<'a>(part: &Part<'a>, control: &Control) -> Result<Outcome<'a>> {
    let residues = Residues::new(part, control)?;
    let mut pivots = residues.pivots()?;
    loop {
        let block = part.select(&pivots);
        let mut precision =
            if block.n() < part.n() { Precision::Doubles } else { Precision::Doubles.next() };
        let outcome = loop {
            match attempt(&block, precision, control)? {
                Some(outcome) => break outcome,
                None => precision = precision.next(),
            }
        };
        if block.n() == part.n() || outcome.nullity().is_none() {
            return Ok(outcome);
        }
        // The guess is too small if the prime divides a minor.
        if let Some(more) = residues.more_pivots(&pivots)? {
            pivots = more;
            continue;
        }
        let rank = pivots.len();
        let others = Vec::from_iter((0..part.n()).filter(|row| pivots.binary_search(row).is_err()));
        let nulls = vec![Null::Dependent { part: part.select(&[pivots, others].concat()), rank }];
        return Ok(Outcome::Holds { nulls, proof: Proof::CholeskyResidues });
    }
}
