//! The matrix of a question, in the form that is nearest to what the caller holds.

mod arguments;
mod labels;
mod polynomials;

use std::sync::Arc;

use matrix_io::{Complex64, Matrix, Written, is_rounded_double};
use matrix_kit::engine::linalg::to_rationals_with;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{BigRational, Control, Error, Exact, Rational};
use ndarray::{Array2, ArrayView2, CowArray, Ix2};

pub use arguments::{Argument, Arguments, File, Source};
pub use polynomials::Entry;
pub(crate) use polynomials::{Polynomials, Shape};

use crate::{Cause, Names, Result};

#[derive(Clone)]
pub enum Numbers<'a> {
    Bytes(ArrayView2<'a, i8>),
    Integers(ArrayView2<'a, i64>),
    Doubles(ArrayView2<'a, f64>),
    Complex(ArrayView2<'a, Complex64>),
    Exact(ArrayView2<'a, Rational>),
    File(Arc<Matrix>),
    /// Rows of any lengths.
    Polynomials(&'a [Vec<Entry>]),
}

/// The shape of a sparse matrix, and the row and the column of each of its numbers.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub shape: (usize, usize),
    pub rows: &'a [i64],
    pub cols: &'a [i64],
}

#[derive(Clone)]
pub struct Input<'a> {
    pub numbers: Numbers<'a>,
    /// If there are any, the numbers are one column.
    pub places: Option<Places<'a>>,
    /// Whether exact numbers are known to be rounded ones. Doubles speak for themselves.
    pub rounded: bool,
    /// Whether they were rounded data, and have been snapped.
    pub snapped: bool,
    /// The relative error of a number, if it was rounded.
    pub rounding: f64,
    /// How its decimals were written, if they are short and may still be rounded.
    pub written: Option<Written>,
    /// The places of the missing entries, whose numbers are 0.
    pub missing: Vec<(usize, usize)>,
    /// Those of the rows and of the columns.
    pub names: [Names; 2],
    /// Whether a side without labels is numbered 0, 1, 2, ..., as in pandas.
    pub is_framed: bool,
}

impl<'a> From<Numbers<'a>> for Input<'a> {
    fn from(numbers: Numbers<'a>) -> Self {
        Self {
            numbers,
            places: None,
            rounded: false,
            snapped: false,
            rounding: f64::EPSILON / 2.0,
            written: None,
            missing: Vec::new(),
            names: Default::default(),
            is_framed: false,
        }
    }
}

impl From<Matrix> for Input<'_> {
    fn from(matrix: Matrix) -> Self {
        Self {
            places: None,
            rounded: matrix.is_rounded(),
            snapped: matrix.is_snapped(),
            rounding: matrix.rounding(),
            written: matrix.written(),
            missing: matrix.missing().0,
            is_framed: false,
            names: [matrix.row_labels(), matrix.col_labels()].map(Names::new),
            numbers: Numbers::File(Arc::new(matrix)),
        }
    }
}

/// Evaluates an expression on the real numbers of an input, in the narrowest type that holds them.
macro_rules! with_reals {
    ($input:expr, $control:expr, $a:ident => $value:expr) => {
        match &$input.numbers {
            $crate::Numbers::Bytes($a) => $value,
            $crate::Numbers::Integers($a) => $value,
            $crate::Numbers::Doubles($a) => $value,
            $crate::Numbers::Exact($a) => $value,
            $crate::Numbers::Polynomials(_) => {
                return Err($crate::Error::request("expected numbers, found polynomials"));
            }
            $crate::Numbers::Complex(complex) => {
                let parts = $crate::input::real_parts(complex, $control)?;
                let $a = &parts.view();
                $value
            }
            $crate::Numbers::File(matrix) => match matrix.to_small_with($control)? {
                Some(small) => {
                    let $a = &small.view();
                    $value
                }
                None => {
                    let numbers = matrix.to_array_with($control)?;
                    let $a = &numbers.view();
                    $value
                }
            },
        }
    };
}
pub(crate) use with_reals;

/// The same on all its entries, also if it is sparse. Doubles stay doubles.
macro_rules! with_dense_reals {
    ($input:expr, $control:expr, $a:ident => $value:expr) => {{
        let whole = $input.places.map(|_| $input.without_places($control)).transpose()?;
        let input: &$crate::Input = whole.as_ref().unwrap_or($input);
        match input.stored_doubles() {
            Some(ref $a) => $value,
            None => $crate::input::with_reals!(input, $control, $a => $value),
        }
    }};
}
pub(crate) use with_dense_reals;

pub(crate) fn real_parts(a: &ArrayView2<Complex64>, control: &Control) -> Result<Array2<f64>> {
    control.afford("the matrix", 8 * a.len() as u128)?;
    match a.indexed_iter().find(|(_, z)| z.im != 0.0) {
        Some(((row, col), _)) => Err(Error::Entry { row, col, expected: "real" }.into()),
        None => Ok(a.map(|z| z.re)),
    }
}

impl Input<'_> {
    pub(crate) fn shape(&self) -> (usize, usize) {
        match (&self.numbers, self.places) {
            (_, Some(places)) => places.shape,
            (Numbers::Bytes(a), _) => a.dim(),
            (Numbers::Integers(a), _) => a.dim(),
            (Numbers::Doubles(a), _) => a.dim(),
            (Numbers::Complex(a), _) => a.dim(),
            (Numbers::Exact(a), _) => a.dim(),
            (Numbers::File(matrix), _) => matrix.shape(),
            (Numbers::Polynomials(rows), _) => {
                (rows.len(), rows.iter().map(Vec::len).max().unwrap_or(0))
            }
        }
    }

    /// The number of rows for the side 0, and of columns for 1.
    fn len_of(&self, side: usize) -> usize {
        <[usize; 2]>::from(self.shape())[side]
    }

    /// The side along which a list runs.
    fn long_side(&self) -> usize {
        usize::from(matches!(self.shape(), (1, 2..)))
    }

    /// The side whose labels stand for both: the rows, unless only the columns have any.
    fn labelled_side(&self) -> usize {
        usize::from(!self.names[0].are_labels() && self.names[1].are_labels())
    }

    /// Refuses an input without entries. One that is sparse and complex becomes a file's matrix.
    fn checked(self, control: &Control) -> Result<Self> {
        match self.shape() {
            (0, _) | (_, 0) => Err(crate::Error::request("expected a matrix, found no numbers")),
            shape if self.places.is_some() && self.is_complex() => Ok(Input {
                names: self.names.clone(),
                ..self.scattered(shape, &|i, j| (i, j), control)?
            }),
            _ => Ok(self),
        }
    }

    /// The matrix of this shape that has each entry in the place that `place` gives for its own.
    fn scattered<'b>(
        &self,
        shape: (usize, usize),
        place: &dyn Fn(usize, usize) -> (usize, usize),
        control: &Control,
    ) -> Result<Input<'b>> {
        let own_place = |i: usize, j: usize| match self.places {
            Some(places) => (places.rows[i] as usize, places.cols[i] as usize),
            None => (i, j),
        };
        let stored = match &self.numbers {
            Numbers::File(matrix) => Ok(Matrix::clone(matrix)),
            Numbers::Doubles(a) => Matrix::from_floats(a.to_owned()),
            Numbers::Complex(a) => Matrix::from_complex(a),
            _ => with_reals!(self, control, a => Matrix::from_exact(a)),
        };
        let stored = stored.map_err(|error| match error {
            matrix_io::Error::Matrix(Error::NotFinite { row, col }) => {
                let (row, col) = own_place(row, col);
                Error::NotFinite { row, col }.into()
            }
            error => error,
        })?;
        let new_place = |i: usize, j: usize| {
            let (i, j) = own_place(i, j);
            place(i, j)
        };
        let Self { snapped, rounding, written, .. } = *self;
        let moved = Input::from(stored.scattered(shape, &new_place, control)?);
        let missing = self.missing.iter().map(|&(i, j)| place(i, j)).collect();
        Ok(Input { rounded: self.is_rounded(), snapped, rounding, written, missing, ..moved })
    }

    /// The same input without places, for a question that needs all its entries.
    pub(crate) fn without_places<'b>(&self, control: &Control) -> Result<Input<'b>> {
        self.scattered(self.shape(), &|i, j| (i, j), control)
    }

    pub(crate) fn is_complex(&self) -> bool {
        match &self.numbers {
            Numbers::File(matrix) => matrix.is_complex(),
            numbers => matches!(numbers, Numbers::Complex(_)),
        }
    }

    /// Whether it is rounded data: known to be, or with a double that may be.
    pub(crate) fn is_rounded(&self) -> bool {
        self.rounded
            || match &self.numbers {
                Numbers::Doubles(a) => a.iter().any(|&x| is_rounded_double(x)),
                Numbers::Complex(a) => {
                    a.iter().any(|z| is_rounded_double(z.re) || is_rounded_double(z.im))
                }
                _ => false,
            }
    }

    /// The relative error of its entries, if they may have been rounded: also that of short decimals.
    pub(crate) fn doubt(&self) -> Option<f64> {
        let of_short = self.written.map(Written::relative_error);
        of_short.or((self.snapped || self.is_rounded()).then_some(self.rounding))
    }

    /// How its decimals were written, even if they are too short to count as rounded.
    pub(crate) fn decimals(&self) -> Option<Written> {
        match &self.numbers {
            Numbers::File(matrix) if self.written.is_none() => Some(matrix.short_decimals()?.0),
            _ => self.written,
        }
    }

    /// The relative error of its entries once they are doubles.
    pub(crate) fn rounding_in_doubles(&self) -> f64 {
        self.rounding.max(f64::EPSILON / 2.0)
    }

    /// The names of the indices of a square matrix: those of its rows, or else of its columns.
    pub(crate) fn vertex_names(&self) -> Names {
        self.names[self.labelled_side()].clone()
    }

    pub(crate) fn exact(&self, control: &Control) -> Result<CowArray<'_, Rational, Ix2>> {
        match &self.numbers {
            _ if self.places.is_some() => {
                Ok(self.without_places(control)?.exact(control)?.into_owned().into())
            }
            Numbers::Exact(a) => Ok(a.view().into()),
            _ => {
                with_reals!(self, control, a => Ok(to_rationals_with(a, control)?.into_owned().into()))
            }
        }
    }

    /// The nonzero entries of a square matrix.
    pub(crate) fn sparse(&self, control: &Control) -> Result<SparseMatrix> {
        let (rows, cols) = self.shape();
        if rows != cols {
            return Err(Error::NotSquare { rows, cols }.into());
        }
        self.padded_sparse(control)
    }

    /// The same if it is stored sparse and is real. A file with an entry beyond the range of a double
    /// is left to a dense test, if that fits.
    pub(crate) fn sparse_if_possible(&self, control: &Control) -> Result<Option<SparseMatrix>> {
        if !self.is_sparse() || self.is_complex() {
            return Ok(None);
        }
        self.unless_beyond_doubles(self.sparse(control), control)
    }

    /// Drops the error for such an entry.
    pub(crate) fn unless_beyond_doubles(
        &self,
        built: Result<SparseMatrix>,
        control: &Control,
    ) -> Result<Option<SparseMatrix>> {
        let dense_bytes =
            self.shape().0 as u128 * self.shape().1 as u128 * size_of::<Rational>() as u128;
        match built {
            Err(crate::Error { cause: Cause::Mathematics(Error::Entry { .. }), .. })
                if self.places.is_none() && control.afford("the matrix", dense_bytes).is_ok() =>
            {
                Ok(None)
            }
            built => built.map(Some),
        }
    }

    /// The entries of a file that holds a dense array of doubles.
    pub(crate) fn stored_doubles(&self) -> Option<ArrayView2<'_, f64>> {
        match &self.numbers {
            Numbers::File(matrix) => matrix.as_floats(),
            _ => None,
        }
    }

    /// The nonzero entries for any shape, with zeros added to make it square. If it is not, it must be sparse.
    pub(crate) fn padded_sparse(&self, control: &Control) -> Result<SparseMatrix> {
        let (rows, cols) = self.shape();
        let built = match (&self.numbers, self.places) {
            (Numbers::File(matrix), _) => match matrix.to_sparse(control) {
                Err(matrix_io::Error::Matrix(error)) => Err(error),
                built => Ok(built?),
            },
            (_, None) => with_reals!(self, control, a => SparseMatrix::from_dense(a, control)),
            (_, Some(places)) => with_reals!(self, control, a => {
                // A slice, since an array's iterator asks for its layout at each step.
                let values = a.as_standard_layout();
                let values = values.as_slice().expect("a standard layout is contiguous");
                let entries = places.rows.iter().zip(places.cols).zip(values.iter().cloned());
                SparseMatrix::new(rows.max(cols), entries.map(|((&i, &j), x)| (i as usize, j as usize, x)), control)
            }),
        };
        built.map_err(|error| crate::Error::of_graph(error, &self.vertex_names()))
    }

    /// All its exact numbers, row by row.
    pub(crate) fn sequence(&self, control: &Control) -> Result<Vec<BigRational>> {
        Ok(self.exact(control)?.iter().map(BigRational::from).collect())
    }

    /// The nearest doubles, unless that loses an entry altogether.
    pub(crate) fn doubles(&self, control: &Control) -> Result<CowArray<'_, f64, Ix2>> {
        let (rows, cols) = self.shape();
        let afford =
            |bytes: u128| control.afford("the matrix", bytes * rows as u128 * cols as u128);
        Ok(match &self.numbers {
            _ if self.places.is_some() => {
                self.without_places(control)?.doubles(control)?.into_owned().into()
            }
            Numbers::Doubles(a) => a.view().into(),
            Numbers::File(matrix) => afford(8).map(|()| matrix.to_floats())??.into(),
            _ => {
                afford(32)?;
                with_reals!(self, control, a => Matrix::from_exact(a)?.to_floats()?.into())
            }
        })
    }

    pub(crate) fn complex(&self, control: &Control) -> Result<CowArray<'_, Complex64, Ix2>> {
        Ok(match &self.numbers {
            Numbers::Complex(a) => a.view().into(),
            Numbers::File(matrix) => matrix.to_complex()?.into(),
            _ => self.doubles(control)?.map(Complex64::from).into(),
        })
    }

    /// Whether only some of its places are stored.
    pub(crate) fn is_sparse(&self) -> bool {
        self.places.is_some()
            || matches!(&self.numbers, Numbers::File(matrix) if matrix.sparse_len().is_some())
    }

    /// The entries in these rows and columns.
    pub(crate) fn submatrix(
        &self,
        rows: &[usize],
        cols: &[usize],
        control: &Control,
    ) -> Result<Array2<Rational>> {
        let pick = |entry: &dyn Fn(usize, usize) -> Option<Rational>| {
            Array2::from_shape_fn((rows.len(), cols.len()), |(i, j)| {
                entry(rows[i], cols[j]).unwrap_or_default()
            })
        };
        Ok(match &self.numbers {
            _ if self.places.is_some() => {
                let entries = self.padded_sparse(control)?;
                pick(&|i, j| entries.find(i, j).map(|entry| entries.exact(entry)))
            }
            Numbers::File(matrix) => pick(&|i, j| matrix.get(i, j)?.to_exact()),
            _ => with_reals!(self, control, a => pick(&|i, j| a[[i, j]].to_exact())),
        })
    }

    /// The size of its largest number.
    pub(crate) fn largest(&self, control: &Control) -> Result<f64> {
        let greater = |size: f64, x: Option<f64>| size.max(x.unwrap_or(0.0).abs());
        Ok(match &self.numbers {
            Numbers::File(matrix) => {
                matrix.entries()?.map(|(.., x)| x.to_double()).fold(0.0, greater)
            }
            _ => with_reals!(self, control, a => a.iter().map(Exact::to_double).fold(0.0, greater)),
        })
    }
}
