#![doc = include_str!("../README.md")]

mod check;
mod exact;
pub mod float;
mod order;
mod summary;
mod table;
mod walk;

pub use check::{CheckOptions, Proof, Verdict, Witness, check, check_with};
pub use exact::{fold, minors, minors_with, summary, summary_with};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use num_complex::Complex64;
pub use order::{index_set, position};
pub use summary::OrderSummary;
pub use table::{Table, TableOptions};
