//! Iterations, for a class that elimination would fill in.

mod doeblin;
pub mod krylov;
pub mod power;
mod probe;
pub(super) mod product;
pub mod sweeps;
mod tiles;

pub use probe::{Shape, fills_in, likely_elimination_cost, shape};
