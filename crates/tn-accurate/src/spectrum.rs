//! Eigenvalues and singular values.

use std::mem::take;

use matrix_kit::{Control, Result};
use ndarray::{Array2, ArrayViewMut2};

use crate::transform::{Weight, multiply};
use crate::tridiagonal::Tridiagonal;
use crate::{Factors, Scaled};

const UNLIMITED: &str = "nothing limits the work";

/// Clears a column of the table from this row down, by rotating rows.
///
/// The first factor is `E_i(x)`. A rotation turns it into the transpose of `E_i(x/r²) Δ_i(r)`, with
/// `r² = 1 + x²`, which is then multiplied in.
fn rotate_away(mut table: ArrayViewMut2<Scaled>, col: usize, first: usize) {
    table.swap_axes(0, 1);
    for i in (first..table.nrows()).rev() {
        let x = take(&mut table[[col, i]]);
        if !x.is_zero() {
            let r = (Scaled::ONE + x * x).sqrt();
            multiply(&mut table, i, x / r, r);
        }
    }
}

/// A tridiagonal matrix with the eigenvalues of the matrix that has this table of factors.
pub(crate) fn tridiagonal_form<T: Weight>(
    mut table: Array2<T>,
    control: &Control,
) -> Result<Tridiagonal> {
    let n = table.nrows();
    // Moving the first factor to the end is a similarity.
    for col in 0..n {
        control.report("reducing to tridiagonal form", col as f64 / n as f64)?;
        for _ in 0..2 {
            for i in (col + 2..n).rev() {
                let x = take(&mut table[[i, col]]);
                if !x.is_zero() {
                    multiply(&mut table.view_mut(), i, x, T::ONE);
                }
            }
            table.swap_axes(0, 1);
        }
    }
    let beside = |i: usize| {
        table
            .get([i + 1, i])
            .map_or(Scaled::ZERO, |&l| (l * table[[i, i]] * table[[i, i + 1]]).limit())
    };
    Ok(Tridiagonal {
        q: table.diag().iter().map(|pivot| pivot.limit()).collect(),
        e: (0..n).map(beside).collect(),
    })
}

impl Factors {
    /// The eigenvalues, which are positive, largest first.
    ///
    /// # Accuracy
    /// Each has a relative error of at most O(n³) u, whatever the condition number. Errors of
    /// 10 to 50 u are usual at n = 40.
    ///
    /// # Complexity
    /// O(n³).
    ///
    /// ```
    /// let values = tn_accurate::Factors::pascal(30)?.eigenvalues();
    /// assert!(((values[0] * values[29]).to_f64()? - 1.0).abs() < 1e-14);
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn eigenvalues(&self) -> Vec<Scaled> {
        self.eigenvalues_with(&Control::new()).expect(UNLIMITED)
    }

    /// [`eigenvalues`](Self::eigenvalues) under a [`Control`].
    pub fn eigenvalues_with(&self, control: &Control) -> Result<Vec<Scaled>> {
        self.allow_tables(1, control)?;
        tridiagonal_form(self.table().clone(), control)?.eigenvalues(control)
    }

    /// The singular values, largest first, as accurately and as fast as the
    /// [`eigenvalues`](Self::eigenvalues).
    ///
    /// ```
    /// let values = tn_accurate::Factors::vandermonde(&[0, 1])?.singular_values();
    /// assert_eq!(format!("{:.6}", values[0]), "1.618034e0");
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn singular_values(&self) -> Vec<Scaled> {
        self.singular_values_with(&Control::new()).expect(UNLIMITED)
    }

    /// [`singular_values`](Self::singular_values) under a [`Control`].
    pub fn singular_values_with(&self, control: &Control) -> Result<Vec<Scaled>> {
        self.allow_tables(1, control)?;
        let (n, mut table) = (self.n(), self.table().clone());
        for k in 0..n {
            control.report("reducing to bidiagonal form", k as f64 / n as f64)?;
            rotate_away(table.view_mut(), k, k + 1);
            rotate_away(table.view_mut().reversed_axes(), k, k + 2);
        }
        let q = Vec::from_iter(table.diag().iter().map(|&d| d * d));
        let e =
            (0..n).map(|i| table.get([i, i + 1]).map_or(Scaled::ZERO, |&u| q[i] * u * u)).collect();
        Ok(Tridiagonal { q, e }.eigenvalues(control)?.into_iter().map(Scaled::sqrt).collect())
    }

    /// The largest singular value over the smallest, as accurately as those.
    pub fn condition_number(&self) -> Scaled {
        let values = self.singular_values();
        values.first().map_or(Scaled::ONE, |&largest| largest / values[values.len() - 1])
    }
}
