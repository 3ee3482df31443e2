//! How Python writes indices, options and questions.

use posmat_query::{Setting, Spelling};

pub(crate) const PYTHON: Spelling = Spelling {
    first_index: 0,
    option: |name, setting| {
        let value = match setting {
            Setting::Switch(true) => "True".into(),
            Setting::Switch(false) => "False".into(),
            Setting::Number(number) => number.clone(),
            Setting::Word(word) => format!("'{word}'"),
            Setting::Any => "...".into(),
        };
        format!("{}={value}", name.replace('-', "_"))
    },
    question: |name| format!("`posmat.{}`", name.replace(' ', ".")),
    fields: "The attribute",
    abridged: "Abridged. The attributes hold all of it.",
};
