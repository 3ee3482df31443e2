//! The elimination of Gauss and Jordan, with partial pivoting, in any field.
//!
//! `merit` rates an entry as a pivot, and gives `None` for one that must not be divided by.

use ndarray::{Array2, ArrayRef2, s};

use crate::engine::num::Field;

/// What a step divided by.
pub struct Pivot<F> {
    /// The entry.
    pub value: F,
    /// Whether two rows changed places for it, which negates the determinant.
    pub is_swapped: bool,
}

/// Step k on the square part of `a`, unless its column has no pivot. After all steps, any further columns have been
/// multiplied by the inverse of that part.
pub fn step<F: Field>(
    a: &mut Array2<F>,
    k: usize,
    one: &F,
    merit: impl Fn(&F) -> Option<f64>,
) -> Option<Pivot<F>> {
    let (n, width) = a.dim();
    if !a.is_standard_layout() {
        *a = a.as_standard_layout().into_owned();
    }
    let entries = a.as_slice_mut().expect("its rows lie in order");

    // Bring the best row up.
    let candidates = (k..n).filter_map(|i| Some((i, merit(&entries[i * width + k])?)));
    let (best, _) = candidates.max_by(|x, y| x.1.total_cmp(&y.1))?;
    (k..width).for_each(|j| entries.swap(k * width + j, best * width + j));

    // Divide it by its pivot.
    let (above, rest) = entries.split_at_mut(k * width);
    let (row, below) = rest.split_at_mut(width);
    let inverse = one.over(&row[k]);
    row[k + 1..].iter_mut().for_each(|x| *x = x.times(&inverse));

    // Subtract it from the others. A determinant alone does not need the rows above.
    let above = above.chunks_mut(width).filter(|_| width > n);
    for other in above.chain(below.chunks_mut(width)) {
        let factor = other[k].clone();
        for (x, y) in other[k + 1..].iter_mut().zip(&row[k + 1..]) {
            *x = x.minus(&factor.times(y));
        }
    }
    Some(Pivot { value: row[k].clone(), is_swapped: best != k })
}

/// The inverse of a square matrix, unless a column has no pivot or `go_on` says no before a step.
pub fn inverse<F: Field>(
    a: &ArrayRef2<F>,
    [zero, one]: [F; 2],
    merit: impl Fn(&F) -> Option<f64>,
    go_on: &dyn Fn() -> bool,
) -> Option<Array2<F>> {
    let n = a.nrows();
    let mut both = Array2::from_elem((n, 2 * n), zero);
    both.slice_mut(s![.., ..n]).assign(a);
    both.slice_mut(s![.., n..]).diag_mut().fill(one.clone());
    for k in 0..n {
        if !go_on() {
            return None;
        }
        step(&mut both, k, &one, &merit)?;
    }
    Some(both.slice(s![.., n..]).to_owned())
}
