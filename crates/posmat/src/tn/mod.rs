//! `posmat tn`.

mod cauchon;
mod check;
mod classify;
mod factors;
mod pictures;
mod witness;

use clap::Subcommand;

use crate::Task;

#[derive(Subcommand)]
pub(crate) enum Tn {
    /// Prove that all minors are >= 0, or find one that is not
    Check(check::Check),
    /// Find the rank, and whether it is totally positive, oscillatory or almost totally positive
    Classify(classify::Classify),
    /// Compute the Cauchon reduction and its diagram
    Cauchon(cauchon::Cauchon),
    /// Factor a nonsingular TN matrix into bidiagonal matrices
    Bidiagonal(factors::Bidiagonal),
    /// Compute the unique LU decomposition of a TN matrix
    Lu(factors::Lu),
}

impl Tn {
    pub(crate) fn task(self) -> Box<dyn Task> {
        match self {
            Self::Check(task) => Box::new(task),
            Self::Classify(task) => Box::new(task),
            Self::Cauchon(task) => Box::new(task),
            Self::Bidiagonal(task) => Box::new(task),
            Self::Lu(task) => Box::new(task),
        }
    }
}
