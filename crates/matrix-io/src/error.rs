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
    /// A cell of a workbook is wrong.
    Cell {
        /// The name of its sheet.
        sheet: String,
        /// Its address, such as `B3`.
        address: String,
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
    pub(crate) fn not_a_matrix(shape: &[usize]) -> Self {
        Self::Content(format!("expected a matrix, found an array of shape {shape:?}"))
    }

    /// An error at one of the cells of a row, which are slices of `text`, or after the last.
    pub(crate) fn at_cell(text: &str, cells: &[&str], k: usize, message: String) -> Self {
        let end = cells.last().map_or(text, |last| &last[last.len()..]);
        Self::at(text, cells.get(k).unwrap_or(&end), message)
    }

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
            Self::Cell { sheet, address, message } => {
                write!(f, "sheet {}, cell {address}: {message}", quoted(sheet))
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
