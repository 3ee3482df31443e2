//! A matrix as a file holds it.

use matrix_kit::{Control, Exact, Rational};
use ndarray::{Array2, ArrayRef2, ArrayView2, CowArray, Ix2};
use num_complex::Complex64;

use crate::values::Values;
use crate::{Format, Number, Result};

/// A matrix that was read, or is to be written. Small integers take a byte each.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    pub(crate) shape: (usize, usize),
    /// Row by row.
    pub(crate) real: Values,
    pub(crate) imaginary: Option<Values>,
    /// Whether it is a column that stands for a list.
    pub(crate) list: bool,
    pub(crate) rounded: bool,
    pub(crate) max_order: Option<usize>,
    pub(crate) format: Option<Format>,
}

impl Matrix {
    /// The matrix with these exact entries.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not finite.
    pub fn from_exact<T: Exact>(a: &ArrayRef2<T>) -> Result<Self> {
        let number = |((row, col), x): ((usize, usize), &T)| {
            x.to_exact().map(Number::from).ok_or(matrix_kit::Error::NotFinite { row, col })
        };
        let real = a.indexed_iter().map(number).collect::<Result<_, _>>()?;
        Ok(Self { shape: a.dim(), real, ..Self::default() })
    }

    /// The matrix with these doubles, without a copy if they lie row by row.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not finite.
    pub fn from_floats(a: Array2<f64>) -> Result<Self> {
        let (shape, (mut finite, mut rounded)) = (a.dim(), (true, false));
        for &x in &a {
            (finite, rounded) = (finite & x.is_finite(), rounded || x.fract() != 0.0);
        }
        if !finite && let Some(((row, col), _)) = a.indexed_iter().find(|(_, x)| !x.is_finite()) {
            return Err(matrix_kit::Error::NotFinite { row, col }.into());
        }
        let a = if a.is_standard_layout() { a } else { a.as_standard_layout().into_owned() };
        let (mut values, start) = a.into_raw_vec_and_offset();
        values.drain(..start.unwrap_or(0));
        values.truncate(shape.0 * shape.1);
        Ok(Self { shape, real: Values::Floats(values), rounded, ..Self::default() })
    }

    /// The matrix with these complex doubles.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not finite.
    pub fn from_complex(a: &ArrayRef2<Complex64>) -> Result<Self> {
        Ok(Self::from_floats(a.map(|z| z.re))?.with_imaginary(Self::from_floats(a.map(|z| z.im))?))
    }

    pub(crate) fn with_imaginary(self, parts: Self) -> Self {
        Self { imaginary: Some(parts.real), rounded: self.rounded || parts.rounded, ..self }
    }

    /// The entries, row by row, as one column, which `.npy` and JSON write with one dimension.
    #[must_use]
    pub fn into_list(self) -> Self {
        Self { shape: (self.real.len(), 1), list: true, ..self }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The format that it was read from.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// Whether it is rounded data: it has a double that is not an integer, or such a decimal of 15
    /// or more significant digits.
    pub fn is_rounded(&self) -> bool {
        self.rounded
    }

    /// The largest order, if it is a list of minors whose file says so.
    pub fn max_order(&self) -> Option<usize> {
        self.max_order
    }

    /// Whether its entries have imaginary parts.
    pub fn is_complex(&self) -> bool {
        self.imaginary.is_some()
    }

    fn place(&self, row: usize, col: usize) -> Option<usize> {
        (row < self.shape.0 && col < self.shape.1).then(|| row * self.shape.1 + col)
    }

    /// The real part of an entry, or `None` outside the matrix.
    pub fn get(&self, row: usize, col: usize) -> Option<Number> {
        Some(self.real.get(self.place(row, col)?))
    }

    /// The imaginary part of an entry, or `None` outside the matrix or if it is not complex.
    pub fn get_imaginary(&self, row: usize, col: usize) -> Option<Number> {
        Some(self.imaginary.as_ref()?.get(self.place(row, col)?))
    }

    /// The entries without a copy, if they are held as small real integers.
    pub fn as_small(&self) -> Option<ArrayView2<'_, i8>> {
        match (&self.real, &self.imaginary) {
            (Values::Small(values), None) => ArrayView2::from_shape(self.shape, values).ok(),
            _ => None,
        }
    }

    fn require_real(&self) -> Result<()> {
        let mut parts =
            self.imaginary.iter().flat_map(|parts| (0..parts.len()).map(|k| parts.get(k)));
        let Some(k) = parts.position(|part| part.to_small() != Some(0)) else { return Ok(()) };
        let (row, col) = (k / self.shape.1, k % self.shape.1);
        Err(matrix_kit::Error::Entry { row, col, expected: "real" }.into())
    }

    /// The entries as an array, which every exact function of posmat takes.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not real, or if their exact values cannot
    /// fit in memory.
    pub fn to_array(&self) -> Result<CowArray<'_, Number, Ix2>> {
        self.require_real()?;
        let (rows, cols) = self.shape;
        let bytes = rows as u128 * cols as u128 * size_of::<Rational>() as u128;
        if let Values::Numbers(values) = &self.real {
            let digits: u128 = values.iter().map(Number::unpacked_bytes).sum();
            Control::new().afford("the matrix", bytes + digits)?;
            return Ok(ArrayView2::from_shape(self.shape, values).expect("it is dense").into());
        }
        Control::new().afford("the matrix", bytes)?;
        Ok(Array2::from_shape_fn(self.shape, |(i, j)| self.real.get(i * cols + j)).into())
    }

    /// The nearest double to each entry.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not real, or beyond the range of a double.
    pub fn to_floats(&self) -> Result<Array2<f64>> {
        self.require_real()?;
        self.rounded_part(&self.real)
    }

    /// The nearest complex double to each entry.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is beyond the range of a double.
    pub fn to_complex(&self) -> Result<Array2<Complex64>> {
        let mut a = self.rounded_part(&self.real)?.mapv(Complex64::from);
        if let Some(parts) = &self.imaginary {
            a.zip_mut_with(&self.rounded_part(parts)?, |z, &part| z.im = part);
        }
        Ok(a)
    }

    fn rounded_part(&self, part: &Values) -> Result<Array2<f64>> {
        let doubles = (0..part.len()).map(|k| self.double(part, k)).collect::<Result<_>>()?;
        Ok(Array2::from_shape_vec(self.shape, doubles).expect("one value for each entry"))
    }

    /// The nearest double to a value, unless that loses it altogether.
    #[inline]
    pub(crate) fn double(&self, part: &Values, k: usize) -> Result<f64> {
        let (number, expected) = (part.get(k), "within the range of a double");
        match number.to_f64() {
            x if x.is_finite() && (x != 0.0 || number.to_small() == Some(0)) => Ok(x),
            _ => Err(matrix_kit::Error::Entry {
                row: k / self.shape.1,
                col: k % self.shape.1,
                expected,
            }
            .into()),
        }
    }
}
