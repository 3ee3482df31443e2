//! The numbers of an input.

use std::sync::Arc;

use matrix_io::{Complex64, Matrix, Options, is_rounded_double};
use matrix_kit::{Control, Exact, Rational};
use ndarray::Array2;
use numpy::{PyArray2, PyArrayMethods, PyReadonlyArray2};
use posmat_query::{Entry, File, Numbers};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyString};

use crate::error::{Exception, Result};
use crate::files::Source;
use crate::integers::Integers;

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
    ExactComplex(Arc<Matrix>),
    Polynomials(Vec<Vec<Entry>>),
    Unread(Box<File>),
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
    ExactComplex(&'a Arc<Matrix>),
    Polynomials(&'a [Vec<Entry>]),
    Unread(&'a File),
}

impl Loan<'_> {
    /// The numbers, or else the file that holds them.
    pub(crate) fn numbers(&self) -> std::result::Result<Numbers<'_>, &File> {
        Ok(match self {
            Self::Bytes(a) => Numbers::Bytes(a.as_array()),
            Self::Integers(a) => Numbers::Integers(a.as_array()),
            Self::Doubles(a) => Numbers::Doubles(a.as_array()),
            Self::Complex(a) => Numbers::Complex(a.as_array()),
            Self::Exact(a) => Numbers::Exact(a.view()),
            Self::ExactComplex(a) => Numbers::File(Arc::clone(a)),
            Self::Polynomials(rows) => Numbers::Polynomials(rows),
            Self::Unread(file) => return Err(file),
        })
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
            Store::ExactComplex(a) => Ok(Loan::ExactComplex(a)),
            Store::Polynomials(rows) => Ok(Loan::Polynomials(rows)),
            Store::Unread(file) => Ok(Loan::Unread(file)),
        };
        loan.map_err(Exception::value)
    }
}

impl From<Store> for Data {
    fn from(store: Store) -> Self {
        Self { store, has_rounded_cell: false }
    }
}

fn fraction<'py>(
    integers: &mut Integers<'py>,
    above: &Bound<'py, PyAny>,
    below: &Bound<'py, PyAny>,
) -> Result<Rational> {
    let value = Rational::new(integers.read(above)?, integers.read(below)?);
    value.ok_or_else(|| Exception::value("a denominator is zero"))
}

#[pymethods]
impl Data {
    /// Takes an array of int8, int64, float64 or complex128, without a copy.
    #[staticmethod]
    fn of_array(array: &Bound<PyAny>) -> PyResult<Self> {
        let array = if let Ok(doubles) = array.cast() {
            Array::Doubles(doubles.clone().unbind())
        } else if let Ok(integers) = array.cast() {
            Array::Integers(integers.clone().unbind())
        } else if let Ok(bytes) = array.cast() {
            Array::Bytes(bytes.clone().unbind())
        } else {
            Array::Complex(array.cast()?.clone().unbind())
        };
        Ok(Store::Array(array).into())
    }

    /// A path or the bytes of a file, which the question will read.
    #[staticmethod]
    fn of_file(source: Source, snap: bool) -> Self {
        let source = match source {
            Source::Content(bytes) => posmat_query::Source::Bytes(bytes.to_vec()),
            Source::Path(path) => posmat_query::Source::Path(path),
        };
        let options = Options::new().with_snap(snap);
        Store::Unread(Box::new(File { source, options, name: None, structure: None })).into()
    }

    /// The complex matrix with these parts, which [`of_cells`](Self::of_cells) made.
    #[staticmethod]
    fn of_parts(real: &Self, imaginary: &Self) -> Result<Self> {
        let (Store::Exact(re), Store::Exact(im)) = (&real.store, &imaginary.store) else {
            return Err(Exception::value("expected exact parts"));
        };
        let matrix = Matrix::from_exact(re)?.with_imaginary(Matrix::from_exact(im)?);
        let has_rounded_cell = real.has_rounded_cell || imaginary.has_rounded_cell;
        Ok(Self { store: Store::ExactComplex(Arc::new(matrix)), has_rounded_cell })
    }

    /// Takes rows of texts, and of lists of terms.
    #[staticmethod]
    fn of_polynomials<'py>(py: Python<'py>, rows: Vec<Vec<Bound<'py, PyAny>>>) -> Result<Self> {
        type Term<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>, Vec<(String, u64)>);
        let mut integers = Integers::new(py)?;
        let mut entry = |cell: &Bound<'py, PyAny>| {
            if cell.is_instance_of::<PyString>() {
                return Ok(Entry::Text(cell.extract()?));
            }
            let mut terms = Vec::new();
            for (above, below, powers) in cell.extract::<Vec<Term>>()? {
                terms.push((fraction(&mut integers, &above, &below)?, powers));
            }
            Ok(Entry::Terms(terms))
        };
        let rows = rows.iter().map(|row| row.iter().map(&mut entry).collect());
        Ok(Store::Polynomials(rows.collect::<Result<_>>()?).into())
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
                    fraction(&mut integers, &above, &below)?
                }
            });
        }
        Ok(Self {
            store: Store::Exact(Array2::from_shape_vec(shape, values).map_err(Exception::value)?),
            has_rounded_cell: rounded,
        })
    }
}
