//! `posmat leontief`: its arguments.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use posmat_query::leontief;

use crate::answer::{Output, Setup, Task};
use crate::input::{Graph, ask, unread};

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat leontief \"[0.2 0.3; 0.4 0.1]\"
  posmat leontief requirements.csv demand.csv -o output.csv")]
pub(crate) struct Leontief {
    #[command(flatten)]
    input: Graph,
    /// The vector b, or a matrix with one in each column. Without it, the inverse is given
    b: Option<PathBuf>,
    #[arg(long)]
    left: bool,
    #[arg(long)]
    exact: bool,
}

impl Task for Leontief {
    fn run(&self, setup: &Setup) -> Result<Output> {
        let (matrix, options) = (self.input.unread()?, self.input.file.reading.number_options());
        let b = self.b.as_deref().map(|path| unread(path, options)).transpose()?;
        let request =
            leontief::Leontief { left: self.left, exact: self.exact, keep_columns: false };
        Ok(ask(request, [matrix].into_iter().chain(b), setup)?.boxed())
    }
}
