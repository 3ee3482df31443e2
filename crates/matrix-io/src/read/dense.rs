//! The rows of a dense matrix, checked as they come in.

use crate::number::{Entry, Problem, is_missing};
use crate::values::Values;
use crate::{Error, Format, Matrix, Options, Result};

/// The index of the cell at fault, which is past the end of a short row, and what is wrong.
pub(super) type Fault = (usize, String);

#[derive(Default)]
pub(super) struct Dense {
    real: Values,
    /// As far as the last entry that has one.
    imaginary: Values,
    /// The numbers of the missing entries, if those are allowed. Each is held as 0.
    missing: Option<Vec<usize>>,
    rows: usize,
    /// The length of the last row.
    cols: usize,
    /// Whether each row may be longer than the last, until the second row shows if it is.
    growing: bool,
    /// The same for rows that each are shorter than the last.
    shrinking: bool,
}

impl Dense {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            growing: options.is_ragged(),
            shrinking: options.mirror,
            missing: options.keep_missing.then(Vec::new),
            ..Self::default()
        }
    }

    pub(super) fn has_missing(&self) -> bool {
        self.missing.as_ref().is_some_and(|missing| !missing.is_empty())
    }

    /// Takes the next row, and skips an empty one.
    pub(super) fn row(
        &mut self,
        cells: &[&str],
        read: impl Fn(&str) -> Result<Entry, Problem>,
    ) -> Result<(), Fault> {
        for (k, cell) in cells.iter().enumerate() {
            let (real, imaginary) = match (read(cell), &mut self.missing) {
                (Ok(entry), _) => entry,
                (Err(_), Some(missing)) if cell.is_empty() || is_missing(cell) => {
                    missing.push(self.real.len());
                    Entry::default()
                }
                (Err(why), _) => return Err((k, why.describe(cell))),
            };
            if let Some(part) = imaginary {
                self.pad_imaginary();
                self.imaginary.push(part);
            }
            self.real.push(real);
        }
        let (row, found) = (self.rows + 1, cells.len());
        if found == 0 {
            return Ok(());
        }
        self.growing &= row > 2 || found == row;
        self.shrinking &= row != 2 || found + 1 == self.cols;
        let expected =
            if self.growing { row } else { self.cols - usize::from(self.shrinking && row > 1) };
        if row > 1 && found != expected {
            let rule = match (self.growing || self.shrinking, row, self.cols, found) {
                (true, ..) => format!("in a triangle it has length {expected}"),
                (_, 2, 1, 2) => "row 1 has length 1. --mirror reads a triangle as a symmetric \
                                 matrix, and --triangle as a lower triangular one"
                    .into(),
                _ => format!("row 1 has length {expected}"),
            };
            return Err((found.min(expected), format!("row {row} has length {found}, but {rule}")));
        }
        (self.rows, self.cols) = (row, found);
        Ok(())
    }

    /// The same for cells that are slices of a text.
    pub(super) fn row_of(
        &mut self,
        text: &str,
        cells: &[&str],
        read: impl Fn(&str) -> Result<Entry, Problem>,
    ) -> Result<()> {
        self.row(cells, read).map_err(|(k, message)| Error::at_cell(text, cells, k, message))
    }

    fn pad_imaginary(&mut self) {
        (self.imaginary.len()..self.real.len()).for_each(|_| self.imaginary.push(0.into()));
    }

    pub(super) fn finish(mut self, format: Format) -> Matrix {
        let complex = self.imaginary.len() > 0;
        if complex {
            self.pad_imaginary();
        }
        let Self { real, imaginary, missing, rows, cols, growing, shrinking } = self;
        let mask = |missing: Vec<usize>| {
            Values::Small(
                (0..real.len()).map(|k| missing.binary_search(&k).is_ok().into()).collect(),
            )
        };
        let mut matrix = Matrix {
            missing: missing.filter(|missing| !missing.is_empty()).map(mask),
            shape: (rows, cols),
            rounded: real.is_rounded() || imaginary.is_rounded(),
            real,
            imaginary: complex.then_some(imaginary),
            format: Some(format),
            ..Matrix::default()
        };
        if growing {
            matrix.map_parts(|part| part.triangle(rows));
        } else if shrinking && rows > 1 {
            // If the triangle is cut short, the matrix is not square, which is refused later.
            matrix.shape.1 = rows + cols - 1;
            let shape = matrix.shape;
            matrix.map_parts(|part| part.upper_trapezium(shape));
        }
        matrix
    }
}
