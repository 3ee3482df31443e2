//! Determinantal identities, as functions that evaluate one side. The other side is a
//! [`Minor::value`].
//!
//! All give [`Error::NotFinite`] for such an entry, and [`Error::Index`], [`Error::Size`] or
//! [`Error::Argument`] for index sets that do not fit.
//!
//! ```
//! use tn_core::{Minor, identities, ndarray::array};
//!
//! let a = array![[2, 1, 1], [1, 3, 2], [1, 1, 4]];
//! let determinant = Minor::new(0..3, 0..3)?.value(&a)?;
//! assert_eq!(identities::sylvester_quotient(&a)?, Some(determinant.clone()));
//! assert_eq!(identities::laplace(&a, &[0, 1, 2], &[0], &[1, 2])?, determinant);
//! # Ok::<(), tn_core::Error>(())
//! ```

use matrix_kit::engine::linalg::{square, to_big};
use matrix_kit::{BigRational, Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};

use crate::Minor;
use crate::minor::index_set;
use crate::minors::index_sets;

fn value<T: Exact>(a: &ArrayRef2<T>, rows: &[usize], cols: &[usize]) -> Result<Rational> {
    Minor::new(rows.to_vec(), cols.to_vec())?.evaluate(a, &Control::new())
}

/// The determinant as `(det C det F - det D det E) / det A22`, from the four contiguous minors of
/// order n - 1 and the central one of order n - 2, or `None` if that is zero.
///
/// Sylvester's identity in the form of Adm and Garloff, Lemma 2.1. It needs n >= 2.
///
/// ```
/// use tn_core::ndarray::array;
///
/// let a = array![[1, 2], [3, 4]];
/// assert_eq!(tn_core::identities::sylvester_quotient(&a)?.unwrap().to_string(), "-2");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn sylvester_quotient<T: Exact>(a: &ArrayRef2<T>) -> Result<Option<BigRational>> {
    let n = square(a)?;
    if n < 2 {
        return Err(Error::Argument { name: "the order", expected: "at least 2" });
    }
    let block = |row, col, order| Minor::block(row, col, order).evaluate(a, &Control::new());
    let corners =
        block(0, 0, n - 1)? * block(1, 1, n - 1)? - block(0, 1, n - 1)? * block(1, 0, n - 1)?;
    Ok(corners.checked_div(&block(1, 1, n - 2)?).map(Into::into))
}

/// The matrix `B` of the minors that border the leading one of this order with one more row and
/// column. For a square `A`, `det B = det A * leading^(n - order - 1)`.
///
/// Sylvester's identity in the form of Goodearl and Lenagan, Lemma 4.5.
///
/// ```
/// use tn_core::ndarray::array;
///
/// let a = array![[1, 2], [3, 4]];
/// assert_eq!(tn_core::identities::sylvester_bordered(&a, 1)?.row(0).to_string(), "[-2]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn sylvester_bordered<T: Exact>(a: &ArrayRef2<T>, order: usize) -> Result<Array2<BigRational>> {
    let len = a.nrows().min(a.ncols());
    if order >= len {
        return Err(Error::Index { index: order, len });
    }
    let border = |k: usize| (0..order).chain([order + k]).collect::<Vec<usize>>();
    let mut b = Array2::default((a.nrows() - order, a.ncols() - order));
    for ((i, j), x) in b.indexed_iter_mut() {
        *x = value(a, &border(i), &border(j))?;
    }
    Ok(to_big(&b))
}

/// The pairs in which a member of `first` is greater than one of `second`.
fn inversions(first: &[usize], second: &[usize]) -> usize {
    first.iter().map(|i| second.partition_point(|j| j < i)).sum()
}

/// Laplace's expansion of `rows` along two sets of columns: the signed sum of
/// `[I1 | first] [I2 | second]` over all ways to split `rows` into `I1` and `I2`.
///
/// It equals the minor in `rows` and both sets, or zero if they meet. Pass `&a.t()` to expand
/// along rows. Goodearl and Lenagan, Lemma 4.1, with the sign of its right side moved across.
///
/// ```
/// use tn_core::ndarray::array;
///
/// let a = array![[1, 2], [3, 4]];
/// assert_eq!(tn_core::identities::laplace(&a, &[0, 1], &[0], &[1])?.to_string(), "-2");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn laplace<T: Exact>(
    a: &ArrayRef2<T>,
    rows: &[usize],
    first: &[usize],
    second: &[usize],
) -> Result<BigRational> {
    let (rows, found) = (index_set(rows.to_vec())?, first.len() + second.len());
    if found != rows.len() {
        return Err(Error::Size { what: "columns", expected: rows.len(), found });
    }
    let term = |places: Vec<usize>| {
        let upper: Vec<usize> = places.iter().map(|&k| rows[k]).collect();
        let lower: Vec<usize> = rows.iter().copied().filter(|i| !upper.contains(i)).collect();
        let product = value(a, &upper, first)? * value(a, &lower, second)?;
        let even = (inversions(&upper, &lower) + inversions(first, second)).is_multiple_of(2);
        Ok(if even { product } else { -product })
    };
    Ok(index_sets(rows.len(), first.len()).map(term).sum::<Result<Rational>>()?.into())
}

/// A minor of the product `A B`, as the sum of `[I | K]_A [K | J]_B` over all `K`.
///
/// The Cauchy-Binet identity: Goodearl and Lenagan, Lemma 4.3.
///
/// ```
/// use tn_core::ndarray::array;
///
/// let a = array![[1, 2], [3, 4]];
/// assert_eq!(tn_core::identities::cauchy_binet(&a, &a, &tn_core::Minor::new([0], [1])?)?.to_string(), "10");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn cauchy_binet<T: Exact, U: Exact>(
    a: &ArrayRef2<T>,
    b: &ArrayRef2<U>,
    minor: &Minor,
) -> Result<BigRational> {
    if a.ncols() != b.nrows() {
        let (expected, found) = (a.ncols(), b.nrows());
        return Err(Error::Size { what: "rows in the second factor", expected, found });
    }
    minor.fit((a.nrows(), b.ncols()))?;
    let term = |k: Vec<usize>| Ok(value(a, minor.rows(), &k)? * value(b, &k, minor.cols())?);
    Ok(index_sets(a.ncols(), minor.order()).map(term).sum::<Result<Rational>>()?.into())
}
