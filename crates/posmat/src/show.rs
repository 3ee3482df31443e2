//! `posmat show`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use matrix_io::{Edges, Format, Matrix, Number};
use matrix_kit::Control;
use posmat_query::{Answer, Arguments, Names, Question, Record, Report, Value};

use crate::Task;
use crate::answer::{Output, Text};
use crate::input::{Columns, Input};
use crate::page::Page;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  posmat show data.csv\n  posmat show --hankel \"[1 1 2 5 14]\""
)]
pub(crate) struct Show {
    /// Read a list of arcs: on each line two names, and perhaps a weight
    #[arg(long, help_heading = "Reading", conflicts_with_all = ["hankel", "toeplitz"])]
    edges: bool,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    input: Input,
}

impl Task for Show {
    fn run(&self, control: &Control) -> Result<Output> {
        let edges = self.edges.then_some(Edges::Directed);
        let file = self.columns.of_edges(self.input.unread()?, edges);
        Ok(Output::new(crate::input::ask(AsRead, [file], control)?))
    }
}

struct AsRead;

impl Question for AsRead {
    type Report = Shown;

    fn answer(
        self,
        given: &mut Arguments,
        control: &Control,
    ) -> posmat_query::Result<Answer<Shown>> {
        let matrix = given.as_read()?;
        let (rows, cols) = matrix.shape();
        control.afford("the dense matrix", 100 * rows as u128 * cols as u128)?;
        let names = [matrix.row_labels(), matrix.col_labels()].map(Names::new);
        Ok(Answer { names, ..Answer::new(Shown(matrix)) })
    }
}

pub(crate) struct Shown(pub(crate) Matrix);

impl Shown {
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

    fn entry_text(&self, row: usize, col: usize) -> String {
        let real = self.0.get(row, col).map(|x| x.to_string()).unwrap_or_default();
        let imaginary = self.0.get_imaginary(row, col).map(|x| format!("+{x}i").replace("+-", "-"));
        real + &imaginary.unwrap_or_default()
    }
}

impl Text for Shown {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (rows, cols) = self.0.shape();
        let source = self.0.format().map(|format| format!(", read as {}", format.name()));
        writeln!(page, "A {rows} x {cols} matrix{}.", source.unwrap_or_default())?;
        if page.saved() {
            Ok(())
        } else {
            page.labelled_table((rows, cols), |i, j| self.entry_text(i, j))
        }
    }
}

impl Report for Shown {
    fn fields(&self) -> Record {
        let (rows, cols) = self.0.shape();
        let row = |i: usize| Value::List((0..cols).map(|j| self.entry(i, j)).collect());
        let mut record = Record::default().with("rows", &rows).with("cols", &cols);
        record.0.push(("entries", Value::List((0..rows).map(row).collect())));
        record.with("format", &self.0.format().map_or("generated", Format::name))
    }

    fn matrix_names(&self, input: &[Names; 2]) -> [Names; 2] {
        input.clone()
    }

    fn take_matrix(&mut self) -> posmat_query::Result<Option<Matrix>> {
        Ok(Some(self.0.clone()))
    }
}
