//! Finite Pólya frequency sequences.
//!
//! By Aissen, Schoenberg and Whitney, those are the nonnegative coefficients of a polynomial p with
//! only real roots. Then p'/p is a sum of terms `m / (t + a)` with positive m and a, so its continued
//! fraction has two positive coefficients for each root, and ends. The converse holds too.

use matrix_kit::engine::linalg::clear_denominators;
use matrix_kit::{Control, Rational, Result};

use super::routh::{Fault, Table};
use super::square_free::{derivative, without_repeated_roots};

/// Whether these terms, followed by zeros for ever, are a Pólya frequency sequence.
pub fn is_polya(terms: &[Rational], control: &Control) -> Result<bool> {
    let is_nonzero = |x: &Rational| x.sign().is_ne();
    let (Some(first), Some(last)) =
        (terms.iter().position(is_nonzero), terms.iter().rposition(is_nonzero))
    else {
        return Ok(true);
    };
    let terms = &terms[first..=last];
    if !terms.iter().all(|x| x.sign().is_gt()) || !obeys_newton(terms) {
        return Ok(false);
    }
    // A repeated root would end the table early, with a line of zeros that no ball can show.
    let p = without_repeated_roots(clear_denominators(terms).0, control)?;
    let [upper, lower] =
        [&p, &derivative(&p)].map(|p| Vec::from_iter(p.iter().cloned().map(Rational::from)));
    let table = Table { upper: &upper, lower: &lower, len: 2 * lower.len(), control };
    Ok(matches!(table.fault()?, None | Some(Fault::Zero { next: None, .. })))
}

/// Newton's inequalities, which refute most sequences in linear time.
fn obeys_newton(terms: &[Rational]) -> bool {
    let degree = terms.len() - 1;
    (1..degree).all(|k| {
        let weight = Rational::from(k * (degree - k));
        let greater_weight = Rational::from((k + 1) * (degree - k + 1));
        &terms[k] * &terms[k] * weight >= &terms[k - 1] * &terms[k + 1] * greater_weight
    })
}
