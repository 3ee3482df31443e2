//! What a subcommand gives back, and the spellings that all of them share.

use std::borrow::Cow;
use std::fmt::Display;
use std::io;

use anyhow::Result;
use matrix_io::{Matrix, Number};
use ndarray::ArrayRef2;
pub(crate) use posmat_draw::{Names, decimal, decimal_within, index_list};
use serde_json::{Value, json};

use crate::page::Page;

/// The result of a subcommand.
pub(crate) trait Answer: Send {
    /// Whether it is a yes, or work that is done.
    fn holds(&self) -> bool {
        true
    }

    /// Writes it for a person: the answer in a sentence, and then its evidence.
    fn text(&self, page: &mut Page) -> io::Result<()>;

    /// The object that `--json` prints.
    fn json(&self) -> Value;

    /// The main result, if that is a matrix.
    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        Ok(None)
    }

    /// The rows and the columns of the minor on which a "no" rests.
    fn refuting_minor(&self) -> Option<[&[usize]; 2]> {
        None
    }
}

/// An answer about a matrix whose rows or columns may have names.
pub(crate) struct Labelled<A> {
    answer: A,
    names: [Names; 2],
}

impl<A> Labelled<A> {
    pub(crate) fn new(answer: A, matrix: &Matrix) -> Self {
        Self { answer, names: [matrix.row_labels(), matrix.col_labels()].map(Names::new) }
    }
}

impl<A: Answer> Answer for Labelled<A> {
    fn holds(&self) -> bool {
        self.answer.holds()
    }

    fn text(&self, page: &mut Page) -> io::Result<()> {
        page.names = self.names.clone();
        self.answer.text(page)
    }

    fn json(&self) -> Value {
        let mut object = self.answer.json();
        if self.names.iter().any(Names::are_labels) {
            [object["row_labels"], object["col_labels"]] =
                self.names.each_ref().map(|names| json!(names.labels()));
        }
        object
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        self.answer.matrix()
    }
}

/// Exact numbers in JSON.
pub(crate) fn exact_list<T: Display>(values: &[T]) -> Value {
    values.iter().map(T::to_string).collect()
}

/// An exact matrix in JSON.
pub(crate) fn exact_rows<T: Display>(a: &ArrayRef2<T>) -> Value {
    a.rows().into_iter().map(|row| row.iter().map(T::to_string).collect::<Value>()).collect()
}

/// An entry in JSON: a string if it is exact, a number if it is a double, and `[re, im]` if complex.
pub(crate) fn entry_json(matrix: &Matrix, row: usize, col: usize) -> Value {
    let part = |x: Number| x.as_float().map_or_else(|| x.to_string().into(), Value::from);
    let real = matrix.get(row, col).map_or(Value::Null, part);
    match matrix.get_imaginary(row, col) {
        Some(imaginary) => json!([real, part(imaginary)]),
        None => real,
    }
}

/// An entry for a person.
pub(crate) fn entry_text(matrix: &Matrix, row: usize, col: usize) -> String {
    let real = matrix.get(row, col).map(|x| x.to_string()).unwrap_or_default();
    let imaginary = matrix.get_imaginary(row, col).map(|x| format!("+{x}i").replace("+-", "-"));
    real + &imaginary.unwrap_or_default()
}

/// Any matrix in JSON.
pub(crate) fn rows_json(matrix: &Matrix) -> Value {
    let (rows, cols) = matrix.shape();
    (0..rows).map(|i| (0..cols).map(|j| entry_json(matrix, i, j)).collect::<Value>()).collect()
}

/// Indices in JSON, counted from 1.
pub(crate) fn one_based(indices: &[usize]) -> Value {
    indices.iter().map(|k| k + 1).collect()
}
