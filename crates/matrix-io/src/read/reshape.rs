//! What the options do to a matrix of any format.

use matrix_kit::{Control, Exact};
use ndarray::Array2;

use crate::sparse::Triples;
use crate::values::Values;
use crate::{Error, Format, Matrix, Options, Result};

pub(super) fn finish(mut matrix: Matrix, options: &Options) -> Result<Matrix> {
    let format = matrix.format.map_or("", Format::name);
    let unused = [
        (options.edges.is_some() && !["edges", "xlsx"].contains(&format), "--edges"),
        (options.sheet.is_some() && format != "xlsx", "--sheet"),
        (
            options.variable.is_some() && !["matlab", "octave", "json", "npz"].contains(&format),
            "--variable",
        ),
    ];
    if let Some((_, flag)) = unused.iter().find(|unused| unused.0) {
        return Err(Error::Content(format!("{flag} does not apply to the format {format}")));
    }
    let columns =
        options.weight.as_ref().map(|_| "--weight").or(options.ends.as_ref().map(|_| "--ends"));
    if let Some(flag) = columns.filter(|_| options.edges.is_none()) {
        return Err(Error::Content(format!("{flag} applies only to a list of edges: say --edges")));
    }
    let (rows, cols) = matrix.shape;
    if rows == 0 || cols == 0 {
        return Err(Error::Content("expected a matrix, found no numbers".into()));
    }
    if options.expressions {
        return Ok(matrix);
    }
    if options.sequence || options.triangle && rows != cols && (rows == 1 || cols <= 2) {
        matrix = sequence(&matrix)?;
        if options.triangle {
            matrix = triangle(matrix)?;
        }
    }
    if options.mirror {
        matrix = mirrored(matrix)?;
    }
    if options.snap { matrix.snapped_with(&Control::new()) } else { Ok(matrix) }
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
    let row_labels = if rows == 1 { &matrix.col_labels } else { &matrix.row_labels }.clone();
    let mut matrix =
        Matrix { row_labels, col_labels: None, ..matrix.dense(&Control::new())?.into_owned() };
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
    Ok(Matrix { shape: (n, n), list: false, row_labels: None, ..terms })
}

/// The symmetric matrix of which one triangle is given.
fn mirrored(matrix: Matrix) -> Result<Matrix> {
    let (rows, cols) = matrix.shape;
    if rows != cols {
        let found = format!("found a {rows} x {cols} matrix");
        return Err(Error::Content(format!(
            "--mirror needs a triangle of a square matrix, {found}"
        )));
    }
    Control::new().afford("the symmetric matrix", 96 * matrix.real.len() as u128)?;
    let mut triples = Triples::default();
    for k in 0..matrix.real.len() {
        let (real, imaginary) = (matrix.real.get(k), matrix.imaginary.as_ref().map(|x| x.get(k)));
        if [&real].into_iter().chain(&imaginary).any(|part| part.to_small() != Some(0)) {
            let (i, j) = matrix.place(k);
            triples.places.push([i as u32, j as u32]);
            triples.real.push(real);
            imaginary.into_iter().for_each(|part| triples.imaginary.push(part));
        }
    }
    if triples.places.iter().any(|[i, j]| i < j) && triples.places.iter().any(|[i, j]| i > j) {
        let message = "there are entries on both sides of the diagonal: leave out --mirror";
        return Err(Error::Content(message.into()));
    }
    if matrix.missing.is_some() {
        // Entries that are marked as missing may fill the other triangle.
        let is_upper = triples.places.iter().any(|[i, j]| i < j);
        let given = |(i, j): (usize, usize)| {
            Some(if (i < j) == is_upper { i * cols + j } else { j * cols + i })
        };
        let Matrix { real, imaginary, missing, .. } =
            matrix.arranged(&Array2::from_shape_fn(matrix.shape, given));
        return Ok(Matrix { real, imaginary, missing, first_missing: None, ..matrix });
    }
    triples.mirror([false; 2]);
    let whole = Triples::finish(vec![triples], matrix.shape, Format::Text)?;
    Ok(Matrix { places: whole.places, real: whole.real, imaginary: whole.imaginary, ..matrix })
}
