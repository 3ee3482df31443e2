//! Text files.

mod arguments;
mod decode;
mod delimited;
mod foreign;
mod formulas;
mod json;
mod latex;
mod literal;
pub(super) mod market;
mod octave;
mod pieces;
mod plain;
mod printed;
mod records;
mod separator;
mod tidy;

use std::io::Read;

use crate::{Cells, Content, Matrix, Options, Result};

/// Reads a clean file of the two kinds that are often large, without holding all of its text. For any
/// other file it gives `None`, and [`parse`] finds the same matrix or the error.
pub(super) fn stream(mut source: impl Read + Send, options: &Options) -> Option<Matrix> {
    let Options { header, labels, separator, decimal_comma, .. } = *options;
    if options.edges.is_some()
        || options.encoding.is_some()
        || header.or(labels).or(decimal_comma).is_some()
        || separator.is_some()
    {
        return None;
    }
    let mut start = Vec::new();
    (&mut source).take(pieces::FIRST_SIZE as u64).read_to_end(&mut start).ok()?;
    // The first line, or the comments, may be long.
    if start.starts_with(b"%") || !start.contains(&b'\n') {
        (&mut source).take(pieces::SIZE as u64).read_to_end(&mut start).ok()?;
    }
    let text = start.utf8_chunks().next()?.valid();
    if market::has_banner(text) {
        market::stream(text, &start, source)
    } else {
        plain::stream(&start, source)
    }
}

pub(super) fn parse(bytes: &[u8], options: &Options) -> Result<Content> {
    let (text, note) = decode::decode(bytes, options)?;
    let mut content = parse_text(&decode::unfenced(&text), options)?;
    match &mut content {
        Content::Numbers(matrix) => _ = matrix.notes.splice(..0, note),
        Content::Cells(cells) => _ = cells.notes.splice(..0, note),
        Content::Brackets(_) => {}
    }
    Ok(content)
}

fn parse_text(text: &str, options: &Options) -> Result<Content> {
    foreign::check(text)?;
    if text.starts_with("\"\",") {
        // A table with labels, which may look like anything.
        delimited::parse(text, &options.clone().with_separator(options.separator.or(Some(','))))
    } else if market::has_banner(text) {
        market::parse(text).map(Content::Numbers)
    } else if octave::recognises(text) {
        octave::parse(text, options).map(Content::Numbers)
    } else if json::recognises(text) {
        json::parse(text, options).map(Content::Numbers)
    } else if text.contains("\\begin{") {
        latex::parse(text, options)
    } else if options.expressions {
        expressions(text, options)
    } else if literal::recognises(text) {
        literal::parse(text, options)
    } else {
        delimited::parse(text, options)
    }
}

fn expressions(text: &str, options: &Options) -> Result<Content> {
    if formulas::is_bracketed(text) {
        return Ok(Content::Brackets(text.into()));
    }
    Ok(match delimited::parse(&formulas::unwrapped(text), options)? {
        Content::Cells(cells) => Content::Cells(Cells { text: text.into(), ..cells }),
        empty => empty,
    })
}

/// The lines of a text, whatever ends them.
fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.split(['\n', '\r'])
}

/// Where a slice of a text starts.
fn offset(text: &str, part: &str) -> usize {
    part.as_ptr() as usize - text.as_ptr() as usize
}

/// The text from the start of one slice of it to the end of a later one.
fn span<'a>(text: &'a str, first: &str, last: &str) -> &'a str {
    &text[offset(text, first)..offset(text, last) + last.len()]
}

/// The empty slice at the end of a text.
fn end(text: &str) -> &str {
    &text[text.len()..]
}
