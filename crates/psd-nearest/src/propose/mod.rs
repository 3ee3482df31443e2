//! Iterations in doubles. Nothing here is trusted: each result goes to a proof.

mod completion;
mod nearest;
mod newton;
mod places;

pub(crate) use completion::completion;
pub(crate) use nearest::Nearest;
