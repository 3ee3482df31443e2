//! The numbers of an input.

use matrix_io::{Complex64, is_rounded_double};
use matrix_kit::{Control, Exact, Rational};
use ndarray::Array2;
use numpy::{PyArray2, PyArrayMethods, PyReadonlyArray2};
use posmat_query::Numbers;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList};

use crate::error::{Exception, Result};
use crate::integers::Integers;

#[derive(FromPyObject)]
enum Array {
    Bytes(Py<PyArray2<i8>>),
    Integers(Py<PyArray2<i64>>),
    Doubles(Py<PyArray2<f64>>),
    Complex(Py<PyArray2<Complex64>>),
}

enum Store {
    /// NumPy's own memory.
    Array(Array),
    Exact(Array2<Rational>),
}

/// A matrix in the form that is nearest to what the caller holds.
#[pyclass(frozen)]
pub(crate) struct Data {
    store: Store,
    /// Whether a list had a float that is rounded data.
    pub(crate) has_rounded_cell: bool,
}

/// Keeps an array borrowed while its numbers are in use.
pub(crate) enum Loan<'a> {
    Bytes(PyReadonlyArray2<'a, i8>),
    Integers(PyReadonlyArray2<'a, i64>),
    Doubles(PyReadonlyArray2<'a, f64>),
    Complex(PyReadonlyArray2<'a, Complex64>),
    Exact(&'a Array2<Rational>),
}

impl Loan<'_> {
    pub(crate) fn numbers(&self) -> Numbers<'_> {
        match self {
            Self::Bytes(a) => Numbers::Bytes(a.as_array()),
            Self::Integers(a) => Numbers::Integers(a.as_array()),
            Self::Doubles(a) => Numbers::Doubles(a.as_array()),
            Self::Complex(a) => Numbers::Complex(a.as_array()),
            Self::Exact(a) => Numbers::Exact(a.view()),
        }
    }
}

impl Data {
    pub(crate) fn lend<'a>(&'a self, py: Python<'a>) -> Result<Loan<'a>> {
        let loan = match &self.store {
            Store::Array(Array::Bytes(a)) => a.bind(py).try_readonly().map(Loan::Bytes),
            Store::Array(Array::Integers(a)) => a.bind(py).try_readonly().map(Loan::Integers),
            Store::Array(Array::Doubles(a)) => a.bind(py).try_readonly().map(Loan::Doubles),
            Store::Array(Array::Complex(a)) => a.bind(py).try_readonly().map(Loan::Complex),
            Store::Exact(a) => Ok(Loan::Exact(a)),
        };
        loan.map_err(Exception::value)
    }
}

#[pymethods]
impl Data {
    /// Takes an array of int8, int64, float64 or complex128, without a copy.
    #[staticmethod]
    fn of_array(array: Array) -> Self {
        Self { store: Store::Array(array), has_rounded_cell: false }
    }

    /// Takes cells row by row. For one that is no int or float, `ratio(cell, index)` gives its
    /// numerator and denominator.
    #[staticmethod]
    fn of_cells<'py>(
        cells: &Bound<'py, PyList>,
        shape: (usize, usize),
        ratio: &Bound<'py, PyAny>,
    ) -> Result<Self> {
        Control::new().afford("the matrix", cells.len() as u128 * size_of::<Rational>() as u128)?;
        let (mut values, mut rounded) = (Vec::with_capacity(cells.len()), false);
        let mut integers = Integers::new(cells.py())?;
        for (k, cell) in cells.iter().enumerate() {
            if cell.is_instance_of::<PyInt>() {
                values.push(integers.read(&cell)?.into());
                continue;
            }
            let double = cell.cast::<PyFloat>().ok().map(|x| x.value());
            rounded |= double.is_some_and(is_rounded_double);
            values.push(match double.and_then(|x| x.to_exact()) {
                Some(value) => value,
                None => {
                    let (above, below): (Bound<PyAny>, Bound<PyAny>) =
                        ratio.call1((cell, k))?.extract()?;
                    Rational::new(integers.read(&above)?, integers.read(&below)?)
                        .ok_or_else(|| Exception::value("a denominator is zero"))?
                }
            });
        }
        Ok(Self {
            store: Store::Exact(Array2::from_shape_vec(shape, values).map_err(Exception::value)?),
            has_rounded_cell: rounded,
        })
    }
}
