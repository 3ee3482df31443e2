//! The writer of the proof files that `docs/proof-files.md` describes. Nothing here need be trusted, since
//! `posmat-check` checks it all.
//!
//! It is for `posmat-query`, which pins its exact version, and is not part of the stable API.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod bounds;
pub mod definite;
pub mod form;
mod table;
pub mod tree;

use std::fmt::Display;

use matrix_kit::{Control, Error, Result};
use serde_json::{Value as Json, json};

pub use table::Table;

/// The error for a proof that no checker would finish.
pub const TOO_LARGE: Error = Error::TooLarge { what: "the check of the proof", bytes: u128::MAX };

/// The error for evidence that the checker rejects, or that could not be found.
pub const NOT_FOUND: Error = Error::NotConverged { what: "the evidence" };

pub struct Proof {
    pub question: &'static str,
    /// For the questions that have a strict and a weak claim.
    pub strict: Option<bool>,
    pub holds: bool,
    pub matrix: Table,
    /// How that differs from the input, in the words that the format allows.
    pub adjustments: Vec<&'static str>,
    pub evidence: Json,
}

/// Exact numbers, as a file has them.
pub fn strings(numbers: impl IntoIterator<Item = impl Display>) -> Json {
    numbers.into_iter().map(|x| x.to_string()).collect()
}

/// A set of positions from 0, as a file has it.
pub fn indices(set: &[usize]) -> Json {
    let mut numbers = Vec::from_iter(set.iter().map(|index| index + 1));
    numbers.sort_unstable();
    numbers.into()
}

impl Proof {
    /// The text of the file, which has been checked. A dense factor is the exception: it is within the
    /// checker's limits at any size, and its check takes far longer than all else.
    pub fn file(self, control: &Control) -> Result<String> {
        let has_factor = self.evidence["kind"] == "factor" || self.evidence["kind"] == "distance";
        let mut file = json!({ "format": "posmat-proof", "version": 1, "question": self.question });
        if let Some(strict) = self.strict {
            file["strict"] = strict.into();
        }
        file["holds"] = self.holds.into();
        file["adjustments"] = self.adjustments.into();
        file["matrix"] = self.matrix.json(control)?;
        file["evidence"] = self.evidence;
        let text = format!("{file}\n");
        drop(file);
        if has_factor && !self.matrix.is_sparse {
            return Ok(text);
        }
        control.report("checking the proof", 0.0)?;
        control.afford("checking the proof", 20 * text.len() as u128)?;
        match posmat_check::verify_while(text.as_bytes(), &|| control.check().is_ok()) {
            Ok(_) => Ok(text),
            Err(posmat_check::Error::TooLarge) => Err(TOO_LARGE),
            Err(_) => control.check().and(Err(NOT_FOUND)),
        }
    }
}
