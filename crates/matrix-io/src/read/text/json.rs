//! JSON: an array of rows, an object that `posmat --json` printed, or pandas' `orient="split"`.

use std::collections::HashMap;

use serde_json::Value;
use serde_json::value::RawValue;

use crate::number::{self, Entry, Marks, Problem};
use crate::read::choice::choose;
use crate::read::dense::Dense;
use crate::{Error, Format, Matrix, Options, Result};

/// The fields that may hold a main result. Of two, the first is meant.
const FIELDS: [&str; 11] = [
    "entries",
    "matrix",
    "minors",
    "reduced",
    "bd",
    "inverse",
    "solution",
    "values",
    "eigenvectors",
    "basis",
    "data",
];

type Object<'a> = HashMap<String, &'a RawValue>;

pub(super) fn recognises(text: &str) -> bool {
    let opening = String::from_iter(text.chars().filter(|c| !c.is_whitespace()).take(3));
    opening.starts_with("{\"") || opening == "[[["
}

/// The members of an array, as slices of the text, which keeps every digit of a number.
fn members(value: &str) -> Option<Vec<&str>> {
    let members: Vec<&RawValue> = serde_json::from_str(value).ok()?;
    Some(members.into_iter().map(RawValue::get).collect())
}

fn entry(cell: &str) -> Result<Entry, Problem> {
    match cell.starts_with('[').then(|| members(cell)).flatten().as_deref() {
        Some([re, im]) => {
            Ok((number::real(re.trim_matches('"'))?, Some(number::real(im.trim_matches('"'))?)))
        }
        _ => number::entry(cell.trim_matches('"'), Marks::PLAIN),
    }
}

pub(super) fn parse(text: &str, options: &Options) -> Result<Matrix> {
    let (mut object, mut field, mut array) = (Object::new(), "", text);
    if text.trim_start().starts_with('{') {
        object = serde_json::from_str(text).map_err(|error| {
            let message = "expected a JSON object".into();
            Error::Text { line: error.line(), column: error.column(), message }
        })?;
        field = main_field(&object, options)?;
        array = object[field].get();
    }
    let members = |value| {
        members(value).ok_or_else(|| Error::at(text, value, "expected a JSON array of rows"))
    };
    let (mut dense, rows) = (Dense::new(options), members(array)?);
    let list =
        ["minors", "values"].contains(&field) || rows.iter().all(|row| !row.starts_with('['));
    for row in rows {
        let cells = if list { vec![row] } else { members(row)? };
        if cells.is_empty() {
            return Err(Error::at(text, row, "expected a row of numbers, found an empty one"));
        }
        dense.row_of(text, &cells, entry)?;
    }
    let matrix = dense.finish(Format::Json);
    let labels = |keys: [&str; 2], len: usize| {
        let names: Vec<Value> =
            serde_json::from_str(keys.iter().find_map(|&key| object.get(key))?.get()).ok()?;
        let name = |name: &Value| name.as_str().map_or_else(|| name.to_string(), Into::into);
        (names.len() == len).then(|| names.iter().map(name).collect())
    };
    let is_rival = |(name, value): (&String, &&RawValue)| {
        value.get().starts_with('[') && !["data", "index", "columns", "shape"].contains(&&**name)
    };
    let guessed = field == "data" && options.variable.is_none() && object.iter().any(is_rival);
    let note = "the field \"data\" was read: --variable chooses another";
    Ok(Matrix {
        notes: Vec::from_iter(guessed.then(|| note.into())),
        list,
        max_order: object.get("max_order").and_then(|order| order.get().parse().ok()),
        row_labels: labels(["row_labels", "index"], matrix.shape.0),
        col_labels: labels(["col_labels", "columns"], matrix.shape.1),
        ..matrix
    })
}

fn main_field<'a>(object: &'a Object, options: &Options) -> Result<&'a str> {
    if object.contains_key("signs") {
        return Err(Error::Content("it holds logarithms of minors, not the minors".into()));
    }
    let arrays = object.iter().filter(|(_, value)| value.get().starts_with('['));
    let mut names = Vec::from_iter(arrays.map(|(name, _)| &**name));
    names.sort_unstable();
    if names.is_empty() {
        return Err(Error::Content(
            "expected a field that holds an array. From pandas, use orient=\"split\"".into(),
        ));
    }
    let places = [["row", "col"], ["rows", "cols"], ["i", "j"], ["indices", "indptr"]];
    let is_sparse =
        |pair: &[&str; 2]| pair.iter().chain(&["data"]).all(|name| names.contains(name));
    if options.variable.is_none() && places.iter().any(is_sparse) {
        let advice = "save it with scipy.sparse.save_npz, or as Matrix Market";
        return Err(Error::Content(format!("this lists the entries of a sparse matrix: {advice}")));
    }
    let known = FIELDS.into_iter().find(|field| names.contains(field));
    Ok(names[choose(&names, options.variable.as_deref().or(known), "variable")?])
}
