//! A grid, read as numbers.

use super::dense::Dense;
use super::grid::Body;
use super::grid::cell::names_edges;
use crate::number::{Problem, entry, is_missing};
use crate::{Matrix, Options, Result};

fn is_dash(cell: &str) -> bool {
    matches!(cell, "-" | "--" | "–" | "—")
}

/// The entries of row `i` of a symmetric matrix as journals print it: with nothing before the
/// diagonal or nothing after it, perhaps a dash on it, and stars for significance.
fn as_printed(cells: &mut [&str], i: usize, has_dashes: bool) {
    if cells.iter().take(i).all(|cell| cell.is_empty() || is_missing(cell)) {
        cells.iter_mut().take(i).for_each(|cell| *cell = "0");
    }
    for cell in cells {
        *cell = if has_dashes && is_dash(cell) { "1" } else { cell.trim_end_matches('*') };
    }
}

pub(super) fn read(body: Body, options: &Options) -> Result<Matrix> {
    // One dash in each row, at the end that is on the diagonal.
    let dash_ends = |end: fn(&[&str]) -> bool| {
        body.rows.iter().all(|row| {
            let mut cells = body.entries(row).unwrap_or_default();
            cells.retain(|cell| !cell.is_empty());
            cells.iter().filter(|cell| is_dash(cell)).count() == 1 && end(&cells)
        })
    };
    let has_dashes = options.mirror
        && (dash_ends(|cells| is_dash(cells[0]))
            || dash_ends(|cells| is_dash(cells[cells.len() - 1])));

    let (mut dense, mut first_missing) = (Dense::new(options), None);
    let may_lack_header = body.header().is_none() && !options.is_ragged() && body.rows.len() > 1;
    for (i, row) in body.rows.iter().enumerate() {
        let mut cells = body.entries(row)?;
        if options.mirror {
            as_printed(&mut cells, i, has_dashes);
        }
        let has_empty_corner = i == 0 && cells.len() > 1 && cells[0].is_empty();
        let taken = match may_lack_header && has_empty_corner && options.header.is_none() {
            true => Err((0, Problem::NotANumber.describe(""))),
            false => dense.row(&cells, |cell| entry(cell, body.marks)),
        };
        taken.map_err(|(k, mut message)| {
            let above = body.rows[0].cells.len();
            let is_header_like = i == 0 && message.starts_with("expected a number")
                || i == 1 && above > 1 && row.cells.len() == above + 1;
            if may_lack_header && is_header_like && !message.contains("--") {
                message += match names_edges(&row.cells) {
                    true => ". If this is a list of edges, say --edges",
                    false => ". If the first row holds labels, say --header",
                };
            }
            body.error(row, k, message)
        })?;
        if dense.has_missing() {
            first_missing.get_or_insert_with(|| body.origin().name(row));
        }
    }

    let matrix = dense.finish(body.origin().format);
    let found = body.surroundings(matrix.shape, options)?;
    let ([row_labels, col_labels], mut notes) = (found.labels, found.notes);
    notes.extend(has_dashes.then(|| "the dashes on the diagonal were taken as 1".into()));
    Ok(Matrix { row_labels, col_labels, notes, first_missing, ..matrix })
}
