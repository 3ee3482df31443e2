//! Collatz and Wielandt: let A have no negative entry off its diagonal, and let r be its largest real
//! eigenvalue. If `A x <= h x` for an x > 0, then r <= h, and r < h if that is strict in every entry. If
//! `A x >= l x` for an x >= 0 that is not zero, then r >= l.
//!
//! For A >= 0, r is the spectral radius. That of any matrix is at most that of its absolute values, and
//! equals that of its transpose.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};
use serde_json::Value;

use crate::error::{Result, require};
use crate::json::Fields;
use crate::matrix::Matrix;
use crate::work::Work;

/// How each entry of `A x` compares with that of `bound x`.
fn compared(a: &Matrix, x: &[BigInt], bound: &BigRational, work: &Work) -> Result<Vec<Ordering>> {
    let factor = work.product(bound.numer(), &a.denominator)?;
    let compare = |(image, x): (&BigInt, &BigInt)| {
        Ok(work.product(image, bound.denom())?.cmp(&work.product(x, &factor)?))
    };
    a.times(x, work)?.iter().zip(x).map(compare).collect()
}

fn from_above(
    a: &Matrix,
    x: &[BigInt],
    high: &BigRational,
    is_strict: bool,
    work: &Work,
) -> Result<()> {
    require(x.iter().all(Signed::is_positive), "the vector of the upper bound is not positive")?;
    let fits = if is_strict { Ordering::is_lt } else { Ordering::is_le };
    require(compared(a, x, high, work)?.into_iter().all(fits), "the upper bound does not hold")
}

fn from_below(a: &Matrix, x: &[BigInt], low: &BigRational, work: &Work) -> Result<()> {
    require(
        !x.iter().any(Signed::is_negative),
        "the vector of the lower bound has a negative entry",
    )?;
    require(x.iter().any(Signed::is_positive), "the vector of the lower bound is zero")?;
    require(
        compared(a, x, low, work)?.into_iter().all(Ordering::is_ge),
        "the lower bound does not hold",
    )
}

/// Returns the two bounds on r.
pub(crate) fn root(a: &Matrix, evidence: &Value, work: &Work) -> Result<[BigRational; 2]> {
    let n = a.order()?;
    require(
        a.entries().all(|(i, j, x)| i == j || x.is_positive()),
        "an entry off the diagonal is negative",
    )?;
    let (low, high) = (evidence.fraction("low", work)?, evidence.fraction("high", work)?);
    from_below(a, &evidence.vector("below", n, work)?, &low, work)?;
    from_above(a, &evidence.vector("above", n, work)?, &high, false, work)?;
    Ok([low, high])
}

/// The spectral radius is below 1 if the series converges, and else at least 1.
pub(crate) fn series(a: &Matrix, evidence: &Value, converges: bool, work: &Work) -> Result<()> {
    let x = evidence.vector("vector", a.order()?, work)?;
    let mut sizes = a.transposed();
    if !evidence.flag("transposed")? {
        sizes = sizes.transposed();
    }
    sizes.rows.iter_mut().flat_map(|row| row.values_mut()).for_each(|x| *x = x.abs());
    if converges {
        return from_above(&sizes, &x, &BigRational::one(), true, work);
    }
    require(a.entries().all(|(.., x)| x.is_positive()), "an entry is negative")?;
    from_below(&sizes, &x, &BigRational::one(), work)
}
