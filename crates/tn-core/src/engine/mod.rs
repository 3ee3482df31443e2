//! The proved signs of a Cauchon reduction, and the witnesses that they lead to.
//!
//! By Theorem 4.2 of Adm and Garloff this is also Neville elimination, so every `tn-` crate stands
//! on it. It is for those crates, which pin this crate's exact version: it is hidden from the
//! documentation and may change in any release.
#![doc(hidden)]

mod balls;
mod chains;
mod orders;
mod search;
mod signs;
mod sweep;
mod witness;
mod zeros;

use matrix_kit::{Exact, Result};
use ndarray::ArrayRef2;

pub use balls::prove_signs;
pub use chains::Chains;
pub use orders::up_to_order;
pub use search::{binomial, find_first};
pub use signs::{Fault, Signs};
pub use witness::{check, explain, refute, wrong_entry};

use crate::{Minor, Options, Proof, Verdict, Witness};

/// The verdict of a test that proved the sign of `found` wrong, or that no minor's is.
pub fn verdict<T: Exact>(
    a: &ArrayRef2<T>,
    found: Option<Minor>,
    proof: Proof,
    options: &Options,
) -> Result<Verdict> {
    let witness = found.map(|minor| Witness::new(a, minor, options)).transpose()?;
    Ok(Verdict { witness, proof })
}
