//! The guards that every input passes on its way to a question.

use std::collections::{BTreeSet, VecDeque};
use std::path::PathBuf;

use matrix_io::{Content, Edges, Matrix, Options};
use matrix_kit::{BigRational, Control};

use super::labels::{self, Match};
use super::polynomials::{self, Shape};
use super::{Input, Numbers};
use crate::document::{Naming, say};
use crate::generate::Structure;
use crate::proof::{self, Provable};
use crate::{Cause, Error, Level, Names, Note, Phrase, Result, verify};

/// The most entries of a small argument.
const SMALL: usize = 256;

/// So many missing entries are named.
const SHOWN_MISSING: usize = 4;

#[derive(Clone)]
pub enum Source {
    Path(PathBuf),
    Bytes(Vec<u8>),
}

/// A file that has not been read. The question adds what it needs to the options.
#[derive(Clone)]
pub struct File {
    pub source: Source,
    pub options: Options,
    /// What an error calls it.
    pub name: Option<String>,
    /// If it holds terms, the matrix that they stand for.
    pub structure: Option<Structure>,
}

/// What a front end hands over.
#[derive(Clone)]
pub enum Argument<'a> {
    File(File),
    Held(Input<'a>),
}

/// The arguments of one question, which takes them in order and says what each is to be.
pub struct Arguments<'a> {
    rest: VecDeque<Option<Argument<'a>>>,
    control: Control,
    /// What was skipped, guessed or rearranged. These hold even if the question then fails.
    pub notes: Vec<Note>,
    /// Those of the first argument, unless they are the ones that its holder gave.
    pub new_names: Option<[Names; 2]>,
    /// Whether the answer is to have a proof file.
    pub wants_proof: bool,
    /// For that, the first argument as its question got it, and whether its columns were reordered.
    first: Option<(Input<'a>, bool)>,
    taken: usize,
    allows_missing: bool,
}

impl Argument<'_> {
    /// Whether it has so few and such short numbers that threads would only delay most questions.
    pub fn is_small(&self) -> bool {
        let Self::Held(a) = self else { return false };
        let is_short = match &a.numbers {
            Numbers::Exact(numbers) => numbers.iter().take(SMALL).all(|x| x.bits() < 256),
            Numbers::File(_) | Numbers::Polynomials(_) => false,
            _ => true,
        };
        is_short && a.len_of(0).saturating_mul(a.len_of(1)) <= SMALL
    }
}

impl File {
    fn about(&self, error: Error) -> Error {
        match &self.name {
            Some(name) => error.about(name),
            None => error,
        }
    }

    /// Its numbers, of which some may be missing.
    pub fn numbers(&mut self, is_sequence: bool) -> Result<Matrix> {
        self.options.sequence = is_sequence || self.structure.is_some();
        self.options.keep_missing = true;
        match self.read()? {
            Content::Numbers(matrix) => Ok(matrix),
            _ => Err(Error::request("expected numbers, found expressions")),
        }
    }

    fn read(&self) -> Result<Content> {
        let content = match &self.source {
            Source::Path(path) => matrix_io::read_content(path, &self.options),
            Source::Bytes(bytes) => matrix_io::parse_content(bytes, &self.options),
        };
        content.map_err(|error| self.about(error.into()))
    }
}

fn refuse_missing(a: &Input) -> Result<()> {
    let (missing, (rows, cols)) = (&a.missing, a.shape());
    if missing.is_empty() {
        return Ok(());
    }
    let name = |&(i, j): &(usize, usize)| match (rows, cols) {
        (_, 1) => a.names[0].name(i),
        _ => say!("({}, {})", a.names[0].name(i), a.names[1].name(j)),
    };
    let mut names = Vec::from_iter(missing.iter().take(SHOWN_MISSING).map(name));
    names.extend(
        missing
            .get(SHOWN_MISSING..)
            .filter(|rest| !rest.is_empty())
            .map(|rest| say!("{} more", rest.len())),
    );
    let mut message = match names.split_last() {
        Some((last, others @ [_, ..])) => {
            say!("entries {} and {} are missing", Phrase::listing(others), last)
        }
        _ => say!("entry {} is missing", names[0]),
    };
    if let Numbers::File(matrix) = &a.numbers
        && let Some(line) = matrix.missing().1
    {
        message = say!("{}: {}", line.to_string(), message);
    }
    let is_one_side = missing.iter().all(|(i, j)| i < j) || missing.iter().all(|(i, j)| i > j);
    let error = Error::request(message);
    Err(match rows == cols && is_one_side && 2 * missing.len() == rows * (rows - 1) {
        true => error.advising(say!("{--mirror} reads one triangle as a symmetric matrix")),
        false
            if rows == cols
                && missing
                    .iter()
                    .all(|&(i, j)| i != j && missing.binary_search(&(j, i)).is_ok()) =>
        {
            error.advising(say!("If these are covariances, {posmat repair} fills them in"))
        }
        false => error,
    })
}

