//! `verify`.

use std::collections::BTreeMap;

use matrix_kit::{Control, Rational};
use posmat_check::{Proved, verify_while};

use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Describe, Error, Input, Page, Report, Result};

request! {
    pub struct Verify {}
}

pub struct Verified {
    pub holds: bool,
    /// What was proved, or why nothing was.
    pub statement: String,
}
fields!(Verified, |report| { holds, statement });

/// The outcome of the checker: a proof, or why the evidence fails.
pub(crate) type Outcome = std::result::Result<Proved, String>;

pub(crate) fn outcome(file: &[u8], control: &Control) -> Result<Outcome> {
    control.afford("checking the proof", 20 * file.len() as u128)?;
    control.report("checking the proof", 0.0)?;
    match verify_while(file, &|| control.check().is_ok()) {
        Ok(proved) => Ok(Ok(proved)),
        Err(posmat_check::Error::Fails(reason)) => Ok(Err(reason)),
        Err(error) => {
            Err(control.check().map_or_else(Error::from, |()| Error::request(error.to_string())))
        }
    }
}

/// How a matrix differs from that of a proof, if it does.
fn difference(proved: &Proved, a: &Input, control: &Control) -> Result<Option<String>> {
    if a.is_complex() && proved.question() != "psd" {
        return Ok(Some("the given one is complex".into()));
    }
    let given = crate::proof::table(a, control)?;
    if given.shape != proved.shape() {
        return Ok(Some(format!("the given one is {} x {}", given.shape.0, given.shape.1)));
    }
    let exact = |x: matrix_kit::BigRational| {
        Rational::new(x.numer().into(), x.denom().into()).unwrap_or_default()
    };
    let theirs = BTreeMap::from_iter(proved.entries().map(|(i, j, x)| ((i, j), exact(x))));
    let places = given.entries.keys().chain(theirs.keys());
    let first = places.filter(|place| given.entries.get(place) != theirs.get(place)).min();
    Ok(first.map(|(i, j)| format!("the given one differs in row {}, column {}", i + 1, j + 1)))
}

impl Verify {
    pub(crate) fn ask(
        self,
        proof: Outcome,
        a: Option<&Input>,
        control: &Control,
    ) -> Result<Answer<Verified>> {
        let (holds, statement) = match (proof, a) {
            (Err(reason), _) => (false, format!("Not proved: {reason}.")),
            (Ok(proved), None) => (true, proved.to_string()),
            (Ok(proved), Some(a)) => match difference(&proved, a, control)? {
                None if a.is_complex() => (
                    true,
                    format!(
                        "{proved}\nIt is the real form of the given matrix, and has twice its rank."
                    ),
                ),
                None => (true, format!("{proved}\nThe given matrix is the same.")),
                Some(how) => (
                    false,
                    format!(
                        "Not proved: the proof is about another matrix, since {how}. Of that other:\n{proved}"
                    ),
                ),
            },
        };
        Ok(Answer::new(Verified { holds, statement }))
    }
}

impl Describe for Verified {
    fn describe(&self, page: &mut Page) {
        for line in self.statement.lines() {
            match line.strip_prefix("  ") {
                Some(row) => page.item(row),
                None => page.say(line),
            }
        }
    }
}

impl Report for Verified {
    fn holds(&self) -> bool {
        self.holds
    }
}
