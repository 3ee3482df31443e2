//! `posmat.read`.

use std::path::PathBuf;

use matrix_io::{Edges, Matrix, Number, Options};
use matrix_kit::{BigRational, Control, Exact};
use ndarray::{Array1, Array2};
use numpy::IntoPyArray;
use posmat_query::Phrase;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::error::{Exception, Result};
use crate::output::{Fields, Object, exact, fields, nested};
use crate::run::Run;
use crate::spelling::PYTHON;

#[derive(FromPyObject)]
pub(crate) enum Source {
    Content(PyBackedBytes),
    Path(PathBuf),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Choices {
    snap: bool,
    triangle: bool,
    mirror: bool,
    weight: Option<String>,
    ends: Option<String>,
    sequence: bool,
    edges: Option<String>,
    header: Option<bool>,
    labels: Option<bool>,
    separator: Option<char>,
    decimal: Option<String>,
    encoding: Option<String>,
    variable: Option<String>,
    sheet: Option<String>,
}

impl Choices {
    fn options(self) -> Result<Options> {
        let edges = match self.edges.as_deref() {
            None => None,
            Some("directed") => Some(Edges::Directed),
            Some("undirected") => Some(Edges::Undirected),
            Some("signed") => Some(Edges::Signed),
            Some("quiver") => Some(Edges::Quiver),
            _ => {
                return Err(Exception::value(
                    "edges must be directed, undirected, signed or quiver",
                ));
            }
        };
        let comma = match self.decimal.as_deref() {
            None => None,
            Some("comma" | ",") => Some(true),
            Some("point" | ".") => Some(false),
            _ => return Err(Exception::value("decimal must be point or comma")),
        };
        Ok(Options::new()
            .with_snap(self.snap)
            .with_triangle(self.triangle)
            .with_mirror(self.mirror)
            .with_weight(self.weight.as_deref())
            .with_ends(self.ends.as_deref())
            .with_sequence(self.sequence)
            .with_edges(edges)
            .with_header(self.header)
            .with_labels(self.labels)
            .with_separator(self.separator)
            .with_decimal_comma(comma)
            .with_encoding(self.encoding.as_deref())
            .with_variable(self.variable.as_deref())
            .with_sheet(self.sheet.as_deref()))
    }
}

/// The stored values, if each has this form.
fn all_as<T>(matrix: &Matrix, form: impl Fn(&Number) -> Option<T>) -> Result<Option<Vec<T>>> {
    let mut forms = matrix.entries()?.map_while(|(_, _, x)| form(&x)).peekable();
    let len = matrix.entries()?.size_hint().0;
    let mut values = Vec::new();
    if forms.peek().is_some() {
        Control::new().afford("the entries", (len * size_of::<T>()) as u128)?;
        values.reserve_exact(len);
        values.extend(forms);
    }
    Ok((values.len() == len).then_some(values))
}

/// The stored values row by row: an array of doubles, or a list of exact numbers.
fn values<'py>(py: Python<'py>, matrix: &Matrix) -> Result<Object<'py>> {
    if matrix.is_complex() {
        let (rows, cols) = matrix.shape();
        Control::new().afford("the entries", 24 * rows as u128 * cols as u128)?;
        return Ok(Vec::from_iter(matrix.to_complex()?).into_pyarray(py).into_any());
    }
    if let Some(doubles) = all_as(matrix, Number::as_float)? {
        return Ok(doubles.into_pyarray(py).into_any());
    }
    if let Some(small) = all_as(matrix, Number::to_small)? {
        return Ok(small.into_pyarray(py).into_any());
    }
    let numbers = || matrix.entries().map(|entries| entries.map(|(_, _, x)| x));
    Control::new().afford("the exact entries", 3 * matrix.exact_bytes())?;
    let values: Array1<BigRational> =
        numbers()?.map(|x| x.to_exact().unwrap_or_default().into()).collect();
    Ok(nested(py, values.view().into_dyn(), exact)?)
}

/// The real and the imaginary parts, row by row, if complex doubles cannot hold them.
fn exact_parts<'py>(py: Python<'py>, matrix: &Matrix) -> Result<Option<Object<'py>>> {
    if !matrix.is_complex() || matrix.fits_doubles() {
        return Ok(None);
    }
    let (rows, cols) = matrix.shape();
    Control::new().afford("the exact entries", 400 * rows as u128 * cols as u128)?;
    let parts = Array2::from_shape_fn((2, rows * cols), |(part, k)| {
        let found = [Matrix::get, Matrix::get_imaginary][part](matrix, k / cols, k % cols);
        BigRational::from(found.and_then(|x| x.to_exact()).unwrap_or_default())
    });
    Ok(Some(nested(py, parts.view().into_dyn(), exact)?))
}

#[pyfunction]
pub(crate) fn read<'py>(
    py: Python<'py>,
    source: Source,
    choices: Choices,
    run: Run,
) -> Fields<'py> {
    let options = choices.options()?;
    let matrix = run.work(py, |_| match &source {
        Source::Content(bytes) => Ok(matrix_io::parse_with(bytes, &options)?),
        Source::Path(path) => Ok(matrix_io::read_with(path, &options)?),
    })?;
    let (values, (rows, cols)) = (values(py, &matrix)?, matrix.shape());
    let mut places = None;
    if values.len()? != rows * cols {
        Control::new().afford("the places", 16 * values.len()? as u128)?;
        let (i, j): (Vec<i64>, Vec<i64>) =
            matrix.entries()?.map(|(i, j, _)| (i as i64, j as i64)).unzip();
        places = Some((i.into_pyarray(py), j.into_pyarray(py)));
    }
    Ok(fields!(py,
        rows: rows,
        cols: cols,
        format: matrix.format().map(matrix_io::Format::name),
        row_labels: matrix.row_labels(),
        col_labels: matrix.col_labels(),
        rounded: matrix.is_rounded(),
        max_order: matrix.max_order(),
        notes: Vec::from_iter(matrix.notes().iter().map(|note| Phrase::of_reader(note).spelled(&PYTHON))),
        _values: values,
        _places: places,
        _snapped: matrix.is_snapped(),
        _rounding: matrix.rounding(),
        _written: matrix.written().map(|written| (written.digits, written.place)),
        _parts: exact_parts(py, &matrix)?,
    ))
}
