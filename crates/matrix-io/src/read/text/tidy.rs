//! From the pieces between separators to cells.

use super::records::Records;
use super::{formulas, span};
use crate::Options;

/// The cells of one line.
pub(super) fn cells<'a>(line: &'a str, separator: char, options: &Options) -> Vec<&'a str> {
    let mut cells = Records::new(line, separator).next().unwrap_or_default().cells;
    tidy(line, &mut cells, separator, options);
    cells
}

/// Drops what only frames the cells of a row, and joins the pieces of one cell.
pub(super) fn tidy<'a>(
    text: &'a str,
    cells: &mut Vec<&'a str>,
    separator: char,
    options: &Options,
) {
    match (separator, &cells[..]) {
        // Markdown has a bar at both ends, and Stata one after the label.
        ('|', ["", inner @ .., ""]) if !inner.is_empty() => *cells = inner.to_vec(),
        (' ', _) => cells.retain(|&cell| cell != "|"),
        _ => {}
    }
    if options.edges.is_some() {
        return join_dictionary(text, cells);
    }
    // A semicolon ends a row in MATLAB.
    if let Some(last) = cells.last_mut().filter(|_| separator == ' ' || options.expressions) {
        *last = last.strip_suffix(';').unwrap_or(last);
    }
    if options.expressions {
        formulas::rejoin(text, cells, separator);
    } else if separator == ' ' {
        join_numbers(text, cells);
    }
}

/// Whether a row is a line drawn across a table.
pub(super) fn is_rule(cells: &[&str], separator: char) -> bool {
    let is_drawn = |cell: &&str| cell.chars().all(|c| matches!(c, '-' | ':' | '+' | '=' | '|'));
    let least = if separator == '|' { "-" } else { "---" };
    cells.iter().all(is_drawn) && cells.iter().any(|cell| cell.contains(least))
}

/// Joins MATLAB's `1 + 2i`, and a number with its percent sign.
fn join_numbers<'a>(text: &'a str, cells: &mut Vec<&'a str>) {
    for cell in std::mem::take(cells) {
        let (first, len) = match cells[..] {
            [.., real, "+" | "-"] if cell.ends_with('i') => (real, 2),
            [.., number] if cell == "%" => (number, 1),
            _ => (cell, 0),
        };
        cells.truncate(cells.len() - len);
        cells.push(if len == 0 { cell } else { span(text, first, cell) });
    }
}

/// Makes one cell of the dictionary that NetworkX writes after an edge.
fn join_dictionary<'a>(text: &'a str, cells: &mut Vec<&'a str>) {
    if let [_, _, first, .., last] = cells[..]
        && first.starts_with('{')
        && last.ends_with('}')
    {
        cells.splice(2.., [span(text, first, last)]);
    }
}
