//! Let A be symmetric, and S its block on the pivots. If `R = D S D - B Bᵀ` has a diagonal that exceeds
//! the sum of the other sizes in each row, then R is positive definite (Gershgorin). So is `R + B Bᵀ`,
//! and so is S, for any diagonal D.
//!
//! Suppose that for each other index there is an x with `A x = 0` that, outside the pivots, is nonzero
//! just there. These and the unit vectors of the pivots are a basis in which A is S and a block of
//! zeros. So A is positive semidefinite, and its rank is the number of pivots.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use serde_json::Value;

use crate::error::{Result, require};
use crate::json::Fields;
use crate::matrix::{Matrix, Row};
use crate::work::Work;

/// Returns the rank.
pub(crate) fn check(a: &Matrix, evidence: &Value, is_strict: bool, work: &Work) -> Result<usize> {
    let n = a.symmetric_order()?;
    let pivots = evidence.indices("pivots", n)?;
    let rank = pivots.len();
    require(rank == n || !is_strict, "a definite matrix needs every index as a pivot")?;
    let scales = evidence.vector("scales", rank, work)?;
    let factor = evidence.integers("factor", (rank, rank), work)?;
    check_kernel(a, &pivots, &evidence.integers("kernel", (n - rank, n), work)?, work)?;

    let columns = factor.transposed();
    // Row i of R is computed from its diagonal on. Its earlier entries were added to `beside` before.
    let mut beside = vec![BigInt::zero(); rank];
    for i in 0..rank {
        let mut gram = Row::new();
        for (&k, x) in &factor.rows[i] {
            for (&j, y) in columns.rows[k].range(i..) {
                *gram.entry(j).or_default() += work.product(x, y)?;
            }
        }
        // R times the denominator of A.
        let mut residual = Row::new();
        for (j, entry) in gram {
            residual.insert(j, -work.product(&entry, &a.denominator)?);
        }
        for (col, entry) in a.rows[pivots[i]].range(pivots[i]..) {
            if let Ok(j) = pivots.binary_search(col) {
                let scale = work.product(&scales[i], &scales[j])?;
                *residual.entry(j).or_default() += work.product(entry, &scale)?;
            }
        }
        let diagonal = residual.remove(&i).unwrap_or_default();
        for (j, entry) in residual {
            beside[i] += entry.abs();
            beside[j] += entry.abs();
        }
        require(diagonal > beside[i], "what the factor leaves is not diagonally dominant")?;
    }
    Ok(rank)
}

fn check_kernel(a: &Matrix, pivots: &[usize], kernel: &Matrix, work: &Work) -> Result<()> {
    let is_other = |index: &usize| pivots.binary_search(index).is_err();
    for (index, x) in (0..a.cols).filter(is_other).zip(&kernel.rows) {
        let outside = x.keys().copied().filter(is_other);
        require(outside.eq([index]), "a vector of the kernel does not belong to its own index")?;
        require(
            a.combination(x, work)?.values().all(BigInt::is_zero),
            "a vector is not in the kernel",
        )?;
    }
    Ok(())
}
