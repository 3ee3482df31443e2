//! The elimination of an M-matrix `M = D - N`, where D is diagonal and N is nonnegative off it.
//!
//! A [`Plan`] orders the vertices and groups them into fronts, which are small dense matrices.
//! [`Factors`] eliminates those from the leaves of their tree to its root, and then solves.
//!
//! It is for the crates of this workspace, which pin this crate's exact version: it is hidden from
//! the documentation and may change in any release.
#![doc(hidden)]

mod blocked;
mod factors;
mod front;
mod multifrontal;
mod ordering;
mod plan;
mod substitution;

pub use factors::{Diagonal, Factors};
pub use plan::Plan;
