//! The certificate of a positive semidefinite matrix.

use matrix_kit::{BigInt, Control, Integer, Result};
use ndarray::Array2;
use num_traits::One;

use super::fixed::Factor;
use super::part::Scaled;
use super::{Null, Part};
use crate::Certificate;

pub(crate) fn certificate(whole: &Part, nulls: &[Null], control: &Control) -> Result<Certificate> {
    let n = whole.n();
    control.afford("the certificate", 100 * n as u128 * n as u128)?;
    let mut vectors = Vec::new();
    for null in nulls {
        vectors.extend(null.vectors(usize::MAX, control)?);
    }
    vectors.sort_unstable_by_key(|&(index, _)| index);
    let mut kernel = Array2::default((vectors.len(), n));
    for (mut row, (_, vector)) in kernel.rows_mut().into_iter().zip(&vectors) {
        vector.iter().for_each(|(index, x)| row[*index] = BigInt::from(x));
    }

    let is_pivot = |row: &usize| vectors.binary_search_by_key(row, |&(index, _)| index).is_err();
    let pivots = Vec::from_iter((0..n).filter(is_pivot));
    let block = whole.select(&pivots);
    let (scaled, mut digits) = (Scaled::new(&block), 1);
    // What the lowered factor leaves of the matrix is the shift, and errors that sum to less in each row.
    let factor = loop {
        let bits = Factor::bits_for(digits);
        let factor = Factor::new(&scaled, bits, &-Factor::margin(block.n(), bits), true, control)?;
        if factor.negatives() == 0 {
            break factor;
        }
        digits += digits.div_ceil(2);
    };
    let exponents = Vec::from_iter(scaled.halves.iter().map(|half| factor.bits as i64 - half));
    let lift = exponents.iter().fold(0, |lift, exponent| lift.max(-exponent));
    let scales = exponents
        .iter()
        .map(|exponent| (&Integer::one() << (exponent + lift) as usize).into())
        .collect();
    let entry = |(i, j): (usize, usize)| BigInt::from(&factor.entry(i, j) << lift as usize);
    Ok(Certificate {
        factor: Array2::from_shape_fn((pivots.len(), pivots.len()), entry),
        pivots,
        scales,
        kernel,
    })
}
