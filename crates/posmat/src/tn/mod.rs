//! `posmat tn`.

mod accurate;
mod cauchon;
mod check;
mod classify;
mod factors;
mod witness;

use accurate::Accurate;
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
    /// Compute the eigenvalues of a nonsingular TN matrix, each to full relative accuracy
    #[command(after_help = "Example:\n  posmat gen hilbert 20 | posmat tn eig -")]
    Eig(accurate::Given),
    /// Compute the singular values and condition number of a nonsingular TN matrix, as accurately
    #[command(after_help = "Example:\n  posmat tn svd --bd \"[1 1 1; 1 1 1; 1 1 1]\"")]
    Svd(accurate::Given),
    /// Compute the inverse of a nonsingular TN matrix, each entry to full relative accuracy
    #[command(after_help = "Example:\n  posmat gen pascal 30 | posmat tn inverse - -o inverse.npy")]
    Inverse(accurate::Given),
    /// Solve A x = b for a nonsingular TN matrix, each entry to full relative accuracy
    #[command(after_help = "Example:\n  posmat gen hilbert 3 | posmat tn solve - \"[1 1 1]\"")]
    Solve(accurate::System),
}

impl Tn {
    pub(crate) fn task(self) -> Box<dyn Task> {
        match self {
            Self::Check(task) => Box::new(task),
            Self::Classify(task) => Box::new(task),
            Self::Cauchon(task) => Box::new(task),
            Self::Bidiagonal(task) => Box::new(task),
            Self::Lu(task) => Box::new(task),
            Self::Eig(given) => Box::new(Accurate::Eigenvalues(given)),
            Self::Svd(given) => Box::new(Accurate::SingularValues(given)),
            Self::Inverse(given) => Box::new(Accurate::Inverse(given)),
            Self::Solve(system) => Box::new(Accurate::Solve(system)),
        }
    }
}
