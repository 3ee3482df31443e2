//! A matrix as a file holds it.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Exact, Rational};
use ndarray::{Array2, ArrayRef2, ArrayView2, CowArray, Ix2};
use num_complex::Complex64;

use crate::number::{Precision, is_rounded_double};
use crate::values::Values;
use crate::{Format, Number, Result};

/// A matrix that was read, or is to be written. Small integers take a byte each, and a sparse file
/// stays sparse.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    pub(crate) shape: (usize, usize),
    /// The places of the values, in order, unless there is a value for every place.
    pub(crate) places: Option<Vec<[u32; 2]>>,
    /// Row by row.
    pub(crate) real: Values,
    pub(crate) imaginary: Option<Values>,
    /// 1 for each value that is missing, if any is. The matrix is then dense.
    pub(crate) missing: Option<Values>,
    /// The name of the row of the file that has the first of those.
    pub(crate) first_missing: Option<String>,
    /// Whether it is a column that stands for a list.
    pub(crate) list: bool,
    pub(crate) rounded: bool,
    /// Whether it was rounded data before it was snapped.
    pub(crate) snapped: bool,
    /// Whether its file says that it holds the rates of a Markov chain.
    pub(crate) holds_rates: bool,
    pub(crate) max_order: Option<usize>,
    pub(crate) format: Option<Format>,
    /// That of its doubles before they were widened.
    pub(crate) precision: Precision,
    pub(crate) row_labels: Option<Vec<String>>,
    pub(crate) col_labels: Option<Vec<String>>,
    pub(crate) notes: Vec<String>,
}

impl Matrix {
    /// The matrix with these exact entries.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not finite, or a copy cannot fit in memory.
    pub fn from_exact<T: Exact>(a: &ArrayRef2<T>) -> Result<Self> {
        // A growing list may take twice its length.
        Control::new().afford(
            "the matrix",
            2 * a.len() as u128 * size_of::<T>().next_power_of_two().min(32) as u128,
        )?;
        let number = |((row, col), x): ((usize, usize), &T)| {
            x.to_small()
                .map(Number::from)
                .or_else(|| x.to_exact().map(Number::from))
                .ok_or(matrix_kit::Error::NotFinite { row, col })
        };
        let real = a.indexed_iter().map(number).collect::<Result<_, _>>()?;
        Ok(Self { shape: a.dim(), real, ..Self::default() })
    }

