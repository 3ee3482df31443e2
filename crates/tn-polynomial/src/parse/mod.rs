//! Polynomials as Sage, SymPy, Mathematica and PARI print them, and rows of coefficients.

mod expression;
mod tokens;

use std::fmt;
use std::str::FromStr;

use ndarray::Array2;

use crate::Polynomial;
use expression::Reader;
use tokens::{Kind, Token, tokens};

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

type Rows = Vec<Vec<Polynomial>>;

/// Without a call such as `Matrix(...)` around it, and without line breaks where commas do their work.
fn bare(mut tokens: Vec<Token>) -> Vec<Token> {
    let is =
        |token: &Token, signs: &str| matches!(token.kind, Kind::Sign(sign) if signs.contains(sign));
    let last = tokens.iter().rposition(|token| !is(token, "\0\n\t;")).unwrap_or(0);
    if let [first, second, ..] = &tokens[..]
        && matches!(&first.kind, Kind::Name(name) if ["Matrix", "matrix", "Mat"].contains(&&**name))
        && is(second, "(")
        && is(&tokens[last], ")")
    {
        tokens.remove(last);
        tokens.drain(..2);
    }
    let has_commas = tokens.iter().any(|token| is(token, ","));
    let mut depth = 0i64;
    tokens.retain(|token| {
        depth += i64::from(is(token, "([{")) - i64::from(is(token, ")]}"));
        !(has_commas && (is(token, "\t") || depth > 0 && is(token, "\n")))
    });
    tokens
}

/// Each bracket, semicolon and line break ends a row.
fn rows(text: &str, has_one_in_each_line: bool) -> Result<Rows, ParseError> {
    let tokens = bare(tokens(text)?);
    let has = |signs: &str| {
        tokens.iter().any(|token| matches!(token.kind, Kind::Sign(sign) if signs.contains(sign)))
    };
    let spaces_separate = !has(",\t{") && (has("[;") || !has_one_in_each_line);
    let mut reader = Reader::new(text, tokens, spaces_separate);
    let (mut rows, mut row, mut open) = (Vec::new(), Vec::new(), Vec::new());
    loop {
        match reader.sign() {
            Some(sign @ ('[' | '{')) if row.is_empty() && open.len() < 2 => {
                open.push(if sign == '[' { ']' } else { '}' })
            }
            Some(sign @ (']' | '}')) if open.last() == Some(&sign) => _ = open.pop(),
            Some('\0') if !open.is_empty() => return Err(reader.error("a bracket is not closed")),
            Some(';' | '\n' | '\0') => {}
            Some(',' | '\t') if row.is_empty() && !rows.is_empty() && !open.is_empty() => {}
            _ => {
                row.push(reader.sum()?);
                let is_ended = reader.take(",\t").is_some() || reader.starts_entry();
                if !is_ended && !matches!(reader.sign(), Some(']' | '}' | ';' | '\n' | '\0')) {
                    return Err(
                        reader.error("expected an operator, or a comma before the next entry")
                    );
                }
                continue;
            }
        }
        if !row.is_empty() {
            rows.push(std::mem::take(&mut row));
        }
        if reader.take("[]{};,\t\n").is_none() {
            return if rows.is_empty() {
                Err(ParseError::of_shape("expected polynomials, found none"))
            } else {
                Ok(rows)
            };
        }
    }
}

/// The rows of a triangle, which may have been written one after another in one line.
fn triangle_rows(mut rows: Rows) -> Result<Rows, ParseError> {
    if let [line] = &mut rows[..] {
        let mut entries = std::mem::take(line).into_iter();
        rows = (1..)
            .map(|len| Vec::from_iter(entries.by_ref().take(len)))
            .take_while(|row| !row.is_empty())
            .collect();
    }
    match rows.iter().zip(1..).find(|&(row, len)| row.len() != len) {
        Some((row, len)) => Err(ParseError::of_shape(format!(
            "row {len} of a triangle must have {len} entries, and has {}",
            row.len()
        ))),
        None => Ok(rows),
    }
}

