//! Correlations as journals print them.

use super::cell::{Sort, bare, sort};
use super::{Origin, Row};

fn is_dash(cell: &str) -> bool {
    matches!(cell, "-" | "--" | "–" | "—")
}

/// Drops the stars of significance and the notes that explain them, and puts 1 for a diagonal of dashes.
/// Returns notes on that.
pub(super) fn respell(rows: &mut Vec<Row>, origin: Origin) -> Vec<String> {
    let mut notes = Vec::new();
    let is_footnote = |row: &mut Row| {
        ["Note.", "Note:", "*"].iter().any(|start| bare(row.cells[0]).starts_with(start))
    };
    while rows.len() > 1
        && let Some(row) = rows.pop_if(is_footnote)
    {
        notes.push(origin.taken_as(&row, "a footnote"));
    }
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
    if is_diagonal {
        dashes.into_iter().for_each(|(i, k)| rows[i].cells[k] = "1");
        notes.push("the dashes on the diagonal were taken as 1".into());
    }
    notes
}
