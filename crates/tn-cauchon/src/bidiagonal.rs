//! The bidiagonal factorization, read off the reduction.

use std::cmp::Ordering;

use matrix_kit::engine::linalg::to_rationals_with;
use ndarray::{Array2, ArrayRef2};
use tn_core::{BigRational, Control, Exact, Outcome, Result, reverse_transpose};

use crate::reduce::reduced;

/// The table of the bidiagonal factors of a nonsingular TN matrix: the pivots on the diagonal, and
/// elsewhere the Neville multiplier that clears that entry. `tn-neville` gives the same table, and
/// turns it into factors.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite). For a TN matrix, [`NotSquare`](crate::Error::NotSquare)
/// or [`Singular`](crate::Error::Singular).
///
/// # Complexity
/// That of [`reduce`](crate::reduce).
///
/// # Reference
/// Adm and Garloff, Section 4.3. The relations printed there do not multiply back to `A`. In the
/// reduction of `(A^#)^T`, reflected back, each multiplier is an entry over its neighbour towards
/// the diagonal.
///
/// ```
/// let table = tn_cauchon::bidiagonal_table(&tn_cauchon::ndarray::array![[12, 3], [3, 1]])?;
/// assert_eq!(table.ok().unwrap().row(0).to_string(), "[12, 1/4]");
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn bidiagonal_table<T: Exact>(a: &ArrayRef2<T>) -> Result<Outcome<Array2<BigRational>>> {
    bidiagonal_table_with(a, &Control::new())
}

/// [`bidiagonal_table`] under a [`Control`].
pub fn bidiagonal_table_with<T: Exact>(
    a: &ArrayRef2<T>,
    control: &Control,
) -> Result<Outcome<Array2<BigRational>>> {
    let a = to_rationals_with(a, control)?;
    tn_signs::require_nonsingular(&a, control)?.try_map(|_| {
        let g = reduced(&reverse_transpose(&a), control)?;
        let pivots = reverse_transpose(&g);
        Ok(Array2::from_shape_fn(a.dim(), |(i, j)| {
            let neighbour = match i.cmp(&j) {
                Ordering::Equal => return (&pivots[[i, j]]).into(),
                Ordering::Greater => &pivots[[i - 1, j]],
                Ordering::Less => &pivots[[i, j - 1]],
            };
            pivots[[i, j]].checked_div(neighbour).unwrap_or_default().into()
        }))
    })
}
