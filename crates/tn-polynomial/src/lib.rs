#![doc = include_str!("../README.md")]

mod check;
mod evaluation;
mod expansion;
mod parse;
mod polynomial;
#[cfg(feature = "serde")]
mod serialize;
mod table;
#[cfg(test)]
mod tests;
mod verdict;
mod witness;

pub use check::{
    check, check_hankel, check_hankel_with, check_toeplitz, check_toeplitz_with, check_with,
};
pub use parse::{ParseError, parse_matrix, parse_row_polynomials, parse_sequence, parse_triangle};
pub use polynomial::Polynomial;
pub use tn_core::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use verdict::{Options, Verdict, Witness};
