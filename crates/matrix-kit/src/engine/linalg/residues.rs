//! Gaussian elimination modulo primes.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::engine::num::{Crt, Prime, primes};
use crate::{Control, Integer, Result};

/// The rank modulo `prime`, and the signed product of the pivots.
fn eliminate(rows: &[Vec<Integer>], prime: Prime, control: &Control) -> Result<(usize, u64)> {
    let reduce = |row: &Vec<Integer>| row.iter().map(|x| prime.of_integer(x)).collect();
    let mut rows: Vec<Vec<u64>> = rows.iter().map(reduce).collect();
    let (mut rank, mut product) = (0, prime.one());
    for col in 0..rows.first().map_or(0, Vec::len) {
        control.check()?;
        let Some(found) = (rank..rows.len()).find(|&i| rows[i][col] != 0) else { continue };
        if found != rank {
            rows.swap(rank, found);
            product = prime.neg(product);
        }
        let (pivot_row, below) = rows[rank..].split_first_mut().expect("a row was found");
        product = prime.mul(product, pivot_row[col]);
        let inverse = prime.inv(pivot_row[col]);
        for row in below.iter_mut().filter(|row| row[col] != 0) {
            let factor = prime.mul(row[col], inverse);
            for (x, &y) in row[col..].iter_mut().zip(&pivot_row[col..]) {
                *x = prime.sub(*x, prime.mul(factor, y));
            }
        }
        rank += 1;
    }
    Ok((rank, product))
}

/// A lower bound on the rank, which is nearly always the rank.
pub(super) fn rank_at_least(rows: &[Vec<Integer>], control: &Control) -> Result<usize> {
    Ok(eliminate(rows, primes().next().expect("there are primes"), control)?.0)
}

/// The diagonal of the adjugate, by Gauss-Jordan elimination beside the identity.
fn cofactors_modulo(rows: &[Vec<Integer>], prime: Prime, control: &Control) -> Result<Vec<u64>> {
    let n = rows.len();
    let widened = |(i, row): (usize, &Vec<Integer>)| {
        let unit = (0..n).map(|j| if i == j { prime.one() } else { 0 });
        Vec::from_iter(row.iter().map(|x| prime.of_integer(x)).chain(unit))
    };
    let mut rows = Vec::from_iter(rows.iter().enumerate().map(widened));
    // The pivot of each column goes to the row of the same number. One column may have none.
    let (mut product, mut spare) = (prime.one(), None);
    for col in 0..n {
        control.check()?;
        let Some(found) = (col..n).chain(spare).find(|&i| rows[i][col] != 0) else {
            if spare.replace(col).is_some() {
                return Ok(vec![0; n]);
            }
            continue;
        };
        rows.swap(col, found);
        let mut top = std::mem::take(&mut rows[col]);
        product = prime.mul(product, if found == col { top[col] } else { prime.neg(top[col]) });
        let (inverse, end) =
            (prime.inv(top[col]), top.iter().rposition(|&x| x != 0).unwrap_or(col));
        top[col..].iter_mut().for_each(|x| *x = prime.mul(*x, inverse));
        for row in rows.iter_mut().filter(|row| row.get(col).is_some_and(|&x| x != 0)) {
            let factor = row[col];
            for (x, &y) in row[col..].iter_mut().zip(&top[col..=end]) {
                *x = prime.sub(*x, prime.mul(factor, y));
            }
        }
        rows[col] = top;
    }
    // The adjugate of a singular matrix is the product of its two null vectors.
    let entry = |k: usize| match spare {
        Some(spare) if spare != k => prime.mul(prime.neg(rows[k][spare]), rows[spare][n + k]),
        _ => rows[k][n + k],
    };
    Ok((0..n).map(|k| prime.mul(product, entry(k))).collect())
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
    primes.par_iter().map(reported).collect()
}

pub(super) fn determinant(rows: &[Vec<Integer>], control: &Control) -> Result<Integer> {
    let crt = enough_primes(rows);
    Ok(crt.lift(for_each_prime(&crt, control, |prime| {
        let (rank, product) = eliminate(rows, prime, control)?;
        Ok(if rank == rows.len() { product } else { 0 })
    })?))
}

/// For each index, the determinant without its row and its column.
pub(super) fn principal_cofactors(
    rows: &[Vec<Integer>],
    control: &Control,
) -> Result<Vec<Integer>> {
    let crt = enough_primes(rows);
    let residues = for_each_prime(&crt, control, |prime| cofactors_modulo(rows, prime, control))?;
    Ok((0..rows.len()).map(|k| crt.lift(residues.iter().map(|all| all[k]))).collect())
}
