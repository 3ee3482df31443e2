//! Text in which indices, options and questions are values, which each front end spells in its own way.

use std::borrow::Cow;
use std::fmt;

use crate::Names;

/// What an option is to be set to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    Switch(bool),
    /// A number, or a capital letter that stands for one.
    Number(String),
    /// One of a few words.
    Word(String),
    /// Whatever suits.
    Any,
}

/// A value within a phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A position from 0.
    Index(usize),
    /// Its name has hyphens, as the command's flag has.
    Option { name: String, setting: Setting },
    /// The name of a question, such as `tn lu`.
    Question(&'static str),
    /// The way to get all fields of an answer.
    Fields,
}

/// How a front end writes marks.
#[derive(Clone, Copy)]
pub struct Spelling {
    /// The number of the first row.
    pub first_index: usize,
    pub option: fn(&str, &Setting) -> String,
    pub question: fn(&str) -> String,
    pub fields: &'static str,
    /// The sentence below an answer that is abridged.
    pub abridged: &'static str,
}

impl Spelling {
    /// That of the command, which [`Display`](fmt::Display) uses too.
    pub const COMMAND: Self = Self {
        first_index: 1,
        option: |name, setting| match setting {
            Setting::Switch(true) | Setting::Any => format!("--{name}"),
            Setting::Switch(false) => format!("--no-{name}"),
            Setting::Number(value) | Setting::Word(value) => format!("--{name} {value}"),
        },
        question: |name| format!("`posmat {name}`"),
        fields: "--json",
        abridged: "Abridged. Add --full or --json for all of it.",
    };
}

/// Text with marks in it. Nothing in the text itself is ever interpreted, so users' labels stay text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Phrase {
    pub(super) text: String,
    /// Each with the byte of the text before which it stands.
    pub(super) marks: Vec<(usize, Mark)>,
}

/// The phrase of a template. `{}` takes the next argument, and other braces hold a mark:
/// `{--strict}`, `{--order K}`, `{--tolerance ...}`, `{posmat tn lu}` or `{fields}`.
macro_rules! say {
    ($template:literal $(, $part:expr)* $(,)?) => {
        $crate::Phrase::fill($template, &[$(&$part),*])
    };
}
pub(crate) use say;

/// What can stand in a phrase.
pub(crate) trait Part {
    fn add_to(&self, phrase: &mut Phrase);
}

impl Part for Phrase {
    fn add_to(&self, phrase: &mut Phrase) {
        let start = phrase.text.len();
        phrase.marks.extend(self.marks.iter().map(|(at, mark)| (start + at, mark.clone())));
        phrase.text += &self.text;
    }
}

impl Part for Mark {
    fn add_to(&self, phrase: &mut Phrase) {
        phrase.marks.push((phrase.text.len(), self.clone()));
    }
}

impl<T: Part + ?Sized> Part for &T {
    fn add_to(&self, phrase: &mut Phrase) {
        T::add_to(self, phrase);
    }
}

/// `None` says nothing.
impl<T: Part> Part for Option<T> {
    fn add_to(&self, phrase: &mut Phrase) {
        self.iter().for_each(|part| part.add_to(phrase));
    }
}

macro_rules! plain_parts {
    ($($type:ty),*) => {$(
        impl Part for $type {
            fn add_to(&self, phrase: &mut Phrase) {
                _ = fmt::Write::write_fmt(&mut phrase.text, format_args!("{self}"));
            }
        }
    )*};
}
plain_parts!(
    str,
    String,
    usize,
    u32,
    u64,
    i64,
    std::num::NonZeroUsize,
    crate::Scaled,
    crate::Tolerance
);
plain_parts!(matrix_kit::BigRational);

