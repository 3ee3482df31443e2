//! The entries of a table, apart from its comments, titles, header and labels.

use super::cell::{Sort, bare, is_r_index, label, sort, sort_expression, truth_value};
use super::layout::Layout;
use super::{Grid, Origin, Row, Table, journal, marks};
use crate::error::quoted;
use crate::number::Marks;
use crate::{Error, Options, Result};

const NO_DIAGONAL: &str =
    "this triangle seems to lack its diagonal, which --mirror needs: fill it in";

pub(crate) struct Body<'a> {
    /// The titles and the header.
    pub(super) above: Table<'a>,
    pub(super) layout: Layout,
    /// There is at least one. Their entries have lost their quotes.
    pub(crate) rows: Vec<Row<'a>>,
    /// The columns that have no name and no entry.
    gaps: Vec<usize>,
    /// The number of cells in the first row that has only empty ones.
    blank_width: Option<usize>,
    comments: Vec<Row<'a>>,
    pub(crate) marks: Marks,
    pub(super) notes: Vec<String>,
}

/// The labels of the rows and of the columns, and all that was skipped or guessed.
pub(crate) struct Surroundings {
    pub(crate) labels: [Option<Vec<String>>; 2],
    pub(crate) notes: Vec<String>,
}

impl<'a> Body<'a> {
    /// `None` if no cell holds anything.
    pub(super) fn new(grid: Grid<'a>, options: &Options) -> Result<Option<Self>> {
        let (mut rows, mut blanks, mut comments) = (Vec::new(), Vec::new(), Vec::new());
        for mut row in grid.rows {
            let len =
                row.cells.iter().rposition(|cell| !bare(cell).is_empty()).map_or(0, |k| k + 1);
            // A sheet has empty cells without end.
            let is_endless = grid.origin.separator.is_none();
            row.padding = if is_endless { u32::MAX as usize } else { row.cells.len() - len };
            if row.comment.is_some() {
                comments.push(row);
            } else if len == 0 {
                blanks.push(row);
            } else {
                row.cells.truncate(len);
                rows.push(row);
            }
        }
        let Some(last) = rows.last() else { return Ok(None) };
        if last.cells.last().and_then(|cell| truth_value(cell)).is_some() {
            for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
                *cell = truth_value(cell).unwrap_or(cell);
            }
        }
        let respelled =
            if options.mirror { journal::respell(&mut rows, grid.origin) } else { Vec::new() };
        let sort = if options.expressions { sort_expression } else { sort };
        let mut above = Table { rows, origin: grid.origin, sort };
        let layout = above.layout(options)?;
        let mut body = Self {
            rows: above.rows.split_off(layout.first),
            above,
            layout,
            gaps: Vec::new(),
            blank_width: blanks.iter().map(|row| row.padding).find(|&width| width > 1),
            comments,
            marks: Marks::POINT,
            notes: respelled,
        };
        body.note_roles();
        body.settle_entries(blanks, options)?;
        Ok(Some(body))
    }

    fn note_roles(&mut self) {
        let (origin, has_labels) = (self.above.origin, self.layout.labels);
        for (k, row) in self.above.rows.iter().enumerate() {
            self.notes.push(match (self.layout.header == Some(k), has_labels) {
                (false, _) => origin.taken_as(row, "a title"),
                (true, false) => origin.taken_as(row, "a header"),
                (true, true) => format!(
                    "{} was taken as a header, and the first column as row labels",
                    origin.name(row)
                ),
            });
        }
        if has_labels && self.layout.header.is_none() {
            self.notes.push("the first column was taken as row labels".into());
        }
    }

    /// Decides which empty cells are missing entries, and what the decimal mark is.
    fn settle_entries(&mut self, blanks: Vec<Row<'a>>, options: &Options) -> Result<()> {
        let has_missing_rows = !options.is_ragged() && self.restore_missing_rows(blanks)?;
        let (start, width) = (self.start(), self.width());
        for row in &mut self.rows {
            let lack = width.saturating_sub(row.cells.len());
            if !options.is_ragged() && (1..=row.padding).contains(&lack) {
                // Each stands at the end of the row, so that an error can point there.
                let end = row.cells.last().map_or("", |cell| &cell[cell.len()..]);
                row.cells.resize(width, end);
                row.padding -= lack;
            }
            row.cells.iter_mut().skip(start).for_each(|cell| *cell = bare(cell));
        }
        let (marks, note) = marks::find(self.above.origin, &self.rows, start, options)?;
        self.marks = marks;
        self.notes.extend(note);

        let is_gap = |&k: &usize| {
            self.rows.len() > 1
                && !has_missing_rows
                && self.column_name(k).is_none_or(str::is_empty)
                && self.rows.iter().all(|row| row.cells.get(k) == Some(&""))
        };
        self.gaps = Vec::from_iter((start..self.rows[0].cells.len()).filter(is_gap));
        // In a single row, an empty first cell would shift the terms of a sequence.
        let margin = if self.rows.len() == 1 { self.layout.margin } else { 0 };
        if let count @ 1.. = self.gaps.len() + margin {
            self.notes.push(format!("empty columns were left out: {count}"));
        }
        Ok(())
    }

    pub(crate) fn origin(&self) -> Origin<'a> {
        self.above.origin
    }

    pub(crate) fn header(&self) -> Option<&Row<'a>> {
        self.layout.header.map(|k| &self.above.rows[k])
    }

    /// The number of cells before the first entry of a row.
    pub(super) fn start(&self) -> usize {
        self.layout.margin + usize::from(self.layout.labels)
    }

    /// The number of cells in a whole row.
    pub(super) fn width(&self) -> usize {
        self.layout.width.max(self.start())
    }

    /// A header as R writes it has no cell above the row labels, so it is counted from its end.
    fn column_name(&self, k: usize) -> Option<&'a str> {
        let names = &self.header()?.cells;
        names.get((k + names.len()).checked_sub(self.rows[0].cells.len())?).copied()
    }

    /// Which of the first `len` cells of a row are entries.
    fn columns(&self, len: usize) -> impl Iterator<Item = usize> {
        (self.start()..len).filter(|k| self.gaps.binary_search(k).is_err())
    }

    /// The entries of a row.
    pub(crate) fn entries(&self, row: &Row<'a>) -> Result<Vec<&'a str>> {
        if row.cells.len() <= self.start() || row.indent() < self.layout.margin {
            let k = row.indent().min(row.cells.len() - 1);
            let message = format!("expected a row of numbers, found {}", quoted(row.cells[k]));
            return Err((self.origin().locate)(row, k, message));
        }
        Ok(self.columns(row.cells.len()).map(|k| row.cells[k]).collect())
    }

    /// The error at an entry of a row.
    pub(crate) fn error(&self, row: &Row, entry: usize, message: String) -> Error {
        (self.origin().locate)(row, self.columns(usize::MAX).nth(entry).unwrap_or(entry), message)
    }

    /// What goes with the entries, once they are known to have this shape.
    pub(crate) fn surroundings(
        mut self,
        (rows, cols): (usize, usize),
        options: &Options,
    ) -> Result<Surroundings> {
        self.notes.extend(self.doubts(options)?);
        let labels = |cells: Vec<&str>, len: usize| {
            (cells.len() == len && !cells.iter().all(|cell| is_r_index(cell)))
                .then(|| Vec::from_iter(cells.into_iter().map(label)))
        };
        let labelled = self.rows.iter().filter(|_| self.layout.labels);
        let side = labels(labelled.map(|row| row.cells[self.layout.margin]).collect(), rows);
        let names = self.columns(self.rows[0].cells.len()).filter_map(|k| self.column_name(k));
        let mut top = labels(names.collect(), cols);
        if options.mirror {
            top = self.names_of_triangle(rows, side.as_deref())?.or(top);
        }

        // A label may start like a comment.
        let could_be_row = |comment: &&Row| {
            side.is_some()
                && comment.cells.len() == self.width()
                && (self.above.sort)(comment.cells[self.width() - 1]) == Sort::Entry
        };
        if let Some(comment) = self.comments.iter().find(could_be_row) {
            let advice = "put its label in quotes if it is a row";
            self.notes.push(format!("line {} was taken as a comment: {advice}", comment.line));
        }
        Ok(Surroundings { labels: [side, top], notes: self.notes })
    }

    /// The first row of a triangle does not show where the names of the columns start, so they are
    /// found from those of the rows. One that lacks its diagonal is refused.
    fn names_of_triangle(&self, n: usize, side: Option<&[String]>) -> Result<Option<Vec<String>>> {
        let names = |row: &Row| Vec::from_iter(row.cells.iter().map(|cell| label(cell)));
        let lacks_diagonal = match (side, self.header(), self.above.rows.last()) {
            _ if self.blank_width == Some(usize::from(self.layout.labels) + n + 1) => true,
            (Some(side), Some(header), _) => {
                let top = names(header);
                if top.ends_with(side) {
                    return Ok(Some(side.to_vec()));
                }
                // A journal numbers the variables, and has only the numbers above the columns.
                let number = |label: &String| label.split(['.', ' ']).next()?.parse::<usize>().ok();
                let is_one_short = number(&side[n - 1])
                    .is_some_and(|last| top.last().and_then(number) == last.checked_sub(1));
                is_one_short || n > 1 && top.ends_with(&side[..n - 1])
            }
            // A header with a name too many was taken for a title.
            (Some(side), None, Some(title)) => {
                let top = names(title);
                top.len() == n + 2 && (top.ends_with(side) || top[1..].starts_with(side))
            }
            _ => false,
        };
        if lacks_diagonal { Err(Error::Content(NO_DIAGONAL.into())) } else { Ok(None) }
    }
}
