#![doc = include_str!("../README.md")]

mod factors;
mod gram;
mod limit;
mod matrix;
mod nodes;
mod scaled;
#[cfg(feature = "serde")]
mod serialize;
mod solve;
mod source;
mod spectrum;
mod system;
mod transform;
mod tridiagonal;
mod vectors;

pub use factors::{Factors, factors, factors_with};
pub use matrix::{Eigenvalues, Matrix, Options, SingularValues, Solution};
pub use scaled::Scaled;
pub use tn_core::{
    BigRational, CancelToken, Control, Error, Exact, Minor, Outcome, Progress, Result, Witness,
    families, ndarray,
};
pub use tn_neville::Bidiagonal;
pub use vectors::Eigenvectors;