impl<'a> Arguments<'a> {
    /// `None` stands for an optional argument that was not given.
    pub fn new(given: impl IntoIterator<Item = Option<Argument<'a>>>, control: &Control) -> Self {
        let rest = given.into_iter().collect();
        Self {
            rest,
            control: control.clone(),
            notes: Vec::new(),
            new_names: None,
            wants_proof: false,
            first: None,
            taken: 0,
            allows_missing: false,
        }
    }

    fn note(&mut self, text: impl Into<Phrase>) {
        self.notes.push(Note::new(Level::Reading, text));
    }

    fn rename(&mut self, names: &[Names; 2]) {
        if self.taken == 1 {
            self.new_names = Some(names.clone());
        }
    }

    fn keep(&mut self, a: &Input<'a>, is_reordered: bool) {
        if self.wants_proof && self.taken == 1 {
            self.first = Some((a.clone(), is_reordered));
        }
    }

    /// The proof file of an answer about these arguments, if one is wanted.
    pub(crate) fn proof(
        &self,
        report: Option<&dyn Provable>,
        question: &str,
    ) -> Option<Result<String>> {
        self.wants_proof.then(|| match report.zip(self.first.as_ref()) {
            Some((report, (a, is_reordered))) => {
                proof::file(report, a, *is_reordered, &self.control)
            }
            None => Err(proof::none_for(&format!("the answers of {question}"))),
        })
    }

