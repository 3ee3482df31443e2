//! Rows in brackets, as MATLAB, Python, NumPy, Sage, SymPy, Mathematica and PARI write them.

use std::borrow::Cow;

use super::arguments::{Filling, list_and_filling};
use super::records::is_comment;
use super::{end, lines, offset, span};
use crate::error::quoted;
use crate::number::{self, Entry, Marks, Problem};
use crate::read::dense::Dense;
use crate::read::grid::cell::is_r_index;
use crate::read::grid::{Grid, Origin, Row};
use crate::{Content, Error, Format, Matrix, Options, Result};

const OPENING: [char; 6] = ['[', '{', '(', '⎡', '⎢', '⎣'];
const CLOSING: [char; 6] = [']', '}', ')', '⎤', '⎥', '⎦'];
const PROMPTS: [&str; 4] = [">>>", ">>", "sage:", "?"];

/// The functions that make a matrix of their argument, and change nothing.
const CONSTRUCTORS: [&str; 9] = [
    "structure",
    "array",
    "asarray",
    "matrix",
    "Matrix",
    "ImmutableMatrix",
    "Mat",
    "tensor",
    "MatrixForm",
];
const RINGS: [&str; 5] = ["QQ", "ZZ", "RR", "RDF", "SR"];

/// The text with spaces in place of its comments.
pub(super) fn uncommented(text: &str) -> Cow<'_, str> {
    let mut result = Cow::from(text);
    for line in lines(text) {
        let starts = |&(k, _): &(usize, &str)| {
            let is_pari_name = line[k + 1..].starts_with(|c: char| c.is_ascii_digit());
            !is_pari_name && !line[..k].ends_with(|c: char| c.is_ascii_digit() || c == '\\')
        };
        if let Some((k, _)) = line.match_indices(['#', '%']).find(starts) {
            let start = offset(text, line);
            result
                .to_mut()
                .replace_range(start + k..start + line.len(), &" ".repeat(line.len() - k));
        }
    }
    result
}

/// What follows a prompt and an assignment.
fn expression(text: &str) -> &str {
    let text = text.trim_start();
    let after_prompt = PROMPTS.iter().find_map(|prompt| text.strip_prefix(prompt));
    let (prompted, text) = (after_prompt.is_some(), after_prompt.unwrap_or(text));
    let is_name = |name: &str| {
        name.trim().strip_prefix("Out[").is_some_and(|rest| rest.contains(']'))
            || name.trim().chars().all(|c| c.is_alphanumeric() || "_%.".contains(c))
    };
    let line = lines(text).next().unwrap_or_default();
    if line.len() < text.len() && prompted && is_name(line) {
        return text[line.len()..].trim_start();
    }
    let name = [":=", "=", "<-", ":"]
        .iter()
        .find_map(|sign| Some(line.split_once(sign).filter(|(name, _)| is_name(name))?.1));
    name.map_or(text, |rest| &text[offset(text, rest)..]).trim_start()
}

/// What follows the name of a constructor, if the text starts with one.
fn called(text: &str) -> Option<&str> {
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '.')?);
    (CONSTRUCTORS.contains(&name.rsplit('.').next()?) && rest.starts_with(['(', '[']))
        .then_some(rest)
}

pub(super) fn recognises(text: &str) -> bool {
    let Some(line) = lines(text)
        .map(str::trim)
        .find(|line| !line.is_empty() && (!is_comment(line) || line.contains("= [")))
    else {
        return false;
    };
    let start = expression(&text[offset(text, line)..]);
    // A factor is refused here, with a better message than a table would give.
    let start = start.trim_start_matches(|c: char| c.is_ascii_digit() || "-*/.".contains(c));
    let tuples = start.strip_prefix('(').is_some_and(|rest| rest.trim_start().starts_with('('));
    let printed_by_r = line.split_whitespace().next().is_some_and(is_r_index);
    (start.starts_with(['[', '{', '⎡']) || tuples || called(start).is_some()) && !printed_by_r
}

/// The inside of the brackets that the slice starts with, and what follows them.
fn bracketed<'a>(text: &str, slice: &'a str) -> Result<(&'a str, &'a str)> {
    let first = slice.chars().next();
    let Some(kind) = OPENING.iter().position(|&c| Some(c) == first) else {
        return Err(Error::at(
            text,
            slice,
            format!("expected a row in brackets, found {}", quoted(slice)),
        ));
    };
    let mut depth = 0;
    for (at, c) in slice.char_indices() {
        depth += isize::from(c == OPENING[kind]) - isize::from(c == CLOSING[kind]);
        if depth == 0 {
            return Ok((&slice[c.len_utf8()..at], &slice[at + c.len_utf8()..]));
        }
    }
    Err(Error::at(
        text,
        end(slice.trim_end()),
        format!("expected \"{}\", found the end", CLOSING[kind]),
    ))
}

