#![doc = include_str!("../README.md")]

mod matrices;
mod moments;
mod polya;

pub use matrices::{check_hankel, check_hankel_with, check_toeplitz, check_toeplitz_with};
pub use moments::{Moments, moments, moments_with, s_fraction, s_fraction_with};
pub use polya::{polya, polya_with};
pub use tn_core::{
    BigRational, CancelToken, Control, Error, Exact, Minor, Options, Progress, Proof, Result,
    Verdict, Witness,
};

/// The exact terms, if they fit in memory.
fn exact_terms<T: Exact>(terms: &[T], control: &Control) -> Result<Vec<matrix_kit::Rational>> {
    control.afford("the terms", (terms.len() * size_of::<matrix_kit::Rational>()) as u128)?;
    matrix_kit::engine::linalg::to_rational_vec(terms)
}
