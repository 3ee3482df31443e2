//! Rows in brackets: `[1 2; 3 4]` and `[[1, 2], [3, 4]]`.

use super::grid::Grid;
use crate::error::quoted;
use crate::{Error, Format, Matrix, Result};

/// The cells, the punctuation and the line breaks of a text.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    let is_break = |c: char| matches!(c, '\n' | '\r');
    let ends_cell = |c: char| c.is_whitespace() || "[],;".contains(c);
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() && !is_break(c));
        let token;
        (token, rest) = rest.split_at_checked(rest.find(ends_cell).unwrap_or(rest.len()).max(1))?;
        Some(token)
    })
}

pub(super) fn parse(text: &str) -> Result<Matrix> {
    let is_break = |token: &&str| matches!(*token, "\n" | "\r");
    // In the nested form each row has its own brackets, and line breaks mean nothing.
    let nested = tokens(text).filter(|token| !is_break(token)).nth(1) == Some("[");
    let row_depth = 1 + usize::from(nested);
    let (mut grid, mut depth, mut previous) = (Grid::new(text), 0, "");
    for token in tokens(text) {
        let unexpected = |what: &str| {
            Err(Error::at(text, token, format!("expected {what}, found {}", quoted(token))))
        };
        match token {
            _ if is_break(&token) => {
                if !nested {
                    grid.end_row(token)?;
                }
                continue;
            }
            ";" if depth == 0 => {}
            _ if depth == 0 && !previous.is_empty() => {
                return unexpected("nothing after the matrix");
            }
            "[" if depth < row_depth => depth += 1,
            "]" if depth == 2 && grid.pending() == 0 => return unexpected("a number"),
            "]" => {
                grid.end_row(token)?;
                depth -= 1;
            }
            ";" if depth == 1 => grid.end_row(token)?,
            "," if !matches!(previous, "[" | "," | ";") => {}
            _ if depth < row_depth => return unexpected("a row in brackets"),
            _ => grid.push(token)?,
        }
        previous = token;
    }
    if depth > 0 {
        let end = &text[text.trim_end().len()..];
        return Err(Error::at(text, end, "expected \"]\", found the end"));
    }
    grid.finish(Format::Literal)
}
