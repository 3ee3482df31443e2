//! Reading: the choice of format.

mod delimited;
mod grid;
mod json;
mod literal;
pub(crate) mod npy;

use std::path::Path;

use crate::{Error, Matrix, Result};

/// Reads a file. Its content decides the format.
///
/// # Errors
/// [`Error::Io`], or as [`parse`].
pub fn read(path: impl AsRef<Path>) -> Result<Matrix> {
    parse(&std::fs::read(path)?)
}

/// Reads the content of a file.
///
/// # Errors
/// [`Error::Text`], with the line and column at fault, or for a binary file [`Error::Content`].
pub fn parse(bytes: &[u8]) -> Result<Matrix> {
    if bytes.starts_with(npy::MAGIC) {
        return npy::parse(bytes);
    }
    let first = bytes.utf8_chunks().next();
    let text = first.as_ref().map_or("", |chunk| chunk.valid());
    if text.len() < bytes.len() {
        return Err(Error::at(text, &text[text.len()..], "expected text, found other bytes"));
    }
    let text = text.trim_start_matches('\u{feff}');
    let opening: Vec<char> = text.chars().filter(|c| !c.is_whitespace()).take(3).collect();
    match opening[..] {
        ['{', ..] | ['[', '[', '['] => json::parse(text),
        ['[', ..] => literal::parse(text),
        _ => delimited::parse(text),
    }
}
