//! The numbers of an input.

use matrix_io::{Complex64, Matrix};
use matrix_kit::engine::to_rationals;
use matrix_kit::{Control, Error, Exact, Rational};
use ndarray::{Array2, ArrayView2, CowArray, Ix2};
use numpy::{PyArray2, PyArrayMethods, PyReadonlyArray2};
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
    /// Whether a list had a float that is not an integer.
    rounded: bool,
}

/// Keeps an array borrowed while a [`View`] of it is in use.
pub(crate) enum Loan<'a> {
    Bytes(PyReadonlyArray2<'a, i8>),
    Integers(PyReadonlyArray2<'a, i64>),
    Doubles(PyReadonlyArray2<'a, f64>),
    Complex(PyReadonlyArray2<'a, Complex64>),
    Exact(&'a Array2<Rational>),
}

#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Bytes(ArrayView2<'a, i8>),
    Integers(ArrayView2<'a, i64>),
    Doubles(ArrayView2<'a, f64>),
    Complex(ArrayView2<'a, Complex64>),
    Exact(ArrayView2<'a, Rational>),
}

/// Evaluates an expression on the real numbers of a view, whatever their type.
macro_rules! with_reals {
    ($view:expr, $a:ident => $value:expr) => {
        match $view {
            $crate::data::View::Bytes($a) => $value,
            $crate::data::View::Integers($a) => $value,
            $crate::data::View::Doubles($a) => $value,
            $crate::data::View::Exact($a) => $value,
            $crate::data::View::Complex(complex) => {
                let parts = $crate::data::real_parts(complex)?;
                let $a = parts.view();
                $value
            }
        }
    };
}
pub(crate) use with_reals;

pub(crate) fn real_parts(a: ArrayView2<Complex64>) -> Result<Array2<f64>> {
    match a.indexed_iter().find(|(_, z)| z.im != 0.0) {
        Some(((row, col), _)) => Err(Error::Entry { row, col, expected: "real" }.into()),
        None => Ok(a.map(|z| z.re)),
    }
}

impl Loan<'_> {
    pub(crate) fn view(&self) -> View<'_> {
        match self {
            Self::Bytes(a) => View::Bytes(a.as_array()),
            Self::Integers(a) => View::Integers(a.as_array()),
            Self::Doubles(a) => View::Doubles(a.as_array()),
            Self::Complex(a) => View::Complex(a.as_array()),
            Self::Exact(a) => View::Exact(a.view()),
        }
    }
}

impl<'a> View<'a> {
    pub(crate) fn exact(self) -> Result<CowArray<'a, Rational, Ix2>> {
        match self {
            Self::Exact(a) => Ok(a.into()),
            _ => with_reals!(self, a => Ok(to_rationals(&a)?.into_owned().into())),
        }
    }

    pub(crate) fn complex(self) -> Result<CowArray<'a, Complex64, Ix2>> {
        match self {
            Self::Complex(a) => Ok(a.into()),
            _ => Ok(self.doubles()?.map(Complex64::from).into()),
        }
    }

    /// The nearest doubles, unless that loses an entry altogether.
    pub(crate) fn doubles(self) -> Result<CowArray<'a, f64, Ix2>> {
        match self {
            Self::Doubles(a) => Ok(a.into()),
            _ => with_reals!(self, a => {
                Control::new().afford("the matrix", 32 * a.len() as u128)?;
                Ok(Matrix::from_exact(&a)?.to_floats()?.into())
            }),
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
        Self { store: Store::Array(array), rounded: false }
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
            rounded |= double.is_some_and(|x| x.fract() != 0.0);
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
            rounded,
        })
    }

    /// Whether it has a float that is not an integer.
    fn is_rounded(&self, py: Python) -> Result<bool> {
        Ok(match self.lend(py)?.view() {
            View::Doubles(a) => a.iter().any(|&x| x as i64 as f64 != x && x.fract() != 0.0),
            View::Complex(a) => a.iter().any(|z| z.re.fract() != 0.0),
            _ => self.rounded,
        })
    }

    fn rounding_could_explain(
        &self,
        py: Python,
        rows: Vec<usize>,
        cols: Vec<usize>,
    ) -> Result<bool> {
        let doubles = self.lend(py)?.view().doubles().map(|a| a.into_owned());
        Ok(doubles.is_ok_and(|a| {
            Matrix::from_floats(a).is_ok_and(|a| a.rounding_could_explain(&rows, &cols))
        }))
    }
}
