//! A document as data, from which the page builds text nodes and never markup.

use posmat_query::{Block, Document, Note, Phrase, Setting, Spelling};
use serde_json::{Value as Json, json};

/// Options and questions are named as the page's controls are.
pub(crate) const PAGE: Spelling = Spelling {
    first_index: 1,
    option: |name, setting| {
        let option = format!("the option \u{201c}{}\u{201d}", name.replace('-', " "));
        match setting {
            Setting::Switch(true) | Setting::Any => option,
            Setting::Switch(false) => format!("{option} set to no"),
            Setting::Number(value) | Setting::Word(value) => format!("{option} set to {value}"),
        }
    },
    question: |name| format!("the question \u{201c}{name}\u{201d}"),
    fields: "The JSON download",
    abridged: "Abridged. The downloads hold all of it.",
};

pub(crate) fn json(block: &Block) -> Json {
    let of = |kind: &str, text: String| json!({ "kind": kind, "text": text });
    match block {
        Block::Verdict(phrase) => of("verdict", phrase.spelled(&PAGE)),
        Block::Sentence(phrase) => of("sentence", phrase.spelled(&PAGE)),
        Block::Item(phrase) => of("item", phrase.spelled(&PAGE)),
        Block::Gap => of("gap", String::new()),
        Block::Abridged => of("abridged", PAGE.abridged.into()),
        Block::Csv(_) => {
            of("item", Document { blocks: vec![block.clone()], ..Document::default() }.text(&PAGE))
        }
        Block::Table(rows) => {
            let cells = |row: &Vec<Phrase>| Vec::from_iter(row.iter().map(|x| x.spelled(&PAGE)));
            json!({ "kind": "table", "rows": Vec::from_iter(rows.iter().map(cells)) })
        }
    }
}

pub(crate) fn notes(notes: &[Note]) -> Vec<String> {
    notes.iter().map(|note| note.text.spelled(&PAGE)).collect()
}
