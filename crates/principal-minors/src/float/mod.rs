//! Principal minors in real or complex doubles.
//!
//! Nothing here is proved. In our tests each minor is within 1e-13 times the product of the norms of
//! its rows, or 1e-11 for a sparse matrix with a small diagonal. For a positive definite matrix the relative error does
//! not depend on how the variables are scaled. A minor too small for a double rounds to zero.
//!
//! Each function gives [`Error::NotSquare`] or [`Error::NotFinite`] for such input, and
//! [`Error::Range`] if a minor is too large for a double. A table that cannot fit in memory is
//! [`Error::TooLarge`], before any work.

mod blocks;
mod general;
mod kernel;
#[allow(missing_docs)]
pub(crate) mod lanes;
mod scaling;

use std::sync::atomic::{AtomicBool, Ordering};

use matrix_kit::engine::linalg::square;
use matrix_kit::{Control, Error, Result};
use ndarray::ArrayRef2;

use general::{Floats, Product};
use kernel::Fill;

pub use lanes::Float;
use scaling::Balanced;

use crate::summary::Tally;
use crate::{OrderSummary, Table, TableOptions, walk};

const OVERFLOW: Error = Error::Range { what: "a minor" };

/// All principal minors of `a`. The paper's MAT2PM.
///
/// # Complexity
/// O(2ⁿ), on all cores, and for real input in vector lanes.
///
/// ```
/// let table = principal_minors::float::minors(&principal_minors::ndarray::array![[0.0, 2.0], [-2.0, 0.0]])?;
/// assert_eq!(table.values(), [0.0, 0.0, 4.0]);
/// # Ok::<(), principal_minors::Error>(())
/// ```
pub fn minors<T: Float>(a: &ArrayRef2<T>) -> Result<Table<T>> {
    minors_with(a, &TableOptions::new())
}

/// [`minors`] with [`TableOptions`]. With a `max_order` it is the paper's FMAT2PM.
pub fn minors_with<T: Float>(a: &ArrayRef2<T>, options: &TableOptions) -> Result<Table<T>> {
    let mut table = Table::default();
    minors_into(a, options, &mut table).map(|()| table)
}

/// [`minors_with`] into a table whose memory is used again. After an error the table is empty.
///
/// Up to n = 15, a repeated call for a full table allocates nothing, unless a row is zero or the
/// sizes of the rows are extreme.
///
/// ```
/// use principal_minors::{Table, TableOptions, float, ndarray::array};
///
/// let (options, mut table) = (TableOptions::new(), Table::default());
/// for x in [1.0, 2.0, 3.0] {
///     float::minors_into(&array![[x, 1.0], [1.0, 4.0]], &options, &mut table)?;
///     assert_eq!(table.values()[2], 4.0 * x - 1.0);
/// }
/// # Ok::<(), principal_minors::Error>(())
/// ```
pub fn minors_into<T: Float>(
    a: &ArrayRef2<T>,
    options: &TableOptions,
    table: &mut Table<T>,
) -> Result<()> {
    T::fill(a, options, table).inspect_err(|_| *table = Table::default())
}

fn fill<T: Float>(a: &ArrayRef2<T>, options: &TableOptions, table: &mut Table<T>) -> Result<()> {
    let ((max_order, len), control) = (options.plan(square(a)?, size_of::<T>())?, &options.control);
    let a = Balanced::new(a, &mut table.buffer)?;
    let (n, threshold) = (a.n, a.threshold);
    if max_order == n && a.is_moderate() {
        let entry = |i, j| a.entry(i, j);
        if T::dispatch(Fill { n, entry, scale: T::one(), threshold, table, control })? {
            // A lift may have rounded them.
            (0..n).for_each(|i| table.buffer[table.start + (1 << i) - 1] = a.entry(i, i));
            return Ok(());
        }
    }
    table.buffer.resize(len, T::zero());
    (table.n, table.max_order, table.start) = (n, max_order, 0);
    walk::fill(&Floats::start(&a, true), max_order, &mut table.buffer, Product::rounded, control)?;
    table.values().iter().all(|x| x.magnitude().is_finite()).then_some(()).ok_or(OVERFLOW)
}

/// A real number of any size, as its sign and the logarithm of its absolute value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Logarithm {
    sign: i8,
    ln: f64,
}

impl Logarithm {
    /// -1, 0 or 1.
    pub fn sign(&self) -> i8 {
        self.sign
    }

    /// The natural logarithm of the absolute value, which for zero is minus infinity.
    pub fn ln(&self) -> f64 {
        self.ln
    }
}

