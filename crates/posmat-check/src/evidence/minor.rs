//! One minor of the wrong sign refutes a claim about all of them.
//!
//! It is computed by Bareiss's elimination. After k steps, each entry is the minor on the first k rows
//! and columns and its own (Sylvester's identity). So each division is exact, and the last pivot is the
//! determinant.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::passes;
use crate::error::{Result, require};
use crate::matrix::{Matrix, Table};
use crate::work::{Work, words};

pub(crate) fn check(
    a: &Matrix,
    rows: &[usize],
    cols: &[usize],
    is_strict: bool,
    work: &Work,
) -> Result<()> {
    require(rows.len() == cols.len(), "the minor is not square")?;
    let value = determinant(a.part(rows, cols, work)?, work)?;
    require(!passes(&value, is_strict), "the minor does not have the wrong sign")
}

pub(super) fn determinant(mut a: Table, work: &Work) -> Result<BigInt> {
    let (mut last_pivot, mut is_negated) = (BigInt::one(), false);
    while !a.is_empty() {
        let Some(row) = a.iter().position(|row| !row[0].is_zero()) else {
            return Ok(BigInt::zero());
        };
        a.swap(0, row);
        is_negated ^= row != 0;
        let pivot = a[0][0].clone();
        a = step(&a, 0, &last_pivot, work)?;
        last_pivot = pivot;
    }
    Ok(if is_negated { -last_pivot } else { last_pivot })
}

/// The Schur complement of the pivot (k, k), times that pivot and over the one before it.
pub(super) fn step(a: &Table, k: usize, last_pivot: &BigInt, work: &Work) -> Result<Table> {
    work.table(a.len(), a.len(), words(&a[k][k]))?;
    let others = || (0..a.len()).filter(|&i| i != k);
    let entry = |i: usize, j: usize| {
        work.quotient(&work.cross([&a[k][k], &a[i][j]], [&a[i][k], &a[k][j]])?, last_pivot)
    };
    others().map(|i| others().map(|j| entry(i, j)).collect()).collect()
}
