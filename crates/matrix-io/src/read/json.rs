//! JSON: an array of rows, or an object that `posmat --json` printed.

use std::collections::HashMap;

use serde_json::value::RawValue;

use super::grid::Grid;
use crate::{Error, Format, Matrix, Result};

/// The fields that hold a main result, and whether that is a list.
const FIELDS: [(&str, bool); 8] = [
    ("entries", false),
    ("matrix", false),
    ("minors", true),
    ("reduced", false),
    ("bd", false),
    ("inverse", false),
    ("solution", false),
    ("values", true),
];

/// The members of an array, as slices of the text, which keeps every digit of a number.
fn members<'a>(text: &str, value: &'a str) -> Result<Vec<&'a str>> {
    let members: Vec<&RawValue> =
        serde_json::from_str(value).map_err(|_| Error::at(text, value, "expected an array"))?;
    Ok(members.into_iter().map(RawValue::get).collect())
}

pub(super) fn parse(text: &str) -> Result<Matrix> {
    let (array, list, max_order) =
        if text.trim_start().starts_with('{') { main_field(text)? } else { (text, false, None) };
    let (mut grid, rows) = (Grid::new(text), members(text, array)?);
    let list = list || rows.iter().all(|row| !row.starts_with('['));
    for row in rows {
        for cell in if list { vec![row] } else { members(text, row)? } {
            match cell.starts_with('[').then(|| members(text, cell)).transpose()?.as_deref() {
                None => grid.push(cell)?,
                Some([real, imaginary]) => grid.push_parts(real, Some(imaginary))?,
                Some(_) => return Err(Error::at(text, cell, "expected a number, or [re, im]")),
            }
        }
        if grid.pending() == 0 {
            return Err(Error::at(text, row, "expected a row of numbers, found an empty one"));
        }
        grid.end_row(&row[row.len() - 1..])?;
    }
    Ok(Matrix { list, max_order, ..grid.finish(Format::Json)? })
}

fn main_field(text: &str) -> Result<(&str, bool, Option<usize>)> {
    let object: HashMap<String, &RawValue> = serde_json::from_str(text).map_err(|error| {
        let message = "expected a JSON object".into();
        Error::Text { line: error.line(), column: error.column(), message }
    })?;
    if object.contains_key("signs") {
        return Err(Error::Content("it holds logarithms of minors, not the minors".into()));
    }
    let max_order = object.get("max_order").and_then(|order| order.get().parse().ok());
    let found =
        FIELDS.iter().find_map(|&(name, list)| Some((object.get(name)?.get(), list, max_order)));
    found.ok_or_else(|| Error::at(text, text, "expected a field such as \"entries\" or \"matrix\""))
}
