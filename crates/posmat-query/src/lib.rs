//! Each of posmat's questions, asked in one place.
//!
//! A question is a request with an `ask` method, which takes an [`Input`] and gives an [`Answer`]: a
//! report of plain data, with notes and pictures. All policy is here: what rounded data changes, what
//! is worth a note, what is left out, and which crate does the work. A front end only reads arguments,
//! and converts the report's tree of [`Value`]s. Its fields are described in `docs/command.md`.
//!
//! ```
//! use posmat_query::{Input, tn::Check};
//!
//! let a = Input::from(matrix_io::parse(b"[1 2; 3 4]")?);
//! let answer = Check::default().ask(&a, &matrix_kit::Control::new())?;
//! assert_eq!(*answer.report.witness.expect("it is not TN").rows, [0, 1]);
//! # Ok::<(), posmat_query::Error>(())
//! ```
//!
//! The front ends pin this crate's exact version: it is not part of the stable API.
#![doc(hidden)]
#![allow(missing_docs)]

mod answer;
mod by_name;
mod choice;
pub mod dynkin;
mod error;
pub mod generate;
mod input;
pub mod markov;
pub mod minors;
pub mod perron;
pub mod psd;
mod rounding;
pub mod tn;
mod tolerance;
mod value;

pub use answer::{Answer, Draw, Level, Note, Pictures, Report};
pub use by_name::ask_by_name;
pub use choice::{Choice, Named};
pub use error::{Cause, Error, Result};
pub use input::{Input, Numbers, Places};
pub use posmat_draw::{Names, decimal, decimal_within, digits_within, index_list};
pub use rounding::{approximate, with_digits};
pub use tn_accurate::Scaled;
pub use tolerance::{Tolerance, exact_decimal};
pub use value::{Column, Indices, Record, Table, ToValue, Value};
