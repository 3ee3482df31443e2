//! The default test.

use ndarray::ArrayRef2;
use tn_core::{Exact, Options, Result, Verdict};
use tn_signs::{Form, early_fault};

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
/// destroys. A Hankel or a triangular Toeplitz matrix takes O(n²), and a band of width b takes O(n b²).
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
    match early_fault(a, options)? {
        Some(verdict) => Ok(verdict),
        None => Ok(Form::of(a, &options.control)?.check(options)?.verdict),
    }
}

/// [`check_with`] for the matrix of this shape with the entries `(row, column, value)`, in any order.
/// Entries in one place are added exactly. A band of width b takes O(n b²) steps and O(n b) memory.
///
/// ```
/// use tn_cauchon::{Options, check_sparse};
///
/// let n = 10_000;
/// let beside = (1..n).flat_map(|i| [(i, i - 1, 1), (i - 1, i, 1)]);
/// let entries = (0..n).map(|i| (i, i, 4)).chain(beside);
/// assert!(check_sparse((n, n), entries, &Options::new())?.holds());
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
///
/// # Errors
/// [`Error::Index`](crate::Error::Index), [`Error::NotFinite`](crate::Error::NotFinite), or [`Error::Entry`](crate::Error::Entry) for one beyond the range of a double.
pub fn check_sparse<T: Exact + Send + 'static>(
    (rows, cols): (usize, usize),
    entries: impl IntoIterator<Item = (usize, usize, T)>,
    options: &Options,
) -> Result<Verdict> {
    Ok(Form::of_entries((rows, cols), entries, &options.control)?.check(options)?.verdict)
}

/// Whether it is proved that every matrix within the relative distance `tolerance` of `a`, entry by
/// entry, gets the same verdict from [`check_with`].
///
/// ```
/// use tn_cauchon::{Options, is_robust, ndarray::array};
///
/// let a = array![[100, 99], [99, 100]];
/// assert!(is_robust(&a, 1e-3, &Options::new())? && !is_robust(&a, 1e-2, &Options::new())?);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
///
/// # Errors
/// [`Error::Argument`](crate::Error::Argument) unless the tolerance is from 0 to below 1, or [`Error::NotFinite`](crate::Error::NotFinite).
pub fn is_robust<T: Exact>(a: &ArrayRef2<T>, tolerance: f64, options: &Options) -> Result<bool> {
    let form = Form::of(a, &options.control)?;
    form.is_robust(&mut form.check(options)?.verdict, tolerance, options)
}