impl Part for matrix_kit::BigInt {
    fn add_to(&self, phrase: &mut Phrase) {
        // A word is written several times faster.
        match i64::try_from(self) {
            Ok(small) => small.add_to(phrase),
            Err(_) => self.to_string().add_to(phrase),
        }
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        Self { text, marks: Vec::new() }
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl Mark {
    /// The option with this number.
    pub(crate) fn option(name: &str, number: String) -> Self {
        Self::Option { name: name.into(), setting: Setting::Number(number) }
    }

    fn of_template(inside: &'static str) -> Self {
        if let Some(name) = inside.strip_prefix("posmat ") {
            return Self::Question(name);
        }
        let Some(option) = inside.strip_prefix("--") else { return Self::Fields };
        let (name, setting) = match option.split_once(' ') {
            None => (option, Setting::Switch(true)),
            Some((name, "...")) => (name, Setting::Any),
            Some((name, number)) => (name, Setting::Number(number.into())),
        };
        Self::Option { name: name.into(), setting }
    }

    /// The option of the reader whose flag starts the text, and the length of that.
    fn of_reader(text: &str) -> Option<(Self, usize)> {
        let flag = text.strip_prefix("--")?;
        let name = flag.split(|c: char| !c.is_ascii_lowercase() && c != '-').next()?;
        let after = flag[name.len()..].strip_prefix(' ').unwrap_or_default();
        let value = after.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
        let (bare, setting) = match (name.strip_prefix("no-"), name, value) {
            (Some(bare), ..) => (bare, Setting::Switch(false)),
            (_, "header" | "labels" | "triangle" | "mirror" | "snap", _) => {
                (name, Setting::Switch(true))
            }
            (_, "decimal" | "weight", "point" | "comma" | "none") => {
                (name, Setting::Word(value.into()))
            }
            (_, "weight", "3") => (name, Setting::Number(value.into())),
            _ => (name, Setting::Any),
        };
        let len = (Spelling::COMMAND.option)(bare, &setting).len();
        Some((Self::Option { name: bare.into(), setting }, len))
    }
}

impl Phrase {
    pub(crate) fn fill(template: &'static str, parts: &[&dyn Part]) -> Self {
        let (mut phrase, mut parts, mut rest) = (Self::default(), parts.iter(), template);
        phrase.text.reserve(2 * template.len());
        while let Some((before, after)) = rest.split_once('{') {
            let (inside, after) = after.split_once('}').expect("a template closes its braces");
            phrase.text += before;
            match inside {
                "" => parts.next().expect("a template has its arguments").add_to(&mut phrase),
                _ => Mark::of_template(inside).add_to(&mut phrase),
            }
            rest = after;
        }
        phrase.text += rest;
        phrase
    }

    /// A message of `matrix-io`, which names its options as flags and puts a file's own text in quotes.
    pub fn of_reader(message: &str) -> Self {
        let (mut phrase, mut rest, mut is_quoted) = (Self::default(), message, false);
        while let Some(c) = rest.chars().next() {
            let mark = if is_quoted { None } else { Mark::of_reader(rest) };
            let escaped = rest[c.len_utf8()..].chars().next().filter(|_| is_quoted && c == '\\');
            let len =
                mark.as_ref().map_or(c.len_utf8() + escaped.map_or(0, char::len_utf8), |x| x.1);
            match mark {
                Some((mark, _)) => mark.add_to(&mut phrase),
                None => phrase.text += &rest[..len],
            }
            (rest, is_quoted) = (&rest[len..], is_quoted != (c == '"'));
        }
        phrase
    }

    /// The parts with a comma between each two.
    pub(crate) fn listing<T: Part>(parts: impl IntoIterator<Item = T>) -> Self {
        Self::joined(parts, ", ")
    }

    pub(crate) fn joined<T: Part>(parts: impl IntoIterator<Item = T>, between: &str) -> Self {
        let mut phrase = Self::default();
        for (k, part) in parts.into_iter().enumerate() {
            phrase.text += if k > 0 { between } else { "" };
            part.add_to(&mut phrase);
        }
        phrase
    }

    /// Indices in order, with runs as in `1, 4-9`.
    pub(crate) fn indices(indices: &[usize]) -> Self {
        Self::listing(indices.chunk_by(|i, j| i + 1 == *j).map(|run| match *run {
            [first, _, _, .., last] => say!("{}-{}", Mark::Index(first), Mark::Index(last)),
            _ => Self::listing(run.iter().map(|&k| Mark::Index(k))),
        }))
    }

    /// [`spelled`](Self::spelled), without a copy if it has no marks.
    pub(super) fn in_place(&self, spelling: &Spelling) -> Cow<'_, str> {
        if self.marks.is_empty() { (&*self.text).into() } else { self.spelled(spelling).into() }
    }

    pub fn spelled(&self, spelling: &Spelling) -> String {
        let (mut whole, mut done) = (String::with_capacity(self.text.len()), 0);
        for (at, mark) in &self.marks {
            whole += &self.text[done..*at];
            whole += &match mark {
                Mark::Index(index) => (index + spelling.first_index).to_string(),
                Mark::Option { name, setting } => (spelling.option)(name, setting),
                Mark::Question(name) => (spelling.question)(name),
                Mark::Fields => spelling.fields.into(),
            };
            done = *at;
        }
        whole + &self.text[done..]
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(&Spelling::COMMAND))
    }
}

/// Rows, states and vertices, by their labels or else their indices.
pub(crate) trait Naming {
    fn name(&self, k: usize) -> Phrase;

    /// The first few of some.
    fn few(&self, members: &[usize]) -> Phrase;

    /// Their indices, and then their labels.
    fn numbered(&self, members: &[usize]) -> Phrase;
}

impl Naming for Names {
    fn name(&self, k: usize) -> Phrase {
        if self.are_labels() { self.one(k).into() } else { say!("{}", Mark::Index(k)) }
    }

    fn few(&self, members: &[usize]) -> Phrase {
        const SHOWN: usize = 8;
        let more = (members.len() > SHOWN).then(|| say!(" and {} more", members.len() - SHOWN));
        say!("{}{}", Phrase::listing(members.iter().take(SHOWN).map(|&k| self.name(k))), more)
    }

    fn numbered(&self, members: &[usize]) -> Phrase {
        let labels = self.are_labels().then(|| say!(" ({})", self.few(members)));
        say!("{}{}", Phrase::indices(members), labels)
    }
}
