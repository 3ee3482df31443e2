//! LaTeX's matrix environments.

use super::{end, offset};
use crate::error::quoted;
use crate::number::{self, Entry, Marks, Problem};
use crate::read::dense::Dense;
use crate::read::grid::cell::{Sort, sort};
use crate::read::grid::{Grid, Origin, Row};
use crate::{Content, Error, Format, Options, Result};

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
    let cell = cell.replace("\\%", "%");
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

/// A table with a header or labels, as pandas and knitr write it.
fn labelled(text: &str, source: &[Vec<&str>], options: &Options) -> Result<Content> {
    let plain = |cell: &&str| respelled(cell).unwrap_or_else(|| (*cell).into());
    let texts = Vec::from_iter(source.iter().map(|row| Vec::from_iter(row.iter().map(plain))));
    let rows = texts
        .iter()
        .zip(1..)
        .map(|(row, line)| Row::new(line, row.iter().map(String::as_str).collect()));
    let locate = |row: &Row, k: usize, message: String| {
        Error::at_cell(text, &source[row.line - 1], k, message)
    };
    let origin = Origin { separator: None, format: Format::Latex, locate: &locate };
    Grid::of_rows(rows.collect(), origin).read(options)
}

pub(super) fn parse(text: &str, options: &Options) -> Result<Content> {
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
    let mut rows = Vec::new();
    for row in body.split("\\\\") {
        // As in \\[2pt].
        let row = row
            .strip_prefix('[')
            .and_then(|rest| rest.find(']'))
            .filter(|_| offset(body, row) > 0)
            .map_or(row, |len| &row[len + 2..]);
        if respelled(row).is_none_or(|row| !row.is_empty()) {
            rows.push(Vec::from_iter(row.split('&').map(str::trim)));
        }
    }
    let is_label = |cell: &&str| {
        respelled(cell).is_some_and(|cell| matches!(sort(&cell), Sort::Empty | Sort::Word))
    };
    let has_rule_below_first = rows.get(1).is_some_and(|row| row[0].starts_with("\\midrule"));
    let header = options.header.or(has_rule_below_first.then_some(true));
    let has_words = name == "tabular" && rows.first().is_some_and(|row| row.iter().any(is_label));
    let is_other_reading = options.edges.is_some() || options.expressions;
    if has_words || is_other_reading || header == Some(true) || options.labels == Some(true) {
        return labelled(text, &rows, &options.clone().with_header(header));
    }
    let mut dense = Dense::new(options);
    rows.iter().try_for_each(|cells| dense.row_of(text, cells, entry))?;
    Ok(Content::Numbers(dense.finish(Format::Latex)))
}
