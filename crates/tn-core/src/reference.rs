//! The test by the definition.

use matrix_kit::engine::linalg::to_rationals_with;
use matrix_kit::{Exact, Rational, Result};
use ndarray::ArrayRef2;

use crate::search::{binomial, find_first};
use crate::{Minor, Options, Proof, Verdict, Witness, minors};

/// Whether `a` is totally nonnegative, by computing every minor. The witness is the first negative
/// minor of the least order.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// About 4ⁿ / √(πn) determinants. It is the reference for the other tests, and stops being
/// practical near n = 12.
///
/// ```
/// use tn_core::ndarray::array;
///
/// assert!(!tn_core::check_all_minors(&array![[1, 2], [3, 4]])?.holds());
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn check_all_minors<T: Exact>(a: &ArrayRef2<T>) -> Result<Verdict> {
    check_all_minors_with(a, &Options::new())
}

/// [`check_all_minors`] with [`Options`].
pub fn check_all_minors_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Verdict> {
    by_definition(&to_rationals_with(a, &options.control)?, options)
}

fn by_definition(a: &ArrayRef2<Rational>, options: &Options) -> Result<Verdict> {
    let (orders, (m, n)) = (1..=options.order_in(a.dim())?, a.dim());
    let count = orders.clone().map(|k| binomial(m, k) * binomial(n, k)).sum();
    let silent = options.control.silent();
    let test = |minor: &Minor| {
        Ok(options.rejects(minor.evaluate(a, &silent)?.sign()).then(|| minor.clone()))
    };
    let minors = orders.flat_map(|k| minors::of_order((m, n), k));
    let found = find_first(minors, count, "computing minors", &options.control, test)?;
    let witness = found.map(|minor| Witness::new(a, minor, options)).transpose()?;
    Ok(Verdict::new(witness, Proof::AllMinors))
}
