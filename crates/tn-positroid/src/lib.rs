#![doc = include_str!("../README.md")]

mod cell;
mod check;
mod echelon;
mod reduction;
mod witness;

pub use cell::Cell;
pub use check::{Outcome, check, check_with};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use witness::Witness;

#[cfg(feature = "serde")]
matrix_kit::serialize_as!(Cell, |x| {
    necklace: x.necklace(),
    permutation: x.permutation(),
    loops: x.loops(),
    coloops: x.coloops(),
    diagram: x.diagram(),
    dimension: x.dimension(),
});

#[cfg(feature = "serde")]
matrix_kit::serialize_as!(Witness, |x| { positive: x.positive(), negative: x.negative() });
