//! What Octave's `save -text` writes.

use super::{end, lines};
use crate::error::quoted;
use crate::number::{self, Entry, Problem};
use crate::read::choice::{self, DEEPEST_FIELD, choose_variable};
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

    fn is_range(self) -> bool {
        self.is("range") || self.is("double_range")
    }

    fn is_numeric(self) -> bool {
        self.is_range()
            || ["matrix", "scalar", "bool"].iter().any(|word| self.is(word)) && !self.is("struct")
    }

    /// How many of the variables that follow are its fields or its cells.
    fn members(self) -> usize {
        let count = |word: &str| word.trim().parse::<usize>().unwrap_or(0);
        if self.is("cell") {
            let sides = ["rows", "columns"].into_iter().filter_map(|key| self.field(key));
            sides.chain(self.words()).map(count).fold(1, usize::saturating_mul)
        } else if self.is("struct") || self.is("class") || self.is("handle") {
            lines(self.0).find_map(|line| line.strip_prefix("# length:")).map_or(0, count)
        } else {
            0
        }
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

/// The variables with numbers. A field follows its struct, and looks like any other variable.
fn variables<'a>(text: &'a str, skipped: &mut Vec<String>) -> Vec<choice::Variable<Variable<'a>>> {
    /// A struct or a cell whose members are being read.
    struct Holder {
        /// What its members' names start with, if they can be named.
        prefix: Option<String>,
        members_left: usize,
    }
    let (mut found, mut holders) = (Vec::new(), Vec::<Holder>::new());
    for variable in text.split(NAME).skip(1).map(Variable) {
        while holders.pop_if(|holder| holder.members_left == 0).is_some() {}
        let prefix = holders.last_mut().map_or(Some(""), |holder| {
            holder.members_left -= 1;
            holder.prefix.as_deref()
        });
        let name = prefix.map(|prefix| format!("{prefix}{:.64}", variable.name()));
        if let Some(name) = name.clone().filter(|_| variable.is_numeric()) {
            let is_scalar = !variable.is("matrix") && !variable.is_range();
            let is_minor = !holders.is_empty() || variable.is_range();
            found.push(choice::Variable { name, is_scalar, is_minor, content: variable });
        }
        if variable.is("cell") || variable.is("class") {
            skipped.extend(name.clone());
        }
        let has_fields = variable.is("struct") && holders.len() < DEEPEST_FIELD;
        let prefix = name.filter(|_| has_fields).map(|name| name + ".");
        holders.push(Holder { prefix, members_left: variable.members() });
    }
    found
}

pub(super) fn parse(text: &str, options: &Options) -> Result<Matrix> {
    let mut skipped = Vec::new();
    let found = variables(text, &mut skipped);
    let (variable, notes) = choose_variable(found, &skipped, options.variable.as_deref())?;
    if variable.is_range() {
        let message = "this is a range, whose terms Octave did not save: save it with save -v7";
        return Err(Error::at(text, variable.0, message));
    }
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
    let mut matrix = Triples::finish(vec![triples], (rows, cols), Format::Octave)?;
    matrix.notes.extend(notes);
    Ok(matrix)
}
