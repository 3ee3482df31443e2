//! From our errors to Python's.

use matrix_kit::Error;
use pyo3::PyErr;
use pyo3::exceptions::{
    PyArithmeticError, PyMemoryError, PyOverflowError, PyTimeoutError, PyValueError,
};

/// An exception, which `?` makes of any of our errors.
pub(crate) struct Exception(PyErr);

pub(crate) type Result<T> = std::result::Result<T, Exception>;

impl Exception {
    pub(crate) fn value(message: impl ToString) -> Self {
        Self(PyValueError::new_err(message.to_string()))
    }
}

impl From<Error> for Exception {
    fn from(error: Error) -> Self {
        let message = error.to_string();
        Self(match error {
            Error::TooLarge { .. } => PyMemoryError::new_err(message),
            Error::Range { .. } => PyOverflowError::new_err(message),
            Error::NotConverged { .. } => PyArithmeticError::new_err(message),
            Error::TimedOut => PyTimeoutError::new_err(message),
            _ => PyValueError::new_err(message),
        })
    }
}

impl From<matrix_io::Error> for Exception {
    fn from(error: matrix_io::Error) -> Self {
        match error {
            matrix_io::Error::Io(error) => Self(error.into()),
            matrix_io::Error::Matrix(error) => error.into(),
            other => Self::value(other),
        }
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
