//! Eliminations in doubles that keep their pivots on the diagonal.

use matrix_kit::{Exact, Rational};
use ndarray::{Array1, Array2, ArrayRef2, s};

/// Roughly the x with `M x = diag M`, if elimination meets only positive pivots.
pub(crate) fn dominating_weights(mut m: Array2<f64>) -> Option<Vec<Rational>> {
    let (n, mut x): (usize, Array1<f64>) = (m.nrows(), m.diag().to_owned());
    for k in 0..n {
        let (row, right) = (m.row(k).to_owned(), x[k]);
        if row[k].is_nan() || row[k] <= 0.0 {
            return None;
        }
        for i in (0..n).filter(|&i| i != k) {
            let factor = -m[[i, k]] / row[k];
            if factor != 0.0 {
                m.slice_mut(s![i, k..]).scaled_add(factor, &row.slice(s![k..]));
                x[i] += factor * right;
            }
        }
    }
    (x / m.diag()).iter().map(Exact::to_exact).collect()
}

/// The first pivot, from the last index down, that is not far above zero.
pub(crate) fn doubtful_pivot(a: &ArrayRef2<Rational>) -> Option<usize> {
    let mut a = a.map(Rational::to_f64);
    let mut sizes = a.diag().mapv(f64::abs);
    for k in (0..a.nrows()).rev() {
        let row = a.row(k).to_owned();
        for i in 0..k {
            let factor = a[[i, k]] / row[k];
            sizes[i] += (factor * row[i]).abs();
            a.slice_mut(s![i, ..k]).scaled_add(-factor, &row.slice(s![..k]));
        }
        if row[k].partial_cmp(&(1e-4 * sizes[k])).is_none_or(|order| order.is_le()) {
            return Some(k);
        }
    }
    None
}