    /// The matrix with these doubles, without a copy if they lie row by row.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not finite.
    pub fn from_floats(a: Array2<f64>) -> Result<Self> {
        let is_finite = |run: &[f64]| run.iter().fold(true, |finite, x| finite & x.is_finite());
        let finite = a
            .as_slice_memory_order()
            .is_some_and(|all| all.par_chunks(1 << 16).shared().all(is_finite));
        let (shape, rounded) = (a.dim(), a.iter().any(|&x| is_rounded_double(x)));
        if !finite && let Some(((row, col), _)) = a.indexed_iter().find(|(_, x)| !x.is_finite()) {
            return Err(matrix_kit::Error::NotFinite { row, col }.into());
        }
        if !a.is_standard_layout() {
            Control::new().afford("the matrix", 8 * a.len() as u128)?;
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

    /// The complex matrix with these imaginary parts, which must be held in the same places.
    #[must_use]
    #[doc(hidden)]
    pub fn with_imaginary(self, parts: Self) -> Self {
        Self { imaginary: Some(parts.real), rounded: self.rounded || parts.rounded, ..self }
    }

    /// Reads each double, and each decimal of 15 or more significant digits, as the simplest fraction
    /// within its rounding error. Integers stay as they are.
    ///
    /// ```
    /// let third = matrix_io::parse(b"0.3333333333333333")?.snapped();
    /// assert_eq!(third.get(0, 0).unwrap().to_string(), "1/3");
    /// # Ok::<(), matrix_io::Error>(())
    /// ```
    #[must_use]
    pub fn snapped(mut self) -> Self {
        if !self.rounded {
            return self;
        }
        let (precision, rounding, doubtful) =
            (self.precision, self.rounding(), AtomicUsize::new(0));
        let snap = |x: Number| {
            let fraction = x.snapped(precision);
            if fraction.could_be_chance(rounding) && fraction != x {
                doubtful.fetch_add(1, Ordering::Relaxed);
            }
            fraction
        };
        self.map_parts(|part| {
            let snapped = (0..part.len()).into_par_iter().shared().map(|k| snap(part.get(k)));
            snapped.collect::<Vec<_>>().into_iter().collect()
        });
        if let count @ 1.. = doubtful.into_inner() {
            let doubt = "too complicated to be trusted: almost any number has one as near";
            let verb = if count == 1 { "is" } else { "are" };
            self.notes.push(format!("of the fractions that --snap made, {count} {verb} {doubt}"));
        }
        Self { rounded: false, snapped: true, ..self }
    }

    /// Whether it was rounded data before it was snapped.
    #[doc(hidden)]
    pub fn is_snapped(&self) -> bool {
        self.snapped
    }

    /// [`snapped`](Self::snapped), unless the fractions may not fit in memory.
    #[doc(hidden)]
    pub fn snapped_with(self, control: &Control) -> Result<Self> {
        if self.rounded {
            // A fraction has a box of its own, and two lists hold the numbers in turn.
            let each = 3 * size_of::<Number>() + size_of::<Rational>() + 16;
            let parts = 1 + u128::from(self.is_complex());
            control.afford("the fractions", parts * self.real.len() as u128 * each as u128)?;
        }
        Ok(self.snapped())
    }

    pub(crate) fn map_parts(&mut self, map: impl Fn(&Values) -> Values) {
        (self.real, self.imaginary) = (map(&self.real), self.imaginary.as_ref().map(&map));
        self.missing = self.missing.as_ref().map(&map);
    }

    /// Whether each entry is a double, so that `.npy` holds it exactly.
    pub fn fits_doubles(&self) -> bool {
        let fits = |x: Number| x.as_float().is_some() || x.to_f64().to_exact() == Some(x.value());
        [&self.real]
            .into_iter()
            .chain(&self.imaginary)
            .all(|part| (0..part.len()).all(|k| fits(part.get(k))))
    }

    /// Marks a column as a list, which `.npy` and JSON write with one dimension.
    #[must_use]
    pub fn into_list(self) -> Self {
        Self { list: self.shape.1 == 1, ..self }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The format that it was read from.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// Whether it is rounded data: it has a double that is not an integer or is beyond 2^53, or a
    /// decimal of 15 or more significant digits.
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

    /// The names of its rows, if the file has them.
    pub fn row_labels(&self) -> Option<&[String]> {
        self.row_labels.as_deref()
    }

    /// The names of its columns, if the file has them.
    pub fn col_labels(&self) -> Option<&[String]> {
        self.col_labels.as_deref()
    }

    /// The names of the indices of a square matrix: those of its rows, or else of its columns.
    pub fn labels(&self) -> Option<&[String]> {
        self.row_labels().or(self.col_labels()).filter(|_| self.shape.0 == self.shape.1)
    }

    /// The places of the missing entries, and the name of the line that has the first.
    #[doc(hidden)]
    pub fn missing(&self) -> (Vec<(usize, usize)>, Option<&str>) {
        let marks = self.missing.iter().flat_map(|mask| (0..mask.len()).map(|k| (k, mask.get(k))));
        let places =
            marks.filter(|(_, mark)| mark.to_small() == Some(1)).map(|(k, _)| self.place(k));
        (places.collect(), self.first_missing.as_deref())
    }

    /// Whether its file says that it holds the rates of a Markov chain.
    #[doc(hidden)]
    pub fn holds_rates(&self) -> bool {
        self.holds_rates
    }

    /// What the reader decided, that its user should know.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn entry(&self, part: &Values, row: usize, col: usize) -> Option<Number> {
        (row < self.shape.0 && col < self.shape.1).then(|| match &self.places {
            Some(places) => {
                places.binary_search(&[row as u32, col as u32]).map_or(0.into(), |k| part.get(k))
            }
            None => part.get(row * self.shape.1 + col),
        })
    }

    /// The row and column of a value.
    #[inline]
    pub(crate) fn place(&self, k: usize) -> (usize, usize) {
        self.places.as_ref().map_or_else(
            || (k / self.shape.1, k % self.shape.1),
            |places| (places[k][0] as usize, places[k][1] as usize),
        )
    }

    /// The real part of an entry, or `None` outside the matrix.
    pub fn get(&self, row: usize, col: usize) -> Option<Number> {
        self.entry(&self.real, row, col)
    }

    /// The imaginary part of an entry, or `None` outside the matrix or if it is not complex.
    pub fn get_imaginary(&self, row: usize, col: usize) -> Option<Number> {
        self.entry(self.imaginary.as_ref()?, row, col)
    }

    /// The stored entries `(row, column, value)`, row by row. All others are zero.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not real.
    pub fn entries(&self) -> Result<impl Iterator<Item = (usize, usize, Number)>> {
        self.require_real()?;
        Ok((0..self.real.len())
            .map(|k| (self.place(k), self.real.get(k)))
            .map(|((i, j), x)| (i, j, x)))
    }

    /// The same matrix with a value for every place.
    pub(crate) fn dense(&self, control: &Control) -> Result<Cow<'_, Self>> {
        let (Some(places), (rows, cols)) = (&self.places, self.shape) else {
            return Ok(Cow::Borrowed(self));
        };
        control.afford(
            "the dense matrix",
            rows as u128 * cols as u128 * size_of::<Number>() as u128,
        )?;
        let fill = |part: &Values| {
            let mut stored = places.iter().enumerate().peekable();
            let next = |(i, j)| {
                stored
                    .next_if(|(_, place)| **place == [i as u32, j as u32])
                    .map_or(0.into(), |(k, _)| part.get(k))
            };
            ndarray::indices(self.shape).into_iter().map(next).collect()
        };
        Ok(Cow::Owned(Self {
            places: None,
            real: fill(&self.real),
            imaginary: self.imaginary.as_ref().map(fill),
            ..self.clone()
        }))
    }

    /// The entries in a byte each, if they are held as small real integers. A dense matrix is not copied.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if a sparse one cannot fit in memory.
    pub fn to_small(&self) -> Result<Option<CowArray<'_, i8, Ix2>>> {
        self.to_small_with(&Control::new())
    }

