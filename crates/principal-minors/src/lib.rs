#![doc = include_str!("../README.md")]

mod exact;
pub mod float;
#[allow(missing_docs)]
mod order;
mod same;
#[allow(missing_docs)]
mod scalar;
#[cfg(feature = "serde")]
mod serialize;
mod summary;
mod table;
#[allow(missing_docs)]
mod walk;

pub use exact::{fold, minors, minors_with, summary, summary_with};
pub use matrix_kit::{BigRational, CancelToken, Control, Error, Exact, Progress, Result, ndarray};
pub use num_complex::Complex64;
pub use order::{index_set, position};
pub use same::{Comparison, Similarity, same_minors, same_minors_with};
pub use summary::OrderSummary;
pub use table::{Table, TableOptions};

/// The walk and its numbers, for the P-test and the assignment problem.
#[doc(hidden)]
pub mod engine {
    pub mod lanes {
        pub use crate::float::lanes::{Lanes, Number, Wide};
    }
    pub mod order {
        pub use crate::order::*;
    }
    pub mod scalar {
        pub use crate::scalar::*;
    }
    pub mod walk {
        pub use crate::walk::*;
    }
}
