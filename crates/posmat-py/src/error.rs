//! From our errors to Python's.

use matrix_kit::Error;
use posmat_query::Cause;
use pyo3::PyErr;
use pyo3::exceptions::{
    PyArithmeticError, PyMemoryError, PyOverflowError, PyTimeoutError, PyValueError,
};

use crate::spelling::PYTHON;

/// An exception, which `?` makes of any of our errors.
pub(crate) struct Exception(PyErr);

pub(crate) type Result<T> = std::result::Result<T, Exception>;

impl Exception {
    pub(crate) fn value(message: impl ToString) -> Self {
        Self(PyValueError::new_err(message.to_string()))
    }
}

impl From<posmat_query::Error> for Exception {
    fn from(error: posmat_query::Error) -> Self {
        let message = error.message(&PYTHON);
        Self(match error.cause {
            Cause::Mathematics(Error::TooLarge { .. }) => PyMemoryError::new_err(message),
            Cause::Mathematics(Error::Range { .. }) => PyOverflowError::new_err(message),
            Cause::Mathematics(Error::NotConverged { .. }) => PyArithmeticError::new_err(message),
            Cause::Mathematics(Error::TimedOut) => PyTimeoutError::new_err(message),
            Cause::File(error) => match *error {
                matrix_io::Error::Io(error) => error.into(),
                _ => PyValueError::new_err(message),
            },
            _ => PyValueError::new_err(message),
        })
    }
}

impl From<Error> for Exception {
    fn from(error: Error) -> Self {
        posmat_query::Error::from(error).into()
    }
}

impl From<matrix_io::Error> for Exception {
    fn from(error: matrix_io::Error) -> Self {
        posmat_query::Error::from(error).into()
    }
}

impl From<PyErr> for Exception {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Exception> for PyErr {
    fn from(exception: Exception) -> Self {
        exception.0
    }
}