fn padded(rows: Rows, cols: usize) -> Array2<Polynomial> {
    let shape = (rows.len(), cols);
    let whole = |row: Vec<Polynomial>| {
        row.into_iter().chain(std::iter::repeat_with(Polynomial::default)).take(cols)
    };
    Array2::from_shape_vec(shape, rows.into_iter().flat_map(whole).collect())
        .expect("each row is whole")
}

/// Reads a matrix: nested lists, PARI's `[a, b; c, d]`, or a row in each line.
///
/// Where there are commas, tabs or braces, a space multiplies, as in Mathematica. Elsewhere it
/// separates entries, as in a matrix that Sage prints.
///
/// ```
/// let a = tn_polynomial::parse_matrix("{{1, 2 x}, {x, x^2}}")?;
/// assert_eq!(a, tn_polynomial::parse_matrix("[1 2*x]\n[x x^2]")?);
/// # Ok::<(), tn_polynomial::ParseError>(())
/// ```
pub fn parse_matrix(text: &str) -> Result<Array2<Polynomial>, ParseError> {
    let rows = rows(text, false)?;
    let cols = rows[0].len();
    match rows.iter().zip(1..).find(|(row, _)| row.len() != cols) {
        Some((row, number)) => Err(ParseError::of_shape(format!(
            "the rows differ in length: row 1 has {cols}, and row {number} has {}",
            row.len()
        ))),
        None => Ok(padded(rows, cols)),
    }
}

/// Reads rows of length 1, 2, 3, ... as a lower triangular matrix.
///
/// ```
/// assert_eq!(tn_polynomial::parse_triangle("1\nq, 1")?, tn_polynomial::parse_matrix("[1 0; q 1]")?);
/// # Ok::<(), tn_polynomial::ParseError>(())
/// ```
pub fn parse_triangle(text: &str) -> Result<Array2<Polynomial>, ParseError> {
    let rows = triangle_rows(rows(text, false)?)?;
    let cols = rows.len();
    Ok(padded(rows, cols))
}

/// Reads a list, or a polynomial in each line.
///
/// ```
/// assert_eq!(tn_polynomial::parse_sequence("1\n1 + 4 x")?[1].to_string(), "1 + 4*x");
/// # Ok::<(), tn_polynomial::ParseError>(())
/// ```
pub fn parse_sequence(text: &str) -> Result<Vec<Polynomial>, ParseError> {
    let rows = rows(text, text.trim().contains('\n'))?;
    if rows.len() > 1 && rows.iter().any(|row| row.len() > 1) {
        return Err(ParseError::of_shape(
            "expected one list of polynomials, or one in each line, and found several rows",
        ));
    }
    Ok(rows.into_iter().flatten().collect())
}

/// Reads a polynomial in x from each row of coefficients, constant first. A single line is taken for
/// rows of length 1, 2, 3, ..., as the OEIS lists a triangle.
///
/// ```
/// let terms = tn_polynomial::parse_row_polynomials("1;\n1, 4;\n1, 36, 36;")?;
/// assert_eq!(terms, tn_polynomial::parse_row_polynomials("1, 1, 4, 1, 36, 36")?);
/// assert_eq!(terms[1].to_string(), "1 + 4*x");
/// # Ok::<(), tn_polynomial::ParseError>(())
/// ```
pub fn parse_row_polynomials(text: &str) -> Result<Vec<Polynomial>, ParseError> {
    let mut rows = rows(text, false)?;
    if rows.len() == 1 {
        rows = triangle_rows(rows)?;
    }
    let polynomial = |(row, number): (Vec<Polynomial>, usize)| {
        let coefficients: Option<Vec<_>> = row.iter().map(Polynomial::constant).collect();
        let found =
            coefficients.and_then(|coefficients| Polynomial::from_coefficients(&coefficients).ok());
        found.ok_or_else(|| {
            ParseError::of_shape(format!(
                "row {number} has a variable, where coefficients must be numbers"
            ))
        })
    };
    rows.into_iter().zip(1..).map(polynomial).collect()
}

impl FromStr for Polynomial {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut reader = Reader::new(text, tokens(text)?, false);
        let sum = reader.sum()?;
        while reader.take("\n\t").is_some() {}
        if reader.sign() == Some('\0') {
            Ok(sum)
        } else {
            Err(reader.error("expected an operator"))
        }
    }
}
