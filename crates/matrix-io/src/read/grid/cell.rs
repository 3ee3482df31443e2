//! What one cell of a table holds.

use crate::number::{self, Marks, Problem};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sort {
    Empty,
    /// A number, or where those are read an expression.
    Entry,
    /// It may be a number gone wrong, such as `1O` or `NaN`.
    Doubtful,
    Word,
}

/// The cell without its quotes.
#[inline]
pub(crate) fn bare(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}

pub(crate) fn sort(cell: &str) -> Sort {
    let text = bare(cell);
    let read = |text: &str| {
        number::entry(text, Marks::POINT).or_else(|_| number::entry(text, Marks::COMMA))
    };
    let mistyped = || {
        text.contains(|c: char| c.is_ascii_digit())
            && read(&text.replace(['O', 'o'], "0").replace('l', "1")).is_ok()
    };
    let letters = || text.chars().map(char::is_alphabetic);
    match read(text) {
        _ if text.is_empty() => Sort::Empty,
        _ if matches!(text, "i" | "j" | "I" | "im") => Sort::Word,
        Ok(_) => Sort::Entry,
        Err(problem) if problem != Problem::NotANumber => Sort::Doubtful,
        _ if number::is_lost_number(text) || mistyped() => Sort::Doubtful,
        _ if text.starts_with(char::is_alphabetic) || is_r_index(text) => Sort::Word,
        _ if letters().zip(letters().skip(1)).any(|(x, y)| x && y) => Sort::Word,
        _ => Sort::Doubtful,
    }
}

/// The names of variables that could be taken for words.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lam eps lambda lamda rho sigma \
                     tau upsilon phi chi psi omega";

/// [`sort`] where entries are expressions. A word then has three letters in a row, and no arithmetic.
pub(crate) fn sort_expression(cell: &str) -> Sort {
    let text = bare(cell);
    let is_word = |run: &str| {
        run.chars().count() > 2 && !GREEK.split(' ').any(|name| run.eq_ignore_ascii_case(name))
    };
    let outside_brackets = text.split(['(', '[']).next().unwrap_or_default();
    match sort(cell) {
        found @ (Sort::Empty | Sort::Entry) => found,
        _ if number::is_missing(text) => Sort::Doubtful,
        _ if is_r_index(text) || text.contains(['=', ':']) => Sort::Word,
        _ if !cell.starts_with('"') && outside_brackets.contains([',', ';', '|', '\t']) => {
            Sort::Doubtful
        }
        _ if text.contains(['+', '*', '^', '[']) || text.starts_with('-') => Sort::Entry,
        _ if text.split(|c: char| !c.is_alphabetic()).any(is_word) => Sort::Word,
        _ => Sort::Entry,
    }
}

/// Whether it could be the name of one variable.
pub(crate) fn is_name(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic) && cell.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Whether it is `[1,]` or `[,1]`, as R prints in place of a label.
pub(crate) fn is_r_index(cell: &str) -> bool {
    let inside = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let index = inside.and_then(|inside| inside.strip_prefix(',').or(inside.strip_suffix(',')));
    index.is_some_and(|index| index.parse::<usize>().is_ok())
}

/// The label in a cell. An apostrophe that keeps a spreadsheet from taking it for a formula is dropped.
pub(crate) fn label(cell: &str) -> String {
    let text = bare(cell);
    let unguarded = text.strip_prefix('\'').filter(|rest| crate::conventions::needs_guard(rest));
    let text = unguarded.unwrap_or(text);
    if cell.starts_with('"') { text.replace("\"\"", "\"") } else { text.into() }
}

/// The first of some cells, if they are consecutive whole numbers, plainly written.
pub(crate) fn counts_from<'a>(cells: impl IntoIterator<Item = &'a str>) -> Option<u64> {
    let mut numbers = cells.into_iter().map(|cell| bare(cell).parse::<u32>().ok().map(u64::from));
    let first = numbers.next()??;
    numbers.zip(first + 1..).all(|(found, k)| found == Some(k)).then_some(first)
}

/// A label as it is compared with others. pandas writes a whole number as `2.0` beside a missing one.
#[doc(hidden)]
pub fn spelled_alike(label: &str) -> &str {
    let label = label.trim();
    label.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok()).unwrap_or(label)
}

/// The usual names for the two ends of an edge.
const END_NAMES: [[&str; 2]; 4] =
    [["from", "to"], ["source", "target"], ["src", "dst"], ["node1", "node2"]];

/// The digit that a truth value of Python, R or a spreadsheet stands for.
pub(crate) fn truth_value(cell: &str) -> Option<&'static str> {
    match bare(cell) {
        "True" | "TRUE" | "true" => Some("1"),
        "False" | "FALSE" | "false" => Some("0"),
        _ => None,
    }
}

/// Whether a header starts with such names.
pub(crate) fn names_edges(cells: &[&str]) -> bool {
    let named = |pair: &[&str; 2]| {
        pair.iter().zip(cells).all(|(title, cell)| bare(cell).eq_ignore_ascii_case(title))
    };
    cells.len() > 1 && END_NAMES.iter().any(named)
}
