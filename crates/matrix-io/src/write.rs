//! Writing.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::read::npy::MAGIC;
use crate::{Error, Format, Matrix, Number, Result};

/// Writes a matrix in this format.
///
/// # Errors
/// [`Error::Io`], or [`Error::Matrix`] if `.npy`, which holds
/// doubles, cannot hold an entry.
pub fn write(matrix: &Matrix, format: Format, out: &mut dyn Write) -> Result<()> {
    let matrix = &*matrix.dense()?;
    let [start, between_cells, between_rows, end] = match format {
        Format::Csv => ["", ",", "\n", "\n"],
        Format::Text => ["", " ", "\n", "\n"],
        Format::Json if matrix.list && !matrix.is_complex() => ["[", "", ",\n ", "]\n"],
        Format::Literal | Format::Json => ["[[", ", ", "],\n [", "]]\n"],
        Format::Npy => return write_npy(matrix, out),
        Format::MatrixMarket | Format::Edges => {
            return Err(Error::Content(format!("cannot write {}", format.name())));
        }
    };
    let json = |x: Number| if x.as_float().is_some() { x.to_string() } else { format!("\"{x}\"") };
    for (i, j) in ndarray::indices(matrix.shape()) {
        let before = match (i, j) {
            (0, 0) => start,
            (_, 0) => between_rows,
            _ => between_cells,
        };
        let real = matrix.get(i, j).expect("the place is inside");
        match (format, matrix.get_imaginary(i, j)) {
            (Format::Json, None) => write!(out, "{before}{}", json(real)),
            (Format::Json, Some(part)) => write!(out, "{before}[{}, {}]", json(real), json(part)),
            (_, None) => write!(out, "{before}{real}"),
            (_, Some(part)) if part.to_string().starts_with('-') => {
                write!(out, "{before}{real}{part}i")
            }
            (_, Some(part)) => write!(out, "{before}{real}+{part}i"),
        }?;
    }
    let empty = if start.is_empty() { "" } else { "[]\n" };
    Ok(out.write_all(if matrix.get(0, 0).is_some() { end } else { empty }.as_bytes())?)
}

fn write_npy(matrix: &Matrix, out: &mut dyn Write) -> Result<()> {
    let ((rows, cols), kind) = (matrix.shape, if matrix.is_complex() { "c16" } else { "f8" });
    let shape = if matrix.list { format!("({rows},)") } else { format!("({rows}, {cols})") };
    // Version 1.0, with the data at byte 128.
    let header = format!("{{'descr': '<{kind}', 'fortran_order': False, 'shape': {shape}, }}");
    out.write_all(&[MAGIC, &[1, 0, 118, 0], format!("{header:117}\n").as_bytes()].concat())?;
    let mut bytes = Vec::new();
    for start in (0..rows * cols).step_by(1 << 13) {
        bytes.clear();
        for k in start..(rows * cols).min(start + (1 << 13)) {
            for part in [&matrix.real].into_iter().chain(&matrix.imaginary) {
                bytes.extend(matrix.double(part, k)?.to_le_bytes());
            }
        }
        out.write_all(&bytes)?;
    }
    Ok(())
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
/// Those of `fill`, or [`Error::Io`]. The old file is then untouched.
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
