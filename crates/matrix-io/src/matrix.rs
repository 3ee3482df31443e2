//! A matrix as a file holds it.

use matrix_kit::{Control, Exact, Rational};
use ndarray::{Array2, ArrayRef2, ArrayView2, CowArray, Ix2};

use crate::values::Values;
use crate::{Format, Number, Result};

/// A matrix that was read, or is to be written. Small integers take a byte each.
#[derive(Clone, Debug)]
pub struct Matrix {
    shape: (usize, usize),
    /// Row by row.
    values: Values,
    format: Option<Format>,
}

impl Matrix {
    pub(crate) fn dense(shape: (usize, usize), values: Values, format: Format) -> Self {
        Self { shape, values, format: Some(format) }
    }

    /// The matrix with these exact entries.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not finite.
    pub fn from_exact<T: Exact>(a: &ArrayRef2<T>) -> Result<Self> {
        let number = |((row, col), x): ((usize, usize), &T)| {
            x.to_exact().map(Number::from).ok_or(matrix_kit::Error::NotFinite { row, col })
        };
        let values = a.indexed_iter().map(number).collect::<Result<_, _>>()?;
        Ok(Self { shape: a.dim(), values, format: None })
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The format that it was read from.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// An entry, or `None` outside the matrix.
    pub fn get(&self, row: usize, col: usize) -> Option<Number> {
        let (rows, cols) = self.shape;
        (row < rows && col < cols).then(|| self.values.get(row * cols + col))
    }

    /// The entries without a copy, if they are held as small integers.
    pub fn as_small(&self) -> Option<ArrayView2<'_, i8>> {
        match &self.values {
            Values::Small(values) => ArrayView2::from_shape(self.shape, values).ok(),
            Values::Numbers(_) => None,
        }
    }

    /// The entries as an array, which every exact function of posmat takes.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if their exact values cannot fit in memory.
    pub fn to_array(&self) -> Result<CowArray<'_, Number, Ix2>> {
        let (rows, cols) = self.shape;
        let bytes = rows as u128 * cols as u128 * size_of::<Rational>() as u128;
        if let Values::Numbers(values) = &self.values {
            let digits: u128 = values.iter().map(Number::unpacked_bytes).sum();
            Control::new().afford("the matrix", bytes + digits)?;
            return Ok(ArrayView2::from_shape(self.shape, values).expect("it is dense").into());
        }
        Control::new().afford("the matrix", bytes)?;
        Ok(Array2::from_shape_fn(self.shape, |(i, j)| self.values.get(i * cols + j)).into())
    }
}
