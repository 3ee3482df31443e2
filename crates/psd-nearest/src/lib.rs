#![doc = include_str!("../README.md")]

mod candidate;
mod dense;
mod dependencies;
mod distance;
mod options;
mod outcome;
mod problem;
mod propose;
mod repair;
#[cfg(feature = "serde")]
mod serialize;
mod validity;

pub use dependencies::{Dependency, DependencyOptions, dependencies, dependencies_with};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use options::Options;
pub use outcome::{Change, Outcome, Repair, Witness};
pub use repair::{repair, repair_with};
