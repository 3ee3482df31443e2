#![doc = include_str!("../README.md")]

mod analyse;
mod check;
mod propose;
#[cfg(feature = "serde")]
mod serialize;
mod series;

#[doc(hidden)]
pub use analyse::evidence;
pub use analyse::{
    Options, Outcome, Witness, analyse, analyse_matrix, analyse_sparse, analyse_with,
};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use series::{Series, Solution, afford_inverse};
