//! The default factorization.

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{ExactLine, Line, to_rationals_with};
use matrix_kit::engine::parallel::prelude::*;
use ndarray::{ArrayRef2, s};
use tn_core::{Control, Exact, Outcome, Result};

use crate::Lu;

/// The unique LU decomposition of a TN matrix of any shape and rank, or a witness that it is not
/// TN. The zero matrix has factors of sizes m x 0 and 0 x n.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// The fast TN test, and then n³/3 exact operations on all cores. The factors are unique, so it
/// takes them from Gaussian elimination, whose numbers are smaller than those of Neville's.
///
/// # Reference
/// Goodearl and Lenagan, Theorem 2.10.
///
/// ```
/// let hilbert = tn_lu::families::hilbert(5)?;
/// assert_eq!(tn_lu::lu(&hilbert)?.ok().unwrap().to_matrix(), hilbert);
/// # Ok::<(), tn_lu::Error>(())
/// ```
pub fn lu<T: Exact>(a: &ArrayRef2<T>) -> Result<Outcome<Lu>> {
    lu_with(a, &Control::new())
}

/// [`lu`] under a [`Control`].
pub fn lu_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Outcome<Lu>> {
    of_rationals(&to_rationals_with(a, control)?, control)
}

fn of_rationals(a: &ArrayRef2<Rational>, control: &Control) -> Result<Outcome<Lu>> {
    tn_signs::positive_pattern(a, control)?.try_map(|_| Ok(eliminate(a, control)?.finish()))
}

/// Gaussian elimination, with the first nonzero entry of each column as its pivot.
fn eliminate(a: &ArrayRef2<Rational>, control: &Control) -> Result<Lu<Rational>> {
    let (n, reversed) = (a.ncols(), a.slice(s![.., ..;-1]));
    let mut lines: Vec<ExactLine> = reversed.rows().into_iter().map(ExactLine::new).collect();
    let mut factors = Lu::empty(a.dim());
    for col in 0..n {
        control.report("eliminating exactly", 1.0 - (1.0 - col as f64 / n as f64).powi(3))?;
        let Some(row) = lines.iter().position(|line| line.sign().is_ne()) else {
            lines.iter_mut().for_each(Line::pop);
            continue;
        };
        let top = lines[row].clone();
        let entry = |j: usize| j.checked_sub(col).map(|back| top.entry(back)).unwrap_or_default();
        let u: Vec<Rational> =
            (0..n).into_par_iter().with_min_len(16).shared().map(entry).collect();
        let clear = |line: &mut ExactLine| {
            let multiplier = line.pivot() / &u[col];
            line.clear(Some(&top));
            control.check().map(|()| multiplier)
        };
        let l = lines
            .par_iter_mut()
            .with_min_len(4)
            .shared()
            .map(clear)
            .collect::<Result<Vec<Rational>>>()?;
        factors.push((row, col), &l, &u);
    }
    Ok(factors)
}
