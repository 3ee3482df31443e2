//! `posmat perron`: its arguments.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use matrix_io::Matrix;
use posmat_query::Argument;
use posmat_query::perron::{self, Basis, Scale};

use crate::answer::{Output, PicturePaths, Setup, Task};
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
    #[arg(long)]
    left: bool,
    #[arg(long, conflicts_with = "float")]
    exact: bool,
    #[arg(long)]
    float: bool,
    #[arg(long, value_name = "T", default_value = "1e-10")]
    tie_tolerance: f64,
    /// The epsilon of the transform components [default: a safe one]
    #[arg(long, value_name = "E", value_parser = number)]
    epsilon: Option<Matrix>,
    /// Also find the long-run direction from this vector: a path or a literal
    #[arg(long, value_name = "VECTOR")]
    start: Option<PathBuf>,
    #[arg(long, value_parser = choice::<Scale>(), default_value = "sum")]
    scale: Scale,
    #[arg(long)]
    sensitivity: bool,
    #[arg(long, value_parser = choice::<Basis>())]
    basis: Option<Basis>,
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

fn number(text: &str) -> Result<Matrix> {
    let is_one = |matrix: &Matrix| matrix.shape() == (1, 1) && !matrix.is_complex();
    matrix_io::parse(text.as_bytes()).ok().filter(is_one).context("expected a number")
}

impl Task for Perron {
    fn run(&self, setup: &Setup) -> Result<Output> {
        let (matrix, options) = (self.input.unread()?, self.input.file.reading.number_options());
        let start = self.start.as_deref().map(|path| input::unread(path, options)).transpose()?;
        let paths = PicturePaths { svg: self.svg.as_deref(), dot: self.dot.as_deref() };
        let request = perron::Perron {
            left: self.left,
            exact: self.exact,
            float: self.float,
            tie_tolerance: self.tie_tolerance,
            scale: self.scale,
            sensitivity: self.sensitivity,
            basis: self.basis,
            brief: self.brief,
            for_matrix: self.output.is_some(),
            pictures: paths.wanted(),
        };
        let [matrix, start] = [Some(matrix), start].map(|file| file.map(Argument::File));
        let epsilon = self.epsilon.clone().map(|number| Argument::Held(number.into()));
        let answer = input::ask_about(request, [matrix, start, epsilon], setup)?;
        let entries = answer.report.n as u128 * answer.report.shown_vectors().count() as u128;
        setup.control.afford("the vectors", 100 * entries).context("try --brief")?;
        paths.write(answer)
    }
}
