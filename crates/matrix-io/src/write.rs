//! Writing.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::{Format, Matrix, Result};

/// Writes a matrix in this format.
///
/// # Errors
/// [`Error::Io`](crate::Error::Io).
pub fn write(matrix: &Matrix, format: Format, out: &mut dyn Write) -> Result<()> {
    let [start, between_cells, between_rows, end] = match format {
        Format::Csv => ["", ",", "\n", "\n"],
        Format::Text => ["", " ", "\n", "\n"],
        Format::Literal => ["[[", ", ", "],\n [", "]]\n"],
        Format::Json => ["[[\"", "\", \"", "\"],\n [\"", "\"]]\n"],
    };
    for (i, j) in ndarray::indices(matrix.shape()) {
        let before = match (i, j) {
            (0, 0) => start,
            (_, 0) => between_rows,
            _ => between_cells,
        };
        write!(out, "{before}{}", matrix.get(i, j).expect("the place is inside"))?;
    }
    let empty = if start.is_empty() { "" } else { "[]\n" };
    Ok(out.write_all(if matrix.get(0, 0).is_some() { end } else { empty }.as_bytes())?)
}

/// Writes a matrix in the format of the path's extension, as [`replace_file`] does.
///
/// # Errors
/// As [`Format::for_writing`] and [`write()`].
pub fn save(matrix: &Matrix, path: impl AsRef<Path>) -> Result<()> {
    let format = Format::for_writing(path.as_ref())?;
    replace_file(path, |out| write(matrix, format, out))
}

/// Gives a file the content that `fill` writes, whole or not at all: the content goes to a new
/// file, which then takes the name. A symbolic link is followed, and permissions are kept.
///
/// # Errors
/// Those of `fill`, or [`Error::Io`](crate::Error::Io). The old file is then untouched.
pub fn replace_file(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let path = fs::canonicalize(&path).unwrap_or_else(|_| path.as_ref().to_owned());
    let create = |name: &Path| fs::File::create_new(name);
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut file = tempfile::Builder::new().prefix(".posmat").make_in(folder, create)?;
    if let Ok(old) = fs::metadata(&path) {
        if old.permissions().readonly() || !old.is_file() {
            return Err(io::Error::other("it is not a file that can be written").into());
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    let mut out = BufWriter::with_capacity(1 << 16, file.as_file_mut());
    fill(&mut out)?;
    out.into_inner().map_err(io::Error::from)?.sync_all()?;
    file.persist(path).map_err(io::Error::from)?;
    Ok(())
}
