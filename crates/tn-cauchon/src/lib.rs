#![doc = include_str!("../README.md")]

mod check;
mod reduce;

pub use check::{check, check_with};
pub use reduce::{reduce, reduce_by_entries, reduce_with};
pub use tn_core::{
    BigRational, CancelToken, Control, Error, Exact, Minor, Options, Outcome, Progress, Proof,
    Result, Verdict, Witness, families, ndarray,
};
