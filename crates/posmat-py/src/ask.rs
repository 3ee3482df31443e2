//! Any question.

use numpy::PyReadonlyArray1;
use posmat_query::{Input, Level, Names, Places, ask_by_name};
use pyo3::prelude::*;

use crate::data::{Data, Loan};
use crate::error::Result;
use crate::keywords::keywords;
use crate::output::{Fields, fields, record};
use crate::run::Run;

type Indices<'py> = PyReadonlyArray1<'py, i64>;

/// A matrix, with what Python knows about it.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Argument<'py> {
    data: PyRef<'py, Data>,
    /// The shape, and the row and the column of each value, if the matrix is sparse.
    places: Option<((usize, usize), Indices<'py>, Indices<'py>)>,
    rounded: bool,
    snapped: bool,
    rounding: f64,
    labels: Option<Vec<String>>,
}

impl Argument<'_> {
    fn input<'a>(&'a self, loan: &'a Loan) -> PyResult<Input<'a>> {
        let places = self.places.as_ref().map(|(shape, rows, cols)| {
            PyResult::Ok(Places { shape: *shape, rows: rows.as_slice()?, cols: cols.as_slice()? })
        });
        Ok(Input {
            numbers: loan.numbers(),
            places: places.transpose()?,
            rounded: self.rounded || self.data.has_rounded_cell,
            snapped: self.snapped,
            rounding: self.rounding,
            names: [Names::new(self.labels.as_deref()), Names::default()],
        })
    }
}

/// The fields of the report, its picture, and the notes that are warnings and that are not.
#[pyfunction]
pub(crate) fn ask<'py>(
    py: Python<'py>,
    question: &str,
    request: &str,
    arguments: Vec<Option<Argument<'py>>>,
    run: Run,
) -> Fields<'py> {
    let mut loans = Vec::new();
    for argument in &arguments {
        loans.push(argument.as_ref().map(|argument| argument.data.lend(py)).transpose()?);
    }
    let mut inputs = Vec::new();
    for (argument, loan) in arguments.iter().zip(&loans) {
        inputs
            .push(argument.as_ref().zip(loan.as_ref()).map(|(a, loan)| a.input(loan)).transpose()?);
    }
    let answer = run.work(py, |control| Ok(ask_by_name(question, request, inputs, control)?))?;
    let notes = |remarks: bool| {
        let chosen = answer.notes.iter().filter(|note| (note.level == Level::Remark) == remarks);
        Vec::from_iter(chosen.map(|note| keywords(&note.text)))
    };
    Ok(fields!(py,
        warnings: notes(false),
        remarks: notes(true),
        svg: answer.svg,
        fields: record(py, answer.report)?,
    ))
}

/// The set at a position of a table of minors.
#[pyfunction]
pub(crate) fn index_set(
    position: usize,
    len: usize,
    max_order: usize,
) -> Result<Option<Vec<usize>>> {
    Ok(posmat_query::minors::index_set(position, len, max_order)?)
}
