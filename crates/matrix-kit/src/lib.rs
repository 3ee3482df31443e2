#![doc = include_str!("../README.md")]

#[cfg(not(target_pointer_width = "64"))]
compile_error!("posmat computes with 64-bit limbs, and needs a 64-bit target");

mod ball;
mod control;
pub mod engine;
mod error;
mod exact;
mod integer;
mod linalg;
mod rational;

pub use ball::Ball;
pub use control::{CancelToken, Control, Progress};
pub use error::{Error, Result};
pub use exact::Exact;
pub use integer::Integer;
pub use linalg::{
    determinant, determinant_with, inverse, inverse_with, null_space, null_space_with, product,
    rank, rank_with, solve, solve_with,
};
pub use ndarray;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use num_traits;
pub use rational::Rational;
