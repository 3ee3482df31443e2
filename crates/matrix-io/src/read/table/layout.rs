//! Which rows of a table are titles or a header, and whether its first column holds labels.
//! `docs/formats.md` gives the rules.

use std::collections::HashSet;

use super::cell::{Sort, bare, counts_from, is_r_index, names_edges, sort};
use super::{Row, Table};
use crate::error::quoted;
use crate::number::is_lost_number;
use crate::{Options, Result};

pub(super) struct Layout {
    /// The empty columns on the left.
    pub(super) margin: usize,
    pub(super) header: Option<usize>,
    /// The first row of numbers. The others above it are titles.
    pub(super) first: usize,
    pub(super) labels: bool,
}

fn count(cells: &[&str], wanted: Sort) -> usize {
    cells.iter().filter(|cell| sort(cell) == wanted).count()
}

/// Whether a row has numbers, and no more words than those, judged by its first cells.
fn is_numeric(row: &Row) -> bool {
    let start = Vec::from_iter(row.cells.iter().copied().filter(|cell| !cell.is_empty()).take(6));
    count(&start, Sort::Number) >= count(&start, Sort::Word).max(1)
}

/// Whether they are consecutive numbers in quotes, as R writes labels.
fn quoted_indices<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    counts_from(cells.clone()).is_some() && cells.all(|cell| cell.starts_with('"'))
}

fn indent(row: &Row) -> usize {
    row.cells.iter().take_while(|cell| bare(cell).is_empty()).count()
}

/// What a row above the numbers could be.
#[derive(PartialEq)]
enum Role {
    Data,
    Title,
    /// It has a cell for each column.
    Header,
    /// It has a cell for each column but the first.
    ShortHeader,
}

fn role(row: &Row, margin: usize, width: usize, below: &[Row]) -> Role {
    let announces = matches!(row.cells[..], [">>", ..] | ["Diagonal" | "Permutation", "Matrix"]);
    if announces || indent(row) < margin || row.cells.last().is_some_and(|cell| cell.ends_with('='))
    {
        return if count(&row.cells, Sort::Word) > 0 { Role::Title } else { Role::Data };
    }
    let cells = &row.cells[margin..];
    let (words, numbers) = (count(cells, Sort::Word), count(cells, Sort::Number));
    let side = || below.iter().filter_map(|row| row.cells.get(margin).copied());
    let named = || side().any(|cell| sort(cell) == Sort::Word);
    let side_counts = || counts_from(side()).is_some_and(|first| first <= 1);
    let repeats = |names: &[&str]| {
        side().eq(names.iter().copied()) && names.windows(2).all(|pair| pair[0] != pair[1])
    };
    let unquoted = || !side().any(|cell| cell.starts_with('"'));
    let full = || !below.is_empty() && below.iter().all(|row| row.cells.len() == margin + width);
    // R quotes names, and no numbers. Others quote a number that has the separator in it.
    if cells.iter().all(|cell| cell.starts_with('"') && !cell.contains([',', ';'])) {
        let numbers_are_bare =
            || below.iter().all(|row| !row.cells[row.cells.len() - 1].starts_with('"'));
        if cells.len() == width
            && width > 1
            && unquoted()
            && (numbers_are_bare() || quoted_indices(cells.iter().copied()))
        {
            return Role::Header;
        } else if cells.len() + 1 == width
            && full()
            && numbers_are_bare()
            && side().all(|cell| cell.starts_with('"'))
        {
            return Role::ShortHeader;
        }
    }
    let textual = numbers == 0
        && (words > 0 || !cells.iter().any(|cell| is_lost_number(bare(cell))) && repeats(cells));
    if cells.len() == width && bare(cells[0]).is_empty() {
        let names = &cells[1..];
        let counted = counts_from(names.iter().copied()).is_some_and(|first| first <= 1);
        if words > 0
            || !cells[0].is_empty()
            || named()
            || repeats(names)
            || counted && side_counts()
        {
            return Role::Header;
        }
    }
    let counted = || {
        counts_from(cells.iter().copied()) == Some(0) && (named() || counts_from(side()) == Some(0))
    };
    match cells.len() {
        len if len == width && textual => Role::Header,
        len if len + 1 == width && (textual || counted() && full()) => Role::ShortHeader,
        // It may be a labelled row that has lost a cell.
        len if numbers > 0
            && len == numbers + 1
            && width > 1
            && sort(below.first().and_then(|row| row.cells.get(margin)).unwrap_or(&""))
                == Sort::Word
            && below.first().is_some_and(is_numeric) =>
        {
            Role::Data
        }
        len if len != width && words >= numbers.max(1) => Role::Title,
        _ => Role::Data,
    }
}

