//! The pictures and spellings that the `posmat` command and the Python package share. Those pin this
//! crate's exact version: it is not part of the stable API.
#![doc(hidden)]

pub mod changes;
mod dot;
pub mod dynkin;
pub mod markov;
mod names;
pub mod perron;
mod svg;
pub mod tn;

pub use names::{Names, decimal, decimal_within, digits_within, index_list};
