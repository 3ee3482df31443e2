#![doc = include_str!("../README.md")]

mod check;
mod eliminate;
mod rows;

pub use check::{check, check_with};
pub use eliminate::{
    Elimination, eliminate, eliminate_completely, eliminate_completely_with, eliminate_with,
};
pub use tn_core::{
    BigRational, CancelToken, Control, Error, Exact, Minor, Options, Outcome, Progress, Proof,
    Result, Verdict, Witness, families, ndarray,
};
