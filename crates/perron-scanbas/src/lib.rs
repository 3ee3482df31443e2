#![doc = include_str!("../README.md")]

mod analysis;
mod class;
mod classes;
mod drazin;
mod exact;
mod factor;
mod giant;
mod numeric;
mod options;
mod report;
mod scalar;
mod space;
mod sparse;
mod system;
mod vector;

pub use analysis::{Perron, analyse, analyse_sparse, analyse_with};
pub use class::Class;
pub use drazin::{drazin_inverse, eigenprojection};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use options::{Arithmetic, Options};
pub use space::{Chain, Eigenspace};
pub use sparse::Sparse;
pub use vector::Vector;
