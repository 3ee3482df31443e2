//! A grid, read as numbers and expressions. Their grammar is the caller's.

use super::Content;
use super::grid::cell::is_name;
use super::grid::{Body, Row};
use crate::number::{Marks, entry, is_missing};
use crate::{Format, Number, Options, Result};

/// An entry of a table of expressions.
#[derive(Clone, Debug)]
pub enum Cell {
    /// A real number, in any spelling that a table of numbers may have.
    Number(Number),
    /// Any other text.
    Expression(String),
    /// An empty cell, or a mark such as `NA`.
    Missing,
}

/// Rows of cells, which may differ in length.
#[derive(Clone, Debug)]
pub struct Cells {
    /// Each with its name, such as `line 3`.
    pub rows: Vec<(String, Vec<Cell>)>,
    /// Those of the rows and of the columns.
    pub labels: [Option<Vec<String>>; 2],
    /// What the reader decided, that its user should know.
    pub notes: Vec<String>,
    /// The format that they were read from.
    pub format: Format,
    /// All of it, if it is delimited text.
    pub text: String,
}

fn cell(text: &str, marks: Marks) -> Cell {
    match entry(text, marks) {
        Ok((number, None)) => Cell::Number(number),
        _ if text.is_empty() || is_missing(text) => Cell::Missing,
        _ => Cell::Expression(text.into()),
    }
}

/// Whether the rows are one list, wrapped after its commas. A spreadsheet pads all rows to one length.
fn is_wrapped(body: &Body) -> bool {
    let written = |row: &Row| row.cells.len() + row.padding;
    let [first, .., last] = &body.rows[..] else { return false };
    body.origin().separator == Some(',')
        && first.cells.len() > 1
        && body.rows.iter().all(|row| row.padding == 1 || row.line == last.line)
        && body.rows.iter().any(|row| written(row) != written(first))
}

/// A first row of variables that no other row has may name the columns instead.
fn may_be_header(body: &Body, rows: &[Vec<&str>]) -> bool {
    let occurs_below = |name: &&str| {
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
        let mut words = rows[1..].iter().flatten().flat_map(|cell| cell.split(|c| !is_in_name(c)));
        words.any(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()) == *name)
    };
    body.header().is_none()
        && rows[0].iter().all(|cell| is_name(cell))
        && !rows[1..].iter().flatten().all(|cell| is_name(cell))
        && !rows[0].iter().any(occurs_below)
}

pub(super) fn read(body: Body, options: &Options) -> Result<Content> {
    let texts = body.rows.iter().map(|row| body.entries(row)).collect::<Result<Vec<_>>>()?;
    let (origin, mut rows) = (body.origin(), Vec::new());
    let joins = options.ragged && is_wrapped(&body);
    for (row, cells) in body.rows.iter().zip(&texts) {
        let goes_on = |cell: &str| cell.starts_with('+') || cell.starts_with("- ");
        if origin.separator == Some('\n') && !rows.is_empty() && goes_on(cells[0]) {
            let message = "this may go on with the line above: join the two, or put it in ( )";
            return Err(body.error(row, 0, message.into()));
        }
        let cells = cells.iter().map(|text| cell(text, body.marks));
        match rows.last_mut() {
            Some((_, list)) if joins => Vec::extend(list, cells),
            _ => rows.push((origin.name(row), cells.collect())),
        }
    }
    let doubt = (options.header.is_none() && may_be_header(&body, &texts)).then(|| {
        origin.taken_as(&body.rows[0], "variables, which no other row has") + ". --header skips it"
    });
    let mut found = body.surroundings((rows.len(), rows[rows.len() - 1].1.len()), options)?;
    found.notes.extend(doubt);
    let (labels, notes) = (found.labels, found.notes);
    Ok(Content::Cells(Cells { rows, labels, notes, format: origin.format, text: String::new() }))
}
