//! The default test.

use matrix_kit::engine::linalg::to_rationals_with;
use ndarray::ArrayRef2;
use tn_core::{Exact, Options, Result, Verdict, engine};

/// Whether every minor of `a` is nonnegative, for any shape and rank.
///
/// The signs of the Cauchon reduction are proved in ball arithmetic, at a precision that is raised
/// until it is enough. Zeros that arise by cancellation are proved modulo primes, or exactly.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// With m the shorter side, at most m²n/2 multiplications, on all cores, of numbers with about as many bits as cancellation
/// destroys. Zeros outside a band or triangle cost nothing.
///
/// # Reference
/// Adm and Garloff, Theorem 3.3 (ii).
///
/// ```
/// let eulerian = tn_cauchon::families::eulerian(40)?;
/// assert!(tn_cauchon::check(&eulerian)?.holds());
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn check<T: Exact>(a: &ArrayRef2<T>) -> Result<Verdict> {
    check_with(a, &Options::new())
}

/// [`check`] with [`Options`].
///
/// With a `max_order` of k it tests the strips of k adjacent rows. If those have a zero minor but
/// no negative one, and the matrix is not TN, it has to test other sets of k rows: up to C(m, k) of
/// them, or about m w^(k-1) in a band of width w.
pub fn check_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Verdict> {
    engine::up_to_order(&to_rationals_with(a, &options.control)?, options, engine::check)
}
