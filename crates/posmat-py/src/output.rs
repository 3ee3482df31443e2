//! The tree of a report as Python's objects. Tables of machine numbers become arrays, without a copy.

use matrix_kit::num_traits::{One, ToPrimitive};
use matrix_kit::{BigInt, BigRational, Exact};
use ndarray::{ArrayViewD, Axis};
use numpy::IntoPyArray;
use posmat_query::{Column, Record, Scaled, Table, Value};
use pyo3::IntoPyObjectExt;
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

/// A float or, beyond their range, a Decimal.
fn wide<'py>(py: Python<'py>, x: &Scaled) -> PyResult<Object<'py>> {
    x.to_f64().map_or_else(|_| decimal(py, x), |x| x.into_bound_py_any(py))
}

fn decimal<'py>(py: Python<'py>, x: &Scaled) -> PyResult<Object<'py>> {
    static DECIMAL: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let value = exact(py, &x.to_exact().unwrap_or_default().into())?;
    DECIMAL.import(py, "posmat._result", "decimal")?.call1((value,))
}

/// Lists, or lists of lists.
pub(crate) fn nested<'py, T>(
    py: Python<'py>,
    a: ArrayViewD<T>,
    number: fn(Python<'py>, &T) -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    let items: PyResult<Vec<_>> = match a.ndim() {
        1 => a.iter().map(|x| number(py, x)).collect(),
        _ => a.axis_iter(Axis(0)).map(|row| nested(py, row, number)).collect(),
    };
    py.check_signals()?;
    items?.into_bound_py_any(py)
}

fn table(py: Python<'_>, table: Table) -> PyResult<Object<'_>> {
    Ok(match table {
        Table::Exact(a) => nested(py, a.view(), exact)?,
        Table::BigIntegers(a) => nested(py, a.view(), integer)?,
        Table::Integers(a) => a.into_owned().into_pyarray(py).into_any(),
        Table::Signs(a) => a.into_owned().into_pyarray(py).into_any(),
        Table::Doubles(a) => a.into_owned().into_pyarray(py).into_any(),
        Table::Complex(a) => a.into_owned().into_pyarray(py).into_any(),
        Table::Wide(a) if a.iter().any(|x| x.to_f64().is_err()) => nested(py, a.view(), decimal)?,
        Table::Wide(a) => a.map(|x| x.to_f64().unwrap_or_default()).into_pyarray(py).into_any(),
    })
}

/// An array. Sets are two: all their members, and their sizes.
fn column(py: Python<'_>, column: Column) -> PyResult<Object<'_>> {
    Ok(match column {
        Column::Flags(flags) => flags.into_pyarray(py).into_any(),
        Column::Counts(counts) | Column::OptionalCounts(counts) => {
            counts.into_pyarray(py).into_any()
        }
        Column::Doubles(values) => values.into_pyarray(py).into_any(),
        Column::Sets { members, sizes } => {
            (members.into_pyarray(py), sizes.into_pyarray(py)).into_bound_py_any(py)?
        }
    })
}

fn dictionary<'py, T>(
    py: Python<'py>,
    items: Vec<(&str, T)>,
    convert: fn(Python<'py>, T) -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    let dictionary = PyDict::new(py);
    for (name, item) in items {
        dictionary.set_item(name, convert(py, item)?)?;
    }
    Ok(dictionary.into_any())
}

pub(crate) fn record(py: Python<'_>, record: Record) -> PyResult<Object<'_>> {
    dictionary(py, record.0, value)
}

pub(crate) fn value(py: Python<'_>, tree: Value) -> PyResult<Object<'_>> {
    match tree {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Flag(flag) => flag.into_bound_py_any(py),
        Value::Count(count) => count.into_bound_py_any(py),
        Value::Index(index) => index.into_bound_py_any(py),
        Value::Double(x) => x.into_bound_py_any(py),
        Value::Wide(x) => wide(py, &x),
        Value::Exact(x) => exact(py, &x),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::List(items) => {
            let items: PyResult<Vec<_>> = items.into_iter().map(|item| value(py, item)).collect();
            items?.into_bound_py_any(py)
        }
        Value::Table(numbers) => table(py, numbers),
        Value::Sparse { len, entries } => {
            let dense = PyList::new(py, vec![0usize; len])?;
            for (place, x) in entries {
                dense.set_item(place, exact(py, &x)?)?;
            }
            Ok(dense.into_any())
        }
        Value::Record(fields) => record(py, fields),
        Value::Columns(columns) => dictionary(py, columns, column),
    }
}
