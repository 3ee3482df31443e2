//! Pólya frequency sequences.

use tn_signs::sequence::is_polya;

use crate::{Control, Exact, Result, exact_terms};

/// Whether these terms, followed by zeros for ever, have a totally nonnegative Toeplitz matrix. That
/// holds just if none is negative, and their polynomial has only real roots.
///
/// ```
/// assert!(tn_sequence::polya(&[1, 3, 3, 1])?);
/// # Ok::<(), tn_sequence::Error>(())
/// ```
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
pub fn polya<T: Exact>(terms: &[T]) -> Result<bool> {
    polya_with(terms, &Control::new())
}

/// [`polya`] under a [`Control`].
pub fn polya_with<T: Exact>(terms: &[T], control: &Control) -> Result<bool> {
    is_polya(&exact_terms(terms, control)?, control)
}
