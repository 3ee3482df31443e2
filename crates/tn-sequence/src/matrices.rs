//! The tests of the two matrices of a sequence, which are never built.

use tn_signs::Form;

use crate::{Exact, Options, Result, Verdict, exact_terms};

/// Whether the matrix `s[i + j]` is totally nonnegative. It holds every term, so it is n x n for
/// 2n - 1 terms, and n x (n + 1) for 2n.
///
/// ```
/// assert!(tn_sequence::check_hankel(&[1, 1, 2, 5, 14])?.holds());
/// # Ok::<(), tn_sequence::Error>(())
/// ```
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
pub fn check_hankel<T: Exact>(terms: &[T]) -> Result<Verdict> {
    check_hankel_with(terms, &Options::new())
}

/// [`check_hankel`] with [`Options`].
pub fn check_hankel_with<T: Exact>(terms: &[T], options: &Options) -> Result<Verdict> {
    Ok(Form::hankel(exact_terms(terms, &options.control)?).check(options)?.verdict)
}

/// Whether the lower triangular matrix `s[i - j]`, with a row for each term, is totally nonnegative.
///
/// ```
/// assert!(tn_sequence::check_toeplitz(&[1, 1, 1])?.holds());
/// assert!(!tn_sequence::check_toeplitz(&[1, 1, 1, 0])?.holds());
/// # Ok::<(), tn_sequence::Error>(())
/// ```
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
pub fn check_toeplitz<T: Exact>(terms: &[T]) -> Result<Verdict> {
    check_toeplitz_with(terms, &Options::new())
}

/// [`check_toeplitz`] with [`Options`].
pub fn check_toeplitz_with<T: Exact>(terms: &[T], options: &Options) -> Result<Verdict> {
    Ok(Form::toeplitz(exact_terms(terms, &options.control)?).check(options)?.verdict)
}
