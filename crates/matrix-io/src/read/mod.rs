//! Reading: the choice of format.

mod delimited;
mod edges;
mod grid;
mod json;
mod literal;
mod market;
pub(crate) mod npy;

use std::path::Path;

use crate::{Error, Matrix, Options, Result};

/// Reads a file. Its content decides the format.
///
/// # Errors
/// [`Error::Io`], or as [`parse`].
pub fn read(path: impl AsRef<Path>) -> Result<Matrix> {
    read_with(path, &Options::new())
}

/// [`read`] with [`Options`].
pub fn read_with(path: impl AsRef<Path>, options: &Options) -> Result<Matrix> {
    let bytes = std::fs::read(path)?;
    if bytes.starts_with(npy::MAGIC) {
        npy::parse(bytes.into())
    } else {
        parse_with(&bytes, options)
    }
}

/// Reads the content of a file.
///
/// # Errors
/// [`Error::Text`], with the line and column at fault, or for a binary file [`Error::Content`].
pub fn parse(bytes: &[u8]) -> Result<Matrix> {
    parse_with(bytes, &Options::new())
}

/// [`parse`] with [`Options`].
pub fn parse_with(bytes: &[u8], options: &Options) -> Result<Matrix> {
    if bytes.starts_with(npy::MAGIC) {
        return npy::parse(bytes.into());
    }
    let text = decode(bytes)?;
    if let Some(kind) = options.edges {
        return edges::parse(text, kind);
    }
    if market::has_banner(text) {
        return market::parse(text);
    }
    let opening: Vec<char> = text.chars().filter(|c| !c.is_whitespace()).take(3).collect();
    match opening[..] {
        ['{', ..] | ['[', '[', '['] => json::parse(text),
        ['[', ..] => literal::parse(text),
        _ => delimited::parse(text),
    }
}

fn decode(bytes: &[u8]) -> Result<&str> {
    let text = str::from_utf8(bytes).map_err(|_| {
        let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        Error::at(text, &text[text.len()..], "expected text, found other bytes")
    });
    Ok(text?.trim_start_matches('\u{feff}'))
}
