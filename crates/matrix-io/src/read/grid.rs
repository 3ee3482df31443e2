//! The rows of a text, checked as they come in.

use crate::values::Values;
use crate::{Error, Format, Matrix, Number, Result};

pub(super) struct Grid<'a> {
    text: &'a str,
    values: Values,
    /// As far as the last entry that has one.
    imaginary: Values,
    rounded: bool,
    rows: usize,
    /// The length of the first row, once that has ended.
    cols: usize,
    /// The first cell of the current row that lies beyond that length.
    excess: Option<&'a str>,
}

impl<'a> Grid<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            values: Values::default(),
            imaginary: Values::default(),
            rounded: false,
            rows: 0,
            cols: 0,
            excess: None,
        }
    }

    /// The number of cells so far in the current row.
    pub(super) fn pending(&self) -> usize {
        self.values.len() - self.rows * self.cols
    }

    /// Takes the next cell, which is a slice of the text.
    pub(super) fn push(&mut self, cell: &'a str) -> Result<()> {
        let bare = unwrapped(unwrapped(cell, '"', '"'), '(', ')');
        let Some(both) = bare.strip_suffix(['i', 'j']) else { return self.push_parts(bare, None) };
        let is_sign = |&(k, _): &(usize, &str)| !both[..k].ends_with(['e', 'E', '/']);
        let (real, imaginary) =
            both.split_at(both.rmatch_indices(['+', '-']).find(is_sign).map_or(0, |sign| sign.0));
        let real = if real.is_empty() { "0" } else { real };
        let imaginary = match imaginary {
            "" | "+" => "1",
            "-" => "-1",
            _ => imaginary,
        };
        if Number::parse(real).and(Number::parse(imaginary)).is_err() {
            return self.push_parts(bare, None);
        }
        self.mark_excess(cell);
        self.push_parts(real, Some(imaginary))
    }

    fn mark_excess(&mut self, cell: &'a str) {
        if self.rows > 0 && self.pending() == self.cols {
            self.excess.get_or_insert(cell);
        }
    }

    pub(super) fn push_parts(&mut self, real: &'a str, imaginary: Option<&'a str>) -> Result<()> {
        self.mark_excess(real);
        if let Some(part) = imaginary {
            self.pad_imaginary();
            let part = self.number(part)?;
            self.imaginary.push(part);
        }
        let real = self.number(real)?;
        self.values.push(real);
        Ok(())
    }

    fn pad_imaginary(&mut self) {
        (self.imaginary.len()..self.values.len()).for_each(|_| self.imaginary.push(0.into()));
    }

    fn number(&mut self, cell: &str) -> Result<Number> {
        let cell = unwrapped(cell, '"', '"');
        let number = Number::parse(cell).map_err(|why| Error::at(self.text, cell, why))?;
        self.rounded = self.rounded || number.looks_rounded(cell);
        Ok(number)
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

    pub(super) fn finish(mut self, format: Format) -> Result<Matrix> {
        if self.rows == 0 {
            return Err(Error::at(self.text, self.text, "expected a matrix, found no numbers"));
        }
        let complex = self.imaginary.len() > 0;
        if complex {
            self.pad_imaginary();
        }
        let Self { values: real, imaginary, rounded, rows, cols, .. } = self;
        let imaginary = complex.then_some(imaginary);
        Ok(Matrix {
            shape: (rows, cols),
            real,
            imaginary,
            rounded,
            format: Some(format),
            ..Matrix::default()
        })
    }
}

fn unwrapped(cell: &str, open: char, close: char) -> &str {
    cell.strip_prefix(open).and_then(|rest| rest.strip_suffix(close)).unwrap_or(cell)
}
