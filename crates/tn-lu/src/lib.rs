#![doc = include_str!("../README.md")]

pub mod echelon;
mod factors;
pub mod field;
mod lu;
mod neville;
#[cfg(feature = "serde")]
mod serialize;

pub use factors::Lu;
pub use lu::{lu, lu_with};
pub use matrix_kit::num_traits;
pub use neville::{Move, Trace, modified_neville, modified_neville_with};
pub use tn_core::{
    BigRational, CancelToken, Control, Error, Exact, Minor, Outcome, Progress, Result, Witness,
    families, ndarray,
};
