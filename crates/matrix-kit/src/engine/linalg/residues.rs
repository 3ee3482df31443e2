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

/// The determinant, from its residues modulo enough primes to pass Hadamard's bound.
pub(super) fn determinant(rows: &[Vec<Integer>], control: &Control) -> Result<Integer> {
    let n = rows.len();
    // A vector of n entries below 2^b is shorter than 2^b sqrt(n).
    let largest = |bits: &dyn Fn(usize, usize) -> usize| -> usize {
        (0..n).map(|i| (0..n).map(|j| bits(i, j)).max().unwrap_or(0)).sum()
    };
    let entry_bits = largest(&|i, j| rows[i][j].bits()).min(largest(&|i, j| rows[j][i].bits()));
    let crt = Crt::for_bits(entry_bits + (n * (n.ilog2() as usize + 1)).div_ceil(2));

    let (primes, done) = (crt.primes(), AtomicUsize::new(0));
    let residue = |&prime: &Prime| {
        let fraction = done.fetch_add(1, Ordering::Relaxed) as f64 / primes.len() as f64;
        control.report("computing a determinant", fraction)?;
        let (rank, product) = eliminate(rows, prime, control)?;
        Ok(if rank == n { product } else { 0 })
    };
    Ok(crt.lift(primes.par_iter().map(residue).collect::<Result<Vec<u64>>>()?))
}
