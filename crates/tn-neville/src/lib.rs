#![doc = include_str!("../README.md")]

mod bidiagonal;
mod check;
mod eliminate;
mod minors;
mod rows;
#[cfg(feature = "serde")]
mod serialize;

pub use bidiagonal::{Bidiagonal, Factor, bidiagonal, bidiagonal_with};
pub use check::{check, check_with};
pub use eliminate::{
    Elimination, eliminate, eliminate_completely, eliminate_completely_with, eliminate_modified,
    eliminate_with,
};
pub use minors::{check_initial_minors, is_nonsingular_tn_by_minors};
pub use tn_core::{
    BigRational, CancelToken, Control, Error, Exact, Minor, Options, Outcome, Progress, Proof,
    Result, Verdict, Witness, families, ndarray,
};
