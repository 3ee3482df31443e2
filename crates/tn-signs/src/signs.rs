//! The signs of a reduced matrix, checked as they come in.

use std::cmp::Ordering;

use ndarray::Array2;

/// The first place where a reduction shows that its matrix fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// This entry is negative or, in a strict test, zero.
    Sign(usize, usize),
    /// The entry in the later row and column is zero, but those above it and to its left are not.
    Diagram {
        /// The row of the nonzero entry above, and that of the zero.
        rows: [usize; 2],
        /// The column of the nonzero entry to the left, and that of the zero.
        cols: [usize; 2],
    },
}

/// Which entries of a reduction are positive. They come in from the bottom row up, and in each
/// row from the right, until the first [`Fault`].
///
/// When an entry comes in, all that is known below and to the right of it is a nonnegative Cauchon
/// matrix. Proposition 5.2 of Adm and Garloff then ties it to a minor.
#[derive(Clone, Debug)]
pub struct Signs {
    white: Array2<bool>,
    strict: bool,
    symmetric: bool,
    /// For each column, the row of its last zero with a positive entry to the left, and the column
    /// of that entry. Nothing above such a zero may be positive.
    blocked: Vec<Option<(usize, usize)>>,
    fault: Option<Fault>,
}

impl Signs {
    /// No signs yet. Those of a `symmetric` matrix come in only up to the diagonal.
    pub fn new(shape: (usize, usize), strict: bool, symmetric: bool) -> Self {
        let white = Array2::from_elem(shape, false);
        Self { white, strict, symmetric, blocked: vec![None; shape.1], fault: None }
    }

    /// Where the entries are known to be positive.
    pub fn white(&self) -> &Array2<bool> {
        &self.white
    }

    /// The fault, if there is one so far.
    pub fn fault(&self) -> Option<Fault> {
        self.fault
    }

    /// The number of signs that come in for this row.
    pub fn width(&self, row: usize) -> usize {
        if self.symmetric { row + 1 } else { self.white.ncols() }
    }

    /// The columns from `first` on whose entries in this row are positive, from the right.
    pub(super) fn live(&self, row: usize, first: usize) -> Vec<usize> {
        (first..self.width(row)).rev().filter(|&j| self.white[[row, j]]).collect()
    }

    /// Takes the next sign, and tells whether more are wanted.
    pub fn record(&mut self, i: usize, j: usize, sign: Ordering) -> bool {
        if sign.is_lt() || self.strict && sign.is_eq() {
            self.fault = Some(Fault::Sign(i, j));
        } else if sign.is_gt() {
            for zero in j + 1..self.width(i) {
                if self.white[[i, zero]] {
                    break;
                }
                self.blocked[zero] = Some((i, j));
            }
            self.paint(i, j);
            if self.symmetric {
                self.paint(j, i);
            }
        }
        self.fault.is_none()
    }

    fn paint(&mut self, i: usize, j: usize) {
        self.white[[i, j]] = true;
        if let (None, Some((row, col))) = (self.fault, self.blocked[j]) {
            self.fault = Some(Fault::Diagram { rows: [i, row], cols: [col, j] });
        }
    }
}
