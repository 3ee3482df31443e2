//! Text whose entries are expressions, which may hold spaces and commas and may be wrapped.

use super::records::is_comment;
use super::{lines, literal, span};

const OPERATORS: [char; 6] = ['+', '-', '*', '/', '^', '−'];

/// Whether the text has its rows in brackets, or in one line as in `1, x; x, 1`.
pub(super) fn is_bracketed(text: &str) -> bool {
    let has_semicolon_rows = |line: &str| {
        let is_row = |part: &str| part.contains(',') || part.split_whitespace().count() > 1;
        line.trim_end_matches(';').contains(';') && line.split(';').any(is_row)
    };
    let data = Vec::from_iter(
        lines(text).map(str::trim).filter(|line| !line.is_empty() && !is_comment(line)).take(2),
    );
    literal::recognises(text) && (text.contains(['[', '{']) || text.contains("Mat("))
        || text.contains("= {")
        || matches!(data[..], [line] if has_semicolon_rows(line))
}

/// The text with each line that ends in an operator or a backslash joined to the next. An empty
/// comment takes the place of that, so that lines keep their numbers.
pub(super) fn unwrapped(text: &str) -> String {
    let (mut whole, mut owed) = (String::with_capacity(text.len()), 0);
    for line in text.replace("\r\n", "\n").split(['\n', '\r']) {
        // An operator after a separator is a cell of its own, and a rule is all dashes.
        let before = line.trim_end_matches(' ').strip_suffix(OPERATORS);
        let ends_in_operator = before.is_some_and(|rest| {
            rest.trim_end_matches(' ').ends_with(|c: char| c.is_alphanumeric() || ")]".contains(c))
        });
        let start = line.strip_suffix('\\').or(ends_in_operator.then_some(line));
        match start.filter(|_| !is_comment(line.trim_start())) {
            Some(start) => {
                whole += start;
                owed += 1;
            }
            None => whole += &format!("{line}\n{}", "#\n".repeat(std::mem::take(&mut owed))),
        }
    }
    whole
}

/// Joins the cells that are parts of one expression: within brackets, and with spaces as the
/// separator also around an operator, as in `[1 -x + 2]`.
pub(super) fn rejoin<'a>(text: &'a str, cells: &mut Vec<&'a str>, separator: char) {
    let mut depth = 0;
    for cell in std::mem::take(cells) {
        let is_operator =
            cell.starts_with(['*', '/', '^']) || cell.strip_prefix(OPERATORS) == Some("");
        match cells.last_mut() {
            Some(last)
                if depth > 0 || separator == ' ' && (is_operator || last.ends_with(OPERATORS)) =>
            {
                *last = span(text, last, cell);
            }
            _ => cells.push(cell),
        }
        if !cell.starts_with('"') {
            depth += cell.matches(['(', '[']).count() as isize;
            depth -= cell.matches([')', ']']).count() as isize;
        }
    }
}
