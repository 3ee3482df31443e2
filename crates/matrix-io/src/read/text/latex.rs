//! LaTeX's matrix environments.

use super::{end, offset};
use crate::error::quoted;
use crate::number::{self, Entry, Marks, Problem};
use crate::read::grid::Grid;
use crate::{Error, Format, Matrix, Options, Result};

/// What changes only the look of a cell.
const DECORATIONS: [&str; 12] = [
    "\\phantom{-}",
    "\\hphantom{-}",
    "\\displaystyle",
    "\\hline",
    "\\toprule",
    "\\midrule",
    "\\bottomrule",
    "\\,",
    "\\;",
    "\\!",
    "~",
    "$",
];

/// What may stand around a matrix without changing it.
const SURROUNDINGS: [&str; 12] = [
    "\\begin{equation}",
    "\\begin{equation*}",
    "\\end{equation}",
    "\\end{equation*}",
    "\\left",
    "\\right",
    "\\displaystyle",
    "\\[",
    "\\]",
    "\\(",
    "\\)",
    "$",
];

/// A group in braces or one character, and the rest.
fn argument(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    text.strip_prefix('{').map_or_else(|| text.split_at_checked(1), |rest| rest.split_once('}'))
}

/// The cell as a programming language would spell it.
fn respelled(cell: &str) -> Option<String> {
    let cell =
        DECORATIONS.iter().fold(cell.to_owned(), |cell, decoration| cell.replace(decoration, " "));
    let cell = cell.trim();
    let (mut negative, size) =
        cell.strip_prefix('-').map_or((false, cell), |size| (true, size.trim_start()));
    let fraction = ["\\frac", "\\dfrac", "\\tfrac"].iter().find_map(|name| size.strip_prefix(name));
    let size = if let Some(rest) = fraction {
        let (above, rest) = argument(rest)?;
        let (below, "") = argument(rest)? else { return None };
        negative ^= above.trim().starts_with('-');
        format!("{}/{below}", above.trim().strip_prefix('-').unwrap_or(above))
    } else if let Some((factor, power)) = size
        .split_once("\\cdot ")
        .or_else(|| size.split_once("\\times"))
        .or(size.starts_with("10^").then_some(("1", size)))
    {
        let (power, "") = argument(power.trim().strip_prefix("10^")?)? else { return None };
        format!("{}e{power}", factor.trim())
    } else {
        size.into()
    };
    Some(format!("{}{size}", if negative { "-" } else { "" }))
}

fn entry(cell: &str) -> Result<Entry, Problem> {
    number::entry(&respelled(cell).ok_or(Problem::NotANumber)?, Marks::PLAIN)
}

/// Refuses a factor, a power or a second matrix.
fn check_surroundings(text: &str, part: &str) -> Result<()> {
    let rest = SURROUNDINGS.iter().fold(part.to_owned(), |rest, word| rest.replace(word, ""));
    if rest.chars().all(|c| c.is_whitespace() || "()[].,".contains(c)) {
        return Ok(());
    }
    Err(Error::at(
        text,
        part,
        format!("expected nothing but the matrix, found {}", quoted(rest.trim())),
    ))
}

pub(super) fn parse(text: &str, options: &Options) -> Result<Matrix> {
    let text = &*super::literal::uncommented(text);
    let opening = text.match_indices("\\begin{").find_map(|(at, begin)| {
        let rest = &text[at + begin.len()..];
        let name = &rest[..rest.bytes().take(16).position(|c| c == b'}')?];
        (name.ends_with("matrix") || ["array", "tabular"].contains(&name))
            .then(|| (at, name, &rest[name.len() + 1..]))
    });
    let (at, name, mut rest) = opening
        .ok_or_else(|| Error::at(text, text, "expected an environment such as pmatrix or array"))?;
    check_surroundings(text, text[..at].rsplit('=').next().unwrap_or_default())?;
    if !name.ends_with("matrix") {
        rest = argument(rest).map_or(rest, |(_, rest)| rest);
    }
    let closing = format!("\\end{{{name}}}");
    let (body, after) = rest.split_once(&closing).ok_or_else(|| {
        Error::at(text, end(text), format!("expected {}, found the end", quoted(&closing)))
    })?;
    check_surroundings(text, after)?;
    let mut grid = Grid::new(options);
    for row in body.split("\\\\") {
        // As in \\[2pt].
        let row = row
            .strip_prefix('[')
            .and_then(|rest| rest.find(']'))
            .filter(|_| offset(body, row) > 0)
            .map_or(row, |len| &row[len + 2..]);
        if respelled(row).is_none_or(|row| !row.is_empty()) {
            grid.row_of(text, &Vec::from_iter(row.split('&').map(str::trim)), entry)?;
        }
    }
    Ok(grid.finish(Format::Latex))
}
