//! What the options do to a matrix of any format.

use matrix_kit::Exact;

use crate::values::Values;
use crate::{Error, Format, Matrix, Options, Result};

pub(super) fn finish(mut matrix: Matrix, options: &Options) -> Result<Matrix> {
    let format = matrix.format.map_or("", Format::name);
    let unused = [
        (options.edges.is_some() && format != "edges", "--edges"),
        (options.sheet.is_some() && format != "xlsx", "--sheet"),
        (
            options.variable.is_some() && !["matlab", "octave", "json"].contains(&format),
            "--variable",
        ),
    ];
    if let Some((_, flag)) = unused.iter().find(|unused| unused.0) {
        return Err(Error::Content(format!("{flag} does not apply to the format {format}")));
    }
    let (rows, cols) = matrix.shape;
    if rows == 0 || cols == 0 {
        return Err(Error::Content("expected a matrix, found no numbers".into()));
    }
    if options.sequence || options.triangle && rows != cols && (rows == 1 || cols <= 2) {
        matrix = sequence(&matrix)?;
        if options.triangle {
            matrix = triangle(matrix)?;
        }
    }
    if let (Some(rows), Some(cols)) = (&matrix.row_labels, &matrix.col_labels) {
        let sorted = |labels: &[String]| std::collections::BTreeSet::from_iter(labels.to_vec());
        if rows != cols && sorted(rows) == sorted(cols) {
            matrix
                .notes
                .push("the rows and the columns have their labels in different orders".into());
        }
    }
    Ok(if options.snap { matrix.snapped() } else { matrix })
}

/// The terms of a row, a column or a b-file, as a column.
fn sequence(matrix: &Matrix) -> Result<Matrix> {
    let (rows, cols) = matrix.shape;
    let index = |i: usize| matrix.get(i, 0)?.to_small();
    let follows = |i: usize| index(i).is_some_and(|k| k.checked_sub(1) == index(i - 1));
    let indexed = rows > 1 && cols == 2 && (1..rows).all(follows);
    if rows > 1 && cols > 1 && !indexed {
        return Err(Error::Content(format!(
            "expected a sequence in one row, one column or a b-file with consecutive indices, \
             found a {rows} x {cols} matrix"
        )));
    }
    let mut matrix = Matrix {
        row_labels: None,
        col_labels: None,
        ..matrix.dense(&matrix_kit::Control::new())?.into_owned()
    };
    if indexed {
        matrix.notes.push("the first column was taken as the indices of a b-file".into());
        matrix.map_parts(|part| (0..rows).map(|i| part.get(2 * i + 1)).collect());
    }
    Ok(Matrix { shape: (matrix.real.len(), 1), list: true, ..matrix })
}

fn triangle(mut terms: Matrix) -> Result<Matrix> {
    let len = terms.shape.0;
    let n = (2 * len).isqrt() - usize::from((2 * len).isqrt() * ((2 * len).isqrt() + 1) > 2 * len);
    if n * (n + 1) / 2 < len {
        let note =
            format!("the last {} terms fill no row, and were left out", len - n * (n + 1) / 2);
        terms.notes.push(note);
    }
    terms.map_parts(|part| Values::triangle(part, n));
    Ok(Matrix { shape: (n, n), list: false, ..terms })
}
