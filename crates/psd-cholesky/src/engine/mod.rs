//! The ladder: each rung proposes a factorization, and a bound on its error makes that a proof.
//!
//! | Module | Rung |
//! |---|---|
//! | `dominance` | The entries alone |
//! | `doubles`, `sparse` | Cholesky's method in doubles, on a shifted matrix |
//! | `residual`, `schur` | The same where the least eigenvalue is near zero, for a dense and a sparse matrix |
//! | `fixed` | The same in integers, with any precision |
//! | `residues` | The rank and the kernel of a singular matrix |
//!
//! It is for the crates of this workspace, which pin this crate's exact version: it is hidden from
//! the documentation and may change in any release.
#![doc(hidden)]
#![allow(missing_docs)]

mod bounds;
mod certificate;
mod dominance;
mod doubles;
mod entries;
mod fixed;
mod inertia;
mod ladder;
mod outcome;
mod part;
mod precision;
mod rank_lanes;
mod residual;
mod residues;
mod schur;
mod shift;
mod sparse;
mod witness;

pub(crate) use bounds::least_eigenvalue;
pub(crate) use certificate::certificate;
pub use certificate::{Evidence, evidence};
pub use entries::{Dense, Entries, Hermitian, Mirror, Sparse};
pub(crate) use inertia::inertia;
pub(crate) use ladder::{Height, climb};
pub use ladder::{decide, is_clearly_definite};
pub use outcome::{Null, Outcome, Refutation};
pub use part::{Part, Vector};
