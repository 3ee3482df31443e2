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

/// The grammar and the shapes apart, for a caller that has cut a table into cells.
#[doc(hidden)]
pub mod engine {
    pub use crate::parse::expression::Work;
    pub use crate::parse::rows::{refuse_raised_exponents, rows};
    pub use crate::parse::shape::{b_file_terms, matrix, row_polynomials, sequence, triangle};
    pub use crate::parse::{Rows, cell};
}
