#![doc = include_str!("../README.md")]

mod balance;
mod balls;
mod check;
mod coarse;
mod definite;
mod dominance;
#[doc(hidden)]
pub mod doubles;
mod greedy;
mod search;
#[cfg(feature = "serde")]
mod serialize;
mod shortcuts;
mod special;
mod sweep;
mod tree;
mod verdict;

#[doc(hidden)]
pub use check::suited_shards;
pub use check::{Screening, check, check_with, screen, screen_with};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use verdict::{CheckOptions, Proof, Verdict, Witness};
