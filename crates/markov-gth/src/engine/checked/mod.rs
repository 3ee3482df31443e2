//! Solutions that any method may propose, with a bound that a product proves.

mod class_matrix;
mod shifted;

pub use class_matrix::{ClassMatrix, Ratios, best_pin, elimination_cost, greater, lesser};
pub use shifted::Shifted;
