//! Roots, vectors and systems of one class in floating point, each with a proved bound.
//!
//! An iteration or an elimination proposes a result, and a check with bounded rounding proves it, so
//! how it was found does not matter. Only for equal sums is the elimination its own proof.

mod chain;
mod class_matrix;
mod enclosure;
mod krylov;
mod method;
mod newton;
mod noda;
mod pair;
mod power;
mod probe;
mod product;
mod search;
mod shifted;
mod tiles;

pub(crate) use method::{Pairs, Precision, enclose_root};
pub(crate) use pair::{Estimate, estimate};
pub(crate) use probe::{Shape, shape};

use crate::budget::Budget;

/// The precision of [`Wide`](matrix_kit::engine::num::Wide).
pub(crate) const WIDE_BITS: u32 = f64::MANTISSA_DIGITS;

/// The first precision above that. Each later one is twice the one before.
pub(crate) const LONG_BITS: u32 = 128;

/// The work after which a vector is given as unproved, or a root is an error.
pub(crate) const WORK_LIMIT: u64 = 60 * Budget::SECOND;

/// The bound on the relative error of a vector at which work stops.
pub(crate) const ACCEPTED_ERROR: f64 = 1e-6;
