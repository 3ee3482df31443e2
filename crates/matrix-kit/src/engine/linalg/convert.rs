//! Conversions of whole matrices and rows.

use ndarray::{Array2, ArrayRef2, CowArray, Ix2};
use num_rational::BigRational;
use num_traits::One;

use crate::{Control, Error, Exact, Integer, Rational, Result};

/// The exact values of `a`, in row-major layout.
pub fn to_rationals<T: Exact>(a: &ArrayRef2<T>) -> Result<CowArray<'_, Rational, Ix2>> {
    to_rationals_with(a, &Control::new())
}

/// [`to_rationals`] under a memory limit.
pub fn to_rationals_with<'a, T: Exact>(
    a: &'a ArrayRef2<T>,
    control: &Control,
) -> Result<CowArray<'a, Rational, Ix2>> {
    if let Some(a) = T::as_rationals(a).filter(|a| a.is_standard_layout()) {
        return Ok(a.view().into());
    }
    control.afford("the matrix", a.len() as u128 * size_of::<Rational>() as u128)?;
    let mut values = Vec::with_capacity(a.len());
    for ((row, col), x) in a.indexed_iter() {
        values.push(x.to_exact().ok_or(Error::NotFinite { row, col })?);
    }
    Ok(Array2::from_shape_vec(a.dim(), values).expect("one value for each entry").into())
}

/// The exact values of a sequence. An error gives the position as a row.
pub fn to_rational_vec<T: Exact>(values: &[T]) -> Result<Vec<Rational>> {
    let exact = |(row, x): (usize, &T)| x.to_exact().ok_or(Error::NotFinite { row, col: 0 });
    values.iter().enumerate().map(exact).collect()
}

/// `a` in the type that results have.
pub fn to_big(a: &ArrayRef2<Rational>) -> Array2<BigRational> {
    Array2::from_shape_fn(a.dim(), |at| BigRational::from(&a[at]))
}

/// Refuses a view that repeats its entries so often that no memory would hold them, before they are read.
pub fn afford_reading<T>(a: &ArrayRef2<T>, control: &Control) -> Result<()> {
    let repeats = a.strides().contains(&0);
    control.afford("the matrix", if repeats { a.len() as u128 * size_of::<T>() as u128 } else { 0 })
}

/// The order of a square matrix.
pub fn square<T>(a: &ArrayRef2<T>) -> Result<usize> {
    let (rows, cols) = a.dim();
    if rows == cols { Ok(rows) } else { Err(Error::NotSquare { rows, cols }) }
}

/// A copy of the given rows and columns, which must be in range.
pub fn submatrix<T: Clone>(a: &ArrayRef2<T>, rows: &[usize], cols: &[usize]) -> Array2<T> {
    Array2::from_shape_fn((rows.len(), cols.len()), |(i, j)| a[[rows[i], cols[j]]].clone())
}

/// The least positive integer whose product with each value is an integer.
pub fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Integer {
    let fractions = values.into_iter().filter(|x| !x.is_integer());
    fractions.fold(Integer::one(), |common, x| common.lcm(&x.denom()))
}

/// The values times their [`common_denominator`], and that denominator.
pub fn clear_denominators<'a>(
    values: impl IntoIterator<Item = &'a Rational> + Clone,
) -> (Vec<Integer>, Integer) {
    let common = common_denominator(values.clone());
    let scale = |x: &Rational| {
        if common.is_one() { x.numer() } else { x.numer() * (&common / x.denom()) }
    };
    (values.into_iter().map(scale).collect(), common)
}
