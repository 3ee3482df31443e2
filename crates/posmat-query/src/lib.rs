//! Each of posmat's questions, asked in one place.
//!
//! A [`Question`] is a request, which takes its [`Arguments`] and gives an [`Answer`]: a report of plain
//! data, with notes and pictures. All policy is here: how labels are matched, what rounded data changes,
//! what is worth a note, what is left out, and which crate does the work. A front end only hands over
//! files or numbers, converts the report's tree of [`Value`]s, and gives a [`Spelling`] for its
//! [`Document`]. The [`schema()`] lists what each question takes and gives.
//!
//! ```
//! use posmat_query::{Argument, Arguments, Question, tn::Check};
//!
//! let (a, control) = (matrix_io::parse(b"[1 2; 3 4]")?, matrix_kit::Control::new());
//! let mut given = Arguments::new([Some(Argument::Held(a.into()))], &control);
//! let answer = Check::default().answer(&mut given, &control)?;
//! assert_eq!(*answer.report.witness.expect("it is not TN").rows, [0, 1]);
//! # Ok::<(), posmat_query::Error>(())
//! ```
//!
//! The front ends pin this crate's exact version: it is not part of the stable API.
#![doc(hidden)]
#![allow(missing_docs)]

mod answer;
mod choice;
mod document;
pub mod dynkin;
mod error;
pub mod generate;
mod input;
mod json;
pub mod leontief;
pub mod markov;
pub mod minors;
pub mod perron;
mod proof;
pub mod psd;
pub mod questions;
mod reading;
pub mod repair;
mod rounding;
mod schema;
pub mod show;
pub mod suggest;
pub mod tn;
mod tolerance;
mod value;
pub mod verify;

pub use answer::{Answer, Draw, Level, Note, Pictures, Report};
pub use choice::{Choice, Named};
pub use document::{
    Block, Describe, Document, Mark, Page, Phrase, Saved, Setting, Spelling, TextWriter, View,
};
pub use error::{Cause, Error, Result};
pub use input::{Argument, Arguments, Entry, File, Input, Numbers, Places, Source};
pub use posmat_draw::{Names, decimal, decimal_within, digits_within, index_list};
pub use questions::{Question, ask_by_name, schema};
pub use reading::{Reading, separator};
pub use rounding::{approximate, with_digits};
pub use schema::{Field, InputSchema, OptionSchema, Schema};
pub use tn_accurate::Scaled;
pub use tolerance::{Tolerance, exact_decimal};
pub use value::{Column, Fields, Indices, Record, Table, ToValue, Value};
