//! What rows of polynomials stand for. There is at least one row.

use matrix_kit::Rational;
use ndarray::Array2;

use super::{ParseError, Rows};
use crate::Polynomial;

/// The terms of an OEIS b-file, if these are its lines: each an index and a term.
pub fn b_file_terms(rows: &Rows) -> Option<Vec<Polynomial>> {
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

/// Rows of one length.
pub fn matrix(rows: Rows) -> Result<Array2<Polynomial>, ParseError> {
    let cols = rows[0].len();
    match rows.iter().zip(1..).find(|(row, _)| row.len() != cols) {
        Some((row, number)) => Err(ParseError::of_shape(format!(
            "the rows differ in length: row 1 has {cols}, and row {number} has {}",
            row.len()
        ))),
        None => Ok(padded(rows, cols)),
    }
}

/// Rows of length 1, 2, 3, ..., as a lower triangular matrix.
pub fn triangle(rows: Rows) -> Result<Array2<Polynomial>, ParseError> {
    let rows = triangle_rows(rows)?;
    let cols = rows.len();
    Ok(padded(rows, cols))
}

/// One row or one column.
pub fn sequence(rows: Rows) -> Result<Vec<Polynomial>, ParseError> {
    if rows.len() > 1 && rows.iter().any(|row| row.len() != 1) {
        return Err(ParseError::of_shape(
            "expected one list of polynomials, or one in each line, and found several rows",
        ));
    }
    Ok(rows.into_iter().flatten().collect())
}

/// A polynomial in x for each row of coefficients. A single row is cut as a triangle.
pub fn row_polynomials(mut rows: Rows) -> Result<Vec<Polynomial>, ParseError> {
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
