//! The signs of the reduction of a staircase: [`Signs`](crate::Signs) and
//! [`Chains`](crate::Chains), for the positive places alone.
//!
//! Here signs come in column by column, and in each from the top. All that is known lies above or to the left.

use std::cmp::Ordering;

use super::staircase::Staircase;
use crate::witness::{Lead, Part};

/// A row and a column of the staircase.
type Place = (usize, usize);

enum Fault {
    Negative(Place),
    /// There are positive entries below the zero and to its right, in the row and the column of `corner`.
    Pattern {
        zero: Place,
        corner: Place,
    },
}

pub(super) struct Diagram {
    /// The rows of the positive entries, column by column, and where each column starts.
    rows: Vec<u32>,
    starts: Vec<usize>,
    /// For each row, a positive entry below one of its zeros. The rest of the row must then be zero.
    blocked: Vec<Option<[u32; 2]>>,
    fault: Option<Fault>,
}

impl Diagram {
    pub(super) fn new(rows: usize) -> Self {
        Self { rows: Vec::new(), starts: Vec::new(), blocked: vec![None; rows], fault: None }
    }

    pub(super) fn start_column(&mut self) {
        self.starts.push(self.rows.len());
    }

    /// The rows of the positive entries of a column.
    pub(super) fn live(&self, col: usize) -> &[u32] {
        &self.rows[self.starts[col]..self.starts.get(col + 1).copied().unwrap_or(self.rows.len())]
    }

    /// Takes the next sign, and tells whether more are wanted. The rows before `first` have ended.
    #[inline]
    pub(super) fn record(&mut self, row: usize, sign: Ordering, first: usize) -> bool {
        let col = self.starts.len() - 1;
        if sign.is_lt() {
            self.fault = Some(Fault::Negative((row, col)));
        } else if sign.is_gt() {
            let zeros = self.live(col).last().map_or(first, |&above| above as usize + 1)..row;
            self.blocked[zeros].fill(Some([row as u32, col as u32]));
            self.rows.push(row as u32);
            if let Some([below, left]) = self.blocked[row] {
                self.fault = Some(Fault::Pattern {
                    zero: (row, left as usize),
                    corner: (below as usize, col),
                });
            }
        }
        self.is_faultless()
    }

    pub(super) fn is_faultless(&self) -> bool {
        self.fault.is_none()
    }

    /// The number of positive entries.
    pub(super) fn count(&self) -> usize {
        self.rows.len()
    }

    /// The rank of a TN matrix: the pipes that cross the diagram, as they turn at its positive entries.
    pub(super) fn rank(&self, rows: usize) -> usize {
        let mut has_pipe = vec![false; rows];
        for col in 0..self.starts.len() {
            let mut carried = true;
            for &row in self.live(col) {
                std::mem::swap(&mut has_pipe[row as usize], &mut carried);
            }
        }
        has_pipe.into_iter().filter(|&pipe| pipe).count()
    }

    /// Where the fault leads, if there is one.
    pub(super) fn lead(&self, stairs: &Staircase) -> Option<Lead> {
        let (start, corner) = match *self.fault.as_ref()? {
            Fault::Negative(place) => (place, None),
            Fault::Pattern { zero, corner } => (zero, Some(corner)),
        };
        let chain = std::iter::successors(Some(start), |&place| self.next_in_chain(stairs, place));
        let in_matrix = |(row, col): Place| (stairs.rows[row].index, stairs.cols[col]);
        let (mut rows, mut cols): (Vec<_>, Vec<_>) =
            corner.into_iter().chain(chain).map(in_matrix).unzip();
        rows.reverse();
        cols.reverse();
        Some(Lead { part: Part { rows, cols }, is_proved: corner.is_none() })
    }

    /// The next place of a lacunary sequence (Adm and Garloff, Procedure 5.2).
    fn next_in_chain(&self, stairs: &Staircase, (row, col): Place) -> Option<Place> {
        // The nearest positive entry of a row before `col`, and of a column above `row`.
        let in_row = |row: usize| {
            let run = &stairs.rows[row].places;
            (run.start..run.end.min(col))
                .rev()
                .find(|&j| self.live(j).binary_search(&(row as u32)).is_ok())
        };
        let in_col = |col: usize| {
            let live = self.live(col);
            live[..live.partition_point(|&i| (i as usize) < row)].last().map(|&i| (i as usize, col))
        };
        match in_row(row) {
            None => (0..row).rev().find_map(|i| Some((i, in_row(i)?))),
            Some(left) => in_col(left).or_else(|| (0..col).rev().find_map(in_col)),
        }
    }
}
