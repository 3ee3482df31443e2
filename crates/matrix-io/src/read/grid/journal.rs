//! Correlations as journals print them.

use super::Row;
use super::cell::{Sort, sort};

fn is_dash(cell: &str) -> bool {
    matches!(cell, "-" | "--" | "–" | "—")
}

/// Drops the stars of significance, and puts 1 for a diagonal of dashes, with a note.
pub(super) fn respell(rows: &mut [Row]) -> Option<String> {
    for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
        if cell.ends_with('*') && sort(cell.trim_end_matches('*')) == Sort::Entry {
            *cell = cell.trim_end_matches('*');
        }
    }
    let dash =
        |(i, row): (usize, &Row)| Some((i, row.cells.iter().position(|cell| is_dash(cell))?));
    let dashes = Vec::from_iter(rows.iter().enumerate().filter_map(dash));
    let is_diagonal =
        dashes.len() > 1 && dashes.windows(2).all(|pair| pair[1] == (pair[0].0 + 1, pair[0].1 + 1));
    is_diagonal.then(|| {
        dashes.into_iter().for_each(|(i, k)| rows[i].cells[k] = "1");
        "the dashes on the diagonal were taken as 1".into()
    })
}