/// The trimmed parts between the separators that are outside all brackets.
fn split(text: &str, separates: impl Fn(char) -> bool) -> Vec<&str> {
    let mut depth = 0;
    let outside = |c: char| {
        depth += isize::from(OPENING[..3].contains(&c)) - isize::from(CLOSING[..3].contains(&c));
        depth == 0 && separates(c)
    };
    text.split(outside).map(str::trim).collect()
}

/// The cells of a row. White space separates them too, unless `strict` and there are commas.
fn cells(row: &str, strict: bool) -> Vec<&str> {
    let mut parts = split(row, |c| c == ',');
    let by_commas = strict && parts.len() > 1;
    parts.pop_if(|last| last.is_empty());
    if by_commas {
        return parts;
    }
    let mut cells = Vec::<&str>::new();
    for part in parts {
        let start = cells.len();
        for word in split(part, char::is_whitespace)
            .into_iter()
            .filter(|word| !word.is_empty() || part.is_empty())
        {
            // MATLAB's "1 + 2i", and NumPy's padded "1. +2.j", are one number each.
            let joined = match cells[start..] {
                // PARI has a space before an exponent.
                [.., digits] if word.starts_with('E') && digits.contains('.') => 1,
                _ if !word.ends_with(['i', 'j']) => 0,
                [.., _, "+" | "-"] => 2,
                [.., real]
                    if strict
                        && word.starts_with(['+', '-'])
                        && real.contains('.')
                        && !real.ends_with('j') =>
                {
                    1
                }
                _ => 0,
            };
            let first = cells.drain(cells.len() - joined..).next().unwrap_or(word);
            cells.push(span(row, first, word));
        }
    }
    cells
}

fn entry(cell: &str) -> Result<Entry, Problem> {
    if let "True" | "False" = cell {
        return Ok((i64::from(cell == "True").into(), None));
    }
    if cell.contains(" E") {
        return number::entry(&cell.replace(" E", "E"), Marks::PLAIN);
    }
    // R marks an integer with L.
    let cell =
        cell.strip_suffix('L').filter(|digits| digits.parse::<i64>().is_ok()).unwrap_or(cell);
    number::entry(
        cell.strip_prefix(['"', '\''])
            .and_then(|rest| rest.strip_suffix(['"', '\'']))
            .unwrap_or(cell),
        Marks::PLAIN,
    )
}

/// The data among the arguments of a constructor, and how it fills the matrix if they say.
fn data<'a>(text: &str, arguments: &'a str) -> Result<(&'a str, Option<Filling>)> {
    let harmless = |part: &&str| {
        part.is_empty()
            || RINGS.contains(part)
            || part.starts_with("dtype")
                && !(part.contains("int") && arguments[..offset(arguments, part)].contains('.'))
    };
    let parts =
        Vec::from_iter(split(arguments, |c| c == ',').into_iter().filter(|part| !harmless(part)));
    match (list_and_filling(&parts), &parts[..]) {
        (Some((list, filling)), _) => Ok((list, Some(filling))),
        (None, &[data]) => Ok((data, None)),
        (None, &[data, ..]) if data.contains("...") => Ok((data, None)),
        _ => Err(Error::at(
            text,
            arguments,
            "expected a list of rows, or one list and its shape, and no other argument",
        )),
    }
}

/// Refuses a transpose, a factor or anything else that could change the matrix.
fn check_end(text: &str, rest: &str) -> Result<()> {
    let rest = rest.trim().trim_end_matches(';');
    if ["", "//MatrixForm"].contains(&&*rest.replace(' ', "")) {
        return Ok(());
    }
    Err(Error::at(text, rest, format!("expected nothing after the matrix, found {}", quoted(rest))))
}

/// What is given the cells of each row.
type Take<'t, 'a> = &'t mut dyn FnMut(Vec<&'a str>) -> Result<()>;

/// Reads rows that each have their own brackets, and gives what follows them.
fn bracketed_rows<'a>(
    text: &str,
    mut rest: &'a str,
    take: Take<'_, 'a>,
    between: &[char],
) -> Result<&'a str> {
    let mut punctuation = None;
    while rest.starts_with(OPENING) {
        let (row, after) = bracketed(text, rest)?;
        // SymPy draws an empty row between two others.
        let is_drawn = rest.starts_with('⎢') || between.is_empty() && !row.is_empty();
        if row.trim().is_empty() && !is_drawn {
            return Err(Error::at(text, rest, "expected a row of numbers, found an empty one"));
        }
        take(cells(row, true))?;
        rest = after.trim_start_matches(|c: char| c.is_whitespace() || between.contains(&c));
        let mark = after[..offset(after, rest)].trim();
        if rest.starts_with(OPENING) && *punctuation.get_or_insert(mark) != mark {
            return Err(Error::at(
                text,
                rest,
                "these brackets may be blocks: write one pair for each row",
            ));
        }
    }
    Ok(rest)
}

