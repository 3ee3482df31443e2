//! Inverses and linear systems.

use matrix_kit::engine::linalg::to_rational_vec;
use matrix_kit::engine::num::FromRational;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Ball, Control, Error, Exact, Rational, Result, engine};
use ndarray::{Array1, Array2, ArrayRef2, Axis};

use crate::source::Source;
use crate::{Factors, Scaled};

/// The precisions that are tried before exact arithmetic, which only a zero should need.
const PRECISIONS: [u32; 3] = [192, 768, 3072];

/// Applies the inverse of each factor in turn. If x alternates in sign, it always does, and nothing cancels.
pub(crate) fn divide<F: FromRational>(table: &ArrayRef2<F>, x: &mut [F]) {
    let n = x.len();
    for col in 0..n {
        for i in (col + 1..n).rev() {
            x[i] = x[i].minus(&table[[i, col]].times(&x[i - 1]));
        }
    }
    x.iter_mut().zip(table.diag()).for_each(|(x, d)| *x = x.over(d));
    for row in (0..n).rev() {
        for j in row + 1..n {
            x[j - 1] = x[j - 1].minus(&table[[row, j]].times(&x[j]));
        }
    }
}

fn oriented<F>(table: Array2<F>, transposed: bool) -> Array2<F> {
    if transposed { table.reversed_axes() } else { table }
}

impl Factors {
    /// The inverse, whose signs are those of a checkerboard.
    ///
    /// # Accuracy
    /// Each entry has a relative error of at most about 10 n u, and zeros are exact.
    ///
    /// # Complexity
    /// O(n³), on all cores.
    ///
    /// ```
    /// let inverse = tn_accurate::Factors::pascal(3)?.inverse();
    /// assert_eq!(inverse.row(0).to_string(), "[3.0, -3.0, 1.0]");
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn inverse(&self) -> Array2<Scaled> {
        self.inverse_with(&Control::new()).expect("nothing limits the work")
    }

    /// [`inverse`](Self::inverse) under a [`Control`].
    pub fn inverse_with(&self, control: &Control) -> Result<Array2<Scaled>> {
        self.allow_tables(1, control)?;
        let (n, mut rows) = (self.n(), vec![Scaled::ZERO; self.n().pow(2)]);
        rows.par_chunks_mut(n.max(1)).enumerate().shared().try_for_each(|(k, row)| {
            row[k] = Scaled::ONE;
            divide(&self.table().t(), row);
            control.check()
        })?;
        Ok(Array2::from_shape_vec((n, n), rows).expect("the size fits"))
    }

    /// The solution of `A x = b`, where A is the exact matrix that the factors were made from.
    ///
    /// # Accuracy
    /// Each entry has a relative error of at most about 10 n u, and zeros are exact. If `b` does not
    /// alternate in sign, terms cancel, so the precision is raised until each entry is right to rounding.
    ///
    /// # Errors
    /// [`Error::Size`] or [`Error::NotFinite`]. For a product of over 4,096 matrices, [`Error::Argument`]
    /// unless `b` alternates.
    ///
    /// # Complexity
    /// O(n²) in doubles if `b` alternates in sign.
    ///
    /// ```
    /// let x = tn_accurate::Factors::hilbert(3)?.solve(&[1, 1, 1])?;
    /// assert_eq!(x[1].to_f64()?, -24.0);
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn solve<T: Exact>(&self, b: &[T]) -> Result<Vec<Scaled>> {
        self.solve_with(b, &Control::new())
    }

    /// [`solve`](Self::solve) under a [`Control`].
    pub fn solve_with<T: Exact>(&self, b: &[T], control: &Control) -> Result<Vec<Scaled>> {
        if b.len() != self.n() {
            return Err(Error::Size {
                what: "entries in the right-hand side",
                expected: self.n(),
                found: b.len(),
            });
        }
        let b = to_rational_vec(b)?;
        let mut signs = b
            .iter()
            .enumerate()
            .filter(|(_, x)| x.sign().is_ne())
            .map(|(k, x)| x.sign().is_lt() == (k % 2 == 0));
        if signs.next().is_none_or(|first| signs.all(|sign| sign == first)) {
            let mut x = Vec::from_iter(b.iter().map(|x| Scaled::of_rational(x, 0)));
            divide(self.table(), &mut x);
            return Ok(x);
        }
        for precision in PRECISIONS {
            let mut x = Vec::from_iter(b.iter().map(|x| Ball::of_rational(x, precision)));
            for (source, transposed) in self.sources()? {
                control.report("solving in balls", 0.0)?;
                divide(&oriented(source.balls(precision, control)?, transposed), &mut x);
            }
            if x.iter().all(|x| x.accuracy_bits() >= 64) {
                return Ok(x.iter().map(Scaled::from_ball).collect());
            }
        }
        Ok(self.solve_exactly(b, control)?.iter().map(|x| Scaled::of_rational(x, 0)).collect())
    }

    /// The solutions for each column of `b`, as [`solve`](Self::solve) gives them.
    pub fn solve_columns<T: Exact>(&self, b: &ArrayRef2<T>) -> Result<Array2<Scaled>> {
        self.solve_columns_with(b, &Control::new())
    }

    /// [`solve_columns`](Self::solve_columns) under a [`Control`].
    pub fn solve_columns_with<T: Exact>(
        &self,
        b: &ArrayRef2<T>,
        control: &Control,
    ) -> Result<Array2<Scaled>> {
        let (b, mut x) = (engine::linalg::to_rationals_with(b, control)?, Array2::default(b.dim()));
        for (b, mut x) in b.columns().into_iter().zip(x.columns_mut()) {
            control.check()?;
            x.assign(&Array1::from(self.solve_with(&b.to_vec(), control)?));
        }
        Ok(x)
    }

    fn solve_exactly(&self, mut x: Vec<Rational>, control: &Control) -> Result<Vec<Rational>> {
        for (source, transposed) in self.sources()? {
            control.report("solving exactly", 0.0)?;
            if let Source::Matrix(a, _) = source {
                let b = Array1::from(x).insert_axis(Axis(1));
                x = engine::linalg::solve(&oriented(a.clone(), transposed), &b, control)?
                    .into_iter()
                    .collect();
            } else if let Some(table) = source.table(0, control)? {
                divide(&oriented(table, transposed), &mut x);
            }
        }
        Ok(x)
    }
}
