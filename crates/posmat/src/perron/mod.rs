//! `posmat perron`.

mod report;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use matrix_kit::{BigRational, Control, Error, Exact};
use perron_scanbas::{Arithmetic, Options, Sparse, analyse_sparse};
use posmat_draw::perron as pictures;

use crate::Task;
use crate::answer::{Answer, Names};
use crate::input::{self, Graph};
use crate::save::{self, ending_in};
use report::{Report, Space};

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
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let matrix = self.input.read()?;
        let ((rows, cols), names) = (matrix.shape(), Names::new(matrix.labels()));
        ensure!(rows == cols, Error::NotSquare { rows, cols });
        let arithmetic = match (self.exact, self.float || matrix.is_rounded()) {
            (true, _) => Arithmetic::Exact,
            (_, true) => Arithmetic::Float,
            _ => Arithmetic::Auto,
        };
        let p = Sparse::new(rows, matrix.entries()?).map_err(|error| match error {
            Error::Entry { row, col, .. } if matrix.labels().is_some() => anyhow::Error::from(
                error,
            )
            .context(format!("the arc from {} to {}", names.one(row), names.one(col))),
            error => error.into(),
        })?;
        drop(matrix);
        let options = Options::new()
            .with_left(self.left)
            .with_arithmetic(arithmetic)
            .with_tie_tolerance(self.tie_tolerance);
        let perron = analyse_sparse(
            p,
            &options.with_epsilon(self.epsilon.clone()).with_control(control.clone()),
        )?;

        let space = perron.eigenspace_or_reason()?.map(|space| Space::of(&space));
        let eigenvectors =
            if self.brief && self.output.is_none() { Vec::new() } else { perron.eigenvectors()? };
        let start = |path| {
            let start =
                input::read(path, &self.input.file.reading.number_options().with_sequence(true))?;
            Ok::<_, anyhow::Error>(perron.long_run(&Vec::from_iter(start.to_array()?))?)
        };
        let long_run = self.start.as_deref().map(start).transpose()?;
        if let Some(path) = &self.svg {
            let refusal =
                format!("--svg draws at most {} classes: try --dot", pictures::MOST_CLASSES);
            save::picture(path, &pictures::svg(&perron, &names).context(refusal)?)?;
        }
        self.dot
            .iter()
            .try_for_each(|path| save::picture(path, &pictures::dot(&perron, &names)))?;
        if !self.brief {
            let vectors = eigenvectors.len()
                + space
                    .iter()
                    .flat_map(|space| &space.chains)
                    .map(|chain| chain.vectors().len())
                    .sum::<usize>();
            control
                .afford("the vectors", 100 * rows as u128 * vectors as u128)
                .context("try --brief")?;
        }
        let (left, brief, tolerance) = (self.left, self.brief, self.tie_tolerance);
        let report =
            Report { perron, space, eigenvectors, long_run, names, left, brief, tolerance };
        if arithmetic == Arithmetic::Auto && !report.is_exact() {
            crate::run::note(
                "note: exact arithmetic would take too long, so doubles were used. --exact insists",
            );
        }
        Ok(Box::new(report))
    }
}
