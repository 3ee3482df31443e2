//! A grid, read as numbers.

use super::dense::Dense;
use super::grid::Body;
use super::grid::cell::names_edges;
use crate::number::{Problem, entry, is_missing};
use crate::{Matrix, Options, Result};

pub(super) fn read(body: Body, options: &Options) -> Result<Matrix> {
    let (mut dense, mut first_missing) = (Dense::new(options), None);
    let may_lack_header = body.header().is_none() && !options.is_ragged() && body.rows.len() > 1;
    for (i, row) in body.rows.iter().enumerate() {
        let mut cells = body.entries(row)?;
        if options.mirror && cells.iter().take(i).all(|cell| cell.is_empty() || is_missing(cell)) {
            cells.iter_mut().take(i).for_each(|cell| *cell = "0");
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
    let ([row_labels, col_labels], notes) = (found.labels, found.notes);
    Ok(Matrix { row_labels, col_labels, notes, first_missing, ..matrix })
}
