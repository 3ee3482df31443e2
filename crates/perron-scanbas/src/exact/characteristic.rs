//! The characteristic polynomial of a class.

use markov_gth::engine::Budget;
use matrix_kit::engine::linalg::{
    characteristic_bits, characteristic_polynomial, common_denominator,
};
use matrix_kit::engine::num::{Polynomial, Prime};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Integer, Rational, Result};
use ndarray::Array2;

/// The polynomial of the matrix times the common denominator of its entries, and that denominator.
pub(super) fn characteristic(
    p: &SparseMatrix,
    budget: &Budget,
) -> Result<(Polynomial<Integer>, Integer)> {
    let n = p.n();
    budget.pay((n as u64).saturating_pow(3).saturating_mul(10))?;
    budget.control.afford("the characteristic polynomial", 100 * (n as u128).pow(2))?;
    let mut a = Array2::<Rational>::default((n, n));
    for i in 0..n {
        for (j, entry) in p.arcs(i) {
            a[[i, j]] = p.exact(entry);
        }
    }

    // That of the integer matrix comes from its residues modulo enough primes.
    let denominator = common_denominator(&a);
    let a = a.map(|x| x.numer() * (&denominator / x.denom()));
    let bits = characteristic_bits(&a);
    budget.pay((bits / Prime::BITS).saturating_mul(10 * (n.pow(3) / 4 + bits / 8)) as u64)?;
    Ok((Polynomial::new(characteristic_polynomial(&a, bits, budget.control)?), denominator))
}
