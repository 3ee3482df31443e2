//! The shape of a sparse TN matrix.
//!
//! Without its zero rows and columns, each row is one run of positive entries, and no run starts or ends
//! before the one above. Any other pattern has a negative minor of order 2.

use std::ops::Range;

use matrix_kit::engine::sparse::SparseMatrix;

use crate::witness::{Lead, Part};

const ABSENT: u32 = u32::MAX;

pub(super) struct Row {
    /// Its number in the matrix.
    pub(super) index: usize,
    /// Its run, among the columns of the staircase.
    pub(super) places: Range<usize>,
}

/// A part of a nonnegative matrix, in the order of its reduction. A row that is a multiple of the one
/// before it is left out, which changes neither the verdict nor the rank.
pub(super) struct Staircase<'a> {
    pub(super) p: &'a SparseMatrix,
    pub(super) rows: Vec<Row>,
    /// The number in the matrix of each column.
    pub(super) cols: Vec<usize>,
    /// The inverse of that, for the columns from `least_col` on.
    places: Vec<u32>,
    least_col: usize,
}

impl<'a> Staircase<'a> {
    pub(super) fn new(p: &'a SparseMatrix, part: &Part) -> Result<Self, Lead> {
        let mut stairs = Self::without_rows(p, part);
        for (position, &index) in part.rows.iter().enumerate().rev() {
            let (mut start, mut end, mut count) = (usize::MAX, 0, 0);
            for (place, _) in stairs.entries(index) {
                (start, end) = (start.min(place), end.max(place + 1));
                count += 1;
            }
            let places = start..end;
            if count == 0 {
                continue;
            } else if count < places.len() {
                return Err(stairs.around_gap(part, position, places));
            }
            let row = Row { index, places };
            if let Some(above) = stairs.rows.last() {
                let (ours, theirs) = (&row.places, &above.places);
                if ours.start < theirs.start {
                    return Err(stairs.lead([above.index, index], [ours.start, theirs.start]));
                } else if ours.end < theirs.end {
                    return Err(stairs.lead([above.index, index], [ours.end - 1, theirs.end - 1]));
                } else if ours == theirs && stairs.are_proportional(above, &row) {
                    continue;
                }
            }
            stairs.rows.push(row);
        }
        Ok(stairs)
    }

    /// Numbers the columns that are not zero.
    fn without_rows(p: &'a SparseMatrix, part: &Part) -> Self {
        let least_col = part.cols.iter().copied().min().unwrap_or(0);
        let width = part.cols.iter().max().map_or(0, |last| last + 1 - least_col);
        let mut is_used = vec![false; width];
        for col in part.rows.iter().flat_map(|&row| p.successors(row)) {
            if let Some(used) = is_used.get_mut(col.wrapping_sub(least_col)) {
                *used = true;
            }
        }
        let cols =
            Vec::from_iter(part.cols.iter().rev().copied().filter(|col| is_used[col - least_col]));
        let mut places = vec![ABSENT; width];
        for (place, col) in cols.iter().enumerate() {
            places[col - least_col] = place as u32;
        }
        Self { p, rows: Vec::with_capacity(part.rows.len()), cols, places, least_col }
    }

    /// The place and the number of each entry of a row of the matrix.
    fn entries(&self, row: usize) -> impl Iterator<Item = (usize, usize)> {
        self.p.arcs(row).filter_map(|(col, entry)| {
            let place = *self.places.get(col.wrapping_sub(self.least_col))?;
            (place != ABSENT).then_some((place as usize, entry))
        })
    }

    /// Writes the numbers of the entries of a row as a line holds them, with the first one last.
    pub(super) fn line(&self, row: &Row, numbers: &mut Vec<usize>) {
        numbers.resize(row.places.len(), 0);
        for (place, entry) in self.entries(row.index) {
            numbers[row.places.end - 1 - place] = entry;
        }
    }

    fn are_proportional(&self, first: &Row, second: &Row) -> bool {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        self.line(first, &mut ours);
        self.line(second, &mut theirs);
        let rough = |k: usize| self.p.weights[ours[k]] / self.p.weights[theirs[k]];
        let exact = |k: usize| self.p.exact(ours[k]) / self.p.exact(theirs[k]);
        (1..ours.len()).all(|k| (rough(k) / rough(0) - 1.0).abs() < 1e-9)
            && (1..ours.len()).all(|k| exact(k) == exact(0))
    }

    /// The negative minor at a zero inside a run. Some other row has an entry in that column.
    fn around_gap(&self, part: &Part, position: usize, run: Range<usize>) -> Lead {
        let row = part.rows[position];
        let mut is_filled = vec![false; run.len()];
        self.entries(row).for_each(|(place, _)| is_filled[place - run.start] = true);
        let gap =
            run.start + is_filled.iter().position(|filled| !filled).expect("the run has a gap");
        let fills_gap = |&other: &usize| self.entries(other).any(|(place, _)| place == gap);
        let other = part.rows.iter().position(fills_gap).expect("no column is zero");
        if other > position {
            self.lead([part.rows[other], row], [run.start, gap])
        } else {
            self.lead([row, part.rows[other]], [gap, run.end - 1])
        }
    }

    fn lead(&self, rows: [usize; 2], places: [usize; 2]) -> Lead {
        let cols = places.map(|place| self.cols[place]).into();
        Lead { part: Part { rows: rows.into(), cols }, is_proved: true }
    }

    /// The most later rows that share a column with one row.
    pub(super) fn most_overlaps(&self) -> usize {
        let overlaps = |(k, row): (usize, &Row)| {
            self.rows[k + 1..].partition_point(|later| later.places.start < row.places.end)
        };
        self.rows.iter().enumerate().map(overlaps).max().unwrap_or(0)
    }

    /// The least power that has no zero, if there is one. The diagonal must be positive.
    pub(super) fn filling_power(&self) -> Option<usize> {
        let steps = |from: usize, to: usize, next: &dyn Fn(&Row) -> usize| {
            let (mut at, mut count) = (from, 0);
            while at != to {
                at = Some(next(&self.rows[at])).filter(|&next| next != at)?;
                count += 1;
            }
            Some(count)
        };
        let last = self.rows.len() - 1;
        Some(
            steps(0, last, &|row| row.places.end - 1)?
                .max(steps(last, 0, &|row| row.places.start)?),
        )
    }
}
