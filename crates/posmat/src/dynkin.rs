//! `posmat dynkin`: its arguments.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use matrix_io::Edges;
use posmat_query::dynkin::{self, Algorithm, Strategy};

use crate::answer::{Output, PicturePaths, Setup, Task};
use crate::choice::choice;
use crate::input::{Columns, File, ask};
use crate::save::{self, ending_in};

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat dynkin \"[2 1 1; 1 2 1; 1 1 2]\" --certificate
  posmat gen nakayama 400 | posmat dynkin - --algorithm inflations --strategy last
  posmat dynkin --edges signed.txt --svg bigraph.svg")]
pub(crate) struct Dynkin {
    #[command(flatten)]
    file: File,
    /// Read a bigraph: on each line two names, then - (solid, the default), + (dotted) or an integer
    #[arg(long, help_heading = "Reading")]
    edges: bool,
    /// With --edges, read a quiver, whose form is its Euler form: on each line an arrow, and perhaps how many
    #[arg(long, help_heading = "Reading", requires = "edges")]
    directed: bool,
    #[command(flatten)]
    columns: Columns,
    #[arg(long)]
    certificate: bool,
    #[arg(long)]
    roots: bool,
    #[arg(long)]
    coxeter: bool,
    #[arg(long)]
    weak: bool,
    #[arg(long, value_parser = choice::<Algorithm>())]
    algorithm: Option<Algorithm>,
    #[arg(long, value_parser = choice::<Strategy>())]
    strategy: Option<Strategy>,
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[arg(long)]
    shortcut: bool,
    #[arg(long)]
    trace: bool,
    #[arg(long, value_name = "T")]
    tolerance: Option<f64>,
    /// Draw the bigraph beside its diagram
    #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
    svg: Option<PathBuf>,
    /// Write the same for Graphviz
    #[arg(long, value_name = "PATH", value_parser = ending_in("dot"))]
    dot: Option<PathBuf>,
    #[arg(from_global)]
    output: Option<PathBuf>,
}

impl Task for Dynkin {
    fn run(&self, setup: &Setup) -> Result<Output> {
        let edges = self.edges.then_some(if self.directed { Edges::Quiver } else { Edges::Signed });
        let file = self.columns.of_edges(self.file.unread()?, edges);
        let paths = PicturePaths { svg: self.svg.as_deref(), dot: self.dot.as_deref() };
        let writes_matrix = self.output.as_ref().is_some_and(|path| !save::is_json(path));
        let request = dynkin::Dynkin {
            certificate: self.certificate || writes_matrix && !self.weak,
            roots: self.roots || writes_matrix && self.weak,
            coxeter: self.coxeter,
            weak: self.weak,
            trace: self.trace,
            algorithm: self.algorithm,
            strategy: self.strategy,
            seed: self.seed,
            shortcut: self.shortcut,
            tolerance: self.tolerance,
            pictures: paths.wanted(),
        };
        paths.write(ask(request, [file], setup)?)
    }
}
