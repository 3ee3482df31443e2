//! How a minor of the wrong sign is reported.

use std::borrow::Cow;
use std::io::{self, Write};

use anyhow::Result;
use matrix_io::Matrix;
use serde_json::{Value, json};
use tn_core::{Outcome, Witness};

use crate::answer::{Answer, one_based};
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
    let (rows, cols) = (page.names[0].list(witness.rows()), page.names[1].list(witness.cols()));
    let value = match witness.value() {
        Some(value) => page.number(value),
        None => if strict { "not positive" } else { "negative" }.into(),
    };
    match witness.minor().order() {
        1 => writeln!(page, "The entry in row {rows}, column {cols} is {value}."),
        _ => writeln!(page, "The minor in rows {rows} and columns {cols} is {value}."),
    }
}

pub(super) fn minor(witness: Option<&Witness>) -> Option<[&[usize]; 2]> {
    witness.map(|witness| [witness.rows(), witness.cols()])
}

/// A result, or else the witness.
impl<A: Answer> Answer for Outcome<A> {
    fn holds(&self) -> bool {
        self.witness().is_none()
    }

    fn text(&self, page: &mut Page) -> io::Result<()> {
        match self {
            Self::Tn(answer) => answer.text(page),
            Self::NotTn(witness) => {
                writeln!(page, "No: the matrix is not totally nonnegative.")?;
                text(witness, false, page)
            }
        }
    }

    fn json(&self) -> Value {
        match self {
            Self::Tn(answer) => answer.json(),
            Self::NotTn(witness) => json!({ "witness": json(Some(witness)) }),
        }
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        if let Self::Tn(answer) = self { answer.matrix() } else { Ok(None) }
    }

    fn refuting_minor(&self) -> Option<[&[usize]; 2]> {
        minor(self.witness())
    }
}
