//! Elimination in floating point.
//!
//! A [`Plan`] orders the vertices and groups them into fronts, which are small dense matrices.
//! [`Factors`] eliminates those from the leaves of their tree to its root, and then solves. A narrow
//! [`Band`] needs no plan.

mod band;
mod blocked;
mod factors;
mod front;
mod multifrontal;
mod ordering;
mod plan;
mod substitution;

use matrix_kit::engine::verified::ULP;

pub use band::Band;
pub use factors::{Diagonal, Factors};
pub use plan::Plan;

/// A weight is within three roundings of its entry, and a sum of weights within four.
pub const DATA_ERROR: f64 = 2.01 * ULP;
