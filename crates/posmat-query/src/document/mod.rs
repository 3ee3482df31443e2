//! How a report says itself: as blocks of phrases, which become text or HTML.

mod bounds;
mod html;
mod page;
mod phrase;
mod text;

pub(crate) use bounds::{bound_text, interval_text};
pub use page::{Page, Saved, View};
pub use phrase::{Mark, Phrase, Setting, Spelling};
pub(crate) use phrase::{Naming, Part, say};
pub use text::TextWriter;

use crate::Note;

/// A report that can be told to a person.
pub trait Describe {
    /// The answer in a sentence, and then its evidence.
    fn describe(&self, page: &mut Page);
}

#[derive(Clone, Debug)]
pub enum Block {
    /// The first sentence.
    Verdict(Phrase),
    Sentence(Phrase),
    /// A line of a list or of a diagram, whose spaces count.
    Item(Phrase),
    /// The end of a paragraph.
    Gap,
    Table(Vec<Vec<Phrase>>),
    /// A matrix for another program to read.
    Csv(std::sync::Arc<matrix_io::Matrix>),
    /// Something was left out above.
    Abridged,
}

/// An answer for a person.
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub blocks: Vec<Block>,
    pub notes: Vec<Note>,
    pub svg: Option<String>,
}
