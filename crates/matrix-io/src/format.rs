//! The kinds of file.

use std::path::Path;

use crate::{Error, Result};

/// A kind of matrix file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Rows of numbers with commas, semicolons or bars between them.
    Csv,
    /// Rows of numbers with white space between them.
    Text,
    /// Rows in brackets, as in `[1 2; 3 4]` or `[[1, 2], [3, 4]]`.
    Literal,
    /// An array of rows, with exact numbers as strings.
    Json,
    /// NumPy's binary format.
    Npy,
    /// Matrix Market.
    MatrixMarket,
    /// A list of arcs, which can only be read.
    Edges,
    /// A matrix environment of LaTeX.
    Latex,
    /// MATLAB's binary format, versions 5 to 7, which can only be read.
    Matlab,
    /// Octave's text format, which can only be read.
    Octave,
    /// An Excel workbook, which can only be read.
    Xlsx,
    /// An archive of NumPy's arrays, or SciPy's sparse matrix, which can only be read.
    Npz,
}

impl Format {
    /// A short name that stays the same in every release.
    pub fn name(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Text => "text",
            Self::Literal => "literal",
            Self::Json => "json",
            Self::Npy => "npy",
            Self::MatrixMarket => "matrix-market",
            Self::Edges => "edges",
            Self::Latex => "latex",
            Self::Matlab => "matlab",
            Self::Octave => "octave",
            Self::Xlsx => "xlsx",
            Self::Npz => "npz",
        }
    }

    /// The format to write to a path, by its extension.
    ///
    /// # Errors
    /// [`Error::Content`], which lists the extensions.
    pub fn for_writing(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("csv") => Ok(Self::Csv),
            Some("txt") => Ok(Self::Text),
            Some("json") => Ok(Self::Json),
            Some("npy") => Ok(Self::Npy),
            Some("mtx") => Ok(Self::MatrixMarket),
            Some("tex") => Ok(Self::Latex),
            _ => Err(Error::Content(
                "the name must end in .csv, .txt, .json, .npy, .mtx or .tex".into(),
            )),
        }
    }
}
