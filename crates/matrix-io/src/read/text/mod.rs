//! Text files.

mod arguments;
mod decode;
mod delimited;
mod edges;
mod json;
mod latex;
mod literal;
pub(super) mod market;
mod octave;
mod pieces;
mod plain;
mod printed;
mod records;

use std::io::Read;

use crate::{Matrix, Options, Result};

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

pub(super) fn parse(bytes: &[u8], options: &Options) -> Result<Matrix> {
    let (text, note) = decode::decode(bytes, options)?;
    let text = decode::unfenced(&text);
    let declares_format = market::has_banner(&text) || octave::recognises(&text);
    let mut matrix = if let Some(kind) = options.edges.filter(|_| !declares_format) {
        edges::parse(&text, kind, options)
    } else if text.starts_with("\"\",") {
        // A table with labels, which may look like anything.
        delimited::parse(&text, &options.clone().with_separator(options.separator.or(Some(','))))
    } else if market::has_banner(&text) {
        market::parse(&text)
    } else if octave::recognises(&text) {
        octave::parse(&text, options)
    } else if json::recognises(&text) {
        json::parse(&text, options)
    } else if text.contains("\\begin{") {
        latex::parse(&text, options)
    } else if literal::recognises(&text) {
        literal::parse(&text, options)
    } else {
        printed::check(&text).and_then(|()| delimited::parse(&text, options))
    }?;
    matrix.notes.splice(..0, note);
    Ok(matrix)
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
