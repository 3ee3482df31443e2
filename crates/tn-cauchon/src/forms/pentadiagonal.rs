//! Pentadiagonal matrices whose five diagonals are positive (Adm and Garloff, Section 5.2.3). The
//! outer two may also have zeros for [`is_nonsingular_tn`].
//!
//! Each test takes O(n) exact operations after it has read the matrix. Each gives [`Error::Entry`]
//! for a matrix of another form, [`Error::NotSquare`] or [`Error::NotFinite`].
//!
//! ```
//! use tn_cauchon::{Sufficient, ndarray::array, pentadiagonal};
//!
//! let a = array![[1, 2, 3], [1, 3, 5], [1, 3, 6]];
//! assert_eq!(pentadiagonal::sufficient(&a)?, Sufficient::Inconclusive);
//! assert!(pentadiagonal::is_nonsingular_tn(&a)?);
//! # Ok::<(), tn_cauchon::Error>(())
//! ```

use std::cmp::Ordering;

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{square, to_rationals};
use ndarray::{Array2, ArrayView2, s};
use tn_core::{Control, Error, Exact, Result, ndarray::ArrayRef2};

use super::Sufficient;

/// The sign of the determinant if the smaller trailing principal minors are positive, and else
/// `Less`. Nothing lies more than three places from the diagonal.
fn trailing_sign(a: ArrayView2<Rational>) -> Ordering {
    let mut a = a.to_owned();
    for k in (1..a.nrows()).rev() {
        if a[[k, k]].sign().is_le() {
            return Ordering::Less;
        }
        let near = k.saturating_sub(3)..k;
        for (i, j) in near.clone().flat_map(|i| near.clone().map(move |j| (i, j))) {
            let step = &a[[i, k]] * &a[[k, j]] / &a[[k, k]];
            a[[i, j]] -= &step;
        }
    }
    a.first().map_or(Ordering::Greater, Rational::sign)
}

fn require_band(a: &ArrayRef2<Rational>) -> Result<()> {
    for ((row, col), x) in a.indexed_iter() {
        let in_band = row.abs_diff(col) <= 2;
        if x.sign() != if in_band { Ordering::Greater } else { Ordering::Equal } {
            return Err(Error::Entry {
                row,
                col,
                expected: if in_band { "positive" } else { "zero" },
            });
        }
    }
    Ok(())
}

/// `Less` unless conditions (i) and (ii) of Corollary 5.9 hold, and else the lesser sign in (iii).
fn weakest_sign<T: Exact>(a: &ArrayRef2<T>) -> Result<Ordering> {
    let (n, a) = (square(a)?, to_rationals(a)?);
    require_band(&a)?;
    let beside =
        |a: ArrayView2<Rational>| trailing_sign(a.slice(s![n.min(1).., ..n.saturating_sub(1)]));
    let nonsingular = trailing_sign(a.view()).is_gt();
    Ok(if nonsingular { beside(a.view()).min(beside(a.t())) } else { Ordering::Less })
}

/// The sufficient condition of Theorem 5.8 for being nonsingular and TN: the trailing minors along
/// the three middle diagonals are positive.
///
/// ```
/// use tn_cauchon::ndarray::array;
///
/// let a = array![[6, 4, 1, 0], [4, 6, 4, 1], [1, 4, 6, 4], [0, 1, 4, 6]];
/// assert_eq!(tn_cauchon::pentadiagonal::sufficient(&a)?, tn_cauchon::Sufficient::Proved);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn sufficient<T: Exact>(a: &ArrayRef2<T>) -> Result<Sufficient> {
    Ok(Sufficient::when(weakest_sign(a)?.is_gt()))
}

/// Whether it is nonsingular and TN, by Corollary 5.9: the two largest of those minors beside the
/// diagonal may be zero.
///
/// The remark after it allows zeros on the outer diagonals, by following the zeros of the Cauchon
/// reduction. For such a matrix that reduction is computed, which takes longer.
///
/// ```
/// use tn_cauchon::ndarray::array;
///
/// let a = array![[6, 4, 1, 0], [4, 6, 4, 1], [1, 4, 6, 4], [0, 1, 4, 6]];
/// assert!(tn_cauchon::pentadiagonal::is_nonsingular_tn(&a)?);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn is_nonsingular_tn<T: Exact>(a: &ArrayRef2<T>) -> Result<bool> {
    let (_, a) = (square(a)?, to_rationals(a)?);
    let is_gap = |((i, j), x): ((usize, usize), &Rational)| i.abs_diff(j) == 2 && x.sign().is_eq();
    if a.indexed_iter().any(is_gap) {
        let filled = Array2::from_shape_fn(a.dim(), |at| {
            if is_gap((at, &a[at])) { 1.into() } else { a[at].clone() }
        });
        require_band(&filled)?;
        return Ok(tn_signs::positive_pattern(&a, &Control::new())?
            .ok()
            .is_some_and(|white| white.diag().iter().all(|&positive| positive)));
    }
    Ok(weakest_sign(&a)?.is_ge())
}
