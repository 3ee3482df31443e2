//! Writing.

mod file;
mod market;
mod npy;
mod text;

use std::io::Write;
use std::path::Path;

pub use file::replace_file;

use crate::{Error, Format, Matrix, Result};

/// Writes a matrix in this format. CSV, JSON and LaTeX keep its labels.
///
/// # Errors
/// [`Error::Io`]; [`Error::Content`] for a format that can only be read; or [`Error::Matrix`] if
/// `.npy`, which holds doubles, cannot hold an entry.
///
/// ```
/// use matrix_io::{Format, parse, write};
///
/// let mut out = Vec::new();
/// write(&parse(b"[0.5 2]")?, Format::Csv, &mut out)?;
/// assert_eq!(out, b"1/2,2\n");
/// # Ok::<(), matrix_io::Error>(())
/// ```
pub fn write(matrix: &Matrix, format: Format, out: &mut dyn Write) -> Result<()> {
    Ok(match format {
        Format::Csv => text::delimited(&*matrix.dense(&matrix_kit::Control::new())?, ",", out),
        Format::Text => text::delimited(&*matrix.dense(&matrix_kit::Control::new())?, " ", out),
        Format::Literal => text::literal(&*matrix.dense(&matrix_kit::Control::new())?, out),
        Format::Json => text::json(&*matrix.dense(&matrix_kit::Control::new())?, out),
        Format::Latex => text::latex(&*matrix.dense(&matrix_kit::Control::new())?, out),
        Format::MatrixMarket => market::write(matrix, out),
        Format::Npy => return npy::write(&*matrix.dense(&matrix_kit::Control::new())?, out),
        Format::Edges | Format::Matlab | Format::Octave | Format::Xlsx | Format::Npz => {
            return Err(Error::Content(format!("cannot write the format {}", format.name())));
        }
    }?)
}

/// Writes a matrix in the format of the path's extension, as [`replace_file`] does.
///
/// # Errors
/// As [`Format::for_writing`] and [`write()`].
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("half.csv");
/// matrix_io::save(&matrix_io::parse(b"[0.5 2]")?, &path)?;
/// assert_eq!(std::fs::read_to_string(path)?, "1/2,2\n");
/// # Ok::<(), matrix_io::Error>(())
/// ```
pub fn save(matrix: &Matrix, path: impl AsRef<Path>) -> Result<()> {
    let format = Format::for_writing(path.as_ref())?;
    replace_file(path, |out| write(matrix, format, out))
}
