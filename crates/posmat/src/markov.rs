//! `posmat markov`: its arguments.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use posmat_query::markov::{self, State};

use crate::answer::{Output, PicturePaths, Setup, Task};
use crate::choice::nonnegative;
use crate::input::{Graph, ask, unread};
use crate::save::{ending_in, is_json};
use posmat_query::Tolerance;

#[derive(Args)]
#[command(after_help = "\
Row i holds the transitions out of state i: probabilities that sum to 1, or rates that sum to 0.

Examples:
  posmat markov \"[0.9 0.1; 0.5 0.5]\"
  posmat markov --normalize counts.csv --absorption --hit default
  posmat markov --edges model.tra --hit-file failed.txt --at 2000 --brief
  posmat markov --edges --normalize links.txt -o stationary.npy")]
pub(crate) struct Markov {
    #[command(flatten)]
    input: Graph,
    #[arg(long)]
    columns: bool,
    #[arg(long)]
    normalize: bool,
    #[arg(long, conflicts_with = "normalize")]
    rates: bool,
    #[arg(long)]
    exact: bool,
    #[arg(long)]
    absorption: bool,
    #[arg(long, value_name = "STATES", value_delimiter = ',')]
    hit: Option<Vec<String>>,
    /// The states to hit, from a file: one on each line, or with commas
    #[arg(long, value_name = "FILE", help_heading = "Reading")]
    hit_file: Option<PathBuf>,
    #[arg(long, value_name = "STATES", value_delimiter = ',')]
    avoid: Option<Vec<String>>,
    /// The avoided states, from such a file
    #[arg(long, value_name = "FILE", help_heading = "Reading")]
    avoid_file: Option<PathBuf>,
    /// A reward for each state, per step or unit of time: a path or a literal
    #[arg(long, value_name = "FILE")]
    reward: Option<PathBuf>,
    #[arg(long, value_name = "T", value_parser = nonnegative)]
    at: Option<Tolerance>,
    #[arg(long, value_name = "STATE")]
    start: Option<String>,
    #[arg(long)]
    brief: bool,
    /// Draw the chain
    #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
    svg: Option<PathBuf>,
    /// Write the chain for Graphviz
    #[arg(long, value_name = "PATH", value_parser = ending_in("dot"))]
    dot: Option<PathBuf>,
    #[arg(from_global)]
    output: Option<PathBuf>,
}

/// The states of a flag and of its file.
fn states(listed: &Option<Vec<String>>, file: &Option<PathBuf>) -> Result<Option<Vec<State>>> {
    let mut names = listed.clone();
    if let Some(path) = file {
        let text = std::fs::read_to_string(path)
            .with_context(|| format!("cannot read {}", path.display()))?;
        let text = text.trim_start_matches('\u{feff}');
        // Labels may have spaces in them, and numbers cannot.
        let has_numbers = text.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || c == ',');
        let cells = text
            .split(|c: char| matches!(c, ',' | '\n' | '\r') || has_numbers && c.is_whitespace());
        let found = Vec::from_iter(
            cells
                .map(|cell| cell.trim().trim_matches('"').to_owned())
                .filter(|cell| !cell.is_empty()),
        );
        ensure!(!found.is_empty(), "{} names no state", path.display());
        names.get_or_insert_default().extend(found);
    }
    Ok(names.map(|names| names.into_iter().map(State::Name).collect()))
}

impl Task for Markov {
    fn run(&self, setup: &Setup) -> Result<Output> {
        let paths = PicturePaths { svg: self.svg.as_deref(), dot: self.dot.as_deref() };
        let request = markov::Markov {
            columns: self.columns,
            normalize: self.normalize,
            exact: self.exact,
            absorption: self.absorption,
            rates: self.rates,
            hit: states(&self.hit, &self.hit_file)?,
            avoid: states(&self.avoid, &self.avoid_file)?,
            at: self.at.clone(),
            start: self.start.clone().map(State::Name),
            brief: self.brief,
            for_matrix: self.output.as_deref().is_some_and(|path| !is_json(path)),
            pictures: paths.wanted(),
        };
        let (matrix, options) = (self.input.unread()?, self.input.file.reading.number_options());
        let reward = self.reward.as_deref().map(|path| unread(path, options)).transpose()?;
        paths.write(ask(request, [matrix].into_iter().chain(reward), setup)?)
    }
}