/// No table has more titles than this.
const MOST_TITLES: usize = 100;

pub(super) fn find(table: &Table, options: &Options) -> Result<Layout> {
    let rows = &table.rows;
    let margin = rows.iter().filter(|row| is_numeric(row)).map(indent).min().unwrap_or(0);
    let Some(last) =
        rows.iter().rfind(|row| is_numeric(row)).filter(|_| options.header != Some(false))
    else {
        let labels = options.labels.unwrap_or_else(|| names_rows(rows, margin, None));
        return Ok(Layout { margin, header: None, first: 0, labels });
    };
    let width = last.cells.len() - margin;
    let (mut header, mut short, mut first) = (None, None, 0);
    while first + 1 < rows.len() && first < MOST_TITLES {
        let len = rows[first].cells.len().saturating_sub(margin);
        let forced = options.header == Some(true) && header.or(short).is_none();
        match role(&rows[first], margin, width, &rows[first + 1..]) {
            _ if forced && len == width => header = Some(first),
            Role::Data if forced && len > 0 && len + 1 == width => short = Some(first),
            Role::Data if forced => {}
            Role::Data => break,
            Role::Header if header.is_some() && count(&rows[first].cells, Sort::Number) > 0 => {
                break;
            }
            Role::Header => header = header.or(Some(first)),
            Role::ShortHeader => short = Some(first),
            Role::Title => {}
        }
        first += 1;
    }
    let body = &rows[first..];
    let top = header.map(|k| &rows[k].cells[margin..]);
    let mut labels = options.labels.unwrap_or_else(|| names_rows(body, margin, top));
    if let (None, Some(k)) = (header, short) {
        // It is a header as R writes it, or a title that happens to have so many words.
        let side = || body.iter().filter_map(|row| row.cells.get(margin).copied());
        let marked =
            side().all(|cell| cell.starts_with('"')) && !last.cells[margin + 1].starts_with('"');
        let counted = counts_from(side()).is_some_and(|first| first <= 1) && !options.is_ragged();
        let evident = options.header == Some(true) || marked || is_numeric(&rows[k]);
        if options.labels.is_none() && !labels {
            let named_by_r = rows[k].cells[margin] == "V1";
            let square = body.len() + 1 == width && table.separator != Some(' ');
            labels = evident || counted && (named_by_r || square);
            if !labels && counted && body.len() != width && !options.sequence {
                let message =
                    "this is a title, or a header above numbered rows: say --no-labels or --labels";
                return Err((table.locate)(&rows[k], margin, message.into()));
            }
        }
        header = labels.then_some(k);
    }
    Ok(Layout { margin, header, first, labels })
}

/// Whether the first column holds labels, under this header of full width.
fn names_rows(body: &[Row], margin: usize, top: Option<&[&str]>) -> bool {
    if body.iter().all(|row| row.cells.len() <= margin + 1) {
        return false;
    }
    let side = || body.iter().filter_map(|row| row.cells.get(margin).copied());
    let named = || {
        side().all(|cell| sort(cell) != Sort::Number) && side().any(|cell| sort(cell) == Sort::Word)
    };
    match top {
        Some([corner, names @ ..]) => {
            matches!(bare(corner), "" | "Unnamed: 0") || named() || side().eq(names.iter().copied())
        }
        _ if quoted_indices(side())
            && body.iter().all(|row| {
                row.cells.get(margin + 1).is_some_and(|cell| !cell.starts_with('"'))
            }) =>
        {
            true
        }
        _ => (body.len() > 1 || side().all(is_r_index)) && named(),
    }
}

