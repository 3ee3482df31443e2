#![doc = include_str!("../README.md")]

mod analyse;
mod form;
mod support;
mod walk;

pub use analyse::{Analysis, Options, analyse, analyse_with};
pub use matrix_kit::{CancelToken, Control, Error, Exact, Progress, Result, ndarray};
