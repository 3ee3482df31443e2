#![doc = include_str!("../README.md")]

mod balls;
mod check;
mod coarse;
mod definite;
mod dominance;
#[doc(hidden)]
pub mod doubles;
mod enclosure;
mod propose;
mod search;
#[cfg(feature = "serde")]
mod serialize;
mod shortcuts;
mod special;
mod sweep;
mod tree;
mod verdict;
mod witness;

#[doc(hidden)]
pub use check::suited_shards;
pub use check::{Screening, check, check_with, screen, screen_with};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
#[doc(hidden)]
pub use propose::scaling::propose_scaling;
pub use verdict::{CheckOptions, Proof, Verdict, Witness};