/// The logarithms of all principal minors, however large or small those are.
///
/// ```
/// let table = principal_minors::float::log_minors(&(principal_minors::ndarray::Array2::eye(3) * 1e200))?;
/// assert!((table.values()[6].ln() - 600.0 * 10f64.ln()).abs() < 1e-10);
/// # Ok::<(), principal_minors::Error>(())
/// ```
pub fn log_minors(a: &ArrayRef2<f64>) -> Result<Table<Logarithm>> {
    log_minors_with(a, &TableOptions::new())
}

/// [`log_minors`] with [`TableOptions`].
pub fn log_minors_with(a: &ArrayRef2<f64>, options: &TableOptions) -> Result<Table<Logarithm>> {
    let (max_order, len) = options.plan(square(a)?, size_of::<Logarithm>())?;
    let tree = Floats::start(&Balanced::new(a, &mut Vec::new())?, false);
    let logarithm = |Product { mantissa, exponent }: Product<f64>| Logarithm {
        sign: i8::from(mantissa > 0.0) - i8::from(mantissa < 0.0),
        ln: mantissa.abs().ln() + exponent as f64 * std::f64::consts::LN_2,
    };
    let mut buffer = vec![Logarithm { sign: 1, ln: 0.0 }; len];
    walk::fill(&tree, max_order, &mut buffer, logarithm, &options.control)?;
    Ok(Table { n: a.nrows(), max_order, buffer, start: 0 })
}

/// Folds all principal minors without a table, as [`crate::fold`] does for exact ones.
///
/// ```
/// use principal_minors::ndarray::array;
///
/// let add = |sum: &mut f64, _, minor: f64| *sum += minor;
/// let a = array![[1.0, 2.0], [3.0, 4.0]];
/// assert!((principal_minors::float::fold(&a, &principal_minors::Control::new(), || 0.0, add, |x, y| x + y)? - 3.0).abs() < 1e-14);
/// # Ok::<(), principal_minors::Error>(())
/// ```
pub fn fold<T: Float, S: Send>(
    a: &ArrayRef2<T>,
    control: &Control,
    init: impl Fn() -> S + Sync,
    visit: impl Fn(&mut S, u64, T) + Sync,
    merge: impl Fn(S, S) -> S + Sync,
) -> Result<S> {
    let (tree, overflowed) =
        (Floats::start(&Balanced::new(a, &mut Vec::new())?, true), AtomicBool::new(false));
    let visit = |state: &mut S, set, minor: Product<T>| match minor.rounded() {
        minor if minor.magnitude().is_finite() => visit(state, set, minor),
        _ => overflowed.store(true, Ordering::Relaxed),
    };
    let state = walk::fold(&tree, control, init, visit, merge)?;
    if overflowed.into_inner() { Err(OVERFLOW) } else { Ok(state) }
}

/// The count, sum and extremes of the principal minors of each order, from 1 to n, without a table.
///
/// ```
/// let orders = principal_minors::float::summary(&principal_minors::ndarray::array![[1.0, 2.0], [3.0, 4.0]])?;
/// assert_eq!(orders[1].least(), (&-2.0, vec![0, 1]));
/// # Ok::<(), principal_minors::Error>(())
/// ```
pub fn summary(a: &ArrayRef2<f64>) -> Result<Vec<OrderSummary<f64>>> {
    summary_with(a, &Control::new())
}

/// [`summary`] under a [`Control`].
pub fn summary_with(a: &ArrayRef2<f64>, control: &Control) -> Result<Vec<OrderSummary<f64>>> {
    control.afford("the matrix", 16 * a.len() as u128)?;
    let visit = |tally: &mut Tally<f64>, set, minor| tally.add(set, &minor);
    let orders: Vec<_> =
        fold(a, control, || Tally::new(a.nrows()), visit, Tally::merge)?.finish().collect();
    let finite = orders.iter().all(|order| order.sum().is_finite());
    finite.then_some(orders).ok_or(Error::Range { what: "a sum of minors" })
}

/// Evaluates an expression for each vector width: in software, and on what this processor has.
#[doc(hidden)]
#[macro_export]
macro_rules! for_every_width {
    ($simd:ident => $test:expr) => {
        $crate::for_every_width!(@each $simd => $test; pulp::Scalar, pulp::Scalar128b, pulp::Scalar256b, pulp::Scalar512b);
        #[cfg(target_arch = "x86_64")]
        {
            pulp::x86::V3::try_new().inspect(|&$simd| $test);
            pulp::x86::V4::try_new().inspect(|&$simd| $test);
        }
    };
    (@each $simd:ident => $test:expr; $($token:expr),*) => { $({ let $simd = $token; $test; })* };
}
