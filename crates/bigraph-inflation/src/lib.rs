#![doc = include_str!("../README.md")]

mod analyse;
mod analysis;
mod batch;
mod bigraph;
mod certificate;
mod column;
mod component;
mod coxeter;
mod decide;
mod diagram;
mod execution;
mod form;
mod gauss;
mod general;
mod kac;
mod matrices;
mod options;
#[cfg(feature = "serde")]
mod serialize;
mod signs;
mod source;
mod sparse_form;

pub use analyse::{analyse, analyse_matrix, analyse_with};
pub use analysis::{Analysis, Definiteness};
pub use batch::{Classification, Workspace, classify_all, classify_all_with};
pub use bigraph::{Bigraph, Inflation};
pub use component::Component;
pub use coxeter::{Coxeter, coxeter, coxeter_with};
pub use diagram::{Diagram, DynkinType, Letter};
pub use execution::{Execution, beta, gamma};
pub use gauss::{gaussian_test, gaussian_test_with};
pub use kac::{CartanKind, CartanType, cartan_type, cartan_type_of};
pub use matrices::{nakayama, symmetrization, triangularisation};
pub use matrix_kit::{
    BigInt, BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray,
};
pub use options::{Algorithm, Options, Strategy};
pub use source::Kind;
