//! Why a file could not be read or written.

use std::{fmt, io};

/// The result of reading or writing.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file could not be read or written.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Text is wrong at this place.
    Text {
        /// The line, from 1.
        line: usize,
        /// The character in that line, from 1.
        column: usize,
        /// What was expected and what was found.
        message: String,
    },
    /// The file as a whole is not a matrix that can be read, or written.
    Content(String),
    /// The matrix is not what the caller asked for, or does not fit in memory.
    Matrix(matrix_kit::Error),
    /// The operating system refused.
    Io(io::Error),
}

impl Error {
    /// An error at `part`, which is a slice of `text`.
    pub(crate) fn at(text: &str, part: &str, message: impl Into<String>) -> Self {
        let offset = (part.as_ptr() as usize).saturating_sub(text.as_ptr() as usize);
        let before = text.get(..offset).unwrap_or(text);
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        Self::Text { line: breaks + 1, column: column + 1, message: message.into() }
    }
}

/// Text from a file, cut short and with its control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 30;
    let start: String = text.chars().take(SHOWN).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text { line, column, message } => {
                write!(f, "line {line}, column {column}: {message}")
            }
            Self::Content(message) => f.write_str(message),
            Self::Matrix(error) => error.fmt(f),
            Self::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<matrix_kit::Error> for Error {
    fn from(error: matrix_kit::Error) -> Self {
        Self::Matrix(error)
    }
}
