//! The order of the rungs.

use matrix_kit::{Control, Rational, Result};
use num_traits::Zero;

use super::entries::{Dense, Mirror};
use super::outcome::{Null, Outcome, Refutation};
use super::part::{Part, Scaled};
use super::precision::Precision;
use super::residues::Residues;
use super::schur::{self, Enclosure};
use super::shift::Shift;
use super::{dominance, residual};
use crate::Proof;

/// A sparse matrix up to this order is taken as a dense one once doubles have failed.
const SMALL_ORDER: usize = 300;

/// The first rows that are tried alone reach so far past the pivot that was too small.
const MORE_ROWS: usize = 8;

/// Whether a matrix is positive semidefinite.
pub fn decide<'a>(part: &Part<'a>, control: &Control) -> Result<Outcome<'a>> {
    Ok(climb(part, Height::Top, control)?.expect("the whole ladder decides"))
}

/// Whether one factorization in doubles proves a matrix positive definite.
pub fn is_clearly_definite(part: &Part, control: &Control) -> Result<bool> {
    Ok((0..part.n()).all(|i| part.diagonal(i).sign().is_gt())
        && Precision::Doubles.factor(&Scaled::new(part), Shift::Down, control)?.is_none())
}

/// How far up the ladder to go.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Height {
    /// Two factorizations in doubles.
    Doubles,
    /// All that doubles can do.
    NearZero,
    Top,
}

/// [`decide`], unless that takes a higher rung.
pub(crate) fn climb<'a>(
    part: &Part<'a>,
    height: Height,
    control: &Control,
) -> Result<Option<Outcome<'a>>> {
    let (mut all_nulls, mut last_proof) = (Vec::new(), Proof::Dominance);
    for component in part.components() {
        control.check()?;
        match climb_component(component, height, control)? {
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
    height: Height,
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
    if outcome.is_none() && height != Height::Doubles {
        outcome = near_zero(&part, control)?;
    }
    if outcome.is_none() && height == Height::Top {
        outcome = by_first_rows(&part, control)?;
    }
    if outcome.is_none() && height == Height::Top {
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

/// What doubles can still decide, if the least eigenvalue is below the bound on their error.
fn near_zero<'a>(part: &Part<'a>, control: &Control) -> Result<Option<Outcome<'a>>> {
    let holds = || Outcome::Holds { nulls: Vec::new(), proof: Proof::Cholesky };
    if part.pattern.is_none() || part.n() <= SMALL_ORDER {
        return Ok(residual::is_definite(&Scaled::new(part), control)?.then(holds));
    }
    let decide_complement = |Enclosure { columns, form, doubt }: Enclosure| {
        let entries = Dense::new(&form, Mirror::Equal);
        let small = Part::whole(&entries);
        if let Outcome::Refuted(refutation) = decide(&small, control)? {
            let (weights, _) = refutation.witness(1, control)?;
            let entry = |i: usize| {
                weights.iter().map(|(k, w)| &columns[*k][i] * Rational::from(w.clone())).sum()
            };
            let direction = (0..part.n()).map(entry).collect();
            return Ok(Some(Outcome::Refuted(Refutation::by_direction(part.clone(), direction))));
        }
        Ok((decide(&small.plus(&-doubt), control)?.nullity() == Some(0)).then(holds))
    };
    schur::enclose(part, &decide_complement, control)
}

/// A matrix of low rank is mostly refuted soon after its first tiny pivot, so long numbers go there first.
fn by_first_rows<'a>(part: &Part<'a>, control: &Control) -> Result<Option<Outcome<'a>>> {
    if part.pattern.is_some() {
        return Ok(None);
    }
    let tiny = Precision::Doubles.factor(&Scaled::new(part), Shift::Down, control)?;
    let mut count = tiny.map_or(part.n(), |breakdown| breakdown.rows().len()) + MORE_ROWS;
    while 2 * count <= part.n() {
        let outcome = beyond_doubles(&part.select(&Vec::from_iter(0..count)), control)?;
        if outcome.nullity().is_none() {
            return Ok(Some(outcome));
        }
        count *= 2;
    }
    Ok(None)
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
