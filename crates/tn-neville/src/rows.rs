//! The rows of a matrix under elimination.

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{ExactLine, eliminate_neighbours};
use ndarray::{Array1, ArrayRef2};
use tn_core::{Control, Result};

/// The rows that are still being eliminated, from the current column on.
pub(crate) struct Rows<'a> {
    pub(crate) lines: Vec<ExactLine>,
    col: usize,
    cols: usize,
    control: &'a Control,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(a: &ArrayRef2<Rational>, control: &'a Control) -> Self {
        let reversed = a.slice(ndarray::s![.., ..;-1]);
        let lines = reversed.rows().into_iter().map(ExactLine::new).collect();
        Self { lines, col: 0, cols: a.ncols(), control }
    }

    /// The number of rows before the first with a zero in the current column.
    pub(crate) fn leading(&self) -> usize {
        self.lines.iter().take_while(|line| line.sign().is_ne()).count()
    }

    /// The whole of the first row.
    pub(crate) fn first(&self) -> Array1<Rational> {
        let entry = |j: usize| j.checked_sub(self.col).map(|back| self.lines[0].entry(back));
        (0..self.cols).map(|j| entry(j).unwrap_or_default()).collect()
    }

    /// Clears each entry of the current column that has a nonzero one just above it, and goes on to
    /// the next column.
    pub(crate) fn step(&mut self) -> Result<()> {
        // The rows get fewer and the numbers longer: a column costs about t^3 (1 - t)^2.
        let t = self.col as f64 / self.cols as f64;
        self.control.report("eliminating exactly", t.powi(4) * (15.0 - 24.0 * t + 10.0 * t * t))?;
        self.col += 1;
        for run in self.lines.chunk_by_mut(|x, y| x.sign().is_ne() && y.sign().is_ne()) {
            let live: Vec<usize> = (0..run.len()).collect();
            eliminate_neighbours(run, &live, self.control)?;
        }
        Ok(())
    }
}