/// Refuses, or notes, numbers that may be no part of the matrix.
pub(super) fn doubts(
    table: &Table,
    body: &[Row],
    layout: &Layout,
    options: &Options,
) -> Result<Vec<String>> {
    let (start, mut notes) = (layout.margin + usize::from(layout.labels), Vec::new());
    let (top, rows) = (&body[0].cells[start..], body.len());
    let cols = top.len();
    // pandas gives this name to both margins.
    let has_margins = layout
        .header
        .is_some_and(|k| table.rows[k].cells.last().map(|cell| bare(cell)) == Some("All"))
        && bare(body[rows - 1].cells[layout.margin]) == "All";
    let is_total = |cell: &str| {
        let words = ["total", "totals", "sum", "grand total", "subtotal", "mean", "average"];
        has_margins
            || words.iter().any(|word| bare(cell).trim_end_matches(':').eq_ignore_ascii_case(word))
    };
    let total = match (layout.header.map(|k| &table.rows[k]), &body[rows - 1]) {
        (_, last)
            if layout.labels && options.labels.is_none() && is_total(last.cells[layout.margin]) =>
        {
            Some((last, layout.margin, "--labels"))
        }
        (Some(row), _) if options.header.is_none() && is_total(row.cells[row.cells.len() - 1]) => {
            Some((row, row.cells.len() - 1, "--header"))
        }
        _ => None,
    };
    if let Some((row, k, flag)) = total {
        let message = format!(
            "{} may be no part of the matrix: remove it, or keep it with {flag}",
            quoted(bare(row.cells[k]))
        );
        return Err((table.locate)(row, k, message));
    }
    if layout.labels && bare(body[0].cells[layout.margin]).is_empty() {
        return Err((table.locate)(
            &body[0],
            layout.margin,
            "this row has no label: if it is a second header, remove it".into(),
        ));
    }
    if let Some(row) = layout
        .header
        .map(|k| &table.rows[k])
        .filter(|row| options.header.is_none() && cols <= 3 && names_edges(&row.cells))
    {
        return Err((table.locate)(
            row,
            0,
            "this looks like a list of edges: say --edges, or --header".into(),
        ));
    }
    let may_be_header = layout.header.is_none() && options.header.is_none() && rows > 1;
    if may_be_header && top == ["0"] && body[1].cells.len() == start + 1 {
        notes.push("the first 0 was taken as a number: --header skips it, if pandas wrote it above a Series".into());
    }
    if options.sequence || options.is_ragged() {
        return Ok(notes);
    }
    let first_row_note = "the first row was taken as numbers: --header takes it as column labels";
    let counted = counts_from(top.iter().copied()).is_some_and(|first| first == 0 || layout.labels);
    if may_be_header && counted && cols > 1 {
        let decimals = || body[1].cells[start..].iter().all(|cell| cell.contains('.'));
        if rows == cols + 1 && (cols > 2 || layout.labels || decimals()) {
            let message =
                "this row may number the columns, as pandas does: say --header or --no-header";
            return Err((table.locate)(&body[0], start, message.into()));
        } else if rows != cols || cols > 2 {
            notes.push(first_row_note.into());
        }
    } else if may_be_header
        && cols > 1
        && rows == cols + 1
        && HashSet::<&&str>::from_iter(top).len() == cols
    {
        notes.push(first_row_note.into());
    }
    let counted = counts_from(body.iter().map(|row| row.cells[start]))
        .is_some_and(|first| first == 0 || layout.header.is_some());
    if !layout.labels && options.labels.is_none() && counted && rows > 1 && cols == rows + 1 {
        if layout.header.is_some() {
            let message = "this column may number the rows: say --labels or --no-labels";
            return Err((table.locate)(&body[0], start, message.into()));
        }
        notes.push("the first column was taken as numbers: --labels takes it as row labels".into());
    }
    Ok(notes)
}
