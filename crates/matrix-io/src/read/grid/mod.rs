//! Cells in rows, from delimited text, a sheet or brackets. Numbers, edges and expressions are three
//! readings of one such grid. `docs/formats.md` gives the rules.

mod blanks;
mod body;
pub(super) mod cell;
mod doubts;
mod journal;
mod layout;
mod marks;

pub(super) use body::Body;
use cell::{Sort, bare};

use super::{Content, edges, expressions, numbers};
use crate::error::quoted;
use crate::{Error, Format, Options, Result};

#[derive(Clone, Default)]
pub(super) struct Row<'a> {
    /// Its number in the file, from 1.
    pub(super) line: usize,
    /// Trimmed, with their quotes.
    pub(super) cells: Vec<&'a str>,
    /// How many empty cells were cut from its end.
    pub(super) padding: usize,
    pub(super) follows_blank_line: bool,
    /// The whole line, if it is a comment. Its cells are then those after the mark.
    pub(super) comment: Option<&'a str>,
}

impl<'a> Row<'a> {
    pub(super) fn new(line: usize, cells: Vec<&'a str>) -> Self {
        Self { line, cells, ..Self::default() }
    }

    /// The number of empty cells that it starts with.
    fn indent(&self) -> usize {
        self.cells.iter().take_while(|cell| bare(cell).is_empty()).count()
    }
}

/// Where the cells came from.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    /// A sheet has none.
    pub(super) separator: Option<char>,
    pub(super) format: Format,
    /// The error at a cell of a row.
    pub(super) locate: &'a dyn Fn(&Row, usize, String) -> Error,
}

impl Origin<'_> {
    /// What a note calls a row.
    pub(super) fn name(&self, row: &Row) -> String {
        format!("{} {}", if self.separator.is_none() { "row" } else { "line" }, row.line)
    }

    /// The note that a row was taken in some role, such as that of "a title".
    pub(super) fn taken_as(&self, row: &Row, role: &str) -> String {
        format!("{} was taken as {role}: {}", self.name(row), quoted(row.cells.join(" ").trim()))
    }
}

pub(super) struct Grid<'a> {
    /// They come one at a time, so that a long list of edges is never held as cells.
    pub(super) rows: Box<dyn Iterator<Item = Row<'a>> + 'a>,
    /// The cells of the last row that has any.
    pub(super) last: Vec<&'a str>,
    pub(super) origin: Origin<'a>,
}

impl<'a> Grid<'a> {
    pub(super) fn of_rows(rows: Vec<Row<'a>>, origin: Origin<'a>) -> Self {
        let last = rows.last().map(|row| row.cells.clone()).unwrap_or_default();
        Self { rows: Box::new(rows.into_iter()), last, origin }
    }

    /// The reading that the options ask for.
    pub(super) fn read(self, options: &'a Options) -> Result<Content> {
        if let Some(kind) = options.edges {
            return edges::read(self, kind, options).map(Content::Numbers);
        }
        match Body::new(self, options)? {
            None => Ok(Content::Numbers(crate::Matrix::default())),
            Some(body) if options.expressions => expressions::read(body, options),
            Some(body) => numbers::read(body, options).map(Content::Numbers),
        }
    }
}

/// All the rows of a grid, while their roles are being found.
struct Table<'a> {
    rows: Vec<Row<'a>>,
    origin: Origin<'a>,
    /// Tells the entries of this reading from words.
    sort: fn(&str) -> Sort,
}
