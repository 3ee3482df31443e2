//! Reading: the choice of format.

mod binary;
mod choice;
mod edges;
mod grid;
mod reshape;
mod table;
mod text;

use std::borrow::Cow;
use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use matrix_kit::engine::memory::in_huge_pages;

use crate::{Error, Format, Matrix, Options, Result};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// Reads a file. Its content decides the format.
///
/// # Errors
/// [`Error::Io`], or as [`parse`].
///
/// ```
/// assert!(matches!(matrix_io::read("missing.csv"), Err(matrix_io::Error::Io(_))));
/// ```
pub fn read(path: impl AsRef<Path>) -> Result<Matrix> {
    read_with(path, &Options::new())
}

/// [`read`] with [`Options`].
pub fn read_with(path: impl AsRef<Path>, options: &Options) -> Result<Matrix> {
    let matrix = read_file(path.as_ref(), options)?;
    // These would pass for a dense table of three columns.
    let table = matches!(matrix.format, Some(Format::Text | Format::Csv));
    let name = path.as_ref().to_string_lossy();
    match name.trim_end_matches(".gz").rsplit_once('.').map(|(_, extension)| extension) {
        Some("mtx") if table => {
            Err(Error::Content("expected a first line that starts with %%MatrixMarket".into()))
        }
        Some("edges" | "edgelist") if table => {
            Err(Error::Content("its name says that it lists edges: say --edges".into()))
        }
        _ => Ok(matrix),
    }
}

fn read_file(path: &Path, options: &Options) -> Result<Matrix> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.is_file() {
        if let Some(matrix) = text::stream(&mut file, options) {
            return reshape::finish(matrix, options);
        }
        file.rewind()?;
        _ = bytes.try_reserve_exact(file.metadata()?.len() as usize);
        bytes = in_huge_pages(bytes);
    }
    file.read_to_end(&mut bytes)?;
    load(bytes.into(), options)
}

/// Reads the content of a file.
///
/// # Errors
/// [`Error::Text`] or [`Error::Cell`], with the place at fault, or else [`Error::Content`].
///
/// ```
/// let matrix = matrix_io::parse(br"\begin{pmatrix} 1 & \frac12 \\ 0.1 & -3 \end{pmatrix}")?;
/// assert_eq!(matrix.get(1, 0).unwrap().to_string(), "1/10");
/// # Ok::<(), matrix_io::Error>(())
/// ```
pub fn parse(bytes: &[u8]) -> Result<Matrix> {
    parse_with(bytes, &Options::new())
}

/// [`parse`] with [`Options`].
pub fn parse_with(bytes: &[u8], options: &Options) -> Result<Matrix> {
    match text::stream(bytes, options) {
        Some(matrix) => reshape::finish(matrix, options),
        None => load(bytes.into(), options),
    }
}

fn load(bytes: Cow<[u8]>, options: &Options) -> Result<Matrix> {
    if bytes.starts_with(GZIP_MAGIC) {
        let inside = binary::unpacked(MultiGzDecoder::new(&*bytes), "the gzip file")?;
        if inside.starts_with(GZIP_MAGIC) {
            return Err(Error::Content("it is compressed twice: decompress it first".into()));
        }
        return parse_with(&inside, options);
    }
    let matrix = match binary::reader(&bytes)? {
        Some(reader) => reader(bytes, options)?,
        None => text::parse(&bytes, options)?,
    };
    reshape::finish(matrix, options)
}
