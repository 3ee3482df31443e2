//! Guesses at a matrix. None proves anything: whatever they give is checked against the whole table.

pub(super) mod beam;
pub(super) mod bonds;
mod decode;
pub(super) mod fit;
mod guess;
pub(super) mod noisy;
mod quarters;
pub(super) mod symmetric;
