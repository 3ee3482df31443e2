//! A unit form, as the products of its simple roots.

use matrix_kit::engine::linalg::square;
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::ArrayRef2;

/// A larger coefficient is cut to this. The negative ones cannot outweigh either, since no entry of a vector
/// passes 7, so no verdict changes.
const LARGEST: i64 = 1 << 36;

pub(crate) struct Form {
    /// For each i, the j with `(e_i, e_j)` not zero, in order, and that product. It is 2 for j = i.
    pub(crate) rows: Vec<Vec<(usize, i64)>>,
}

impl Form {
    pub(crate) fn read<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Self> {
        let n = square(a)?;
        control.afford("the form", 24 * n as u128 * n as u128)?;
        let entry =
            |row: usize, col: usize| a[[row, col]].to_exact().ok_or(Error::NotFinite { row, col });
        let is_cartan = n > 0 && entry(0, 0)? == Rational::from(2);
        let mut rows = vec![Vec::new(); n];
        for (row, products) in rows.iter_mut().enumerate() {
            control.check()?;
            for col in 0..n {
                let (x, y) = (entry(row, col)?, entry(col, row)?);
                let product = if is_cartan { (x == y).then_some(x) } else { Some(x + y) };
                let product =
                    product.filter(|x| x.is_integer() && (row != col || *x == Rational::from(2)));
                let expected = "that of a unit form: with the diagonal 1 and integers as a_ij + a_ji, or symmetric with the diagonal 2";
                let product = product.ok_or(Error::Entry { row, col, expected })?;
                let cut = product.to_f64().clamp(-LARGEST as f64, LARGEST as f64) as i64;
                products.extend((cut != 0).then_some((col, cut)));
            }
        }
        Ok(Self { rows })
    }

    pub(crate) fn n(&self) -> usize {
        self.rows.len()
    }

    /// `(e_i, e_j)`.
    pub(crate) fn product(&self, i: usize, j: usize) -> i64 {
        self.rows[i].binary_search_by_key(&j, |&(col, _)| col).map_or(0, |k| self.rows[i][k].1)
    }
}
