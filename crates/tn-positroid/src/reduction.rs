//! Postnikov's inverse boundary measurement, which is Cauchon's reduction on the boxes of a Young diagram.
//!
//! A point is nonnegative just if no entry of the reduction is negative, and no zero in a box has both an entry
//! to its left and one above it. The zeros outside the diagram are exempt, so this is not the TN test.

use matrix_kit::{Control, Rational, Result};
use ndarray::Array2;

use crate::Cell;
use crate::echelon::Echelon;

/// Where a point fails.
pub(crate) enum Fault {
    /// At a negative entry. The cell has the boxes from that one on, downwards and to the right.
    Negative(Cell),
    /// At a zero.
    Pattern,
}

/// Each column with an entry in this row, the next such column, and the ratio of the two entries.
fn ratios(a: &Array2<Rational>, i: usize) -> Vec<(usize, usize, Rational)> {
    let nonzero = Vec::from_iter((0..a.ncols()).filter(|&j| a[[i, j]].sign().is_ne()));
    nonzero.windows(2).map(|pair| (pair[0], pair[1], &a[[i, pair[0]]] / &a[[i, pair[1]]])).collect()
}

pub(crate) fn reduce(point: &Echelon, control: &Control) -> Result<Result<Cell, Fault>> {
    let (mut a, (k, width)) = (point.paths.clone(), point.paths.dim());
    let mut rows = Vec::from_iter((0..k).map(|i| vec![false; point.row_len(i)]));
    // The columns that must be zero from here up.
    let mut is_closed = vec![false; width];
    for i in (0..k).rev() {
        for j in (0..rows[i].len()).rev().filter(|&j| a[[i, j]].sign().is_ne()) {
            rows[i][j] = true;
            if is_closed[j] {
                return Ok(Err(Fault::Pattern));
            } else if a[[i, j]].sign().is_lt() {
                rows.iter_mut()
                    .for_each(|row| row.iter_mut().take(j).for_each(|is_set| *is_set = false));
                return Ok(Err(Fault::Negative(Cell { n: k + width, rows })));
            }
        }
        let after_first = rows[i].iter().zip(&mut is_closed).skip_while(|(is_set, _)| !**is_set);
        after_first.for_each(|(is_set, is_closed)| *is_closed |= !is_set);
        for (j, next, ratio) in ratios(&a, i) {
            control.report("removing boxes", 1.0 - (i + 1) as f64 / k as f64)?;
            (0..i).for_each(|row| a[[row, j]] = &a[[row, j]] - &ratio * &a[[row, next]]);
        }
    }
    Ok(Ok(Cell { n: k + width, rows }))
}

/// Undoes the reduction.
pub(crate) fn restore(a: &mut Array2<Rational>) {
    for i in 0..a.nrows() {
        for (j, next, ratio) in ratios(a, i).into_iter().rev() {
            (0..i).for_each(|row| a[[row, j]] = &a[[row, j]] + &ratio * &a[[row, next]]);
        }
    }
}
