//! Roots, vectors and systems of one class in floating point, each with a proved bound.
//!
//! An iteration or an elimination proposes a result, and a check with bounded rounding proves it, so
//! how it was found does not matter. Only for equal sums is the elimination its own proof.

mod chain;
mod find;
mod method;
mod newton;
mod noda;
mod search;

pub(crate) use find::{Estimate, estimate};
pub(crate) use method::{Precision, enclose_root};
