//! The same entries in other places, and matrices that a front end holds in parts.

use matrix_kit::Control;
use ndarray::ArrayRef2;

use crate::sparse::Triples;
use crate::values::Values;
use crate::{Format, Matrix, Result};

impl Matrix {
    /// The matrix that has in each place the entry of this one with that number, counted row by row.
    /// Where there is no such entry it has 0. Rounded entries stay rounded.
    #[must_use]
    #[doc(hidden)]
    pub fn arranged(&self, numbers: &ArrayRef2<Option<usize>>) -> Self {
        let entry = |part: &Values, k: usize| {
            self.entry(part, k.checked_div(self.shape.1)?, k % self.shape.1)
        };
        let fill = |part: &Values| {
            numbers.iter().map(|k| k.and_then(|k| entry(part, k)).unwrap_or_default()).collect()
        };
        Self {
            shape: numbers.dim(),
            real: fill(&self.real),
            imaginary: self.imaginary.as_ref().map(fill),
            missing: self.missing.as_ref().map(fill),
            rounded: self.rounded,
            snapped: self.snapped,
            precision: self.precision,
            ..Self::default()
        }
    }

    /// The matrix of this shape whose entries are the values of this one, each in the place that
    /// `place` gives for its row and column. Values in one place are added. It has no labels.
    #[doc(hidden)]
    pub fn scattered(
        &self,
        shape: (usize, usize),
        place: &dyn Fn(usize, usize) -> (usize, usize),
        control: &Control,
    ) -> Result<Self> {
        control.afford("the matrix", 96 * self.real.len() as u128)?;
        let places = (0..self.real.len()).map(|k| self.place(k)).map(|(i, j)| place(i, j));
        let triples = Triples {
            places: places.map(|(i, j)| [i as u32, j as u32]).collect(),
            real: self.real.clone(),
            imaginary: self.imaginary.clone().unwrap_or_default(),
        };
        let Self { format, rounded, snapped, precision, .. } = *self;
        let moved = Triples::finish(vec![triples], shape, Format::Text)?;
        let moved = Self { format, rounded, snapped, precision, notes: Vec::new(), ..moved };
        // A dense matrix stays dense, so that it takes the same way through a question.
        let is_full = moved.real.len() as u128 == shape.0 as u128 * shape.1 as u128;
        Ok(if is_full { Self { places: None, ..moved } } else { moved })
    }

    /// The same entries with these labels, one for each row and for each column.
    #[must_use]
    #[doc(hidden)]
    pub fn with_labels(self, rows: Option<&[String]>, cols: Option<&[String]>) -> Self {
        let fitting = |labels: Option<&[String]>, len: usize| {
            labels.filter(|labels| labels.len() == len).map(<[String]>::to_vec)
        };
        let (row_labels, col_labels) = (fitting(rows, self.shape.0), fitting(cols, self.shape.1));
        Self { row_labels, col_labels, ..self }
    }
}
