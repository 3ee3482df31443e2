//! `posmat dynkin`.

mod report;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use bigraph_inflation::{Options, analyse_with, coxeter_with};
use clap::{Args, ValueEnum};
use matrix_io::Edges;
use matrix_kit::{Control, Exact};
use ndarray::ArrayRef2;
use posmat_draw::dynkin::{MOST_DRAWN, Picture};

use crate::Task;
use crate::answer::{Answer, Names};
use crate::input::File;
use crate::save::{self, ending_in};
use report::Report;

/// How near an integer a coefficient of rounded data must be.
const ROUNDED_TOLERANCE: f64 = 1e-9;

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
    #[arg(long)]
    edges: bool,
    /// Also give the change of basis to the Dynkin diagram. -o writes it
    #[arg(long)]
    certificate: bool,
    /// Also give the roots of a positive form
    #[arg(long)]
    roots: bool,
    /// Also give the Coxeter matrix, polynomial and number
    #[arg(long)]
    coxeter: bool,
    /// How to decide [default: auto, or root with --trace, --strategy or --shortcut]
    #[arg(long, value_enum)]
    algorithm: Option<Algorithm>,
    /// Which dotted edge to inflate [default: first]
    #[arg(long, value_enum)]
    strategy: Option<Strategy>,
    /// The seed of the random strategies
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop looking for a sincere root once no edge is dotted
    #[arg(long)]
    shortcut: bool,
    /// List the inflations
    #[arg(long)]
    trace: bool,
    /// Take a coefficient this near an integer for it [default: 1e-9 for rounded data, else 0]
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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Algorithm {
    /// The fastest, in quadratic time
    Auto,
    /// Inflations at pairs (Mróz's Algorithm 5.1)
    Inflations,
    /// Inflations to a positive sincere root first (Algorithm 5.2)
    Root,
}

#[derive(Clone, Copy, ValueEnum)]
enum Strategy {
    First,
    Last,
    FirstOrLast,
    Random,
}

impl Dynkin {
    fn options(&self, rounded: bool, control: &Control) -> Result<Options> {
        use bigraph_inflation::{Algorithm as A, Strategy as S};
        let inflates = self.trace || self.shortcut || self.strategy.is_some();
        ensure!(
            !inflates || self.algorithm != Some(Algorithm::Auto),
            "--trace, --strategy and --shortcut need --algorithm inflations or root"
        );
        let algorithm = match self.algorithm.or(inflates.then_some(Algorithm::Root)) {
            None | Some(Algorithm::Auto) => A::Auto,
            Some(Algorithm::Inflations) => A::Inflations,
            Some(Algorithm::Root) => A::Root,
        };
        let strategy = match self.strategy {
            None | Some(Strategy::First) => S::First,
            Some(Strategy::Last) => S::Last,
            Some(Strategy::FirstOrLast) => S::FirstOrLast,
            Some(Strategy::Random) => S::Random,
        };
        Ok(Options::new()
            .with_algorithm(algorithm)
            .with_strategy(strategy)
            .with_seed(self.seed)
            .with_shortcut(self.shortcut)
            .with_tolerance(self.tolerance.unwrap_or(if rounded { ROUNDED_TOLERANCE } else { 0.0 }))
            .with_control(control.clone()))
    }

    fn answer<T: Exact>(
        &self,
        a: &ArrayRef2<T>,
        options: &Options,
        names: Names,
    ) -> Result<Report> {
        let form = analyse_with(a, options)?;
        let writes_basis = self.output.as_ref().is_some_and(|path| !save::is_json(path));
        let report = Report {
            basis: (self.certificate || writes_basis).then(|| form.basis()).transpose()?,
            roots: self.roots.then(|| form.roots()).transpose()?,
            coxeter: self
                .coxeter
                .then(|| coxeter_with(a, options))
                .transpose()
                .context("--coxeter")?,
            trace: self.trace,
            integers: form.kind() == bigraph_inflation::Kind::General
                && a.iter().all(|x| x.to_small().is_some()),
            names,
            form,
        };
        if self.svg.is_some() || self.dot.is_some() {
            let picture = Picture::new(a, &report.form, &report.names)?.context(
                "there is no bigraph to draw: the form is not integral with diagonal 1 or 2",
            )?;
            let refusal = || format!("--svg draws at most {MOST_DRAWN} vertices: try --dot");
            self.svg
                .iter()
                .try_for_each(|path| save::picture(path, &picture.svg().with_context(refusal)?))?;
            self.dot.iter().try_for_each(|path| save::picture(path, &picture.dot()))?;
        }
        Ok(report)
    }
}

impl Task for Dynkin {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let matrix =
            self.file.read(|options| options.with_edges(self.edges.then_some(Edges::Signed)))?;
        let (options, names) =
            (self.options(matrix.is_rounded(), control)?, Names::new(matrix.labels()));
        Ok(Box::new(match matrix.to_small()? {
            Some(small) => self.answer(&small, &options, names),
            None => self.answer(&matrix.to_array()?, &options, names),
        }?))
    }
}
