#![doc = include_str!("../README.md")]

mod analyse;
mod analysis;
pub mod engine;
mod options;
#[cfg(feature = "serde")]
mod serialize;
mod symmetry;

pub use analyse::{analyse, analyse_hermitian, analyse_matrix, analyse_sparse, analyse_with};
pub use analysis::{Analysis, Certificate, Definiteness, Proof, Witness};
pub use matrix_kit::{
    BigInt, BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray,
};
pub use options::Options;
