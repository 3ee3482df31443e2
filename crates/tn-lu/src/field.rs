//! The classes `M_{r,c}` and their factors, over any field (Goodearl and Lenagan, Section 1).
//!
//! A matrix is in `M_{r,c}` if its rank is the length of **r**, the minors on the first s members
//! of **r** and **c** are nonzero, and every minor that reaches above or left of those is zero.
//! Every TN matrix is in such a class.
//!
//! ```
//! use tn_lu::{BigRational, field, ndarray::array};
//!
//! let exact = |x: &i32| BigRational::from_integer((*x).into());
//! let factors = field::factor(&array![[0, 0], [1, -2]].map(exact)).unwrap();
//! assert_eq!((factors.pivot_rows(), factors.pivot_cols()), (&[1][..], &[0][..]));
//! assert_eq!(field::factor(&array![[0, 1], [1, 1]].map(exact)), None);
//! ```

use std::ops::{Div, Sub};

use matrix_kit::engine::linalg::{gauss, submatrix};
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::{One, Zero};
use tn_core::BigRational;

use crate::Lu;

/// A type whose arithmetic is exactly that of a field. Machine integers and floats are not.
pub trait Field: Clone + Zero + One + Sub<Output = Self> + Div<Output = Self> {}

impl Field for BigRational {}

impl Field for Rational {}

/// Subtracts the matrix of rank one that agrees with `a` in the row and column of a nonzero entry,
/// and returns its column, with a 1 at that entry, and its row.
fn peel<T: Field>(a: &mut Array2<T>, (row, col): (usize, usize)) -> (Vec<T>, Vec<T>) {
    let u = a.row(row).to_vec();
    let l: Vec<T> = a.column(col).iter().map(|x| x.clone() / u[col].clone()).collect();
    for ((i, j), x) in
        a.indexed_iter_mut().filter(|((i, j), _)| !l[*i].is_zero() && !u[*j].is_zero())
    {
        *x = x.clone() - l[i].clone() * u[j].clone();
    }
    (l, u)
}

fn first_nonzero<T: Field>(a: &ArrayRef2<T>) -> Option<(usize, usize)> {
    a.indexed_iter().find(|(_, x)| !x.is_zero()).map(|(at, _)| at)
}

/// The unique factors of Theorem 1.6, or `None` if `a` is in no class `M_{r,c}`. So it is also the
/// test of membership, and its pivots are **r** and **c**.
///
/// By Lemma 1.4 and Theorem 1.5, `a` is in a class exactly if the first nonzero row and the first
/// nonzero column meet in a nonzero entry, in `a` and in each Schur complement.
///
/// # Complexity
/// O(mn) field operations for each unit of rank.
///
/// ```
/// use tn_lu::ndarray::array;
///
/// let a = array![[1, 2], [3, 4]].mapv(|x: i32| tn_lu::BigRational::from_integer(x.into()));
/// assert_eq!(tn_lu::field::factor(&a).unwrap().u().row(1).to_string(), "[0, -2]");
/// ```
pub fn factor<T: Field>(a: &ArrayRef2<T>) -> Option<Lu<T>> {
    factor_with(a, &Control::new()).expect("nothing stops it")
}

/// [`factor`] under a [`Control`].
#[doc(hidden)]
pub fn factor_with<T: Field>(a: &ArrayRef2<T>, control: &Control) -> Result<Option<Lu<T>>> {
    let (mut rest, mut factors) = (a.to_owned(), Lu::empty(a.dim()));
    while let Some((row, col)) = first_nonzero(&rest) {
        if first_nonzero(&rest.t()) != Some((col, row)) {
            return Ok(None);
        }
        control.report("factoring", row as f64 / a.nrows() as f64)?;
        let (l, u) = peel(&mut rest, (row, col));
        factors.push((row, col), &l, &u);
    }
    Ok(Some(factors))
}

fn determinant<T: Field>(mut a: Array2<T>) -> T {
    // In an exact field, one pivot is as good as another.
    let merit = |x: &T| (!x.is_zero()).then_some(0.0);
    let mut product = T::one();
    for k in 0..a.nrows() {
        let Some(pivot) = gauss::step(&mut a, k, &T::one(), merit) else { return T::zero() };
        product = product * if pivot.is_swapped { T::zero() - pivot.value } else { pivot.value };
    }
    product
}

/// The same as [`factor`], with each entry from its quotient of minors in Theorem 1.5.
///
/// # Complexity
/// A determinant for each entry of the factors.
///
/// ```
/// use tn_lu::ndarray::array;
///
/// let a = array![[1, 2], [3, 4]].mapv(|x: i32| tn_lu::BigRational::from_integer(x.into()));
/// assert_eq!(tn_lu::field::factor_by_minors(&a).unwrap().u().row(1).to_string(), "[0, -2]");
/// ```
pub fn factor_by_minors<T: Field>(a: &ArrayRef2<T>) -> Option<Lu<T>> {
    let Lu { pivot_rows: r, pivot_cols: c, .. } = factor(a)?;
    // The minor on the first k pivots and one more place.
    let bordered = |k: usize, i: usize, j: usize| {
        determinant(submatrix(a, &[&r[..k], &[i]].concat(), &[&c[..k], &[j]].concat()))
    };
    let (mut factors, mut before) = (Lu::empty(a.dim()), T::one());
    for (k, (&row, &col)) in r.iter().zip(&c).enumerate() {
        let leading = bordered(k, row, col);
        let l = |i| if i < row { T::zero() } else { bordered(k, i, col) / leading.clone() };
        let u = |j| if j < col { T::zero() } else { bordered(k, row, j) / before.clone() };
        factors.push(
            (row, col),
            &Vec::from_iter((0..a.nrows()).map(l)),
            &Vec::from_iter((0..a.ncols()).map(u)),
        );
        before = leading;
    }
    Some(factors)
}
