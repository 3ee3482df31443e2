//! `posmat minors`.

mod all;
mod check;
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
}

impl Minors {
    pub(crate) fn task(self) -> Box<dyn Task> {
        match self {
            Self::All(task) => Box::new(task),
            Self::Check(task) => Box::new(task),
            Self::Summary(task) => Box::new(task),
        }
    }
}
