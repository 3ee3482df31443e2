//! The solvers for one class: an M-matrix `M = D - N`, where D is diagonal and N is nonnegative off it.
//!
//! | Module | Way |
//! |---|---|
//! | `elimination` | In floating point. It is its own proof if it never subtracts |
//! | `iteration` | For a class that elimination would fill in |
//! | `checked` | Either of those proposes a solution, and one product proves a bound on it |
//! | `markowitz` | In exact numbers |
//!
//! It is for the crates of this workspace, which pin this crate's exact version: it is hidden from
//! the documentation and may change in any release.
#![doc(hidden)]
#![allow(missing_docs)]

mod budget;
mod checked;
mod elimination;
mod iteration;
pub mod markowitz;
mod scalar;
pub mod stationary;

pub use budget::{Budget, WORK_LIMIT, within_budget};
pub use checked::{ClassMatrix, Ratios, Shifted, best_pin, elimination_cost, greater, lesser};
pub use elimination::{Band, DATA_ERROR, Diagonal, Factors, Plan};
pub use iteration::{Shape, fills_in, krylov, likely_elimination_cost, power, shape, sweeps};
pub use scalar::{Rounded, Scalar, Solver};

/// The precision of [`Wide`](matrix_kit::engine::num::Wide).
pub const WIDE_BITS: u32 = f64::MANTISSA_DIGITS;

/// The first precision above that. Each later one is twice the one before.
pub const LONG_BITS: u32 = 128;

/// The bound on the relative error of a vector at which work stops.
pub const ACCEPTED_ERROR: f64 = 1e-6;

/// The error of a class that leaves room for its scaling and for the classes upstream.
pub const CLASS_ERROR: f64 = ACCEPTED_ERROR / 3.0;
