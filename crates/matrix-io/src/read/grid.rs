//! The rows of a text, checked as they come in.

use crate::values::Values;
use crate::{Error, Format, Matrix, Number, Result};

pub(super) struct Grid<'a> {
    text: &'a str,
    values: Values,
    rows: usize,
    /// The length of the first row, once that has ended.
    cols: usize,
    /// The first cell of the current row that lies beyond that length.
    excess: Option<&'a str>,
}

impl<'a> Grid<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, values: Values::default(), rows: 0, cols: 0, excess: None }
    }

    /// The number of cells so far in the current row.
    pub(super) fn pending(&self) -> usize {
        self.values.len() - self.rows * self.cols
    }

    /// Takes the next cell, which is a slice of the text.
    pub(super) fn push(&mut self, cell: &'a str) -> Result<()> {
        if self.rows > 0 && self.pending() == self.cols {
            self.excess = Some(cell);
        }
        let cell = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
        self.values.push(Number::parse(cell).map_err(|why| Error::at(self.text, cell, why))?);
        Ok(())
    }

    /// Ends the current row at this slice of the text. An empty row is skipped.
    pub(super) fn end_row(&mut self, end: &str) -> Result<()> {
        let found = self.pending();
        if self.rows == 0 {
            self.cols = found;
        }
        if found != 0 && found != self.cols {
            let (row, cols) = (self.rows + 1, self.cols);
            let message = format!("row {row} has length {found}, but row 1 has length {cols}");
            return Err(Error::at(self.text, self.excess.unwrap_or(end), message));
        }
        self.rows += usize::from(found != 0);
        Ok(())
    }

    pub(super) fn finish(self, format: Format) -> Result<Matrix> {
        if self.rows == 0 {
            return Err(Error::at(self.text, self.text, "expected a matrix, found no numbers"));
        }
        Ok(Matrix::dense((self.rows, self.cols), self.values, format))
    }
}
