//! The order of the rungs.

use matrix_kit::{Control, Result};
use num_traits::Zero;

use super::dominance;
use super::outcome::{Null, Outcome, Refutation};
use super::part::{Part, Scaled};
use super::precision::Precision;
use super::residues::Residues;
use super::shift::Shift;
use crate::Proof;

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
