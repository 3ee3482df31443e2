//! An error, with the place at which the page is to point.

use matrix_kit::Error as Mathematics;
use posmat_query::{Cause, Error, Note};
use serde_json::{Value as Json, json};

use crate::blocks::{self, PAGE};
use crate::marks::Layout;

pub(crate) fn json(error: &Error, layout: Option<&Layout>, notes: &[Note]) -> Json {
    let mut failure = json!({
        "error": error.message(&PAGE),
        "notes": blocks::notes(notes),
        "isTooLarge": matches!(error.cause, Cause::Mathematics(Mathematics::TooLarge { .. })),
        "marks": [],
    });
    // An error with a subject may be about another input.
    match (&error.cause, layout) {
        _ if error.subject.is_some() => {}
        (Cause::File(cause), _) => {
            if let matrix_io::Error::Text { line, column, .. } = **cause {
                failure["position"] = json!({ "line": line, "column": column });
            }
        }
        (Cause::Mathematics(cause), Some(layout)) => failure["marks"] = layout.faults(cause).into(),
        _ => {}
    }
    failure
}
