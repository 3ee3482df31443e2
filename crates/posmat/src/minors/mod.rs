//! `posmat minors`.

mod all;
mod check;
mod same;
mod solve;
mod summary;

use clap::Subcommand;

use crate::Task;

#[derive(Subcommand)]
pub(crate) enum Minors {
    /// List every principal minor
    All(all::All),
    /// Prove that all principal minors are > 0, or find one that is not
    Check(check::Check),
    /// Give the count, sum, least and greatest minor of each order, without a table
    Summary(summary::Summary),
    /// Find a matrix with given principal minors
    Solve(solve::Solve),
    /// Decide whether two matrices have the same principal minors
    Same(same::Same),
}

impl Minors {
    pub(crate) fn task(self) -> Box<dyn Task> {
        match self {
            Self::All(task) => Box::new(task),
            Self::Check(task) => Box::new(task),
            Self::Summary(task) => Box::new(task),
            Self::Solve(task) => Box::new(task),
            Self::Same(task) => Box::new(task),
        }
    }
}
