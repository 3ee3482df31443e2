//! The Drazin inverse of any square matrix.

use matrix_kit::engine::linalg::{Echelon, product, solve, square, to_big, to_rationals};
use matrix_kit::{BigRational, Control, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2, Axis};

/// The Drazin inverse: the inverse of `a` on the range of its high powers, and zero on their null
/// space.
///
/// # Errors
/// [`NotSquare`](crate::Error::NotSquare) or [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// O(n³) exact operations for each unit of the index.
///
/// ```
/// let inverse = perron_scanbas::drazin_inverse(&perron_scanbas::ndarray::array![[2, 2], [0, 0]])?;
/// assert_eq!(inverse.row(0).to_string(), "[1/2, 1/2]");
/// # Ok::<(), perron_scanbas::Error>(())
/// ```
pub fn drazin_inverse<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    Ok(to_big(&drazin(&to_rationals(a)?)?))
}

/// `I - A A^D`: the projection on the generalised null space of `a`, along its other generalised
/// eigenspaces. It has the errors and the cost of [`drazin_inverse`].
///
/// ```
/// use perron_scanbas::ndarray::array;
///
/// assert_eq!(perron_scanbas::eigenprojection(&array![[2, 2], [0, 0]])?.row(0).to_string(), "[0, -1]");
/// # Ok::<(), perron_scanbas::Error>(())
/// ```
pub fn eigenprojection<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    let a = to_rationals(a)?;
    Ok(to_big(&(Array2::eye(a.nrows()) - product(&a, &drazin(&a)?)?)))
}

/// With the columns of B spanning the range of the high powers, and the rows of C that of their
/// transposes, it is `B (C A B)^-1 C`.
fn drazin(a: &ArrayRef2<Rational>) -> Result<Array2<Rational>> {
    let (n, control) = (square(a)?, Control::new());
    let range = |a: &ArrayRef2<Rational>| {
        let mut basis = Array2::eye(n);
        loop {
            let image = product(a, &basis)?;
            let kept = Echelon::reduced(&image, &control)?.pivot_cols().to_vec();
            if kept.len() == basis.ncols() {
                return Ok::<_, matrix_kit::Error>(basis);
            }
            basis = image.select(Axis(1), &kept);
        }
    };
    let (b, c) = (range(a)?, range(&a.t())?.reversed_axes());
    product(&b, &solve(&product(&c, &product(a, &b)?)?, &c, &control)?)
}
