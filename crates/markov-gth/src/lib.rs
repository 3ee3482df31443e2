#![doc = include_str!("../README.md")]

mod arithmetic;
mod chain;
pub mod engine;
mod options;
mod passage;
mod row_sums;
#[cfg(feature = "serde")]
mod serialize;
mod transient;
mod vector;

pub use chain::{Chain, Class, Hitting, Kind, analyse, analyse_sparse, analyse_with};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use options::Options;
pub use transient::AtTime;
pub use vector::Vector;
