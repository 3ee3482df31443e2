//! Why a question has no answer, and what to try.

use std::fmt;

use crate::{Names, Phrase, Spelling};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Cause {
    Mathematics(matrix_kit::Error),
    File(Box<matrix_io::Error>),
    /// The request does not fit itself or its input.
    Request(Phrase),
}

#[derive(Debug)]
pub struct Error {
    /// What the error is about, if that is not the main input.
    pub subject: Option<String>,
    pub cause: Cause,
    pub advice: Option<Box<Phrase>>,
}

impl Error {
    fn new(cause: Cause) -> Self {
        Self { subject: None, cause, advice: None }
    }

    pub(crate) fn request(message: impl Into<Phrase>) -> Self {
        Self::new(Cause::Request(message.into()))
    }

    pub(crate) fn about(self, subject: impl Into<String>) -> Self {
        Self { subject: Some(subject.into()), ..self }
    }

    pub(crate) fn advising(self, advice: impl Into<Phrase>) -> Self {
        Self { advice: Some(Box::new(advice.into())), ..self }
    }

    /// An error that names an entry also names its arc, if the vertices have labels.
    pub(crate) fn of_graph(error: matrix_kit::Error, names: &Names) -> Self {
        match error {
            matrix_kit::Error::Entry { row, col, .. } if names.are_labels() => Self::from(error)
                .about(format!("the arc from {} to {}", names.one(row), names.one(col))),
            error => error.into(),
        }
    }

    /// The whole message, as a front end spells it.
    pub fn message(&self, spelling: &Spelling) -> String {
        let subject = self.subject.as_ref().map(|subject| format!("{subject}: "));
        let cause = match &self.cause {
            Cause::Mathematics(error) if spelling.first_index == 0 => error.to_string(),
            Cause::Mathematics(error) => error.clone().one_based().to_string(),
            Cause::File(error) => Phrase::of_reader(&error.to_string()).spelled(spelling),
            Cause::Request(message) => message.spelled(spelling),
        };
        let advice = self.advice.as_ref().map(|text| format!(". {}", text.spelled(spelling)));
        subject.unwrap_or_default() + &cause + &advice.unwrap_or_default()
    }
}

impl From<matrix_kit::Error> for Error {
    fn from(error: matrix_kit::Error) -> Self {
        Self::new(Cause::Mathematics(error))
    }
}

impl From<matrix_io::Error> for Error {
    fn from(error: matrix_io::Error) -> Self {
        match error {
            matrix_io::Error::Matrix(error) => error.into(),
            error => Self::new(Cause::File(Box::new(error))),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(&Spelling::COMMAND))
    }
}

impl std::error::Error for Error {}
