//! An answer or an error, in R's spelling.

use matrix_kit::{Control, Error as Mathematics};
use posmat_query::{Arguments, Cause, Error, Level, Note, Setting, Spelling, ToValue, View};

use crate::argument::Given;
use crate::object::Object;

/// A printed result is abridged to lines of this width.
const WIDTH: usize = 80;

const R: Spelling = Spelling {
    first_index: 1,
    option: |name, setting| {
        let value = match setting {
            Setting::Switch(true) => "TRUE".into(),
            Setting::Switch(false) => "FALSE".into(),
            Setting::Number(number) => number.clone(),
            Setting::Word(word) => format!("\"{word}\""),
            Setting::Any => "...".into(),
        };
        format!("`{} = {value}`", name.replace('-', "_"))
    },
    question: |name| format!("`{}()`", name.replace(' ', "_")),
    fields: "The element",
    abridged: "Abridged. The elements of this list hold all of it.",
};

fn notes(all: &[Note], levels: &[Level]) -> Object {
    let meant = all.iter().filter(|note| levels.contains(&note.level));
    Object::texts(meant.map(|note| note.text.spelled(&R)))
}

/// `kind` becomes a class of the condition.
pub(crate) fn failure(kind: &str, message: String, readings: &[Note]) -> Object {
    Object::Record(vec![
        ("error", Object::text(&message)),
        ("kind", Object::text(kind)),
        ("messages", notes(readings, &[Level::Reading])),
    ])
}

fn refusal(error: &Error, readings: &[Note]) -> Object {
    let kind = match error.cause {
        Cause::Mathematics(Mathematics::TooLarge { .. }) => "too_large",
        Cause::Mathematics(Mathematics::TimedOut) => "timeout",
        Cause::Mathematics(Mathematics::Range { .. } | Mathematics::NotConverged { .. }) => {
            "numeric"
        }
        _ => "input",
    };
    failure(kind, error.message(&R), readings)
}

pub(crate) fn find(
    question: &str,
    request: &str,
    (given, wants_proof): (&[Option<Given>], bool),
    control: &Control,
) -> Object {
    let arguments = given.iter().map(|one| one.as_ref().map(Given::argument).transpose());
    let mut arguments = match arguments.collect::<Result<Vec<_>, Error>>() {
        Ok(arguments) => Arguments::new(arguments, control),
        Err(error) => return refusal(&error, &[]),
    };
    arguments.wants_proof = wants_proof;
    let mut answer = match posmat_query::ask_by_name(question, request, &mut arguments, control) {
        Ok(answer) => answer,
        Err(error) => return refusal(&error, &arguments.notes),
    };
    let proof = match answer.proof.take().transpose() {
        Ok(proof) => proof,
        Err(error) => return refusal(&error, &arguments.notes),
    };
    answer.notes.splice(..0, arguments.notes);
    let document = answer.document(View { width: Some(WIDTH), ..View::default() });
    let [rows, cols] = arguments.new_names.unwrap_or_else(|| match given.first() {
        Some(Some(first)) => first.names.clone(),
        _ => Default::default(),
    });
    Object::Record(vec![
        ("fields", posmat_query::Value::Record(answer.record()).into()),
        ("rows", rows.to_value().into()),
        ("cols", cols.to_value().into()),
        ("text", Object::text(&document.text(&R))),
        ("html", Object::text(&document.html(&R))),
        ("proof", proof.to_value().into()),
        ("svg", answer.svg.to_value().into()),
        ("messages", notes(&answer.notes, &[Level::Reading])),
        ("warnings", notes(&answer.notes, &[Level::Caveat, Level::Warning])),
    ])
}
