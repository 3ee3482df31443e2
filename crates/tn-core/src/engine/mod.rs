//! The proved signs of a Cauchon reduction, and the witnesses that they lead to.
//!
//! By Theorem 4.2 of Adm and Garloff this is also Neville elimination, so every `tn-` crate stands
//! on it. It is for those crates, which pin this crate's exact version: it is hidden from the
//! documentation and may change in any release.
#![doc(hidden)]

mod balls;
mod chains;
mod decide;
mod orders;
mod pipeline;
mod pivots;
mod search;
mod signs;
mod sweep;
mod witness;
mod zeros;

use balls::prove_signs;
pub use chains::Chains;
pub use decide::{by_criterion, check, explain, require_nonsingular, survey, verdict};
pub use orders::up_to_order;
pub use pivots::neville_pivots;
pub(crate) use search::{binomial, find_first};
pub use signs::{Fault, Signs};
