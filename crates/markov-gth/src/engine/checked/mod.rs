//! Solutions that any method may propose, with a bound that a product proves.
//!
//! `products`, `residual` and `scaled` are the proofs. `shifted` proposes, with the factors from `class_matrix`.

mod class_matrix;
mod products;
mod residual;
mod scaled;
mod shifted;
mod triangle;

pub use class_matrix::{ClassMatrix, best_pin, elimination_cost};
pub use products::{Ratios, greater, lesser};
pub(crate) use scaled::Scaled;
pub use shifted::Shifted;
