#![doc = include_str!("../README.md")]

mod bidiagonal;
mod check;
mod classify;
mod diagram;
mod forms;
pub mod lacunary;
mod reduce;
mod restore;
#[cfg(feature = "serde")]
mod serialize;

pub use bidiagonal::{bidiagonal_table, bidiagonal_table_with};
pub use check::{check, check_sparse, check_with, is_robust};
pub use classify::{Classes, classify, classify_form, classify_with, oscillatory_by_band};
pub use diagram::{Diagram, cell, cell_with};
pub use forms::{Sufficient, green, pentadiagonal, tridiagonal, zero_one};
pub use matrix_kit::BigInt;
pub use reduce::{reduce, reduce_by_entries, reduce_symmetric, reduce_with};
pub use restore::{nearby_tp, nearby_tp_with, restore, restore_with};
pub use tn_core::{
    BigRational, CancelToken, Control, Error, Exact, Minor, Options, Outcome, Progress, Proof,
    Result, Verdict, Witness, families, ndarray,
};
