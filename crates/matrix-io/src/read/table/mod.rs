//! Cells in rows, from delimited text or a sheet, with whatever surrounds the numbers.

pub(super) mod cell;
mod layout;
mod marks;

use cell::{bare, is_r_index, label, truth_value};
use layout::Layout;

use super::grid::Grid;
use crate::error::quoted;
use crate::number::entry;
use crate::{Error, Format, Matrix, Options, Result};

#[derive(Clone)]
pub(super) struct Row<'a> {
    /// Its number in the file, from 1.
    pub(super) line: usize,
    /// Trimmed, with their quotes.
    pub(super) cells: Vec<&'a str>,
}

pub(super) struct Table<'a> {
    pub(super) rows: Vec<Row<'a>>,
    pub(super) separator: Option<char>,
    pub(super) format: Format,
    /// The error at a cell of a row.
    pub(super) locate: &'a dyn Fn(&Row, usize, String) -> Error,
}

const NO_DIAGONAL: &str =
    "this triangle seems to lack its diagonal, which --mirror needs: fill it in";

pub(super) fn matrix(mut table: Table, options: &Options) -> Result<Matrix> {
    let is_blank = |row: &Row| row.cells.len() > 1 && row.cells.iter().all(|cell| cell.is_empty());
    let blank_width = table.rows.iter().find(|row| is_blank(row)).map(|row| row.cells.len());
    for row in &mut table.rows {
        row.cells.truncate(
            row.cells.iter().rposition(|cell| !bare(cell).is_empty()).map_or(0, |k| k + 1),
        );
    }
    table.rows.retain(|row| !row.cells.is_empty());
    if table.rows.is_empty() {
        return Ok(Matrix::default());
    }
    if table.rows.last().and_then(|row| truth_value(row.cells.last()?)).is_some() {
        for cell in table.rows.iter_mut().flat_map(|row| &mut row.cells) {
            *cell = truth_value(cell).unwrap_or(cell);
        }
    }
    let layout = layout::find(&table, options)?;
    let (mut body, start) =
        (table.rows.split_off(layout.first), layout.margin + usize::from(layout.labels));
    for row in &mut body {
        row.cells.iter_mut().skip(start).for_each(|cell| *cell = bare(cell));
    }
    let (marks, marks_note) = marks::find(&table, &body, start, options)?;
    let mut notes = surroundings(&table, &layout);
    notes.extend(marks_note);

    let width = body[0].cells.len();
    let header = layout.header.map(|k| &table.rows[k].cells);
    // A header as R writes it has no cell above the row labels.
    let name = |k: usize| {
        header.and_then(|cells| cells.get((k + cells.len()).checked_sub(width)?).copied())
    };
    let is_gap = |&k: &usize| {
        body.len() > 1
            && name(k).is_none_or(str::is_empty)
            && body.iter().all(|row| row.cells.get(k) == Some(&""))
    };
    let gaps = Vec::from_iter((start..width).filter(is_gap));
    if !gaps.is_empty() {
        notes.push(format!("empty columns were left out: {}", gaps.len()));
    }
    let columns = |len: usize| (start..len).filter(|k| gaps.binary_search(k).is_err());
    let (mut grid, mut cells) = (Grid::new(options), Vec::new());
    for (i, row) in body.iter().enumerate() {
        if row.cells.len() <= start
            || row.cells[..layout.margin].iter().any(|cell| !bare(cell).is_empty())
        {
            let k = row.cells.iter().position(|cell| !bare(cell).is_empty()).unwrap_or(0);
            let message = format!("expected a row of numbers, found {}", quoted(row.cells[k]));
            return Err((table.locate)(row, k, message));
        }
        cells.splice(.., columns(row.cells.len()).map(|k| row.cells[k]));
        if options.mirror && cells.iter().take(i).all(|cell| cell.is_empty()) {
            cells.iter_mut().take(i).for_each(|cell| *cell = "0");
        }
        grid.row(&cells, |cell| entry(cell, marks)).map_err(|(k, mut message)| {
            let in_first_row = i == 0 && body.len() > 1 && message.starts_with("expected a number");
            if layout.header.is_none()
                && !options.is_ragged()
                && !message.contains("--")
                && (in_first_row || i == 1 && width > 1 && row.cells.len() == width + 1)
            {
                message += match cell::names_edges(&row.cells) {
                    true => ". If this is a list of edges, say --edges",
                    false => ". If the first row holds labels, say --header",
                };
            }
            (table.locate)(row, columns(usize::MAX).nth(k).unwrap_or(k), message)
        })?;
    }
    notes.extend(layout::doubts(&table, &body, &layout, options)?);

    let matrix = grid.finish(table.format);
    if options.mirror
        && blank_width.is_some_and(|width| width == usize::from(layout.labels) + matrix.shape.0 + 1)
    {
        return Err(Error::Content(NO_DIAGONAL.into()));
    }
    let labels = |cells: Vec<&str>, len: usize| {
        (cells.len() == len && !cells.iter().all(|cell| is_r_index(cell)))
            .then(|| cells.into_iter().map(label).collect())
    };
    let side = body.iter().filter(|_| layout.labels).map(|row| row.cells[layout.margin]);
    let row_labels: Option<Vec<String>> = labels(side.collect(), matrix.shape.0);
    let mut col_labels = labels(columns(width).filter_map(name).collect(), matrix.shape.1);
    if let (true, Some(top), Some(side)) = (options.mirror, header, &row_labels) {
        // The first row of a triangle does not show where the names of the columns start.
        let top = Vec::from_iter(top.iter().map(|cell| label(cell)));
        if side.len() > 1 && !top.ends_with(side) && top.ends_with(&side[..side.len() - 1]) {
            return Err(Error::Content(NO_DIAGONAL.into()));
        }
        col_labels = top.ends_with(side).then(|| side.clone()).or(col_labels);
    }
    Ok(Matrix { row_labels, col_labels, notes, ..matrix })
}

/// A note for each row that is not read as numbers, and for the labels.
fn surroundings(table: &Table, layout: &Layout) -> Vec<String> {
    let unit = if table.separator.is_none() { "row" } else { "line" };
    let note = |(k, row): (usize, &Row)| {
        let role = if layout.header == Some(k) { "a header" } else { "a title" };
        format!("{unit} {} was taken as {role}: {}", row.line, quoted(row.cells.join(" ").trim()))
    };
    let side = layout.labels.then(|| "the first column was taken as row labels".into());
    table.rows.iter().enumerate().map(note).chain(side).collect()
}
