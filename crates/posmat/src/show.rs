//! `posmat show`.

use anyhow::Result;
use clap::Args;
use matrix_io::Edges;

use crate::answer::{Output, Setup, Task};
use crate::input::{Columns, Input, ask};

#[derive(Args)]
#[command(
    after_help = "Examples:\n  posmat show data.csv\n  posmat show --hankel \"[1 1 2 5 14]\""
)]
pub(crate) struct Show {
    /// Read a list of arcs: on each line two names, and perhaps a weight
    #[arg(long, help_heading = "Reading", conflicts_with_all = ["hankel", "toeplitz"])]
    edges: bool,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    input: Input,
}

impl Task for Show {
    fn run(&self, setup: &Setup) -> Result<Output> {
        let edges = self.edges.then_some(Edges::Directed);
        let file = self.columns.of_edges(self.input.unread()?, edges);
        Ok(ask(posmat_query::show::Show {}, [file], setup)?.boxed())
    }
}
