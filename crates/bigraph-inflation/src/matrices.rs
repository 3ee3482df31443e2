//! The matrices of Mróz's Sections 2 and 6.

use std::cmp::Ordering;

use matrix_kit::engine::linalg::{square, to_big, to_rationals};
use matrix_kit::{BigRational, Control, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};

pub(crate) fn afford_square(n: usize, bytes_each: usize, control: &Control) -> Result<()> {
    control.afford("the matrix", (n as u128).pow(2).saturating_mul(bytes_each as u128))
}

/// ∇(A): the upper triangular matrix with the same quadratic form.
///
/// # Errors
/// [`NotSquare`](crate::Error::NotSquare) or [`NotFinite`](crate::Error::NotFinite).
///
/// ```
/// use bigraph_inflation::ndarray::array;
///
/// assert_eq!(bigraph_inflation::triangularisation(&array![[1, 2], [3, 4]])?.row(0).to_string(), "[1, 5]");
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
pub fn triangularisation<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    let (_, a) = (square(a)?, to_rationals(a)?);
    Ok(to_big(&Array2::from_shape_fn(a.dim(), |(i, j)| match i.cmp(&j) {
        Ordering::Less => &a[[i, j]] + &a[[j, i]],
        Ordering::Equal => a[[i, i]].clone(),
        Ordering::Greater => Rational::default(),
    })))
}

/// s(A) = (A + Aᵀ)/2: the symmetric matrix with the same quadratic form.
///
/// # Errors
/// As [`triangularisation`].
///
/// ```
/// use bigraph_inflation::ndarray::array;
///
/// assert_eq!(bigraph_inflation::symmetrization(&array![[1, 2], [3, 4]])?.row(0).to_string(), "[1, 5/2]");
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
pub fn symmetrization<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    let (_, a) = (square(a)?, to_rationals(a)?);
    Ok(to_big(&(&a + &a.t()).map(|x| x.times_power_of_two(-1))))
}

/// N_n, the Gram matrix of a Nakayama bigraph: `(-1)^(j - i)` on and above the diagonal. It is dense,
/// and positive of type A_n.
///
/// # Errors
/// [`TooLarge`](crate::Error::TooLarge).
///
/// ```
/// assert_eq!(bigraph_inflation::nakayama(3)?.row(0).to_string(), "[1, -1, 1]");
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
pub fn nakayama(n: usize) -> Result<Array2<i8>> {
    afford_square(n, 1, &Control::new())?;
    Ok(Array2::from_shape_fn((n, n), |(i, j)| j.checked_sub(i).map_or(0, |gap| [1, -1][gap % 2])))
}
