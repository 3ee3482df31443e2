#![doc = include_str!("../README.md")]

mod balance;
pub mod paper;
mod residual;
#[cfg(feature = "serde")]
mod serialize;
mod solve;

pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use num_complex::Complex64;
#[doc(inline)]
pub use p_matrix::{
    CheckOptions, Proof, Screening, Verdict, Witness, check, check_with, screen, screen_with,
};
#[doc(inline)]
pub use principal_minors::{
    Comparison, OrderSummary, Similarity, Table, TableOptions, fold, index_set, minors,
    minors_with, position, same_minors, same_minors_with, summary, summary_with,
};
pub use solve::{Assignment, Conflict, Solution, SolveOptions, solve, solve_on_demand, solve_with};

/// Principal minors in real or complex doubles, as [`principal_minors::float`] has them, and a matrix
/// from such minors. Nothing here is proved.
pub mod float {
    #[doc(inline)]
    pub use principal_minors::float::{
        Float, Logarithm, fold, log_minors, log_minors_with, minors, minors_into, minors_with,
        summary, summary_with,
    };

    pub use crate::solve::{
        solve_doubles as solve, solve_doubles_on_demand as solve_on_demand,
        solve_doubles_with as solve_with,
    };
}
