//! What every question gives back.

use std::io;

use matrix_io::Matrix;
use serde::Deserialize;

use crate::{Block, Describe, Document, Fields, Names, Page, Phrase, Record, Result, Value, View};

/// A result of at most so many rows or vertices counts as small enough to draw.
pub(crate) const MOST_DRAWN: usize = 40;

/// The findings of a question, as plain data.
pub trait Report: Fields + Describe + Send {
    /// Whether it is a yes, or work that is done.
    fn holds(&self) -> bool {
        true
    }

    /// The main result, if that is one matrix. A large table is moved, and the report then lacks it.
    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        Ok(None)
    }

    /// The labels of that matrix, given those of the input.
    fn matrix_names(&self, _input: &[Names; 2]) -> [Names; 2] {
        Default::default()
    }
}

/// How much a note matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Something in the input was skipped, guessed or rearranged.
    Reading,
    /// It is good to know.
    Remark,
    /// The answer may not be the one that was meant. The report's own fields show that too.
    Caveat,
    /// The same, where the reader could easily miss it.
    Warning,
}

/// Something that a person should check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub level: Level,
    pub text: Phrase,
}

impl Note {
    pub(crate) fn new(level: Level, text: impl Into<Phrase>) -> Self {
        Self { level, text: text.into() }
    }
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Draw {
    #[default]
    No,
    /// Only what a notebook can show.
    IfSmall,
    /// A result that cannot be drawn is an error or gets a note.
    Yes,
}

impl Draw {
    pub(crate) fn wants(self, is_small: bool) -> bool {
        self == Self::Yes || self == Self::IfSmall && is_small
    }
}

/// The pictures that are wanted.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Pictures {
    pub svg: Draw,
    pub dot: bool,
}

/// A report, with what goes beside it.
pub struct Answer<R> {
    pub report: R,
    pub notes: Vec<Note>,
    pub svg: Option<String>,
    pub dot: Option<String>,
    /// If one was wanted, the text of its proof file, or why there is none.
    pub proof: Option<Result<String>>,
    /// The names of the input's rows and columns, if the report refers to those.
    pub names: [Names; 2],
}

impl<R> Answer<R> {
    pub fn new(report: R) -> Self {
        Self {
            report,
            notes: Vec::new(),
            svg: None,
            dot: None,
            proof: None,
            names: Default::default(),
        }
    }

    /// The same answer, with its report in another form.
    pub fn map<S>(self, change: impl FnOnce(R) -> S) -> Answer<S> {
        let Self { report, notes, svg, dot, proof, names } = self;
        Answer { report: change(report), notes, svg, dot, proof, names }
    }
}

impl<R: Report + 'static> Answer<R> {
    pub fn boxed(self) -> Answer<Box<dyn Report>> {
        self.map(|report| Box::new(report) as Box<dyn Report>)
    }
}

impl Answer<Box<dyn Report>> {
    /// The object that the command's `--json` prints.
    pub fn json(&self) -> serde_json::Value {
        Value::Record(self.record()).json()
    }

    /// The fields of its report, and the labels of the input.
    pub fn record(&self) -> Record {
        let mut fields = self.report.fields();
        if self.names.iter().any(Names::are_labels) {
            fields = fields.with("row_labels", &self.names[0]).with("col_labels", &self.names[1]);
        }
        fields
    }

    /// The notes that its words and fields do not state already.
    pub fn further_notes(&self) -> impl Iterator<Item = &Note> {
        self.notes.iter().filter(|note| note.level != Level::Caveat)
    }

    /// Gives the blocks of its document one by one, so that a long list is never held.
    pub fn describe(
        &self,
        view: View,
        sink: &mut dyn FnMut(Block) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut page = Page::new(sink, view, self.names.clone());
        self.report.describe(&mut page);
        page.finish()
    }

    pub fn document(&self, view: View) -> Document {
        let mut blocks = Vec::new();
        let mut keep = |block: Block| {
            blocks.push(block);
            Ok(())
        };
        self.describe(view, &mut keep).expect("keeping a block cannot fail");
        Document { blocks, notes: self.further_notes().cloned().collect(), svg: self.svg.clone() }
    }

    /// The main result with its labels, if that is a matrix. The fields must be taken before.
    pub fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        let [rows, cols] = self.report.matrix_names(&self.names);
        let matrix = self.report.take_matrix()?;
        Ok(matrix.map(|matrix| matrix.with_labels(rows.labels(), cols.labels())))
    }
}