    /// [`to_small`](Self::to_small) under a memory limit.
    #[doc(hidden)]
    pub fn to_small_with(&self, control: &Control) -> Result<Option<CowArray<'_, i8, Ix2>>> {
        let (Values::Small(values), None) = (&self.real, &self.imaginary) else { return Ok(None) };
        if self.places.is_none() {
            return Ok(ArrayView2::from_shape(self.shape, values).ok().map(Into::into));
        }
        control.afford("the dense matrix", self.shape.0 as u128 * self.shape.1 as u128)?;
        let mut a = Array2::zeros(self.shape);
        values.iter().enumerate().for_each(|(k, &x)| a[self.place(k)] = x);
        Ok(Some(a.into()))
    }

    /// The entries without a copy, if they are held as a dense array of real doubles.
    #[doc(hidden)]
    pub fn as_floats(&self) -> Option<ArrayView2<'_, f64>> {
        match (&self.real, &self.imaginary, &self.places) {
            (Values::Floats(values), None, None) => ArrayView2::from_shape(self.shape, values).ok(),
            _ => None,
        }
    }

    pub(crate) fn require_real(&self) -> Result<()> {
        let mut parts =
            self.imaginary.iter().flat_map(|parts| (0..parts.len()).map(|k| parts.get(k)));
        let Some(k) = parts.position(|part| part.to_small() != Some(0)) else { return Ok(()) };
        let (row, col) = self.place(k);
        Err(matrix_kit::Error::Entry { row, col, expected: "real" }.into())
    }

    /// About the bytes that the exact values of the stored entries take, which for `1e99999` are many.
    #[doc(hidden)]
    pub fn exact_bytes(&self) -> u128 {
        let digits = match &self.real {
            Values::Decimals(values) => values.iter().map(|x| x.number().unpacked_bytes()).sum(),
            Values::Numbers(values) => values.iter().map(Number::unpacked_bytes).sum(),
            _ => 0,
        };
        digits + (self.real.len() * size_of::<Rational>()) as u128
    }

    /// The entries as an array, which every exact function of posmat takes.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not real, or if their exact values cannot
    /// fit in memory.
    pub fn to_array(&self) -> Result<CowArray<'_, Number, Ix2>> {
        self.to_array_with(&Control::new())
    }

    /// [`to_array`](Self::to_array) under a memory limit.
    #[doc(hidden)]
    pub fn to_array_with(&self, control: &Control) -> Result<CowArray<'_, Number, Ix2>> {
        self.require_real()?;
        if self.places.is_some() {
            return Ok(self.dense(control)?.to_array_with(control)?.into_owned().into());
        }
        control.afford("the matrix", self.exact_bytes())?;
        if let Values::Numbers(values) = &self.real {
            return Ok(ArrayView2::from_shape(self.shape, values).expect("it is dense").into());
        }

        Ok(Array2::from_shape_fn(self.shape, |(i, j)| self.real.get(i * self.shape.1 + j)).into())
    }

    /// The nearest double to each entry.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is not real, or beyond the range of a double.
    pub fn to_floats(&self) -> Result<Array2<f64>> {
        self.require_real()?;
        let dense = self.dense(&Control::new())?;
        dense.rounded_part(&dense.real)
    }

    /// The nearest complex double to each entry.
    ///
    /// # Errors
    /// [`Error::Matrix`](crate::Error::Matrix) if one is beyond the range of a double.
    pub fn to_complex(&self) -> Result<Array2<Complex64>> {
        let dense = self.dense(&Control::new())?;
        let mut a = dense.rounded_part(&dense.real)?.mapv(Complex64::from);
        if let Some(parts) = &dense.imaginary {
            a.zip_mut_with(&dense.rounded_part(parts)?, |z, &part| z.im = part);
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
            x if x.is_normal()
                || number.to_small() == Some(0)
                || x.is_subnormal() && (number.as_float().is_some() || number.is_near(x)) =>
            {
                Ok(x)
            }
            _ => {
                let (row, col) = self.place(k);
                Err(matrix_kit::Error::Entry { row, col, expected }.into())
            }
        }
    }
}