    fn next(&mut self) -> Result<Argument<'a>> {
        self.taken += 1;
        self.rest.pop_front().flatten().ok_or_else(|| Error::request("an input is lacking"))
    }

    /// What `take` makes of the next argument, if that was given.
    pub(crate) fn optional<T>(
        &mut self,
        take: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.rest.front().is_some_and(Option::is_some) {
            return take(self).map(Some);
        }
        self.rest.pop_front();
        Ok(None)
    }

    fn admit(&mut self, matrix: Matrix, file: &File) -> Result<Input<'a>> {
        matrix.notes().iter().for_each(|text| self.note(Phrase::of_reader(text)));
        let mut input = Input::from(matrix);
        if !self.allows_missing {
            refuse_missing(&input).map_err(|error| file.about(error))?;
        }
        if let (Some(structure), Numbers::File(terms)) = (file.structure, &input.numbers) {
            input = structure.of(terms)?.into();
        }
        self.rename(&input.names);
        Ok(input)
    }

    fn held(&self, input: Input<'a>) -> Result<Input<'a>> {
        if !self.allows_missing {
            refuse_missing(&input)?;
        }
        input.checked(&self.control)
    }

    fn numbers(&mut self, is_sequence: bool) -> Result<Input<'a>> {
        let a = match self.next()? {
            Argument::Held(input) => self.held(input),
            Argument::File(mut file) => {
                let matrix = file.numbers(is_sequence)?;
                self.admit(matrix, &file)
            }
        }?;
        self.keep(&a, false);
        Ok(a)
    }

    /// What the checker makes of a proof file.
    pub(crate) fn checked_proof(&mut self) -> Result<verify::Outcome> {
        let Argument::File(file) = self.next()? else {
            return Err(Error::request("expected a proof file"));
        };
        let outcome = match &file.source {
            Source::Bytes(bytes) => verify::outcome(bytes, &self.control),
            Source::Path(path) => std::fs::read(path)
                .map_err(|error| matrix_io::Error::Io(error).into())
                .and_then(|bytes| verify::outcome(&bytes, &self.control)),
        };
        outcome.map_err(|error| file.about(error))
    }

    /// The matrix that a proof is to be about, read as its question reads it.
    pub(crate) fn subject_of(&mut self, proof: &verify::Outcome) -> Result<Input<'a>> {
        if let (Ok(proved), Some(Some(Argument::File(file)))) = (proof, self.rest.front_mut())
            && proved.question() == "dynkin"
            && file.options.edges == Some(Edges::Directed)
        {
            file.options.edges = Some(Edges::Signed);
        }
        match proof {
            Ok(proved) if proved.question() != "tn check" => self.square(),
            _ => self.matrix(),
        }
    }

    /// A matrix whose rows and columns count by their positions.
    pub(crate) fn matrix(&mut self) -> Result<Input<'a>> {
        let a = self.numbers(false)?;
        if labels::are_in_different_orders(&a) {
            self.note(
                "the rows and the columns have their labels in different orders, and were left so",
            );
        }
        Ok(a)
    }

    /// The matrix of a file.
    pub(crate) fn as_read(&mut self) -> Result<Matrix> {
        match self.matrix()?.numbers {
            Numbers::File(matrix) => Ok(std::sync::Arc::unwrap_or_clone(matrix)),
            _ => Err(Error::request("expected a file")),
        }
    }

    fn list(&mut self) -> Result<Input<'a>> {
        let a = self.numbers(true)?;
        match a.shape() {
            (1, _) | (_, 1) => Ok(a),
            (rows, cols) => {
                Err(Error::request(format!("expected a list, found a {rows} x {cols} matrix")))
            }
        }
    }

    /// The terms of a sequence, in one row or one column.
    pub(crate) fn terms(&mut self) -> Result<Input<'a>> {
        let terms = Input { names: Default::default(), ..self.list()? };
        self.rename(&terms.names);
        Ok(terms)
    }

    /// The terms if they stand for a Hankel or a Toeplitz matrix, and else a matrix.
    pub(crate) fn matrix_or_terms(&mut self, hankel: bool, toeplitz: bool) -> Result<Input<'a>> {
        if Structure::chosen(hankel, toeplitz)?.is_some() { self.terms() } else { self.matrix() }
    }

    /// One exact number.
    pub(crate) fn number(&mut self) -> Result<BigRational> {
        let numbers = self.list()?.sequence(&self.control)?;
        let [number] =
            <[_; 1]>::try_from(numbers).map_err(|_| Error::request("expected one number"))?;
        Ok(number)
    }

    /// A matrix whose row k and column k stand for the same thing.
    pub(crate) fn square(&mut self) -> Result<Input<'a>> {
        self.square_by(Match::Same)
    }

    /// The same, where counts may lack a row or a column of zeros.
    pub(crate) fn chain(&mut self, are_counts: bool) -> Result<Input<'a>> {
        self.square_by(if are_counts { Match::Union } else { Match::Same })
    }

    /// The matrix of a form. `--triangle` would halve its coefficients, so that is not advised.
    pub(crate) fn form(&mut self) -> Result<Input<'a>> {
        self.square().map_err(|mut error| {
            if let Cause::File(cause) = &mut error.cause
                && let matrix_io::Error::Text { message, .. } = &mut **cause
            {
                message.truncate(message.find(", and --triangle").unwrap_or(message.len()));
            }
            error
        })
    }

    /// The same, which may have missing entries.
    pub(crate) fn form_with_gaps(&mut self) -> Result<Input<'a>> {
        self.allows_missing = true;
        let a = self.form();
        self.allows_missing = false;
        a
    }

    fn square_by(&mut self, rule: Match) -> Result<Input<'a>> {
        let mut a = self.numbers(false)?;
        // The reader refuses such a file, but a frame has no flag that would keep them.
        let ends_in_margin = |names: &Names| {
            names
                .labels()
                .and_then(<[_]>::last)
                .is_some_and(|last| last == "All" || last == "Total")
        };
        if a.is_framed && a.names.iter().all(ends_in_margin) {
            self.note("the last row and column were taken as part of the matrix: drop them if they are margins");
        }
        if let Some((aligned, note)) = labels::with_columns_as_rows(&a, rule, &self.control)? {
            self.note(note);
            self.rename(&aligned.names);
            self.keep(&aligned, true);
            a = aligned;
        }
        match a.shape() {
            (rows, cols) if rows != cols => Err(matrix_kit::Error::NotSquare { rows, cols }.into()),
            _ => Ok(a),
        }
    }

    /// `b` with these of its sides in the order that `a` has on one of its own.
    fn following(
        &mut self,
        b: Input<'a>,
        sides: &[usize],
        a: &Input,
        side: usize,
    ) -> Result<Input<'a>> {
        Ok(match labels::in_order_of(&b, sides, a, side, &self.control)? {
            Some(aligned) => {
                self.note("the second input has the labels of the first in another order, and was matched by them");
                aligned
            }
            None => b,
        })
    }

    /// A second square matrix on the indices of `a`.
    pub(crate) fn square_like(&mut self, a: &Input) -> Result<Input<'a>> {
        let b = self.square()?;
        self.following(b, &[0, 1], a, a.labelled_side())
    }

    /// Where the labels of `a` are numbers, the first column of the next file names its rows, if that `fits`.
    fn take_numbers_as_labels(&mut self, a: &Input, fits: impl Fn(&Matrix) -> bool) {
        let names = a.vertex_names();
        if names
            .labels()
            .is_some_and(|labels| labels.iter().all(|label| label.parse::<i64>().is_ok()))
            && let Some(Some(Argument::File(file))) = self.rest.front_mut()
        {
            let labelled = File { options: file.options.clone().with_labels(true), ..file.clone() };
            if matches!(labelled.read(), Ok(Content::Numbers(b)) if fits(&b)) {
                *file = labelled;
            }
        }
    }

    /// A list, or columns, with an entry for each index of the square matrix `a`.
    pub(crate) fn columns_for(&mut self, a: &Input) -> Result<Input<'a>> {
        let names = a.vertex_names();
        let own = names.labels().map(BTreeSet::from_iter);
        self.take_numbers_as_labels(a, |b| b.row_labels().map(BTreeSet::from_iter) == own);
        let b = self.numbers(false)?;
        let side = if a.shape().0 == 1 { 0 } else { b.long_side() };
        self.following(b, &[side], a, a.labelled_side())
    }

    /// A number for each index of the square matrix `a`.
    pub(crate) fn vector_for(&mut self, a: &Input) -> Result<Input<'a>> {
        self.take_numbers_as_labels(a, |b| b.shape() == (a.shape().0, 1));
        let b = self.list()?;
        let side = b.long_side();
        self.following(b, &[side], a, a.labelled_side())
    }

    /// A list, or columns, with an entry for each row of `a`, or for each of its nodes.
    pub(crate) fn right_side_for(&mut self, a: &Input, has_nodes: bool) -> Result<Input<'a>> {
        let b = self.numbers(false).map_err(|error| match error.subject.clone() {
            Some(name) => error.about(format!("the right-hand side: {name}")),
            None => error,
        })?;
        let own = if has_nodes { a.long_side() } else { 0 };
        let side = if own == 0 && a.shape().0 == 1 { 0 } else { b.long_side() };
        self.following(b, &[side], a, own)
    }

    /// Polynomials of this shape. A table of numbers gives constants.
    pub(crate) fn polynomials(&mut self, shape: Shape) -> Result<polynomials::Polynomials> {
        let control = &self.control.clone();
        let mut file = match self.next()? {
            Argument::Held(input) => {
                return polynomials::of_input(self.held(input)?, shape, control);
            }
            Argument::File(file) => file,
        };
        shape.add_to(&mut file.options);
        let found = match file.read()? {
            Content::Numbers(matrix) => {
                polynomials::of_input(self.admit(matrix, &file)?, shape, control)
            }
            Content::Brackets(text) => polynomials::of_brackets(&text, shape, control),
            Content::Cells(cells) => {
                cells.notes.iter().for_each(|text| self.note(Phrase::of_reader(text)));
                polynomials::of_cells(cells, shape, control)
            }
        };
        let mut found = found.map_err(|error| file.about(error))?;
        found.note.take().into_iter().for_each(|text| self.note(text));
        Ok(found)
    }
}
