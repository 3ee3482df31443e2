//! What a report writes on. It abridges what is large.

use std::io;

use matrix_kit::BigRational;
use ndarray::ArrayRef2;

use super::{Block, Naming, Part, Phrase, Spelling};
use crate::{Names, approximate};

/// In an abridged view, at most this many rows, and characters of an integer, are shown.
const ROWS: usize = 24;
const DIGITS: usize = 24;

/// A longer value of a witness is approximate, unless the view asks for it.
const WITNESS_CHARACTERS: usize = 40;

/// What is in a file, and need not be shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Saved {
    #[default]
    Nothing,
    MainResult,
    AllFields,
}

/// How much is shown. The default is everything but very long witnesses.
#[derive(Clone, Copy, Debug, Default)]
pub struct View {
    /// The characters in a line, if large results are to be abridged.
    pub width: Option<usize>,
    pub has_exact_witnesses: bool,
    pub saved: Saved,
}

pub struct Page<'a> {
    /// Takes the blocks as they come, so that a long list is never held.
    sink: &'a mut dyn FnMut(Block) -> io::Result<()>,
    /// After an error of the sink, nothing more is given to it.
    outcome: io::Result<()>,
    view: View,
    is_empty: bool,
    is_abridged: bool,
    /// Those of the rows and of the columns of the input.
    pub(crate) names: [Names; 2],
}

impl<'a> Page<'a> {
    pub(crate) fn new(
        sink: &'a mut dyn FnMut(Block) -> io::Result<()>,
        view: View,
        names: [Names; 2],
    ) -> Self {
        Self { sink, outcome: Ok(()), view, is_empty: true, is_abridged: false, names }
    }

    pub(crate) fn push(&mut self, block: Block) {
        self.is_empty = false;
        if self.outcome.is_ok() {
            self.outcome = (self.sink)(block);
        }
    }

    pub fn say(&mut self, sentence: impl Into<Phrase>) {
        let kind = if self.is_empty { Block::Verdict } else { Block::Sentence };
        self.push(kind(sentence.into()));
    }

    /// A sentence that starts a paragraph.
    pub(crate) fn heading(&mut self, sentence: impl Into<Phrase>) {
        self.push(Block::Gap);
        self.say(sentence);
    }

    pub(crate) fn item(&mut self, line: impl Into<Phrase>) {
        self.push(Block::Item(line.into()));
    }

    /// A list of `len` items, of which an abridged view has `most`.
    pub(crate) fn items(
        &mut self,
        len: usize,
        most: usize,
        mut line: impl FnMut(&mut Self, usize) -> Phrase,
    ) {
        for k in self.shown(len, most) {
            if self.outcome.is_err() {
                break;
            }
            let item = k.map_or_else(|| "...".into(), |k| line(self, k));
            self.item(item);
        }
    }

    /// The same within a sentence.
    pub(crate) fn listing(
        &mut self,
        len: usize,
        part: impl Fn(&mut Self, usize) -> Phrase,
    ) -> Phrase {
        let shown = self.shown(len, ROWS);
        Phrase::listing(shown.map(|k| k.map_or_else(|| "...".into(), |k| part(self, k))))
    }

    /// Whether the main result is in a file.
    pub(crate) fn saved(&self) -> bool {
        self.view.saved != Saved::Nothing
    }

    /// Whether every other result is there too.
    pub(crate) fn saved_all(&self) -> bool {
        self.view.saved == Saved::AllFields
    }

    /// Whether a table with this many rows is too long to show in full.
    pub(crate) fn abridges(&self, rows: usize) -> bool {
        self.view.width.is_some() && rows > ROWS
    }

    /// The places to show out of `len`, with `None` for those left out.
    pub(crate) fn shown(
        &mut self,
        len: usize,
        most: usize,
    ) -> impl Iterator<Item = Option<usize>> + use<> {
        let is_cut = self.view.width.is_some() && len > most;
        self.is_abridged |= is_cut;
        let side = ((most - 1) / 2).max(1);
        let (head, tail) = if is_cut { (side, len - side) } else { (len, len) };
        (0..head).map(Some).chain(is_cut.then_some(None)).chain((tail..len).map(Some))
    }

