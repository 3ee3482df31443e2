//! `posmat tn`.

mod check;
mod witness;

use clap::Subcommand;

use crate::Task;

#[derive(Subcommand)]
pub(crate) enum Tn {
    /// Prove that all minors are >= 0, or find one that is not
    Check(check::Check),
}

impl Tn {
    pub(crate) fn task(self) -> Box<dyn Task> {
        match self {
            Self::Check(task) => Box::new(task),
        }
    }
}
