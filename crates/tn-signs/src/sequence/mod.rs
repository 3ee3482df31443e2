//! The matrices and the questions of a sequence, in a number of steps that is quadratic in its length.

pub(super) mod hankel;
mod real_roots;
mod routh;
mod s_fraction;
mod short_steps;
mod square_free;
pub(super) mod toeplitz;

pub use real_roots::is_polya;
pub use s_fraction::{coefficients, moment_terms};
