//! Linear systems and least squares, with each entry right to rounding.

mod basis;
mod enclose;
mod least_squares;
mod profile;
mod settle;

pub(crate) use basis::Basis;
pub(crate) use least_squares::{LeastSquares, Rows};
pub(crate) use profile::{Line, Profile};
pub(crate) use settle::{Computation, Number, settle};
