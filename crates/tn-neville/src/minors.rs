//! The determinantal side of Adm and Garloff's Theorem 4.1.

use matrix_kit::engine::linalg::{square, to_rationals};
use ndarray::ArrayRef2;
use num_traits::Signed;
use tn_core::{Exact, Options, Proof, Result, Verdict, minors};

/// Whether `a` is TP, from its initial minors: one exact determinant for each entry.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// ```
/// use tn_neville::ndarray::array;
///
/// assert!(tn_neville::check_initial_minors(&array![[2, 1], [3, 4]])?.holds());
/// # Ok::<(), tn_neville::Error>(())
/// ```
pub fn check_initial_minors<T: Exact>(a: &ArrayRef2<T>) -> Result<Verdict> {
    let (a, options) = (to_rationals(a)?, Options::new().with_strict(true));
    for minor in minors::initial(a.dim()) {
        if !minor.value(&a)?.is_positive() {
            return tn_signs::verdict(&a, Some(minor), Proof::Criterion, &options);
        }
    }
    Ok(tn_signs::by_criterion(None))
}

/// Whether `a` is nonsingular and TN: its leading principal minors are positive, and its
/// quasi-initial ones nonnegative. Those are 2ⁿ⁺¹ - n - 2 determinants.
///
/// # Errors
/// [`NotSquare`](crate::Error::NotSquare) or [`NotFinite`](crate::Error::NotFinite).
///
/// ```
/// use tn_neville::ndarray::array;
///
/// assert!(tn_neville::is_nonsingular_tn_by_minors(&array![[1, 0], [3, 4]])?);
/// # Ok::<(), tn_neville::Error>(())
/// ```
pub fn is_nonsingular_tn_by_minors<T: Exact>(a: &ArrayRef2<T>) -> Result<bool> {
    let (n, a) = (square(a)?, to_rationals(a)?);
    for minor in minors::quasi_initial((n, n)) {
        let value = minor.value(&a)?;
        if value.is_negative() || minor.rows() == minor.cols() && !value.is_positive() {
            return Ok(false);
        }
    }
    Ok(true)
}