    /// A number, with the middle of a long numerator or denominator left out.
    pub(crate) fn number(&mut self, x: &dyn Part) -> Phrase {
        let mut phrase = Phrase::default();
        x.add_to(&mut phrase);
        let is_number = || {
            phrase.marks.is_empty()
                && phrase.text.bytes().all(|c| matches!(c, b'0'..=b'9' | b'-' | b'/'))
        };
        if self.view.width.is_none() || phrase.text.len() <= DIGITS || !is_number() {
            return phrase;
        }
        let shorten = |part: &str| {
            if part.len() <= DIGITS {
                return part.to_owned();
            }
            self.is_abridged = true;
            format!("{}..({} digits)..{}", &part[..6], part.len() - 10, &part[part.len() - 4..])
        };
        Phrase::joined(phrase.text.split('/').map(shorten), "/")
    }

    /// The value of a witness, which is only approximate if it is long.
    pub(crate) fn witness_value(&self, x: &BigRational) -> String {
        let may_be_short = x.numer().bits() + x.denom().bits() <= 4 * WITNESS_CHARACTERS as u64;
        let is_whole = self.view.has_exact_witnesses;
        let exact = (is_whole || may_be_short).then(|| x.to_string());
        let exact = exact.filter(|text| is_whole || text.len() <= WITNESS_CHARACTERS);
        exact.unwrap_or_else(|| format!("about {}", approximate(x)))
    }

    /// A table of numbers. An abridged view has as many columns as fit.
    pub(crate) fn table<T: Part>(
        &mut self,
        shape: (usize, usize),
        entry: impl Fn(usize, usize) -> T,
    ) {
        self.table_of(shape, &|page, i, j| page.number(&entry(i, j)));
    }

    fn table_of(
        &mut self,
        (rows, cols): (usize, usize),
        entry: &dyn Fn(&mut Self, usize, usize) -> Phrase,
    ) {
        const LEFT_OUT: &str = "...";
        let shown = Vec::from_iter(self.shown(rows, ROWS));
        let (mut lines, mut ends) = (vec![Vec::new(); shown.len()], Vec::new());
        if self.view.width.is_none() {
            let line = |i: usize| Vec::from_iter((0..cols).map(|j| entry(self, i, j)));
            let lines = (0..rows).map(line).collect();
            return self.push(Block::Table(lines));
        }
        let room = self.view.width.unwrap_or(usize::MAX);
        while ends.len() < cols.min(room / 3).max(1).min(cols)
            && ends.last().is_none_or(|&end| end <= room)
        {
            let mut width = 0;
            for (line, i) in lines.iter_mut().zip(&shown) {
                let cell = i.map_or_else(|| LEFT_OUT.into(), |i| entry(self, i, ends.len()));
                width = width.max(cell.in_place(&Spelling::COMMAND).chars().count());
                line.push(cell);
            }
            ends.push(ends.last().unwrap_or(&0) + 2 + width);
        }
        if cols > 1 && (ends.len() < cols || ends[cols - 1] > room) {
            self.is_abridged = true;
            let kept = ends.partition_point(|end| end + 2 + LEFT_OUT.len() <= room).max(1);
            lines.iter_mut().for_each(|line| _ = line.splice(kept.., [LEFT_OUT.into()]));
        }
        self.push(Block::Table(lines));
    }

    /// A table with the labels of the input, whose shape it has.
    pub(crate) fn labelled_table(
        &mut self,
        (rows, cols): (usize, usize),
        entry: impl Fn(usize, usize) -> String,
    ) {
        let [side, top] = self.names.clone();
        let [left, above] = [&side, &top].map(|names| usize::from(names.are_labels()));
        self.table((rows + above, cols + left), |i, j| {
            match (i.checked_sub(above), j.checked_sub(left)) {
                (Some(i), Some(j)) => entry(i, j).into(),
                (Some(i), None) => side.name(i),
                (None, Some(j)) => top.name(j),
                (None, None) => Phrase::default(),
            }
        });
    }

    /// A matrix under a heading, unless it is in a file.
    pub(crate) fn matrix<T: Part>(&mut self, heading: impl Into<Phrase>, a: &ArrayRef2<T>) {
        if !self.saved() {
            self.heading(heading);
            self.table(a.dim(), |i, j| &a[[i, j]]);
        }
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        if self.is_abridged {
            self.push(Block::Abridged);
        }
        self.outcome
    }
}
