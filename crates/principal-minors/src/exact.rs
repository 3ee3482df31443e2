//! Exact principal minors.

use matrix_kit::engine::linalg::to_rationals_with;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{BigInt, BigRational, Control, Exact, Rational, Result};
use ndarray::ArrayRef2;

use crate::summary::Tally;
use crate::walk::{self, Integers, Minor};
use crate::{OrderSummary, Table, TableOptions};

/// All principal minors of `a`, exactly. The paper's MAT2PM.
///
/// # Errors
/// [`NotSquare`](crate::Error::NotSquare), [`NotFinite`](crate::Error::NotFinite), or
/// [`TooLarge`](crate::Error::TooLarge) before any work.
///
/// # Complexity
/// About three fraction-free steps for each minor, on all cores.
///
/// # Reference
/// Griffin and Tsatsomeros, Section 3.1.
///
/// ```
/// let table = principal_minors::minors(&principal_minors::ndarray::array![[2, 2, 5], [2, 2, -3], [7, 3, -1]])?;
/// assert_eq!(table.get(&[0, 2]).unwrap().to_string(), "-37");
/// # Ok::<(), principal_minors::Error>(())
/// ```
pub fn minors<T: Exact>(a: &ArrayRef2<T>) -> Result<Table<BigRational>> {
    minors_with(a, &TableOptions::new())
}

/// [`minors`] with [`TableOptions`]. With a `max_order` it is the paper's FMAT2PM, for any order
/// and any n, and still takes O(1) steps for each minor.
pub fn minors_with<T: Exact>(
    a: &ArrayRef2<T>,
    options: &TableOptions,
) -> Result<Table<BigRational>> {
    table_of(&to_rationals_with(a, &options.control)?, options)
}

fn table_of(a: &ArrayRef2<Rational>, options: &TableOptions) -> Result<Table<BigRational>> {
    let (n, tree) = (a.nrows(), Integers::start(a)?);
    // A minor of middling order has about this many bytes of digits.
    let bits: usize =
        (0..n).map(|i| (0..n).map(|j| tree.1.entry(i, j).bits()).max().unwrap_or(0) + 2).sum();
    let digits = bits / n.max(1) * options.max_order.unwrap_or(n).min(n.div_ceil(2)) / 8;
    let (max_order, len) = options.plan(n, size_of::<BigRational>() + 48 + digits)?;
    // A placeholder that allocates nothing.
    let blank = |_| BigRational::new_raw(BigInt::ZERO, BigInt::ZERO);
    let mut buffer: Vec<BigRational> =
        (0..len).into_par_iter().with_min_len(1 << 14).shared().map(blank).collect();
    walk::fill(&tree, max_order, &mut buffer, Into::into, &options.control)?;
    Ok(Table { n, max_order, buffer, start: 0 })
}

/// Folds all exact principal minors, on all cores, without a table.
///
/// Runs of minors in binary order each start from `init()`. `visit` gets each minor with its set,
/// in which bit i stands for index i. `merge` joins a run to the one after it. The runs do not
/// depend on the threads.
///
/// # Errors
/// As [`minors`], or [`Argument`](crate::Error::Argument) above n = 63.
///
/// ```
/// use principal_minors::{BigRational, Control, ndarray::array};
///
/// let is_zero = |count: &mut u64, _, minor: BigRational| *count += u64::from(minor == BigRational::default());
/// let zeros = principal_minors::fold(&array![[0, 1], [-1, 0]], &Control::new(), || 0, is_zero, |x, y| x + y)?;
/// assert_eq!(zeros, 2);
/// # Ok::<(), principal_minors::Error>(())
/// ```
pub fn fold<T: Exact, S: Send>(
    a: &ArrayRef2<T>,
    control: &Control,
    init: impl Fn() -> S + Sync,
    visit: impl Fn(&mut S, u64, BigRational) + Sync,
    merge: impl Fn(S, S) -> S + Sync,
) -> Result<S> {
    let visit = |state: &mut S, set, minor: Minor| visit(state, set, minor.into());
    walk::fold(&Integers::start(&to_rationals_with(a, control)?)?, control, init, visit, merge)
}

/// The count, sum and extremes of the exact principal minors of each order, from 1 to n. It has
/// the errors and the cost of [`fold`].
///
/// ```
/// let orders = principal_minors::summary(&principal_minors::ndarray::array![[1, 2], [3, 4]])?;
/// assert_eq!(orders[0].sum().to_string(), "5");
/// assert_eq!(orders[0].greatest().1, [1]);
/// # Ok::<(), principal_minors::Error>(())
/// ```
pub fn summary<T: Exact>(a: &ArrayRef2<T>) -> Result<Vec<OrderSummary<BigRational>>> {
    summary_with(a, &Control::new())
}

/// [`summary`] under a [`Control`].
pub fn summary_with<T: Exact>(
    a: &ArrayRef2<T>,
    control: &Control,
) -> Result<Vec<OrderSummary<BigRational>>> {
    summary_of(&to_rationals_with(a, control)?, control)
}

fn summary_of(
    a: &ArrayRef2<Rational>,
    control: &Control,
) -> Result<Vec<OrderSummary<BigRational>>> {
    let tree = Integers::start(a)?;
    let visit = |tally: &mut Tally<Rational>, set, minor: Minor| tally.add(set, &minor.into());
    let tally = walk::fold(&tree, control, || Tally::new(a.nrows()), visit, Tally::merge)?;
    Ok(tally.finish().map(|order| order.map(Into::into)).collect())
}
