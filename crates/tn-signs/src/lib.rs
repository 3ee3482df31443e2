//! The proved signs of a Cauchon reduction, and the witnesses that they lead to. A [`Form`] chooses a
//! shorter way for a sequence or a band.
//!
//! By Theorem 4.2 of Adm and Garloff this is also Neville elimination, so several `tn-` crates stand
//! on it. They pin its exact version: it is not part of the stable API, and may change in any release.
#![doc(hidden)]
#![allow(missing_docs)]

mod balls;
mod band;
mod chains;
mod decide;
mod form;
mod orders;
mod pipeline;
mod pivots;
mod ramp;
mod robust;
pub mod sequence;
mod signs;
mod sweep;
mod witness;
mod zeros;

use balls::prove_signs;

pub use chains::{Chains, rank_of_diagram};
pub use decide::{
    by_criterion, check, positive_pattern, require_nonsingular, verdict, verdict_with_witness,
};
pub use form::{Finding, Form, Traits, early_fault};
pub use orders::up_to_order;
pub use pivots::neville_pivots;
pub use robust::Fragility;
pub use signs::{Fault, Signs};
use tn_core::search::{binomial, find_first};
