#![doc = include_str!("../README.md")]

pub mod families;
pub mod identities;
mod minor;
pub mod minors;
mod options;
mod reference;
#[doc(hidden)]
pub mod search;
#[cfg(feature = "serde")]
mod serialize;
mod verdict;

pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use minor::{Minor, reverse, reverse_transpose};
pub use options::Options;
pub use reference::{check_all_minors, check_all_minors_with};
pub use verdict::{Outcome, Proof, Verdict, Witness};
