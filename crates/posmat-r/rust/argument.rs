//! A copy of what `R/input.R` made of an argument.

use matrix_io::{Complex64, Matrix, Options};
use matrix_kit::Control;
use matrix_kit::engine::memory::in_huge_pages;
use ndarray::Array2;
use posmat_query::{Argument, Entry, File, Input, Names, Numbers, Places, Reading, Source};
use savvy::{Error, IntegerSexp, ListSexp, Result, Sexp, StringSexp, TypedSexp};

enum Store {
    Doubles(Array2<f64>),
    Complex(Array2<Complex64>),
    Texts(Array2<String>),
    Polynomials(Vec<Vec<Entry>>),
    File(Box<File>),
}

pub(crate) struct Given {
    store: Store,
    shape: (usize, usize),
    /// The row and the column of each value, if it is sparse.
    places: Option<[Vec<i64>; 2]>,
    missing: Vec<(usize, usize)>,
    is_snapped: bool,
    pub(crate) names: [Names; 2],
}

/// R keeps a matrix column by column, and the engine row by row.
fn by_rows<T: Copy + Default>(values: &[T], (rows, cols): (usize, usize)) -> Result<Array2<T>> {
    /// So many columns are read side by side, so that each line of the cache is used up.
    const BAND: usize = 8;
    Control::new().afford("the matrix", size_of_val(values) as u128)?;
    let mut copy = in_huge_pages(vec![T::default(); rows * cols]);
    for first in (0..cols).step_by(BAND) {
        for i in 0..rows {
            for j in first..cols.min(first + BAND) {
                copy[i * cols + j] = values[j * rows + i];
            }
        }
    }
    Ok(Array2::from_shape_vec((rows, cols), copy)?)
}

fn element<T: TryFrom<Sexp, Error = Error>>(list: &ListSexp, name: &str) -> Result<Option<T>> {
    list.get(name).filter(|value| !value.is_null()).map(T::try_from).transpose()
}

fn file(list: &ListSexp, is_snapped: bool) -> Result<Option<File>> {
    let (source, name) = match (element::<&str>(list, "path")?, element::<&str>(list, "literal")?) {
        (Some(path), _) => (Source::Path(path.into()), Some(path.into())),
        (_, Some(text)) => (Source::Bytes(text.into()), None),
        _ => return Ok(None),
    };
    let reading = element::<ListSexp>(list, "reading")?;
    let settings = reading.map(|given| crate::request::settings(&Reading::schema(), &given));
    let mut options =
        Reading::parse(&serde_json::to_string(&settings.transpose()?.unwrap_or_default())?)?;
    options.snap |= is_snapped;
    Ok(Some(File { source, options, name, structure: None }))
}

impl Given {
    /// `kind` is that of the input in the schema.
    pub(crate) fn new(list: &ListSexp, kind: &str) -> Result<Self> {
        let integers = |name: &str| -> Result<Vec<i64>> {
            let found = element::<IntegerSexp>(list, name)?;
            Ok(found.iter().flat_map(IntegerSexp::iter).map(|&k| k.into()).collect())
        };
        let names = |name: &str| -> Result<Names> {
            let labels = element::<StringSexp>(list, name)?;
            Ok(Names::new(labels.map(|x| Vec::from_iter(x.iter().map(String::from))).as_deref()))
        };
        let shape = match integers("dim")?[..] {
            [rows, cols] => (rows as usize, cols as usize),
            _ => (0, 0),
        };
        let places =
            list.get("i").map(|_| Ok::<_, Error>([integers("i")?, integers("j")?])).transpose()?;
        let stored = places.as_ref().map_or(shape, |[rows, _]| (rows.len(), 1));
        let is_snapped = element(list, "snap")?.unwrap_or(false);
        let store = match (file(list, is_snapped)?, list.get("values").map(Sexp::into_typed)) {
            (Some(file), _) => Store::File(Box::new(file)),
            (_, Some(TypedSexp::Real(values))) => {
                Store::Doubles(by_rows(values.as_slice(), stored)?)
            }
            (_, Some(TypedSexp::Complex(values))) => {
                Store::Complex(by_rows(values.as_slice(), stored)?)
            }
            (_, Some(TypedSexp::String(values))) => {
                let texts = by_rows(&values.to_vec(), stored)?.map(|&text| text.to_owned());
                let rows = texts.rows().into_iter();
                match kind {
                    "polynomials" => Store::Polynomials(
                        rows.map(|row| row.iter().cloned().map(Entry::Text).collect()).collect(),
                    ),
                    _ => Store::Texts(texts),
                }
            }
            _ => return Err(Error::new("expected numbers")),
        };
        let missing = integers("missing_i")?.into_iter().zip(integers("missing_j")?);
        let mut missing = Vec::from_iter(missing.map(|(i, j)| (i as usize, j as usize)));
        missing.sort_unstable();
        Ok(Self {
            store,
            shape,
            places,
            missing,
            is_snapped,
            names: [names("rows")?, names("cols")?],
        })
    }

    pub(crate) fn argument(&self) -> posmat_query::Result<Argument<'_>> {
        let numbers = match &self.store {
            Store::File(file) => return Ok(Argument::File(File::clone(file))),
            Store::Doubles(a) if self.is_snapped => {
                Input::from(Matrix::from_floats(a.clone())?.snapped())
            }
            Store::Complex(a) if self.is_snapped => Input::from(Matrix::from_complex(a)?.snapped()),
            Store::Texts(a) => Input::from(parsed(a, self.is_snapped)?),
            Store::Doubles(a) => Input::from(Numbers::Doubles(a.view())),
            Store::Complex(a) => Input::from(Numbers::Complex(a.view())),
            Store::Polynomials(rows) => Input::from(Numbers::Polynomials(rows)),
        };
        let places =
            self.places.as_ref().map(|[rows, cols]| Places { shape: self.shape, rows, cols });
        let (missing, names) = (self.missing.clone(), self.names.clone());
        Ok(Argument::Held(Input { places, missing, names, ..numbers }))
    }
}

/// Texts go through the reader of files, so that they mean the same here as there.
fn parsed(texts: &Array2<String>, snap: bool) -> posmat_query::Result<Matrix> {
    let options = Options::new().with_snap(snap).with_header(false).with_labels(false);
    let read =
        |rows: serde_json::Value| matrix_io::parse_with(rows.to_string().as_bytes(), &options);
    let rows = texts.rows().into_iter().map(|row| row.to_vec());
    read(rows.collect()).map_err(|error| {
        match texts.indexed_iter().find(|(_, text)| read(serde_json::json!([[text]])).is_err()) {
            Some(((row, col), _)) => {
                matrix_kit::Error::Entry { row, col, expected: "a number, such as 0.5 or 1/3" }
                    .into()
            }
            None => error.into(),
        }
    })
}
