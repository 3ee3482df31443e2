//! The numbers of positive, negative and zero eigenvalues.

use matrix_kit::{Control, Integer, Result};
use num_traits::{One, Zero};

use super::Part;
use super::fixed::Factor;
use super::ladder::{Height, climb};
use super::part::Scaled;
use super::residues::Residues;

pub(crate) fn inertia(whole: &Part, control: &Control) -> Result<[usize; 3]> {
    let (mut positive, mut negative) = (0, 0);
    for part in whole.components() {
        let nullity = |part: &Part| {
            Ok(climb(part, Height::Doubles, control)?.and_then(|outcome| outcome.nullity()))
        };
        if let Some(zeros) = nullity(&part)? {
            positive += part.n() - zeros;
        } else if let Some(zeros) = nullity(&part.negated())? {
            negative += part.n() - zeros;
        } else {
            let block = part.select(&all_pivots(&part, control)?);
            let count = negatives(&block, control)?;
            (positive, negative) = (positive + block.n() - count, negative + count);
        }
    }
    Ok([positive, negative, whole.n() - positive - negative])
}

/// The rows of a nonsingular block of the whole rank.
fn all_pivots(part: &Part, control: &Control) -> Result<Vec<usize>> {
    let residues = Residues::new(part, control)?;
    let mut pivots = residues.pivots()?;
    while pivots.len() < part.n()
        && let Some(more) = residues.more_pivots(&pivots)?
    {
        pivots = more;
    }
    Ok(pivots)
}

/// The negative eigenvalues of a nonsingular matrix.
///
/// It lies between the products of two factorizations, one shifted down and one up by more than their
/// errors. So it has as many as they, if they agree. The shift is large, since a small pivot makes
/// later ones grow, and the errors with them.
fn negatives(part: &Part, control: &Control) -> Result<usize> {
    let row_size = |i: usize| {
        let entries = part.neighbours(i).chain([i]).map(|j| part.exact(i, j));
        entries.filter(|x| !x.is_zero()).map(|x| x.rough_log2()).max().unwrap_or(0)
    };
    let (scaled, mut digits) = (Scaled::by(part, row_size), 2);
    loop {
        let bits = Factor::bits_for(digits) - 16;
        let shift = &Integer::one() << (bits + bits / 2);
        let count = |signed: &Integer| {
            let factor = Factor::new(&scaled, bits, signed, false, control)?;
            Ok((factor.error() < shift).then(|| factor.negatives()))
        };
        if let Some(lowered) = count(&-&shift)?
            && count(&shift)? == Some(lowered)
        {
            return Ok(lowered);
        }
        digits *= 2;
    }
}
