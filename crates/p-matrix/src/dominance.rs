//! Diagonal dominance after a scaling of the columns.

use matrix_kit::{Exact, Rational};
use ndarray::{Array1, Array2, ArrayRef2, s};
use num_traits::{One, Zero};

use crate::CheckOptions;

/// Whether some x > 0 has `M x > 0`, or for P0 `M x >= 0`. Then the matrix that M compares is
/// diagonally dominant after scaling. Doubles only propose x: the products are exact.
pub(crate) fn is_dominant(m: &ArrayRef2<Rational>, options: &CheckOptions) -> bool {
    let certifies = |x: &[Rational]| {
        let product = |row: ndarray::ArrayView1<Rational>| {
            row.iter().zip(x).filter(|(a, _)| !a.is_zero()).map(|(a, x)| a * x).sum::<Rational>()
        };
        x.iter().all(|x| x.sign().is_gt())
            && !m.rows().into_iter().any(|row| options.rejects(product(row).sign()))
    };
    certifies(&vec![Rational::one(); m.nrows()])
        || propose(m.map(Rational::to_f64)).is_some_and(|x| certifies(&x))
}

/// Roughly the x with `M x = diag M`, if elimination meets only positive pivots.
fn propose(mut m: Array2<f64>) -> Option<Vec<Rational>> {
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
