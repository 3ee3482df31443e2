//! Numbers that may be no part of the matrix: totals, and numbered rows and columns.

use std::collections::HashSet;

use super::body::Body;
use super::cell::{bare, counts_from, names_edges};
use crate::error::quoted;
use crate::number::entry;
use crate::{Options, Result};

const TOTALS: [&str; 7] = ["total", "totals", "sum", "grand total", "subtotal", "mean", "average"];

/// A margin differs from the sum of rounded entries by less than this share of their sizes.
const MARGIN_SLACK: f64 = 0.02;

impl Body<'_> {
    /// Refuses them, or gives notes on them.
    pub(super) fn doubts(&self, options: &Options) -> Result<Vec<String>> {
        self.refuse_totals(options)?;
        let (locate, margin) = (self.origin().locate, self.layout.margin);
        let (first, start) = (&self.rows[0], self.start());
        if self.layout.labels && bare(first.cells[margin]).is_empty() {
            let message = "this row has no label: if it is a second header, remove it";
            return Err(locate(first, margin, message.into()));
        }
        if let Some(header) = self.header()
            && options.header.is_none()
            && first.cells.len() <= start + 3
            && names_edges(&header.cells)
        {
            let message = "this looks like a list of edges: say --edges, or --header";
            return Err(locate(header, 0, message.into()));
        }
        Ok(self
            .numbered_columns(options)?
            .into_iter()
            .chain(self.numbered_rows(options)?)
            .collect())
    }

    fn refuse_totals(&self, options: &Options) -> Result<()> {
        let (last, margin) = (&self.rows[self.rows.len() - 1], self.layout.margin);
        let last_row = self.layout.labels.then_some((last, margin));
        let last_column = self.header().map(|header| (header, header.cells.len() - 1));
        let names = [last_row, last_column].map(|place| place.map(|(row, k)| bare(row.cells[k])));
        let is_total = |name: &str| {
            // pandas gives this name to both margins.
            names == [Some("All"); 2]
                || TOTALS.iter().any(|word| name.trim_end_matches(':').eq_ignore_ascii_case(word))
        };
        let is_kept = options.labels.or(options.header).is_some();
        if names[0] == names[1] && names[0].is_some_and(is_total) && (is_kept || !self.has_margin())
        {
            return Ok(());
        }
        let flags = [(options.labels, "--labels"), (options.header, "--header")];
        for (place, (given, flag)) in [last_row, last_column].into_iter().zip(flags) {
            if let (Some((row, k)), None) = (place, given)
                && is_total(bare(row.cells[k]))
            {
                let name = quoted(bare(row.cells[k]));
                let message = format!(
                    "{name} may be no part of the matrix: remove it, or keep it with {flag}"
                );
                return Err((self.origin().locate)(row, k, message));
            }
        }
        Ok(())
    }

    /// Whether the last row or column may hold the sums or the means of the others.
    fn has_margin(&self) -> bool {
        let (start, n) = (self.start(), self.rows.len());
        let value = |i: usize, j: usize| {
            let cell = self.rows[i].cells.get(start + j);
            cell.and_then(|cell| entry(cell, self.marks).ok()).map_or(0.0, |x| x.0.to_f64())
        };
        let ends_in_total = |line: &dyn Fn(usize) -> f64| {
            let sum: f64 = (0..n - 1).map(line).sum();
            let size: f64 = (0..n - 1).map(|k| line(k).abs()).sum();
            let is_near = |total: f64| (total - sum).abs() <= MARGIN_SLACK * size;
            is_near(line(n - 1)) || is_near(line(n - 1) * (n - 1) as f64)
        };
        self.width() != start + n
            || (0..n - 1).all(|i| ends_in_total(&|j| value(i, j)))
            || (0..n - 1).all(|j| ends_in_total(&|i| value(i, j)))
    }

    /// A first row of numbers may be a header.
    fn numbered_columns(&self, options: &Options) -> Result<Option<String>> {
        let [first, second, ..] = &self.rows[..] else { return Ok(None) };
        let (start, has_labels) = (self.start(), self.layout.labels);
        let (top, rows) = (&first.cells[start..], self.rows.len());
        if self.header().is_some() || options.header.is_some() {
            return Ok(None);
        } else if top == ["0"] && second.cells.len() == start + 1 {
            let advice = "--header skips it, if pandas wrote it above a Series";
            let place = self.origin().name(first);
            return Ok(Some(format!("the 0 in {place} was taken as a number: {advice}")));
        }
        let refusal = || {
            let message =
                "this row may number the columns, as pandas does: say --header or --no-header";
            Err((self.origin().locate)(first, start, message.into()))
        };
        if options.ragged && top.len() > 2 && counts_from(top.iter().copied()) == Some(0) {
            return refusal();
        } else if options.sequence || options.is_ragged() || top.len() == 1 {
            return Ok(None);
        }
        let cols = top.len();
        let counted =
            counts_from(top.iter().copied()).is_some_and(|first| first == 0 || has_labels);
        let has_decimals = || second.cells[start..].iter().all(|cell| cell.contains('.'));
        if counted && rows == cols + 1 && (cols > 2 || has_labels || has_decimals()) {
            return refusal();
        }
        let is_doubtful = match counted {
            true => rows != cols || cols > 2,
            false => rows == cols + 1 && HashSet::<&&str>::from_iter(top).len() == cols,
        };
        let note = "the first row was taken as numbers: --header takes it as column labels";
        Ok(is_doubtful.then(|| note.into()))
    }

    /// A first column of numbers may hold labels.
    fn numbered_rows(&self, options: &Options) -> Result<Option<String>> {
        let (start, rows, has_header) = (self.start(), self.rows.len(), self.header().is_some());
        let may_be_labels = !(self.layout.labels || options.sequence || options.is_ragged())
            && options.labels.is_none()
            && rows > 1
            && self.rows[0].cells.len() == start + rows + 1
            && counts_from(self.rows.iter().map(|row| row.cells[start]))
                .is_some_and(|first| first == 0 || has_header);
        if may_be_labels && has_header {
            let message = "this column may number the rows: say --labels or --no-labels";
            return Err((self.origin().locate)(&self.rows[0], start, message.into()));
        }
        let note = "the first column was taken as numbers: --labels takes it as row labels";
        Ok(may_be_labels.then(|| note.into()))
    }
}
