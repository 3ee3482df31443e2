//! `posmat perron`: its arguments.

mod text;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use matrix_kit::{BigRational, Control, Exact};
use posmat_query::perron::{self, Scale};

use crate::Task;
use crate::answer::{Output, PicturePaths};
use crate::choice::choice;
use crate::input::{self, Graph};
use crate::save::ending_in;

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat perron \"[0 1 0 0; 1 0 1 0; 0 0 0 1; 0 0 1 0]\"
  posmat perron --left chain.csv
  posmat perron --edges links.txt --brief -o ranking.npy")]
pub(crate) struct Perron {
    #[command(flatten)]
    input: Graph,
    /// Find left vectors, such as the stationary distributions of a Markov chain
    #[arg(long)]
    left: bool,
    /// Prove ties and compute exactly, however long it takes
    #[arg(long, conflicts_with = "float")]
    exact: bool,
    /// Compute in doubles, as is done for rounded data
    #[arg(long)]
    float: bool,
    /// In doubles, the relative difference up to which two roots tie
    #[arg(long, value_name = "T", default_value = "1e-10")]
    tie_tolerance: f64,
    /// The epsilon of the transform components [default: a safe one]
    #[arg(long, value_name = "E", value_parser = number)]
    epsilon: Option<BigRational>,
    /// Also find the long-run direction from this vector: a path or a literal
    #[arg(long, value_name = "VECTOR")]
    start: Option<PathBuf>,
    /// How each eigenvector is scaled
    #[arg(long, value_parser = choice::<Scale>(), default_value = "sum")]
    scale: Scale,
    /// For a simple root, add its sensitivities and elasticities
    #[arg(long)]
    sensitivity: bool,
    /// Leave out the classes and the vectors. -o still writes the eigenvectors
    #[arg(long)]
    brief: bool,
    /// Draw the reduced graph
    #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
    svg: Option<PathBuf>,
    /// Write the reduced graph for Graphviz
    #[arg(long, value_name = "PATH", value_parser = ending_in("dot"))]
    dot: Option<PathBuf>,
    #[arg(from_global)]
    output: Option<PathBuf>,
}

fn number(text: &str) -> Result<BigRational> {
    let matrix = matrix_io::parse(text.as_bytes()).ok().filter(|matrix| matrix.shape() == (1, 1));
    Ok(matrix.and_then(|matrix| matrix.get(0, 0)?.to_exact()).context("expected a number")?.into())
}

impl Task for Perron {
    fn run(&self, control: &Control) -> Result<Output> {
        let (matrix, options) = (self.input.unread()?, self.input.file.reading.number_options());
        let start = self.start.as_deref().map(|path| input::unread(path, options)).transpose()?;
        let paths = PicturePaths { svg: self.svg.as_deref(), dot: self.dot.as_deref() };
        let request = perron::Perron {
            left: self.left,
            exact: (self.exact || self.float).then_some(self.exact),
            tie_tolerance: self.tie_tolerance,
            epsilon: self.epsilon.clone(),
            scale: self.scale,
            sensitivity: self.sensitivity,
            brief: self.brief,
            for_matrix: self.output.is_some(),
            pictures: paths.wanted(),
        };
        let answer = input::ask(request, [matrix].into_iter().chain(start), control)?;
        let entries = answer.report.n as u128 * answer.report.shown_vectors().count() as u128;
        control.afford("the vectors", 100 * entries).context("try --brief")?;
        Output::with_pictures(answer, paths)
    }
}
