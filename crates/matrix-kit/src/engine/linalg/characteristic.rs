//! The characteristic polynomial, from its residues.

use ndarray::{Array2, ArrayRef2, ArrayView1};

use crate::engine::num::{Crt, Prime};
use crate::engine::parallel::prelude::*;
use crate::{Control, Integer, Result};

/// A bound on the bits of a coefficient. It is a sum of minors, so below the product of 1 + each
/// row's sum.
pub fn characteristic_bits(a: &ArrayRef2<Integer>) -> usize {
    let row_bits =
        |row: ArrayView1<Integer>| row.iter().map(Integer::abs).sum::<Integer>().bits() + 1;
    a.rows().into_iter().map(row_bits).sum()
}

/// The coefficients of `det(t I - A)`, lowest first, for a square A where they are below `2^bits`.
pub fn characteristic_polynomial(
    a: &ArrayRef2<Integer>,
    bits: usize,
    control: &Control,
) -> Result<Vec<Integer>> {
    let crt = Crt::for_bits(bits);
    let modulo =
        |prime: Prime| characteristic_modulo(a.map(|x| prime.of_integer(x)), prime, control);
    let residues = crt.primes().into_par_iter().shared().map(modulo).collect::<Result<Vec<_>>>()?;
    let lift = |k: usize| control.check().map(|()| crt.lift(residues.iter().map(|c| c[k])));
    (0..=a.nrows()).map(lift).collect()
}

/// By a similarity to Hessenberg form, and the recurrence of its leading minors.
fn characteristic_modulo(mut h: Array2<u64>, p: Prime, control: &Control) -> Result<Vec<u64>> {
    let n = h.nrows();
    for k in 1..n {
        control.check()?;
        let Some(found) = (k..n).find(|&i| h[[i, k - 1]] != 0) else { continue };
        (0..n).for_each(|j| h.swap((k, j), (found, j)));
        (0..n).for_each(|i| h.swap((i, k), (i, found)));
        let inverse = p.inv(h[[k, k - 1]]);
        for i in k + 1..n {
            if h[[i, k - 1]] == 0 {
                continue;
            }
            let factor = p.mul(h[[i, k - 1]], inverse);
            (0..n).for_each(|j| h[[i, j]] = p.sub(h[[i, j]], p.mul(factor, h[[k, j]])));
            (0..n).for_each(|j| h[[j, k]] = p.add(h[[j, k]], p.mul(factor, h[[j, i]])));
        }
    }
    let mut leading = vec![vec![p.one()]];
    for k in 0..n {
        control.check()?;
        let (mut next, mut below) = ([&[0], &leading[k][..]].concat(), p.one());
        for i in (0..=k).rev() {
            let factor = p.mul(below, h[[i, k]]);
            next.iter_mut().zip(&leading[i]).for_each(|(c, &d)| *c = p.sub(*c, p.mul(factor, d)));
            below = if i > 0 { p.mul(below, h[[i, i - 1]]) } else { 0 };
        }
        leading.push(next);
    }
    Ok(leading.swap_remove(n))
}
