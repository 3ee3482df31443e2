#![doc = include_str!("../README.md")]

mod analysis;
mod class;
mod classes;
mod drazin;
mod eigenvectors;
mod exact;
mod form;
mod lines;
mod numeric;
mod options;
mod pair;
mod pair_store;
mod precision;
mod roots;
mod sensitivity;
#[cfg(feature = "serde")]
mod serialize;
mod space;
mod sparse;
mod system;
mod vector;

pub use analysis::{Perron, analyse, analyse_sparse, analyse_with};
pub use class::Class;
pub use drazin::{drazin_inverse, eigenprojection};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use options::{Arithmetic, Options, Scale};
pub use sensitivity::Sensitivity;
pub use space::{Chain, Characteristics, Eigenspace};
pub use sparse::Sparse;
pub use vector::Vector;
