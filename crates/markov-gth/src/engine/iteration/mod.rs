//! Iterations, for a class that elimination would fill in.

mod doeblin;
pub mod krylov;
pub mod power;
mod probe;
pub(super) mod product;
mod tiles;

pub use probe::{Shape, fills_in, shape};
