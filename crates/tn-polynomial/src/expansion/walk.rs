//! The minors that need a test, depth first by their rows.
//!
//! Once the minors of order 2 pass, one with a zero on its diagonal is zero, and one with a zero beside its diagonal
//! is a product of smaller ones. Both hold of every minor that continues it, so it is not continued.

use matrix_kit::Result;

use crate::table::Table;

/// A set of rows, and the sets of columns that are left to test on it.
pub(super) struct Node<'a> {
    pub(super) rows: &'a [usize],
    pub(super) sets: &'a [Vec<usize>],
}

/// What a walk does on entering and leaving each node.
pub(super) trait Visitor {
    /// The highest order that is still of interest.
    fn limit(&self) -> usize;

    fn enter(&mut self, node: &Node) -> Result<()>;

    fn leave(&mut self) {}
}

/// `are_pairs_proved` says whether the minors of order 2 have passed.
pub(super) fn walk(table: &Table, are_pairs_proved: bool, visitor: &mut dyn Visitor) -> Result<()> {
    descend(table, are_pairs_proved, &mut Vec::new(), &[Vec::new()], visitor)
}

fn descend(
    table: &Table,
    are_pairs_proved: bool,
    rows: &mut Vec<usize>,
    sets: &[Vec<usize>],
    visitor: &mut dyn Visitor,
) -> Result<()> {
    let (above, count) = (rows.last().copied(), table.rows.len());
    let has_entry = |i: usize, j: usize| !table.rows[i][j].is_empty();
    for row in (above.map_or(0, |above| above + 1)..count).take(if table.is_on_first_rows {
        1
    } else {
        count
    }) {
        if rows.len() >= visitor.limit() {
            break;
        }
        let (len, mut longer) = (table.rows[row].len(), Vec::new());
        for cols in sets
            .iter()
            .filter(|cols| cols.last().is_none_or(|&last| last < len && has_entry(row, last)))
        {
            // Of a minor and its mirror image, one starts on or above the diagonal.
            let first =
                cols.last().map_or(if table.is_symmetric { row } else { 0 }, |last| last + 1);
            let counts = |&j: &usize| {
                (!are_pairs_proved || has_entry(row, j)) && above.is_none_or(|i| has_entry(i, j))
            };
            longer.extend((first..len).filter(counts).map(|j| [&cols[..], &[j]].concat()));
        }
        if !longer.is_empty() {
            rows.push(row);
            visitor.enter(&Node { rows, sets: &longer })?;
            descend(table, are_pairs_proved, rows, &longer, visitor)?;
            visitor.leave();
            rows.pop();
        }
    }
    Ok(())
}
