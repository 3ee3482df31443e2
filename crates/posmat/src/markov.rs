//! `posmat markov`: its arguments.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use matrix_kit::Control;
use posmat_query::markov::{self, State};

use crate::answer::{Output, PicturePaths, Task};
use crate::input::{Graph, ask};
use crate::save::{ending_in, is_json};

#[derive(Args)]
#[command(after_help = "\
Row i holds the transitions out of state i: probabilities that sum to 1, or rates that sum to 0.

Examples:
  posmat markov \"[0.9 0.1; 0.5 0.5]\"
  posmat markov --normalize counts.csv --absorption --hit default
  posmat markov --edges --normalize links.txt -o stationary.npy")]
pub(crate) struct Markov {
    #[command(flatten)]
    input: Graph,
    #[arg(long)]
    columns: bool,
    #[arg(long)]
    normalize: bool,
    #[arg(long)]
    exact: bool,
    #[arg(long)]
    absorption: bool,
    #[arg(long, value_name = "STATES", value_delimiter = ',')]
    hit: Option<Vec<String>>,
    /// Draw the chain
    #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
    svg: Option<PathBuf>,
    /// Write the chain for Graphviz
    #[arg(long, value_name = "PATH", value_parser = ending_in("dot"))]
    dot: Option<PathBuf>,
    #[arg(from_global)]
    output: Option<PathBuf>,
}

impl Task for Markov {
    fn run(&self, control: &Control) -> Result<Output> {
        let paths = PicturePaths { svg: self.svg.as_deref(), dot: self.dot.as_deref() };
        let request = markov::Markov {
            columns: self.columns,
            normalize: self.normalize,
            exact: self.exact,
            absorption: self.absorption,
            hit: self.hit.clone().map(|names| names.into_iter().map(State::Name).collect()),
            for_matrix: self.output.as_deref().is_some_and(|path| !is_json(path)),
            pictures: paths.wanted(),
        };
        paths.write(ask(request, [self.input.unread()?], control)?)
    }
}
