//! The entries of the input that an answer or an error is about.

use std::collections::{BTreeSet, HashMap};

use matrix_io::{Matrix, spelled_alike};
use matrix_kit::Error;
use posmat_query::{Names, Record, Value};
use serde_json::{Value as Json, json};

use crate::table::{self, MOST_SHOWN};

/// The rows and columns that the page shows, in the numbering of a question. They differ where the
/// question has matched the columns to the rows by their labels.
pub(crate) struct Layout<'a> {
    shown: &'a Matrix,
    sides: [Vec<usize>; 2],
}

impl<'a> Layout<'a> {
    pub(crate) fn new(shown: &'a Matrix, names: Option<&[Names; 2]>) -> Self {
        let (rows, cols) = shown.shape();
        let side = |k: usize, len: usize, own: Option<&[String]>| {
            let theirs = names.and_then(|names| names[k].labels());
            let positions = 0..len.min(MOST_SHOWN);
            let Some((own, theirs)) = own.zip(theirs).filter(|(own, theirs)| own != theirs) else {
                return Vec::from_iter(positions);
            };
            let indices: HashMap<&str, usize> =
                theirs.iter().map(|label| spelled_alike(label)).zip(0..).collect();
            positions.map(|p| indices.get(spelled_alike(&own[p])).copied().unwrap_or(p)).collect()
        };
        Self {
            shown,
            sides: [side(0, rows, shown.row_labels()), side(1, cols, shown.col_labels())],
        }
    }

    /// Each cell as its place on the page and its place in the question.
    fn cells(&self) -> impl Iterator<Item = ((usize, usize), (usize, usize))> {
        let [rows, cols] = &self.sides;
        let cells = rows.iter().enumerate().map(move |(row, &i)| {
            cols.iter().enumerate().map(move |(col, &j)| ((row, col), (i, j)))
        });
        cells.flatten()
    }

    fn marked(&self, kind: &str, is_marked: impl Fn(usize, usize) -> bool) -> Vec<Json> {
        let cells = self.cells().filter(|&(_, (i, j))| is_marked(i, j));
        cells.map(|((row, col), _)| json!({ "kind": kind, "row": row, "col": col })).collect()
    }

    pub(crate) fn faults(&self, error: &Error) -> Vec<Json> {
        self.marked("fault", |i, j| match *error {
            Error::NotFinite { row, col } | Error::Entry { row, col, .. } => (i, j) == (row, col),
            Error::NotSymmetric { row, col } | Error::NotSymmetrizable { row, col } => {
                (i, j) == (row, col) || (j, i) == (row, col)
            }
            Error::Sum { line, index, .. } => index == if line == "row" { i } else { j },
            _ => false,
        })
    }

    /// The entries of a witness, or else those that a result with `changes` has changed.
    pub(crate) fn marks(&self, fields: &Record, result: Option<&Matrix>) -> Vec<Json> {
        let witness = fields.get("weak_witness").or(fields.get("witness"));
        if let Some([rows, cols]) = witness.and_then(witness_lines) {
            return self.marked("witness", |i, j| rows.contains(&i) && cols.contains(&j));
        }
        let Some(result) = result.filter(|_| fields.get("changes").is_some()) else {
            return Vec::new();
        };
        let missing = BTreeSet::from_iter(self.shown.missing().0);
        let change = |((row, col), (i, j)): ((usize, usize), (usize, usize))| {
            let (old, new) = (self.shown.get(row, col)?, result.get(i, j)?);
            let differs = old.to_f64() != new.to_f64() || missing.contains(&(row, col));
            let text = differs.then(|| table::short(result, i, j))?;
            Some(json!({ "kind": "change", "row": row, "col": col, "text": text }))
        };
        self.cells().filter_map(change).collect()
    }
}

/// The rows and columns of a minor, or those on which a vector is not zero.
fn witness_lines(witness: &Value) -> Option<[BTreeSet<usize>; 2]> {
    let witness = witness.json();
    let indices = |name: &str| {
        let list = witness.get(name)?.as_array()?;
        list.iter().map(|index| Some(index.as_u64()? as usize - 1)).collect::<Option<BTreeSet<_>>>()
    };
    let support = || {
        let vector = witness.get("vector").unwrap_or(&witness).as_array()?;
        Some((0..vector.len()).filter(|&k| vector[k] != "0").collect())
    };
    let principal = || indices("indices").or_else(support).map(|set| [set.clone(), set]);
    indices("rows").zip(indices("cols")).map(Into::into).or_else(principal)
}
