//! Inputs whose entries are polynomials.

use matrix_io::{Cell, Cells, Format, Options};
use matrix_kit::{Control, Exact, Rational};
use ndarray::{Array1, Array2, Axis};
use tn_polynomial::engine::{self, Rows, Work};
use tn_polynomial::{ParseError, Polynomial};

use super::{Input, Numbers};
use crate::document::say;
use crate::{Error, Names, Result};

/// An entry that a front end holds.
#[derive(Clone, Debug)]
pub enum Entry {
    /// A formula.
    Text(String),
    /// Coefficients, each with the powers of its variables.
    Terms(Vec<(Rational, Vec<(String, u64)>)>),
}

/// What the rows of an input stand for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Matrix,
    Triangle,
    Sequence,
    /// A sequence, with the coefficients of a term in each row.
    Coefficients,
}

pub(crate) struct Polynomials {
    /// The matrix, or the terms as a column.
    pub(crate) entries: Array2<Polynomial>,
    pub(crate) names: [Names; 2],
    pub(super) note: Option<&'static str>,
}

impl Shape {
    pub(super) fn add_to(self, options: &mut Options) {
        (options.expressions, options.keep_missing) = (true, true);
        options.sequence = self == Self::Sequence;
        options.ragged = matches!(self, Self::Triangle | Self::Coefficients);
    }

    /// Rows that do not fit come with the option that would take them.
    fn arrange(self, rows: Rows) -> Result<Array2<Polynomial>> {
        let column = |terms: Vec<Polynomial>| Array1::from(terms).insert_axis(Axis(1));
        let is_triangle = rows.iter().zip(1..).all(|(row, len)| row.len() == len);
        let arranged = match self {
            Self::Matrix => engine::matrix(rows),
            Self::Triangle => engine::triangle(rows),
            Self::Sequence => engine::sequence(rows).map(column),
            Self::Coefficients => engine::row_polynomials(rows).map(column),
        };
        arranged.map_err(|error| match (self, Error::request(error.to_string())) {
            (Self::Matrix, error) if is_triangle => {
                error.advising(say!("{--triangle} reads them as a lower triangular matrix"))
            }
            (Self::Sequence, error) => {
                error.advising(say!("{--row-polynomials} reads rows of coefficients"))
            }
            (_, error) => error,
        })
    }

    /// `format` is that of a file with a row on each line, which may be a b-file.
    fn of_rows(
        self,
        mut rows: Rows,
        names: [Names; 2],
        format: Option<Format>,
    ) -> Result<Polynomials> {
        if rows.iter().all(Vec::is_empty) {
            return Err(Error::request("expected polynomials, found none"));
        }
        let may_be_indexed = match self {
            Self::Sequence => rows.len() > 1 && format.is_some(),
            // A few pairs may as well be linear polynomials.
            Self::Coefficients | Self::Triangle => rows.len() > 3 && format == Some(Format::Text),
            Self::Matrix => false,
        };
        let mut note = None;
        if may_be_indexed && let Some(terms) = engine::b_file_terms(&rows) {
            rows = vec![terms];
            note = Some("the first column was taken as the indices of a b-file");
        }
        let entries = self.arrange(rows)?;
        let fit = |side: usize| {
            let fits = |labels: &&[String]| labels.len() == entries.len_of(Axis(side));
            Names::new(names[side].labels().filter(fits).filter(|_| self == Self::Matrix))
        };
        Ok(Polynomials { names: [fit(0), fit(1)], entries, note })
    }
}

fn constant(x: &impl Exact) -> Result<Polynomial> {
    Ok(Polynomial::from_coefficients(std::slice::from_ref(x))?)
}

/// A reader that its [`Control`] stopped has found no fault.
fn refusal(message: impl ToString, control: &Control) -> Error {
    control.check().map_or_else(Error::from, |()| Error::request(message.to_string()))
}

pub(super) fn of_brackets(text: &str, shape: Shape, control: &Control) -> Result<Polynomials> {
    let rows = engine::rows(text, false, &mut Work::new(control));
    shape.of_rows(rows.map_err(|error| refusal(error, control))?, Default::default(), None)
}

pub(super) fn of_cells(cells: Cells, shape: Shape, control: &Control) -> Result<Polynomials> {
    let raised = engine::refuse_raised_exponents(&cells.text);
    raised.map_err(|error: ParseError| Error::request(error.to_string()))?;
    let (mut work, mut rows) = (Work::new(control), Vec::new());
    for (line, row) in &cells.rows {
        let read = |(cell, number): (&Cell, usize)| {
            control.check()?;
            let found = match cell {
                Cell::Number(x) => return constant(x),
                Cell::Expression(text) => engine::cell(text, &mut work),
                Cell::Missing => Err("the entry is missing".into()),
            };
            found.map_err(|why| refusal(format!("{line}, entry {number}: {why}"), control))
        };
        rows.push(row.iter().zip(1..).map(read).collect::<Result<_>>()?);
    }
    let names = cells.labels.each_ref().map(|labels| Names::new(labels.as_deref()));
    shape.of_rows(rows, names, Some(cells.format))
}

fn of_entry(entry: &Entry, work: &mut Work) -> Result<Polynomial, String> {
    match entry {
        Entry::Text(text) => engine::cell(text, work),
        Entry::Terms(terms) => {
            let mut sum = Polynomial::default();
            for (coefficient, powers) in terms {
                sum.add_product(coefficient.clone(), powers).map_err(|error| error.to_string())?;
            }
            Ok(sum)
        }
    }
}

pub(super) fn of_input(a: Input, shape: Shape, control: &Control) -> Result<Polynomials> {
    let (mut rows, mut work) = (Vec::new(), Work::new(control));
    if let Numbers::Polynomials(held) = &a.numbers {
        for (i, row) in held.iter().enumerate() {
            let read = |(j, entry): (usize, &Entry)| {
                let place = |why: String| format!("the entry in row {i}, column {j}: {why}");
                of_entry(entry, &mut work).map_err(|why| refusal(place(why), control))
            };
            rows.push(row.iter().enumerate().map(read).collect::<Result<_>>()?);
        }
        return shape.of_rows(rows, a.names, None);
    }
    let exact = a.exact(control)?;
    control.afford("the polynomials", 600 * exact.len() as u128)?;
    for row in exact.rows() {
        rows.push(row.iter().map(constant).collect::<Result<_>>()?);
    }
    let format = if let Numbers::File(matrix) = &a.numbers { matrix.format() } else { None };
    shape.of_rows(rows, a.names.clone(), format)
}
