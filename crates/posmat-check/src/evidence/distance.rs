//! The distance of X from A is the root of the sum of all `(x_ij - a_ij)² / (a_ii a_jj)`. With a free
//! diagonal nothing is divided. Each term is rounded up here, so their sum is an upper bound.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use serde_json::Value;

use crate::error::{Result, require};
use crate::json::Fields;
use crate::matrix::Matrix;
use crate::proved::number;
use crate::work::Work;

/// Says how near X is to A.
pub(crate) fn check(a: &Matrix, x: &Matrix, evidence: &Value, work: &Work) -> Result<String> {
    let n = a.order()?;
    require(x.shape() == a.shape(), "the result has another size")?;
    let (is_free, bound) = (evidence.flag("free_diagonal")?, evidence.fraction("distance", work)?);
    require(!bound.is_negative(), "the distance is negative")?;
    // x_ij - a_ij, times both denominators.
    let change =
        |i: usize, j: usize| work.cross([x.at(i, j), &a.denominator], [a.at(i, j), &x.denominator]);
    // a_ii, or else 1, times both denominators.
    let mut weights = Vec::new();
    for i in 0..n {
        require(is_free || change(i, i)?.is_zero(), "the diagonal has changed")?;
        require(is_free || a.at(i, i).is_positive(), "a variance is not positive")?;
        weights
            .push(work.product(if is_free { &a.denominator } else { a.at(i, i) }, &x.denominator)?);
    }

    // The terms are counted in units of one over this.
    let finest: BigInt = work.product(bound.denom(), bound.denom())? << 64;
    let only_in_x = x.entries().filter(|&(i, j, _)| a.at(i, j).is_zero());
    let mut sum = BigInt::zero();
    for (i, j, _) in a.entries().chain(only_in_x) {
        let (change, below) = (change(i, j)?, work.product(&weights[i], &weights[j])?);
        let above = work.product(&work.product(&change, &change)?, &finest)?;
        sum += work.quotient(&(above + &below - BigInt::one()), &below)?;
    }
    require(
        sum <= work.product(bound.numer(), bound.numer())? << 64,
        "the result is farther than that",
    )?;
    Ok(match is_free {
        true => format!("lies within {} of the matrix in the Frobenius norm", number(&bound)),
        false => format!(
            "has the diagonal of the matrix and lies within {} of it, on the scale of correlations",
            number(&bound)
        ),
    })
}
