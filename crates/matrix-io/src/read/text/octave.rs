//! What Octave's `save -text` writes.

use super::{end, lines};
use crate::error::quoted;
use crate::number::{self, Entry, Problem};
use crate::read::choose;
use crate::sparse::Triples;
use crate::{Error, Format, Matrix, Options, Result, limits};

const NAME: &str = "# name: ";

pub(super) fn recognises(text: &str) -> bool {
    let mut start = lines(text).filter(|line| !line.is_empty()).take(4);
    start.any(|line| line.starts_with(NAME))
        && start.next().is_some_and(|line| line.starts_with("# type: "))
}

/// The text of one variable, from its name on.
#[derive(Clone, Copy)]
struct Variable<'a>(&'a str);

impl<'a> Variable<'a> {
    fn name(self) -> &'a str {
        lines(self.0).next().unwrap_or_default().trim()
    }

    fn field(self, key: &str) -> Option<&'a str> {
        let fields = lines(self.0)
            .skip(1)
            .filter(|line| !line.is_empty())
            .map_while(|line| line.strip_prefix("# "));
        fields.filter_map(|field| field.strip_prefix(key)?.strip_prefix(':')).map(str::trim).next()
    }

    fn is(self, word: &str) -> bool {
        self.field("type").is_some_and(|kind| kind.split(' ').any(|found| found == word))
    }

    fn is_numeric(self) -> bool {
        ["matrix", "scalar", "bool"].iter().any(|word| self.is(word))
            && !self.is("struct")
            && !self.name().starts_with('<')
    }

    fn words(self) -> impl Iterator<Item = &'a str> {
        lines(self.0).skip(1).filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace)
    }
}

fn entry(word: &str) -> Result<Entry, Problem> {
    match word.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.split_once(',')) {
        Some((re, im)) => Ok((number::real(re)?, Some(number::real(im)?))),
        None => Ok((number::real(word)?, None)),
    }
}

pub(super) fn parse(text: &str, options: &Options) -> Result<Matrix> {
    let variables = Vec::from_iter(
        text.split(NAME).skip(1).map(Variable).filter(|variable| variable.is_numeric()),
    );
    let names = Vec::from_iter(variables.iter().map(|variable| variable.name()));
    let variable = variables[choose(&names, options.variable.as_deref(), "variable")?];
    let (mut words, last) = (variable.words(), end(variable.0.trim_end()));
    let mut next = || words.next().ok_or_else(|| Error::at(text, last, "expected another number"));
    let whole = |word: &str, least: usize, most: usize| {
        let message =
            || format!("expected a whole number from {least} to {most}, found {}", quoted(word));
        word.parse()
            .ok()
            .filter(|k| (least..=most).contains(k))
            .ok_or_else(|| Error::at(text, word, message()))
    };
    let size = |word: Option<&str>| word.map_or(Ok(1), |word| whole(word, 0, limits::SIDE));
    let (rows, cols) = match variable.field("ndims") {
        Some("2") => (size(Some(next()?))?, size(Some(next()?))?),
        Some(count) => {
            return Err(Error::at(text, count, "expected a matrix, which has two dimensions"));
        }
        None => (
            size(variable.field("rows").or(variable.field("size")))?,
            size(variable.field("columns").or(variable.field("size")))?,
        ),
    };
    let [sparse, diagonal, permutation] =
        ["sparse", "diagonal", "permutation"].map(|word| variable.is(word));
    let (by_columns, complex) = (
        variable.field("ndims").is_some() || variable.field("orient") == Some("c"),
        variable.is("complex"),
    );
    let count = match (sparse, diagonal || permutation) {
        (true, _) => size(variable.field("nnz"))?,
        (_, true) => rows.min(cols),
        _ => rows * cols,
    };
    let mut triples = Triples::default();
    for k in 0..count {
        let mut index = |len: usize| Ok::<_, Error>(whole(next()?, 1, len)? - 1);
        let place = match (permutation, by_columns) {
            _ if sparse => [index(rows)?, index(cols)?],
            _ if diagonal => [k, k],
            (true, true) => [index(rows)?, k],
            (true, false) => [k, index(cols)?],
            (false, true) => [k % rows, k / rows],
            (false, false) => [k / cols, k % cols],
        };
        let word = if permutation { "1" } else { next()? };
        let (real, imaginary) =
            entry(word).map_err(|why| Error::at(text, word, why.describe(word)))?;
        if imaginary.is_some() != complex {
            return Err(Error::at(text, word, "the entry is not of the variable's type"));
        }
        triples.places.push(place.map(|k| k as u32));
        triples.real.push(real);
        imaginary.into_iter().for_each(|part| triples.imaginary.push(part));
    }
    if let Ok(extra) = next() {
        return Err(Error::at(text, extra, "expected no more numbers"));
    }
    Triples::finish(vec![triples], (rows, cols), Format::Octave)
}
