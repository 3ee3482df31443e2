#![doc = include_str!("../README.md")]

mod balance;
mod check;
mod doubles;
mod exact;
pub mod float;
mod order;
pub mod paper;
mod residual;
mod same;
mod scalar;
#[cfg(feature = "serde")]
mod serialize;
mod solve;
mod summary;
mod table;
mod walk;

#[doc(hidden)]
pub use check::suited_shards;
pub use check::{
    CheckOptions, Proof, Screening, Verdict, Witness, check, check_with, screen, screen_with,
};
pub use exact::{fold, minors, minors_with, summary, summary_with};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use num_complex::Complex64;
pub use order::{index_set, position};
pub use same::{Comparison, Similarity, same_minors, same_minors_with};
pub use solve::{Assignment, Conflict, Solution, SolveOptions, solve, solve_on_demand, solve_with};
pub use summary::OrderSummary;
pub use table::{Table, TableOptions};
