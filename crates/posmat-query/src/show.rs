//! `show`.

use std::sync::Arc;

use matrix_io::{Format, Matrix, Number};
use matrix_kit::Control;

use crate::document::say;
use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Describe, Names, Page, Report, Result, Value};

request! {
    pub struct Show {}
}

pub struct Shown(pub(crate) Arc<Matrix>);

impl Show {
    pub(crate) fn ask(self, matrix: Matrix, control: &Control) -> Result<Answer<Shown>> {
        let (rows, cols) = matrix.shape();
        control.afford("the dense matrix", 100 * rows as u128 * cols as u128)?;
        let names = [matrix.row_labels(), matrix.col_labels()].map(Names::new);
        Ok(Answer { names, ..Answer::new(Shown(matrix.into())) })
    }
}

impl Shown {
    pub(crate) fn format(&self) -> &'static str {
        self.0.format().map_or("generated", Format::name)
    }

    /// Exact, or a double, or two of those if it is complex.
    fn entry(&self, row: usize, col: usize) -> Value {
        let part =
            |x: Number| x.as_float().map_or_else(|| Value::Text(x.to_string()), Value::Double);
        let real = self.0.get(row, col).map_or(Value::Null, part);
        match self.0.get_imaginary(row, col) {
            Some(imaginary) => Value::List(vec![real, part(imaginary)]),
            None => real,
        }
    }

    fn entries(&self) -> Value {
        let (rows, cols) = self.0.shape();
        let row = |i: usize| Value::List((0..cols).map(|j| self.entry(i, j)).collect());
        Value::List((0..rows).map(row).collect())
    }

    fn entry_text(&self, row: usize, col: usize) -> String {
        let real = self.0.get(row, col).map(|x| x.to_string()).unwrap_or_default();
        let imaginary = self.0.get_imaginary(row, col).map(|x| format!("+{x}i").replace("+-", "-"));
        real + &imaginary.unwrap_or_default()
    }
}

fields!(Shown, |shown| {
    rows: shown.0.shape().0,
    cols: shown.0.shape().1,
    entries: shown.entries(),
    format: shown.format(),
});

impl Describe for Shown {
    fn describe(&self, page: &mut Page) {
        let (rows, cols) = self.0.shape();
        let source = self.0.format().map(|format| say!(", read as {}", format.name()));
        page.say(say!("A {} x {} matrix{}.", rows, cols, source));
        if !page.saved() {
            page.labelled_table((rows, cols), |i, j| self.entry_text(i, j));
        }
    }
}

impl Report for Shown {
    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        Ok(Some(Matrix::clone(&self.0)))
    }

    fn matrix_names(&self, input: &[Names; 2]) -> [Names; 2] {
        input.clone()
    }
}
