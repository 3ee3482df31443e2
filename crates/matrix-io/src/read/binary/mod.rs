//! Binary files.

mod array;
mod long_double;
mod matlab;
mod npy;
mod npz;
mod unpack;
#[cfg(feature = "xlsx")]
mod xlsx;

use std::borrow::Cow;

pub(super) use unpack::unpacked;

use crate::conventions::NPY_MAGIC;
use crate::{Content, Error, Options, Result};

type Reader = fn(Cow<[u8]>, &Options) -> Result<Content>;

/// The first bytes of files that are not read, and what to do about each.
const REFUSED: [(&[u8], &str); 6] = [
    (b"\x89HDF", "an HDF5 file: save the matrix with save -v7, or as .npy"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel file: save it as .xlsx or CSV"),
    (b"\xfd7zXZ", "an xz file: decompress it first"),
    (b"Octave-1-", "Octave's binary format: save it again with save -v7, or save -text"),
    (b"%PDF", "a PDF file: copy the matrix out of it"),
    (b"PAR1", "a Parquet file: save the table as CSV"),
];

/// The reader for these bytes, or `None` if they may be text.
pub(super) fn reader(bytes: &[u8]) -> Result<Option<Reader>> {
    if let Some((_, advice)) = REFUSED.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Error::Content(format!("cannot read {advice}")));
    }
    Ok(match bytes {
        _ if bytes.starts_with(NPY_MAGIC) => {
            Some(|bytes, options| npy::parse(bytes, options).map(Content::Numbers))
        }
        [b'P', b'K', 3, 4, ..] if npz::recognises(bytes)? => {
            Some(|bytes, options| npz::parse(&bytes, options).map(Content::Numbers))
        }
        #[cfg(feature = "xlsx")]
        [b'P', b'K', 3, 4, ..] => Some(|bytes, options| xlsx::parse(&bytes, options)),
        #[cfg(not(feature = "xlsx"))]
        [b'P', b'K', 3, 4, ..] => {
            let reason = "matrix-io was built without its feature xlsx";
            return Err(Error::Content(format!("cannot read a workbook: {reason}")));
        }
        _ if matlab::recognises(bytes) => {
            Some(|bytes, options| matlab::parse(&bytes, options).map(Content::Numbers))
        }
        _ => None,
    })
}
