//! Polynomials as Sage, SymPy, Mathematica and PARI print them, and rows of coefficients.

mod expression;
mod tokens;

use std::fmt;
use std::str::FromStr;

use matrix_kit::Rational;
use ndarray::Array2;

use crate::Polynomial;
use expression::{Reader, Spaces};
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

/// Without a call such as `Matrix(...)` around it, and without tabs and line breaks that separate nothing.
fn bare(mut tokens: Vec<Token>) -> Vec<Token> {
    let last = tokens.iter().rposition(|token| !token.is("\0\n\t;")).unwrap_or(0);
    if let [first, second, ..] = &tokens[..]
        && matches!(&first.kind, Kind::Name(name) if ["Matrix", "matrix", "Mat"].contains(&&**name))
        && second.is("(")
        && tokens[last].is(")")
    {
        tokens.remove(last);
        tokens.drain(..2);
    }
    let has_commas = tokens.iter().any(|token| token.is(","));
    let has_brackets = tokens.iter().any(|token| token.is("[{"));
    let mut depth = 0i64;
    tokens.retain(|token| {
        depth += i64::from(token.is("([{")) - i64::from(token.is(")]}"));
        !(token.is("\t") && (has_commas || has_brackets)
            || token.is("\n") && has_commas && depth > 0)
    });
    tokens
}

/// The number, from 1, of a line that holds the exponents of the next, as a terminal shows them.
fn line_of_exponents(text: &str) -> Option<usize> {
    let is_raised = |(above, below): (&str, &str)| {
        let indent = above.len() - above.trim_start_matches(' ').len();
        let has_only_digits = above.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit());
        if indent == 0 || indent == above.len() || !has_only_digits {
            return false;
        }
        // An exponent stands over the gap after its base.
        let mut from_base = below.chars().skip(indent - 1);
        let is_base = from_base.next().is_some_and(|c| c.is_alphanumeric() || ")]".contains(c));
        is_base && from_base.next().is_none_or(|c| c == ' ') && below.contains(char::is_alphabetic)
    };
    text.lines().zip(text.lines().skip(1)).position(is_raised).map(|line| line + 1)
}

/// Each bracket, semicolon and line break ends a row. A row is empty only if it is written as `[]`.
fn rows(text: &str, has_one_in_each_line: bool) -> Result<Rows, ParseError> {
    if let Some(line) = line_of_exponents(text) {
        let advice = "write powers with ^, as InputForm and print do";
        return Err(ParseError::of_shape(format!("line {line} holds exponents: {advice}")));
    }
    // A backslash joins two lines, even inside a number.
    let text = &text.replace("\\\r\n", "").replace("\\\n", "");
    let tokens = bare(tokens(text)?);
    let has = |signs: &str| tokens.iter().any(|token| token.is(signs));
    let spaces = if has("{\t") || has(",") && !has("[") || has_one_in_each_line && !has("[;") {
        Spaces::Multiply
    } else if has(",") {
        Spaces::AreInDoubt
    } else {
        Spaces::EndAnEntry
    };
    let mut reader = Reader::new(text, tokens, spaces);
    let (mut rows, mut row, mut open) = (Vec::new(), Vec::new(), Vec::new());
    loop {
        match reader.sign() {
            Some(sign @ ('[' | '{')) if row.is_empty() && open.len() < 2 => {
                open.push(if sign == '[' { ']' } else { '}' });
                reader.take("[{");
                rows.extend(reader.peek().is("]}").then(Vec::new));
                continue;
            }
            Some(sign @ (']' | '}')) if open.last() == Some(&sign) => _ = open.pop(),
            Some('\0') if !open.is_empty() => return Err(reader.error("a bracket is not closed")),
            Some(';' | '\n' | '\0') => {}
            Some(',') if row.is_empty() && !rows.is_empty() && !open.is_empty() => {}
            _ => {
                row.push(reader.sum()?);
                let separator = reader.take(",\t");
                match (separator, reader.peek().is("]};\n\0")) {
                    (Some('\t'), true) => {
                        return Err(reader.error("a cell is blank: write 0, or remove the tab"));
                    }
                    (None, false) if !reader.starts_entry() => {
                        return Err(
                            reader.error("expected an operator, or a comma before the next entry")
                        );
                    }
                    _ => continue,
                }
            }
        }
        if !row.is_empty() {
            rows.push(std::mem::take(&mut row));
        }
        if reader.take("]};,\n").is_none() {
            let is_empty = rows.iter().all(Vec::is_empty);
            return if is_empty {
                Err(ParseError::of_shape("expected polynomials, found none"))
            } else {
                Ok(rows)
            };
        }
    }
}

/// The terms of an OEIS b-file, if these are its lines: each an index and a term.
fn b_file_terms(rows: &Rows) -> Option<Vec<Polynomial>> {
    let first = rows[0].first()?.constant()?;
    let term = |(row, offset): (&Vec<Polynomial>, usize)| match &row[..] {
        [index, term] if index.constant()? == &first + Rational::from(offset) => Some(term.clone()),
        _ => None,
    };
    rows.iter().zip(0..).map(term).collect()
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
/// In braces, as in Mathematica, a space multiplies. So it does in plain lines with commas or tabs.
/// Where there are none of those it separates entries, as in a matrix that Sage prints.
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
    if rows.len() > 1 && rows.iter().any(|row| row.len() != 1) {
        return Err(ParseError::of_shape(
            "expected one list of polynomials, or one in each line, and found several rows",
        ));
    }
    Ok(rows.into_iter().flatten().collect())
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
        rows = b_file_terms(&rows).map_or(rows, |terms| vec![terms]);
    }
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
        let mut reader = Reader::new(text, tokens(text)?, Spaces::Multiply);
        let sum = reader.sum()?;
        while reader.take("\n\t").is_some() {}
        if reader.sign() == Some('\0') {
            Ok(sum)
        } else {
            Err(reader.error("expected an operator"))
        }
    }
}
