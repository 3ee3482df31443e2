//! Solutions that any method may propose, with a bound that a product proves.
//!
//! `products` and `residual` are the proofs. `shifted` proposes, with the factors from `class_matrix`.

mod class_matrix;
mod products;
mod residual;
mod shifted;

pub use class_matrix::{ClassMatrix, best_pin, elimination_cost};
pub use products::{Ratios, greater, lesser};
pub use shifted::Shifted;
