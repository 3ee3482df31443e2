//! A matrix is totally nonnegative just if its Cauchon reduction has no negative entry, and each zero
//! of that has only zeros to its left or only zeros above it. It is totally positive just if the
//! reduction is positive (Goodearl, Launois and Lenagan, Totally nonnegative cells and matrix Poisson
//! varieties, Theorem 4.1).
//!
//! The reduction is computed in Adm and Garloff's condensed form. The rows become final from the last
//! up. For each nonzero entry of that row but its last, a multiple of the next column with such an
//! entry would cancel it, and this multiple is subtracted in the rows above.
//!
//! What is left of a column is then scaled by a positive number, which keeps it integral and changes no
//! sign in the reduction.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::passes;
use crate::error::{Result, require};
use crate::matrix::Table;
use crate::work::Work;

pub(crate) fn check(mut a: Table, is_strict: bool, work: &Work) -> Result<()> {
    // The columns that must be zero from here up.
    let mut is_closed = vec![false; a.first().map_or(0, Vec::len)];
    while let Some(last) = a.pop() {
        require(
            last.iter().all(|x| passes(x, is_strict)),
            "the reduction has an entry of the wrong sign",
        )?;
        let nonzero = Vec::from_iter((0..last.len()).filter(|&j| last[j].is_positive()));
        require(
            nonzero.iter().all(|&j| !is_closed[j]),
            "the zeros of the reduction are no Cauchon diagram",
        )?;
        for j in nonzero.first().copied().unwrap_or(last.len())..last.len() {
            is_closed[j] |= last[j].is_zero();
        }
        for (&j, &next) in nonzero.iter().zip(nonzero.iter().skip(1)) {
            let mut common = BigInt::zero();
            for row in &mut a {
                row[j] = work.cross([&last[next], &row[j]], [&last[j], &row[next]])?;
                common = work.gcd(&row[j], &common)?;
            }
            for row in a.iter_mut().filter(|row| !row[j].is_zero()) {
                row[j] = work.quotient(&row[j], &common)?;
            }
        }
    }
    Ok(())
}
