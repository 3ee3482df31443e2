//! Tables as R, pandas and MATLAB print them for a person, lined up with spaces.

use super::{lines, offset, span};
use crate::read::grid::Row;
use crate::read::grid::cell::{Sort, counts_from, is_r_index, sort};
use crate::{Error, Result};

/// Refuses a print that does not list the whole matrix row by row.
pub(super) fn check(text: &str) -> Result<()> {
    for line in lines(text).map(str::trim).filter(|line| !line.is_empty()).take(8) {
        let place = line.strip_prefix('(').and_then(|rest| rest.split_once(')')?.0.split_once(','));
        let is_place =
            place.is_some_and(|(i, j)| [i, j].iter().all(|k| k.trim().parse::<u64>().is_ok()));
        if is_place || line.contains("sparse Matrix of class") {
            return Err(Error::at(
                text,
                line,
                "this is a print of a sparse matrix: save it as Matrix Market",
            ));
        }
        if line.starts_with("Columns 1 ") {
            return Err(Error::at(
                text,
                line,
                "this is a print in blocks: use mat2str, or save the matrix",
            ));
        }
    }
    Ok(())
}

/// Joins the blocks of columns in which R prints a wide matrix.
pub(super) fn join_blocks(rows: &mut Vec<Row>) {
    let is_top = |row: &Row| row.cells[0].starts_with("[,") && is_r_index(row.cells[0]);
    let Some(top) = rows.iter().position(is_top) else { return };
    let Some(height) = rows[top + 1..].iter().position(is_top).map(|len| len + 1) else { return };
    let agrees = |k: usize| match (k - top) % height {
        0 => is_top(&rows[k]),
        _ => rows[k].cells[0] == rows[k - height].cells[0],
    };
    if (rows.len() - top).is_multiple_of(height) && (top + height..rows.len()).all(agrees) {
        for (k, row) in rows.split_off(top + height).into_iter().enumerate() {
            rows[top + k % height].cells.extend(&row.cells[usize::from(k % height > 0)..]);
        }
    }
}

/// The column at which each cell of a row ends.
fn ends(text: &str, row: &Row) -> Vec<usize> {
    let mut from = text[..offset(text, row.cells[0])].rfind(['\n', '\r']).map_or(0, |k| k + 1);
    let next = |column: &mut usize, cell: &&str| {
        let to = offset(text, cell) + cell.len();
        (*column, from) = (*column + text[from..to].chars().count(), to);
        Some(*column)
    };
    row.cells.iter().scan(0, next).collect()
}

/// Finds names that end where all columns but the first do. They are the header of a data frame, so
/// they get the empty corner that marks one, and a name of several words becomes one cell.
pub(super) fn mark_header<'a>(text: &'a str, rows: &mut [Row<'a>]) {
    let Some((last, above)) = rows.split_last() else { return };
    let (columns, has_names) = (ends(text, last), sort(last.cells[0]) == Sort::Word);
    let side_counts = counts_from(rows[1..].iter().map(|row| row.cells[0])) == Some(1);
    for top in 0..above.len().min(3) {
        let (own, cells) = (ends(text, &rows[top]), &rows[top].cells);
        let named = cells.iter().any(|cell| sort(cell) == Sort::Word)
            || side_counts && counts_from(cells.iter().copied()) == Some(1);
        // The label of a row is all that stands left of the header, and may be several words.
        let indent = own[0] - cells[0].chars().count();
        let label_words = |ends: &[usize]| {
            if has_names { ends.partition_point(|&end| end < indent).max(1) } else { 1 }
        };
        let lasts: Option<Vec<usize>> = columns[label_words(&columns)..]
            .iter()
            .map(|end| own.binary_search(end).ok())
            .collect();
        let lines_up = named && indent > columns[0] && own.last() == columns.last();
        let Some(lasts) = lasts.filter(|lasts| lines_up && !lasts.is_empty()) else { continue };
        let firsts = [0].into_iter().chain(lasts.iter().map(|k| k + 1));
        let names = firsts.zip(&lasts).map(|(first, &last)| span(text, cells[first], cells[last]));
        rows[top].cells = ["\"\""].into_iter().chain(names).collect();
        for row in rows[top + 1..].iter_mut().filter(|row| row.cells.len() > lasts.len() + 1) {
            let words = label_words(&ends(text, row));
            let label = span(text, row.cells[0], row.cells[words - 1]);
            row.cells.splice(..words, [label]);
        }
        return;
    }
}
