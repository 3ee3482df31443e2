#![doc = include_str!("../README.md")]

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
mod matrices;
mod options;
#[cfg(feature = "serde")]
mod serialize;
mod source;

pub use analysis::{Analysis, Definiteness, analyse, analyse_with};
pub use batch::{Classification, Workspace, classify_all, classify_all_with};
pub use bigraph::{Bigraph, Inflation};
pub use component::Component;
pub use coxeter::{Coxeter, coxeter, coxeter_with};
pub use diagram::{Diagram, DynkinType, Letter};
pub use execution::{Execution, beta, gamma};
pub use gauss::{gaussian_test, gaussian_test_with};
pub use matrices::{nakayama, symmetrization, triangularisation};
pub use matrix_kit::{
    BigInt, BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray,
};
pub use options::{Algorithm, Options, Strategy};
pub use source::Kind;
