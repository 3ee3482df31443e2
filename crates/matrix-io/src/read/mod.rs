//! The one way from bytes to what they hold: gzip, then a binary format or text.

mod binary;
mod choice;
mod dense;
mod edges;
mod expressions;
mod grid;
mod numbers;
mod reshape;
mod text;

use std::borrow::Cow;
use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use matrix_kit::engine::memory::in_huge_pages;

pub use expressions::{Cell, Cells};
pub use grid::cell::spelled_alike;

use crate::{Error, Format, Matrix, Options, Result};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// What a file holds. It is numbers, unless the options allow expressions.
#[derive(Clone, Debug)]
pub enum Content {
    /// A matrix.
    Numbers(Matrix),
    /// A table of numbers and expressions.
    Cells(Cells),
    /// Text with its rows in brackets, which only the grammar of its expressions can cut into cells.
    Brackets(String),
}

impl Content {
    fn into_matrix(self) -> Result<Matrix> {
        let Self::Numbers(matrix) = self else {
            return Err(Error::Content("expected numbers, found expressions".into()));
        };
        Ok(matrix)
    }
}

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
    read_content(path.as_ref(), options)?.into_matrix()
}

/// [`read_with`] for any content.
pub fn read_content(path: &Path, options: &Options) -> Result<Content> {
    let content = read_file(path, options)?;
    // These would pass for a dense table of three columns.
    let table = matches!(
        content,
        Content::Numbers(Matrix { format: Some(Format::Text | Format::Csv), .. })
    );
    let name = path.to_string_lossy();
    match name.trim_end_matches(".gz").rsplit_once('.').map(|(_, extension)| extension) {
        Some("mtx") if table => {
            Err(Error::Content("expected a first line that starts with %%MatrixMarket".into()))
        }
        Some("edges" | "edgelist") if table => {
            Err(Error::Content("its name says that it lists edges: say --edges".into()))
        }
        _ => Ok(content),
    }
}

fn read_file(path: &Path, options: &Options) -> Result<Content> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.is_file() {
        if let Some(matrix) = text::stream(&mut file, options) {
            return reshape::finish(matrix, options).map(Content::Numbers);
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
    parse_content(bytes, options)?.into_matrix()
}

/// [`parse_with`] for any content.
pub fn parse_content(bytes: &[u8], options: &Options) -> Result<Content> {
    match text::stream(bytes, options) {
        Some(matrix) => reshape::finish(matrix, options).map(Content::Numbers),
        None => load(bytes.into(), options),
    }
}

fn load(bytes: Cow<[u8]>, options: &Options) -> Result<Content> {
    if bytes.starts_with(GZIP_MAGIC) {
        let inside = binary::unpacked(MultiGzDecoder::new(&*bytes), Vec::new(), "the gzip file")?;
        if inside.starts_with(GZIP_MAGIC) {
            return Err(Error::Content("it is compressed twice: decompress it first".into()));
        }
        return parse_content(&inside, options);
    }
    let content = match binary::reader(&bytes)? {
        Some(reader) => reader(bytes, options)?,
        None => text::parse(&bytes, options)?,
    };
    match content {
        Content::Numbers(matrix) => reshape::finish(matrix, options).map(Content::Numbers),
        content => Ok(content),
    }
}
