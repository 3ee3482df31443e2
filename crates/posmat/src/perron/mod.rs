//! `posmat perron`.

mod report;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use matrix_kit::{BigRational, Control, Error, Exact};
use perron_scanbas::report::{Findings, Wanted};
use perron_scanbas::{Arithmetic, Options, Scale, Sparse, analyse_sparse};
use posmat_draw::perron as pictures;

use crate::Task;
use crate::answer::{Answer, Names};
use crate::input::{self, Graph};
use crate::run::note;
use crate::save::{self, ending_in};
use report::Report;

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
    #[arg(long, value_enum, default_value_t = Scaling::Sum)]
    scale: Scaling,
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

#[derive(Clone, Copy, ValueEnum)]
enum Scaling {
    /// Its entries sum to 1
    Sum,
    /// Its greatest entry is 1
    Max,
    /// Its Euclidean length is 1
    Norm,
    /// Its first entry that is not zero is 1
    First,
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
        let options = Options::new()
            .with_left(self.left)
            .with_arithmetic(arithmetic)
            .with_tie_tolerance(self.tie_tolerance)
            .with_rounding(matrix.rounding())
            .with_scale(match self.scale {
                Scaling::Sum => Scale::Sum,
                Scaling::Max => Scale::Max,
                Scaling::Norm => Scale::Norm,
                Scaling::First => Scale::First,
            })
            .with_epsilon(self.epsilon.clone())
            .with_control(control.clone());
        drop(matrix);
        let start = |path| {
            let start =
                input::read(path, &self.input.file.reading.number_options().with_sequence(true))?;
            let exact = |x: &matrix_io::Number| x.to_exact().map(BigRational::from);
            Ok::<_, anyhow::Error>(Vec::from_iter(start.to_array()?.iter().filter_map(exact)))
        };
        let start = self.start.as_deref().map(start).transpose()?;

        let perron = analyse_sparse(p, &options)?;
        let wanted = Wanted {
            eigenvectors: !self.brief || self.output.is_some(),
            chains: !self.brief,
            start: start.as_deref(),
            sensitivity: self.sensitivity,
        };
        let found = Findings::new(&perron, &wanted)?;
        if let Some(path) = &self.svg {
            let refusal =
                format!("--svg draws at most {} classes: try --dot", pictures::MOST_CLASSES);
            save::picture(path, &pictures::svg(&perron, &names).context(refusal)?)?;
        }
        self.dot
            .iter()
            .try_for_each(|path| save::picture(path, &pictures::dot(&perron, &names)))?;
        if !self.brief {
            let chains = found.chains.iter().flatten().map(|chain| chain.vectors().len());
            let vectors = found.eigenvectors.len() + chains.sum::<usize>();
            control
                .afford("the vectors", 100 * rows as u128 * vectors as u128)
                .context("try --brief")?;
        }
        if arithmetic == Arithmetic::Auto && !found.exact {
            note(
                "note: exact arithmetic would take too long, so doubles were used. --exact insists",
            );
        }
        for text in found.unproved.iter().chain(&found.notes) {
            note(&format!("note: {text}"));
        }
        let (left, brief, tolerance) = (self.left, self.brief, self.tie_tolerance);
        Ok(Box::new(Report { perron, found, names, left, brief, tolerance }))
    }
}
