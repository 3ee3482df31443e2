//! Exact linear algebra on any matrix of [`Exact`] numbers.

use ndarray::{Array2, ArrayRef2};
use num_rational::BigRational;

use crate::engine::linalg::{Echelon, to_big, to_rationals, to_rationals_with};
use crate::{Control, Exact, Result, engine};

/// The exact determinant. That of the empty matrix is 1.
///
/// # Errors
/// [`NotSquare`](crate::Error::NotSquare) or [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// O(n³) word operations for each 61 bits of Hadamard's bound, on all cores.
///
/// ```
/// let a = matrix_kit::ndarray::array![[0.5, 1.0], [2.0, 3.0]];
/// assert_eq!(matrix_kit::determinant(&a)?.to_string(), "-1/2");
/// # Ok::<(), matrix_kit::Error>(())
/// ```
pub fn determinant<T: Exact>(a: &ArrayRef2<T>) -> Result<BigRational> {
    determinant_with(a, &Control::new())
}

/// [`determinant`] under a [`Control`].
pub fn determinant_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<BigRational> {
    Ok(engine::linalg::determinant(&to_rationals_with(a, control)?, control)?.into())
}

/// The exact rank.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// One elimination modulo a prime if the rank is full, and else an exact one as well.
///
/// ```
/// use matrix_kit::ndarray::array;
///
/// assert_eq!(matrix_kit::rank(&array![[1, 2], [2, 4]])?, 1);
/// # Ok::<(), matrix_kit::Error>(())
/// ```
pub fn rank<T: Exact>(a: &ArrayRef2<T>) -> Result<usize> {
    rank_with(a, &Control::new())
}

/// [`rank`] under a [`Control`].
pub fn rank_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<usize> {
    engine::linalg::rank(&to_rationals_with(a, control)?, control)
}

/// A basis of the solutions of `A x = 0`, as columns: one for each column of `A` that depends on
/// those before it, with a 1 in that place.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// O(n³) operations on integers of the size of the minors.
///
/// ```
/// use matrix_kit::ndarray::array;
///
/// assert_eq!(matrix_kit::null_space(&array![[1, 2], [2, 4]])?.column(0).to_string(), "[-2, 1]");
/// # Ok::<(), matrix_kit::Error>(())
/// ```
pub fn null_space<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    null_space_with(a, &Control::new())
}

/// [`null_space`] under a [`Control`].
pub fn null_space_with<T: Exact>(
    a: &ArrayRef2<T>,
    control: &Control,
) -> Result<Array2<BigRational>> {
    Ok(to_big(&Echelon::reduced(&to_rationals_with(a, control)?, control)?.null_space()))
}

/// The `X` with `A X = B`, for a nonsingular `A`.
///
/// # Errors
/// [`Singular`](crate::Error::Singular), [`NotSquare`](crate::Error::NotSquare),
/// [`Size`](crate::Error::Size) or [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// O(n³) operations on integers of the size of the minors.
///
/// ```
/// use matrix_kit::{ndarray::array, solve};
///
/// let x = solve(&array![[2, 1], [1, 3]], &array![[1], [0]])?;
/// assert_eq!(x.column(0).to_string(), "[3/5, -1/5]");
/// # Ok::<(), matrix_kit::Error>(())
/// ```
pub fn solve<T: Exact, U: Exact>(
    a: &ArrayRef2<T>,
    b: &ArrayRef2<U>,
) -> Result<Array2<BigRational>> {
    solve_with(a, b, &Control::new())
}

/// [`solve`] under a [`Control`].
pub fn solve_with<T: Exact, U: Exact>(
    a: &ArrayRef2<T>,
    b: &ArrayRef2<U>,
    control: &Control,
) -> Result<Array2<BigRational>> {
    Ok(to_big(&engine::linalg::solve(
        &to_rationals_with(a, control)?,
        &to_rationals_with(b, control)?,
        control,
    )?))
}

/// The exact inverse, with the errors and the cost of [`solve`].
///
/// ```
/// use matrix_kit::ndarray::array;
///
/// assert_eq!(matrix_kit::inverse(&array![[1, 2], [3, 4]])?.row(1).to_string(), "[3/2, -1/2]");
/// # Ok::<(), matrix_kit::Error>(())
/// ```
pub fn inverse<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    inverse_with(a, &Control::new())
}

/// [`inverse`] under a [`Control`].
pub fn inverse_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Array2<BigRational>> {
    solve_with(a, &Array2::<u8>::eye(engine::linalg::square(a)?), control)
}

/// The exact product `A B`.
///
/// # Errors
/// [`Size`](crate::Error::Size) or [`NotFinite`](crate::Error::NotFinite).
///
/// ```
/// use matrix_kit::ndarray::array;
///
/// assert_eq!(matrix_kit::product(&array![[1, 2]], &array![[0.5], [0.25]])?.row(0).to_string(), "[1]");
/// # Ok::<(), matrix_kit::Error>(())
/// ```
pub fn product<T: Exact, U: Exact>(
    a: &ArrayRef2<T>,
    b: &ArrayRef2<U>,
) -> Result<Array2<BigRational>> {
    Ok(to_big(&engine::linalg::product(&to_rationals(a)?, &to_rationals(b)?)?))
}
