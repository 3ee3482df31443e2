//! Solutions that any method may propose, with a bound that a product proves.

mod class_matrix;
mod enclosure;
mod shifted;

pub use class_matrix::{ClassMatrix, Ratios, best_pin, elimination_cost, greater, lesser};
pub use enclosure::{Enclosure, LOST, MARGIN};
pub use shifted::Shifted;
