#![doc = include_str!("../README.md")]

mod ball;
mod control;
pub mod engine;
mod error;
mod exact;
mod integer;
mod limbs;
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
