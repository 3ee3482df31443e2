//! Any question.

use matrix_io::Written;
use matrix_kit::Control;
use numpy::PyReadonlyArray1;
use posmat_query::{
    Answer, Argument, Arguments, Input, Level, Names, Places, Record, ToValue, View, ask_by_name,
};
use pyo3::prelude::*;

use crate::data::{Data, Loan};
use crate::error::Result;
use crate::output::{Fields, Object, fields, record, value};
use crate::run::Run;
use crate::spelling::PYTHON;

type Indices<'py> = PyReadonlyArray1<'py, i64>;

/// A matrix, with what Python knows about it.
#[derive(FromPyObject)]
pub(crate) struct PassedArgument<'py> {
    data: PyRef<'py, Data>,
    /// The shape, and the row and the column of each value, if the matrix is sparse.
    sparse: Option<((usize, usize), Indices<'py>, Indices<'py>)>,
    rounded: bool,
    snapped: bool,
    rounding: f64,
    written: Option<(u32, i32)>,
    label_texts: (Option<Vec<String>>, Option<Vec<String>>),
    framed: bool,
    missing: Option<Vec<(usize, usize)>>,
}

impl PassedArgument<'_> {
    fn argument<'a>(&'a self, loan: &'a Loan) -> PyResult<Argument<'a>> {
        let numbers = match loan.numbers() {
            Ok(numbers) => numbers,
            Err(file) => return Ok(Argument::File(file.clone())),
        };
        let places = self.sparse.as_ref().map(|(shape, rows, cols)| {
            PyResult::Ok(Places { shape: *shape, rows: rows.as_slice()?, cols: cols.as_slice()? })
        });
        let (rows, cols) = &self.label_texts;
        Ok(Argument::Held(Input {
            numbers,
            places: places.transpose()?,
            rounded: self.rounded || self.data.has_rounded_cell,
            snapped: self.snapped,
            rounding: self.rounding,
            written: self.written.map(|(digits, place)| Written { digits, place }),
            missing: self.missing.clone().unwrap_or_default(),
            names: [rows, cols].map(|labels| Names::new(labels.as_deref())),
            is_framed: self.framed,
        }))
    }
}

/// A printed result is abridged to lines of this width.
const WIDTH: usize = 100;

/// An answer without its report, so that the fields alone own the tables.
struct Told {
    answer: Answer<Record>,
    /// As text and as HTML.
    words: (String, String),
    new_names: Option<[Names; 2]>,
}

fn tell(
    question: &str,
    request: &str,
    (arguments, wants_proof): (Vec<Option<Argument>>, bool),
    control: &Control,
) -> Result<Told> {
    let mut given = Arguments::new(arguments, control);
    given.wants_proof = wants_proof;
    let mut answer = ask_by_name(question, request, &mut given, control)?;
    answer.notes.splice(..0, given.notes);
    let document = answer.document(View { width: Some(WIDTH), ..View::default() });
    let words = (document.text(&PYTHON), document.html(&PYTHON));
    Ok(Told { answer: answer.map(|report| report.fields()), words, new_names: given.new_names })
}

/// The fields of the report, its words, its picture, its notes by kind, and the labels of the first
/// argument if they are not the ones that were given.
#[pyfunction]
pub(crate) fn ask<'py>(
    py: Python<'py>,
    question: &str,
    request: &str,
    given: Vec<Option<PassedArgument<'py>>>,
    run: Run,
    wants_proof: bool,
) -> Fields<'py> {
    let mut loans = Vec::new();
    for one in &given {
        loans.push(one.as_ref().map(|one| one.data.lend(py)).transpose()?);
    }
    let mut arguments = Vec::new();
    for (one, loan) in given.iter().zip(&loans) {
        let argument = one.as_ref().zip(loan.as_ref()).map(|(one, loan)| one.argument(loan));
        arguments.push(argument.transpose()?);
    }
    let is_small = !arguments.is_empty() && arguments.iter().flatten().all(Argument::is_small);
    let quick = is_small.then(|| {
        run.try_here(py, |control| {
            tell(question, request, (arguments.clone(), wants_proof), control)
        })
    });
    let Told { answer, words, new_names } = match quick.flatten() {
        Some(result) => result?,
        None => {
            run.work(py, |control| tell(question, request, (arguments, wants_proof), control))?
        }
    };
    let notes = |levels: &[Level]| {
        let meant = answer.notes.iter().filter(|note| levels.contains(&note.level));
        Vec::from_iter(meant.map(|note| note.text.spelled(&PYTHON)))
    };
    Ok(fields!(py,
        readings: notes(&[Level::Reading]),
        warnings: notes(&[Level::Caveat, Level::Warning]),
        remarks: notes(&[Level::Remark]),
        labels: new_names.as_ref().map(|[rows, cols]| (rows.labels(), cols.labels())),
        words: words,
        svg: answer.svg,
        proof: answer.proof.transpose()?,
        fields: record(py, answer.report)?,
    ))
}

/// What each question takes and gives.
#[pyfunction]
pub(crate) fn schema(py: Python<'_>) -> PyResult<Object<'_>> {
    value(py, posmat_query::schema().to_value())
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
