//! `posmat verify`: its arguments.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use matrix_io::Edges;
use posmat_query::generate::Structure;
use posmat_query::{File, verify};

use crate::answer::{Output, Setup, Task};
use crate::input::{Columns, Reading, ask, unread};

#[derive(Args)]
#[command(after_help = "\
Exit status: 0 if the evidence proves the claim, 1 if it does not, 2 if it is no proof file.

Example:
  posmat psd gram.mtx --proof proof.json
  posmat verify proof.json gram.mtx")]
pub(crate) struct Verify {
    /// A proof file, or - for standard input
    #[arg(value_name = "PROOF")]
    proof_file: PathBuf,
    /// The matrix that it must be about
    file: Option<PathBuf>,
    /// Read a sequence, and take its Hankel matrix
    #[arg(long, help_heading = "Reading")]
    hankel: bool,
    /// The same for its lower triangular Toeplitz matrix
    #[arg(long, help_heading = "Reading")]
    toeplitz: bool,
    /// Read a list of edges, as the proof's question does
    #[arg(long, help_heading = "Reading")]
    edges: bool,
    /// With --edges, take each line for both arcs
    #[arg(long, help_heading = "Reading", requires = "edges")]
    undirected: bool,
    /// With --edges, read a quiver
    #[arg(long, help_heading = "Reading", requires = "edges", conflicts_with = "undirected")]
    directed: bool,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    reading: Reading,
}

impl Task for Verify {
    fn run(&self, setup: &Setup) -> Result<Output> {
        let structure = Structure::chosen(self.hankel, self.toeplitz)?;
        let mut files = vec![unread(&self.proof_file, Default::default())?];
        if let Some(path) = &self.file {
            let kind = match (self.undirected, self.directed) {
                (true, _) => Edges::Undirected,
                (_, true) => Edges::Quiver,
                _ => Edges::Directed,
            };
            let file = File { structure, ..unread(path, self.reading.options())? };
            files.push(self.columns.of_edges(file, self.edges.then_some(kind)));
        }
        Ok(ask(verify::Verify {}, files, setup)?.boxed())
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}
