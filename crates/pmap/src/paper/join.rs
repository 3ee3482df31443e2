//! One step of PM2MAT (Section 3.2.3): a matrix from its pivot, its submatrix L and its Schur
//! complement R, which is known only up to a similarity.

use ndarray::{Array2, s};
use principal_minors::engine::scalar::{Scalar, times};

/// In real doubles, a discriminant this far below zero, beside its terms, is a double root.
const ROUNDING: f64 = 1e-9;

/// `rest` with a new first row and column.
pub(super) fn border<T: Scalar>(corner: &T, row: &[T], col: &[T], rest: &Array2<T>) -> Array2<T> {
    let mut a = Array2::from_elem((row.len() + 1, row.len() + 1), corner.clone());
    a.slice_mut(s![0, 1..]).assign(&ndarray::aview1(row));
    a.slice_mut(s![1.., 0]).assign(&ndarray::aview1(col));
    a.slice_mut(s![1.., 1..]).assign(rest);
    a
}

/// The entries (i, j) and (j, i) of `L - R` for each root t of equation (3.7), that with minus the
/// square root first.
fn roots<T: Scalar>(l: &Array2<T>, r: &Array2<T>, (i, j): (usize, usize)) -> Option<[[T; 2]; 2]> {
    let [left, right] = [l, r].map(|a| times([&a[[i, j]], &a[[j, i]]]));
    let diagonal =
        (l[[i, i]].clone() - r[[i, i]].clone()) * (l[[j, j]].clone() - r[[j, j]].clone());
    let (half, product) = ((left.clone() + right.clone() - diagonal).half(), left * right);
    let discriminant = times([&half, &half]) - product.clone();
    let double = !T::EXACT && discriminant.magnitude() <= ROUNDING * product.magnitude();
    let root = discriminant.root().or(double.then(T::zero)).filter(|_| !product.is_zero())?;
    let scale = times([&l[[i, j]], &r[[j, i]]]);
    Some([half.clone() - root.clone(), half + root].map(|numerator| {
        let t = numerator / scale.clone();
        [
            l[[i, j]].clone() - r[[i, j]].clone() / t.clone(),
            l[[j, i]].clone() - r[[j, i]].clone() * t,
        ]
    }))
}

/// The matrix, or `None` if an equation breaks down.
pub(super) fn join<T: Scalar>(pivot: &T, l: &Array2<T>, r: &Array2<T>) -> Option<Array2<T>> {
    let (m, mut x) = (l.nrows(), l.clone() - r.clone());
    // Takes the roots, for some places, that bring the minor (3.9) on `triple` nearest to zero.
    let mut choose = |places: &[(usize, usize)], triple: Option<[usize; 3]>| {
        let roots = places.iter().map(|&at| roots(l, r, at)).collect::<Option<Vec<_>>>()?;
        let mut misfit = |choice: usize| {
            for (bit, (&(i, j), roots)) in places.iter().zip(&roots).enumerate() {
                [x[[i, j]], x[[j, i]]] = roots[choice >> bit & 1].clone();
            }
            let minor = |[i, j, k]: [usize; 3]| {
                times([&x[[j, k]], &x[[i, i]]]) - times([&x[[j, i]], &x[[i, k]]])
            };
            triple.map_or(0.0, |triple| minor(triple).magnitude())
        };
        let best = (0..1 << places.len())
            .map(|choice| (misfit(choice), choice))
            .min_by(|p, q| p.0.total_cmp(&q.0));
        Some(misfit(best?.1))
    };
    if m == 2 {
        choose(&[(0, 1)], None)?;
    }
    for i in (0..m.saturating_sub(2)).rev() {
        let first = [(i, i + 1), (i, i + 2), (i + 1, i + 2)];
        choose(&first[..if i + 3 == m { 3 } else { 2 }], Some([i, i + 1, i + 2]))?;
        for k in i + 3..m {
            choose(&[(i, k)], Some([i, i + 1, k]))?;
        }
    }
    // Equations (3.3) to (3.5).
    let Some(k) =
        (0..m).rev().max_by(|&i, &j| x[[i, i]].magnitude().total_cmp(&x[[j, j]].magnitude()))
    else {
        return Some(border(pivot, &[], &[], l));
    };
    let col = |i: usize| match i == k {
        true => Some(pivot.clone()),
        false => (!x[[k, k]].is_zero()).then(|| times([&x[[i, k]], pivot]) / x[[k, k]].clone()),
    };
    Some(border(pivot, &x.row(k).to_vec(), &(0..m).map(col).collect::<Option<Vec<T>>>()?, l))
}
