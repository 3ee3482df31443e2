#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

mod claim;
mod error;
mod evidence;
mod json;
mod matrix;
mod proved;
mod work;

use serde_json::Value;

pub use error::{Error, Result};
pub use proved::Proved;

use json::Fields;
use matrix::Matrix;
use work::Work;

/// Checks the bytes of a proof file.
///
/// # Errors
/// Any outcome but a proof.
///
/// # Complexity
/// At most about a second, and a minute more for each megabyte. Most files take far less.
pub fn verify(file: &[u8]) -> Result<Proved> {
    verify_while(file, &|| true)
}

/// [`verify`], which ends with [`Error::Stopped`] once `may_go_on` says no.
#[doc(hidden)]
pub fn verify_while(file: &[u8], may_go_on: &dyn Fn() -> bool) -> Result<Proved> {
    let work = &Work::new(file.len(), may_go_on);
    // An editor may have put a byte order mark in front.
    let text = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
    let file: Value =
        serde_json::from_slice(text).map_err(|error| Error::NoProof(error.to_string()))?;
    let header = || {
        error::require(file.text("format")? == "posmat-proof", "its format is another")?;
        error::require(file.count("version")? == 1, "this checker knows only version 1")?;
        // Readers differ on a name that is given twice. Each name in the text is followed by one colon.
        let colons = text.iter().filter(|&&byte| byte == b':').count();
        error::require(
            colons == json::names(&file),
            "a name is repeated, or a string has a colon",
        )?;
        file.field("evidence")?;
        Ok((
            file.text("question")?,
            file.flag("holds")?,
            proved::adjustments(&file)?,
            file.matrix("matrix", work)?,
        ))
    };
    let (question, holds, adjustments, matrix): (_, _, _, Matrix) =
        header().map_err(Error::in_header)?;
    error::require(matrix.rows.len().min(matrix.cols) > 0, "the matrix is empty")
        .map_err(Error::in_header)?;
    let claim = claim::check(&file, question, holds, &matrix, work)?;
    Ok(Proved { question: question.into(), holds, claim, adjustments, matrix })
}
