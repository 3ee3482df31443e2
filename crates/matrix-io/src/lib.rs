#![doc = include_str!("../README.md")]

mod arrange;
mod conventions;
mod error;
mod format;
mod limits;
mod matrix;
mod number;
mod options;
mod read;
mod rounding;
mod sort;
mod sparse;
mod values;
mod write;

pub use error::{Error, Result};
pub use format::Format;
pub use matrix::Matrix;
pub use matrix_kit::{BigRational, Exact, ndarray};
pub use num_complex::Complex64;
pub use number::{Number, is_rounded_double};
pub use options::{Edges, Options};
#[doc(hidden)]
pub use read::{Cell, Cells, Content, parse_content, read_content, spelled_alike};
pub use read::{parse, parse_with, read, read_with};
#[doc(hidden)]
pub use rounding::Written;
pub use write::{replace_file, save, write};
