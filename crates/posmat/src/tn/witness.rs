//! How a minor of the wrong sign is reported.

use std::io::{self, Write};

use anyhow::Result;
use serde_json::{Value, json};
use tn_core::{Outcome, Witness};

use crate::answer::{Answer, index_list, one_based};
use crate::page::Page;

pub(super) fn json(witness: Option<&Witness>) -> Value {
    witness.map_or(Value::Null, |witness| {
        json!({
            "rows": one_based(witness.rows()),
            "cols": one_based(witness.cols()),
            "value": witness.value().map(ToString::to_string),
        })
    })
}

pub(super) fn text(witness: &Witness, strict: bool, page: &mut Page) -> io::Result<()> {
    let (rows, cols) = (index_list(witness.rows()), index_list(witness.cols()));
    let value = match witness.value() {
        Some(value) => page.number(value),
        None => if strict { "not positive" } else { "negative" }.into(),
    };
    match witness.minor().order() {
        1 => writeln!(page, "The entry in row {rows}, column {cols} is {value}."),
        _ => writeln!(page, "The minor in rows {rows} and columns {cols} is {value}."),
    }
}

/// The answer that `finish` makes of a result, or else the witness.
pub(super) fn unless_refuted<T, A: Answer + 'static>(
    outcome: Outcome<T>,
    finish: impl FnOnce(T) -> Result<A>,
) -> Result<Box<dyn Answer>> {
    Ok(match outcome {
        Outcome::Tn(result) => Box::new(finish(result)?),
        Outcome::NotTn(witness) => Box::new(witness),
    })
}

impl Answer for Witness {
    fn holds(&self) -> bool {
        false
    }

    fn text(&self, page: &mut Page) -> io::Result<()> {
        writeln!(page, "No: the matrix is not totally nonnegative.")?;
        text(self, false, page)
    }

    fn json(&self) -> Value {
        json!({ "witness": json(Some(self)) })
    }
}
