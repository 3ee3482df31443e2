//! The two proofs, in exact arithmetic, for a nonnegative matrix A (Collatz and Wielandt).

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Rational, Result};

/// Entry i of `x - A x`.
fn leak(a: &SparseMatrix, x: &[Rational], i: usize) -> Rational {
    &x[i] - a.arcs(i).map(|(j, entry)| a.exact(entry) * &x[j]).sum::<Rational>()
}

/// A positive x with `A x < x`, which proves the root below 1.
pub(crate) struct Contraction {
    pub(crate) x: Vec<Rational>,
    /// `x - A x`.
    pub(crate) leaks: Vec<Rational>,
}

pub(crate) fn contraction(
    a: &SparseMatrix,
    x: Vec<Rational>,
    control: &Control,
) -> Result<Option<Contraction>> {
    let mut leaks = Vec::with_capacity(a.n());
    for i in 0..a.n() {
        control.check()?;
        leaks.push(leak(a, &x, i));
        if x[i].sign().is_le() || leaks[i].sign().is_le() {
            return Ok(None);
        }
    }
    Ok(Some(Contraction { x, leaks }))
}

/// Whether x is nonnegative and not zero, with `A x ≥ x`. That proves the root at least 1.
pub(crate) fn is_witness(a: &SparseMatrix, x: &[Rational], control: &Control) -> Result<bool> {
    for i in 0..a.n() {
        control.check()?;
        if x[i].sign().is_lt() || leak(a, x, i).sign().is_gt() {
            return Ok(false);
        }
    }
    Ok(x.iter().any(|x| x.sign().is_gt()))
}
