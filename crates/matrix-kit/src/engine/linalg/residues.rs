//! Ranks, determinants and cofactors from their residues.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::crout::Factors;
use crate::engine::num::{Crt, Prime, primes};
use crate::engine::parallel::prelude::*;
use crate::{Control, Integer, Result};

/// A lower bound on the rank, which is nearly always the rank.
pub(super) fn rank_at_least(rows: &[Vec<Integer>], control: &Control) -> Result<usize> {
    Ok(Factors::new(rows, primes().next().expect("there are primes"), control)?.rank())
}

/// Enough primes to pass Hadamard's bound on any minor.
fn enough_primes(rows: &[Vec<Integer>]) -> Crt {
    let n = rows.len();
    // A vector of n entries below 2^b is shorter than 2^b sqrt(n).
    let largest = |bits: &dyn Fn(usize, usize) -> usize| -> usize {
        (0..n).map(|i| (0..n).map(|j| bits(i, j)).max().unwrap_or(0)).sum()
    };
    let entry_bits = largest(&|i, j| rows[i][j].bits()).min(largest(&|i, j| rows[j][i].bits()));
    Crt::for_bits(entry_bits + (n * (n.ilog2() as usize + 1)).div_ceil(2))
}

fn for_each_prime<T: Send>(
    crt: &Crt,
    control: &Control,
    work: impl Fn(Prime) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let (primes, done) = (crt.primes(), AtomicUsize::new(0));
    let reported = |&prime: &Prime| {
        let fraction = done.fetch_add(1, Ordering::Relaxed) as f64 / primes.len() as f64;
        control.report("computing a determinant", fraction)?;
        work(prime)
    };
    primes.par_iter().shared().map(reported).collect()
}

pub(super) fn determinant(rows: &[Vec<Integer>], control: &Control) -> Result<Integer> {
    let crt = enough_primes(rows);
    let residue = |prime: Prime| Ok(Factors::new(rows, prime, control)?.determinant());
    Ok(crt.lift(for_each_prime(&crt, control, residue)?))
}

/// For each index, the determinant without its row and its column.
pub(super) fn principal_cofactors(
    rows: &[Vec<Integer>],
    control: &Control,
) -> Result<Vec<Integer>> {
    let crt = enough_primes(rows);
    let residues = for_each_prime(&crt, control, |prime| {
        Factors::new(rows, prime, control)?.principal_cofactors(control)
    })?;
    Ok((0..rows.len()).map(|k| crt.lift(residues.iter().map(|all| all[k]))).collect())
}
