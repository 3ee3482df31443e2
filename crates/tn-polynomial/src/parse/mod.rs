//! Polynomials as Sage, SymPy, Mathematica and PARI print them, and rows of coefficients.

pub(crate) mod expression;
pub(crate) mod rows;
pub(crate) mod shape;
mod tokens;

use std::fmt;
use std::str::FromStr;

use matrix_kit::Control;
use ndarray::Array2;

use crate::Polynomial;
use expression::{Reader, Spaces, Work};
use tokens::{prompt, tokens};

/// Why a text holds no polynomials of the shape that was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    /// The line and the column, from 1.
    place: Option<(usize, usize)>,
    message: String,
}

impl ParseError {
    fn new(text: &str, place: usize, message: impl Into<String>) -> Self {
        let lines = text[..place].split('\n');
        let column = lines.clone().next_back().unwrap_or_default().chars().count() + 1;
        Self { place: Some((lines.count(), column)), message: message.into() }
    }

    fn of_shape(message: impl Into<String>) -> Self {
        Self { place: None, message: message.into() }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.place {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for ParseError {}

/// They may differ in length.
pub type Rows = Vec<Vec<Polynomial>>;

fn rows(text: &str, has_one_in_each_line: bool) -> Result<Rows, ParseError> {
    rows::rows(text, has_one_in_each_line, &mut Work::new(&Control::new()))
}

/// The one polynomial that starts at this byte of a text.
fn one(text: &str, start: usize, work: &mut Work) -> Result<Polynomial, ParseError> {
    let mut reader = Reader::new(text, tokens(text, start)?, Spaces::Multiply, work);
    let sum = reader.sum()?;
    while reader.take("\n\t").is_some() {}
    if reader.sign() == Some('\0') { Ok(sum) } else { Err(reader.error("expected an operator")) }
}

/// The polynomial in a cell of a table, or why there is none.
pub fn cell(text: &str, work: &mut Work) -> Result<Polynomial, String> {
    one(text, 0, work).map_err(|error| error.message)
}

/// Reads a matrix: nested lists, PARI's `[a, b; c, d]`, or a row in each line.
///
/// In braces, as in Mathematica, a space multiplies. So it does in plain lines with commas or tabs.
/// Where there are none of those it separates entries, as in a matrix that Sage prints.
///
/// ```
/// let a = tn_polynomial::parse_matrix("{{1, 2 x}, {x, x^2}}")?;
/// assert_eq!(a, tn_polynomial::parse_matrix("[1 2*x]\n[x x^2]")?);
/// # Ok::<(), tn_polynomial::ParseError>(())
/// ```
pub fn parse_matrix(text: &str) -> Result<Array2<Polynomial>, ParseError> {
    shape::matrix(rows(text, false)?)
}

/// Reads rows of length 1, 2, 3, ... as a lower triangular matrix.
///
/// ```
/// assert_eq!(tn_polynomial::parse_triangle("1\nq, 1")?, tn_polynomial::parse_matrix("[1 0; q 1]")?);
/// # Ok::<(), tn_polynomial::ParseError>(())
/// ```
pub fn parse_triangle(text: &str) -> Result<Array2<Polynomial>, ParseError> {
    shape::triangle(rows(text, false)?)
}

/// Reads a list, or a polynomial in each line.
///
/// ```
/// assert_eq!(tn_polynomial::parse_sequence("1\n1 + 4 x")?[1].to_string(), "1 + 4*x");
/// # Ok::<(), tn_polynomial::ParseError>(())
/// ```
pub fn parse_sequence(text: &str) -> Result<Vec<Polynomial>, ParseError> {
    shape::sequence(rows(text, text.trim().contains('\n'))?)
}

/// Reads a polynomial in x from each row of coefficients, constant first. A single list is cut into rows
/// of length 1, 2, 3, ..., as the OEIS lists a triangle. That list may be wrapped after commas, or be a b-file.
///
/// ```
/// let terms = tn_polynomial::parse_row_polynomials("1;\n1, 4;\n1, 36, 36;")?;
/// assert_eq!(terms, tn_polynomial::parse_row_polynomials("1, 1, 4, 1, 36, 36")?);
/// assert_eq!(terms[1].to_string(), "1 + 4*x");
/// # Ok::<(), tn_polynomial::ParseError>(())
/// ```
pub fn parse_row_polynomials(text: &str) -> Result<Vec<Polynomial>, ParseError> {
    let mut rows = rows(text, false)?;
    let has_brackets = text.contains(['[', '{']);
    let is_wrapped = !has_brackets
        && rows[0].len() > 1
        && text.lines().any(|line| line.trim_end().ends_with(','));
    if is_wrapped {
        rows = vec![rows.concat()];
    } else if rows.len() > 3
        && !has_brackets
        && !text.contains(';')
        && !text.lines().any(|line| !line.starts_with('#') && line.contains(','))
    {
        rows = shape::b_file_terms(&rows).map_or(rows, |terms| vec![terms]);
    }
    shape::row_polynomials(rows)
}

impl FromStr for Polynomial {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        one(text, prompt(text), &mut Work::new(&Control::new()))
    }
}
