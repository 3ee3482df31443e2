//! Exact numbers as Python's.

use matrix_kit::num_traits::{One, ToPrimitive};
use matrix_kit::{BigInt, BigRational};
use ndarray::ArrayRef2;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyAny, PyDict, PyList, PyType};

pub(crate) type Object<'py> = Bound<'py, PyAny>;
pub(crate) type Fields<'py> = crate::error::Result<Bound<'py, PyDict>>;

/// A dictionary with these keys and values.
macro_rules! fields {
    ($py:expr, $($key:ident: $value:expr),* $(,)?) => {{
        let fields = pyo3::types::PyDict::new($py);
        $(fields.set_item(stringify!($key), $value)?;)*
        fields
    }};
}
pub(crate) use fields;

fn integer<'py>(py: Python<'py>, x: &BigInt) -> PyResult<Object<'py>> {
    Ok(match x.to_i64() {
        Some(small) => small.into_pyobject(py)?,
        None => x.into_pyobject(py)?,
    }
    .into_any())
}

/// An int, or else a Fraction.
pub(crate) fn exact<'py>(py: Python<'py>, x: &BigRational) -> PyResult<Object<'py>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let above = integer(py, x.numer())?;
    if x.denom().is_one() {
        return Ok(above);
    }
    let (class, below) = (FRACTION.import(py, "fractions", "Fraction")?, integer(py, x.denom())?);
    // The constructor would spend longer on a gcd than we did on the number.
    let filled = || {
        let fraction = py.get_type::<PyAny>().call_method1(intern!(py, "__new__"), (class,))?;
        fraction.setattr(intern!(py, "_numerator"), &above)?;
        fraction.setattr(intern!(py, "_denominator"), &below).map(|()| fraction)
    };
    filled().or_else(|_| class.call1((&above, &below)))
}

pub(crate) fn maybe<'py>(
    py: Python<'py>,
    x: Option<&BigRational>,
) -> PyResult<Option<Object<'py>>> {
    x.map(|x| exact(py, x)).transpose()
}

pub(crate) fn list<'a, 'py>(
    py: Python<'py>,
    values: impl IntoIterator<Item = &'a BigRational>,
) -> PyResult<Object<'py>> {
    let values = values.into_iter().map(|x| exact(py, x)).collect::<PyResult<Vec<_>>>()?;
    py.check_signals()?;
    Ok(PyList::new(py, values)?.into_any())
}

pub(crate) fn rows<'py>(py: Python<'py>, a: &ArrayRef2<BigRational>) -> PyResult<Object<'py>> {
    let rows = a.rows().into_iter().map(|row| list(py, row)).collect::<PyResult<Vec<_>>>()?;
    Ok(PyList::new(py, rows)?.into_any())
}

pub(crate) fn nested<T: Clone>(a: &ArrayRef2<T>) -> Vec<Vec<T>> {
    a.rows().into_iter().map(|row| row.to_vec()).collect()
}

/// A result of at most so many rows or vertices keeps a picture of itself.
pub(crate) const MOST_DRAWN: usize = 40;
