//! The certificate of a positive semidefinite matrix.

use matrix_kit::{BigInt, Control, Integer, Result};
use ndarray::Array2;
use num_traits::{One, Zero};

use super::fixed::Factor;
use super::part::Scaled;
use super::sparse::Solver;
use super::{Null, Outcome, Part, Vector, decide};
use crate::Certificate;

/// A sparse factor is rounded to so many bits, which is far below the error of its doubles.
const SPARSE_BITS: usize = 60;

/// A [`Certificate`] whose rows hold only the entries that are not zero.
pub struct Evidence {
    pub pivots: Vec<usize>,
    pub scales: Vec<Integer>,
    pub factor: Vec<Vector>,
    pub kernel: Vec<Vector>,
}

/// None unless the matrix is semidefinite, or definite if that is asked. A sparse matrix gets a sparse
/// factor where doubles suffice.
pub fn evidence(whole: &Part, is_strict: bool, control: &Control) -> Result<Option<Evidence>> {
    match decide(whole, control)? {
        Outcome::Holds { nulls, .. } if nulls.is_empty() || !is_strict => {
            find(whole, &nulls, whole.pattern.is_some(), control).map(Some)
        }
        _ => Ok(None),
    }
}

pub(crate) fn certificate(whole: &Part, nulls: &[Null], control: &Control) -> Result<Certificate> {
    let n = whole.n();
    control.afford("the certificate", 100 * n as u128 * n as u128)?;
    let Evidence { pivots, scales, factor, kernel } = find(whole, nulls, false, control)?;
    let dense = |rows: Vec<Vector>, cols: usize| {
        let mut a = Array2::default((rows.len(), cols));
        for (i, row) in rows.iter().enumerate() {
            row.iter().for_each(|(j, x)| a[[i, *j]] = BigInt::from(x));
        }
        a
    };
    Ok(Certificate {
        factor: dense(factor, pivots.len()),
        kernel: dense(kernel, n),
        scales: scales.iter().map(BigInt::from).collect(),
        pivots,
    })
}

fn find(whole: &Part, nulls: &[Null], may_be_sparse: bool, control: &Control) -> Result<Evidence> {
    let mut vectors = Vec::new();
    for null in nulls {
        vectors.extend(null.vectors(usize::MAX, control)?);
    }
    vectors.sort_unstable_by_key(|&(index, _)| index);
    let is_pivot = |row: &usize| vectors.binary_search_by_key(row, |&(index, _)| index).is_err();
    let pivots = Vec::from_iter((0..whole.n()).filter(is_pivot));
    let block = whole.select(&pivots);
    let scaled = Scaled::new(&block);

    let is_sparse = may_be_sparse && block.pattern.is_some();
    let solver = is_sparse.then(|| Solver::new(&scaled, control)).transpose()?;
    let (bits, mut factor) = match solver {
        Some(Ok(solver)) => (SPARSE_BITS, solver.rows(SPARSE_BITS, control)?),
        _ => dense_factor(&scaled, control)?,
    };
    let exponents = Vec::from_iter(scaled.halves.iter().map(|half| bits as i64 - half));
    let lift = exponents.iter().fold(0, |lift, exponent| lift.max(-exponent));
    let scales = exponents.iter().map(|exponent| &Integer::one() << (exponent + lift) as usize);
    factor.iter_mut().flatten().for_each(|(_, x)| *x = &*x << lift as usize);
    let kernel = vectors.into_iter().map(|(_, vector)| vector).collect();
    Ok(Evidence { pivots, scales: scales.collect(), factor, kernel })
}

/// The bits after the point, and the rows. What this lowered factor leaves of the matrix is the shift, and
/// errors that sum to less in each row.
fn dense_factor(scaled: &Scaled, control: &Control) -> Result<(usize, Vec<Vector>)> {
    let (n, mut digits) = (scaled.n(), 1);
    control.afford("the certificate", 100 * n as u128 * n as u128)?;
    loop {
        let bits = Factor::bits_for(digits);
        let factor = Factor::new(scaled, bits, &-Factor::margin(n, bits), true, control)?;
        if factor.negatives() == 0 {
            let row = |i: usize| {
                (0..n).map(|j| (j, factor.entry(i, j))).filter(|(_, x)| !x.is_zero()).collect()
            };
            return Ok((factor.bits, (0..n).map(row).collect()));
        }
        digits += digits.div_ceil(2);
    }
}
