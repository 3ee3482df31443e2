//! The parts from which the posmat crates build their algorithms.
//!
//! Everything here works on [`Rational`](crate::Rational) and spares the conversions that the
//! functions at the crate's root make. It is for the crates of this workspace, which pin this
//! crate's exact version: it is hidden from the documentation and may change in any release.
#![doc(hidden)]

pub mod graph;
pub mod linalg;
pub mod memory;
pub mod num;
pub mod parallel;
#[cfg(feature = "serde")]
pub mod serialize;
mod setters;
pub mod sparse;
pub mod verified;