/// Cuts the text into rows. Returns the slice that holds them, and the shape that it is to fill.
fn rows<'a>(text: &'a str, take: Take<'_, 'a>) -> Result<(&'a str, Option<Filling>)> {
    let (mut start, mut filling) = (expression(text), None);
    if let Some(call) = called(start) {
        let (arguments, after) = bracketed(text, call)?;
        check_end(text, after)?;
        (start, filling) = data(text, arguments)?;
    }
    let (inside, after) = bracketed(text, start)?;
    let first = inside.trim_start();
    let tuples = first.starts_with('(') && bracketed(text, first)?.0.contains(',');
    if first.starts_with(['[', '{']) || tuples {
        let rest = bracketed_rows(text, first, take, &[',', ';'])?;
        if let Some(word) = rest.split([',', ' ', '\n']).next().filter(|_| !rest.is_empty()) {
            let message = if word == "..." {
                Problem::NotANumber.describe(word)
            } else {
                format!("expected a row in brackets, found {}", quoted(word))
            };
            return Err(Error::at(text, rest, message));
        }
        check_end(text, after)?;
    } else if after.trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
        && after.trim_start().starts_with(OPENING)
    {
        check_end(text, bracketed_rows(text, start, take, &[])?)?;
    } else {
        flat_rows(text, inside, start.starts_with('[') && filling.is_none(), take)?;
        check_end(text, after)?;
    }
    Ok((start, filling))
}

pub(super) fn parse(text: &str, options: &Options) -> Result<Content> {
    let text = &*uncommented(text);
    if options.edges.is_some() {
        edges(text, options)
    } else {
        numbers(text, options).map(Content::Numbers)
    }
}

/// A list of edges, each in its own brackets.
fn edges(text: &str, options: &Options) -> Result<Content> {
    let mut found = Vec::new();
    let (start, filling) = rows(text, &mut |mut cells| {
        cells.iter_mut().for_each(|cell| *cell = cell.trim_matches('\''));
        found.push(Row::new(found.len() + 1, cells));
        Ok(())
    })?;
    if filling.is_some() {
        return Err(Error::at(text, start, "expected a row for each edge, and no shape"));
    }
    let locate =
        |row: &Row, k: usize, message: String| Error::at_cell(text, &row.cells, k, message);
    let origin = Origin { separator: None, format: Format::Literal, locate: &locate };
    Grid::of_rows(found, origin).read(options)
}

fn numbers(text: &str, options: &Options) -> Result<Matrix> {
    let mut dense = Dense::new(options);
    let (start, filling) = rows(text, &mut |cells| dense.row_of(text, &cells, entry))?;
    let mut matrix = dense.finish(Format::Literal);
    if let Some(filling) = filling {
        let misfit = || Error::at(text, start, "these entries do not fill the shape that is given");
        return filling.apply(matrix).ok_or_else(misfit);
    }
    // To SymPy a list is a column.
    let is_list =
        !start.chars().skip(1).find(|c| !c.is_whitespace()).is_some_and(|c| OPENING.contains(&c));
    if expression(text).starts_with("Matrix(") && is_list && matrix.shape.0 == 1 {
        matrix.shape = (matrix.shape.1, 1);
    }
    Ok(matrix)
}

/// Reads MATLAB's rows, which end at a semicolon or a line break, or else one list.
fn flat_rows<'a>(text: &str, inside: &'a str, square: bool, take: Take<'_, 'a>) -> Result<()> {
    let has_semicolons = inside.contains(';');
    let continued = |line: &str| line.ends_with(',') || line.ends_with("...") && has_semicolons;
    if !square {
        return take(cells(inside, true));
    }
    // MATLAB would skip the empty row, and make one column.
    if let Some(at) = inside.trim_end_matches([';', ' ', '\n', '\r']).find(";;")
        && (inside[at..].starts_with(";;;")
            || inside.split(';').all(|row| cells(row, false).len() < 2))
    {
        let message =
            "in Julia this starts a new column: write the matrix by rows, as in [1 2; 3 4]";
        return Err(Error::at(text, &inside[at..], message));
    }
    // Python wraps a long list after a comma, but in MATLAB such a line is a row.
    let mut lengths = lines(inside).map(|line| cells(line, false).len()).filter(|&len| len > 0);
    let is_grid = lengths.next().is_some_and(|first| lengths.all(|len| len == first));
    let mut row = Vec::new();
    for part in split(inside, |c| c == ';') {
        let mut parts = lines(part).map(str::trim).filter(|line| !line.is_empty()).peekable();
        while let Some(line) = parts.next() {
            let goes_on = parts.peek().is_some() && continued(line);
            row.extend(cells(if goes_on { line.trim_end_matches("...") } else { line }, false));
            if goes_on && line.ends_with(',') && line.matches(',').count() > 1 && is_grid {
                let message = "this comma may end a row, or go on with it: put each row in brackets, or the list on one line";
                return Err(Error::at(text, end(line), message));
            }
            if !goes_on {
                take(std::mem::take(&mut row))?;
            }
        }
    }
    Ok(())
}
