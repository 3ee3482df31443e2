//! `posmat gen`.

use std::borrow::Cow;
use std::io;
use std::num::NonZeroUsize;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use matrix_io::{Format, Matrix};
use matrix_kit::Control;
use ndarray::{Array1, Axis};
use serde_json::Value;
use tn_core::families;

use crate::Task;
use crate::answer::Answer;
use crate::page::Page;
use crate::show::Shown;

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat gen hilbert 20 -o hilbert.csv
  posmat gen random-tn 6 --cols 8 --rank 4 --seed 1
  posmat gen bell 191 | posmat tn check --hankel --strict -")]
pub(crate) struct Gen {
    family: Family,
    /// The number of rows
    n: NonZeroUsize,
    /// For random-tn: the number of columns [default: N]
    #[arg(long)]
    cols: Option<NonZeroUsize>,
    /// For random-tn: the rank [default: full]
    #[arg(long)]
    rank: Option<usize>,
    /// For random-tn: the seed [default: 0]
    #[arg(long)]
    seed: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Family {
    /// 1/(i+j-1)
    Hilbert,
    /// The symmetric matrix of binomial coefficients
    Pascal,
    /// i^(j-1)
    Vandermonde,
    /// The triangle that counts permutations by their descents
    Eulerian,
    /// The triangle that counts partitions by their blocks
    StirlingSubset,
    /// The triangle that counts permutations by their cycles
    StirlingCycle,
    /// The triangle that counts Dyck paths by their peaks
    Narayana,
    /// A totally nonnegative matrix of integers
    RandomTn,
    /// A dense unit form of Dynkin type A
    Nakayama,
    /// The Bell numbers, as a column for --hankel
    Bell,
}

impl Task for Gen {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let plain = self.cols.is_none() && self.rank.is_none() && self.seed.is_none();
        ensure!(
            plain || self.family == Family::RandomTn,
            "--cols, --rank and --seed are only for random-tn"
        );
        let (n, cols) = (self.n.get(), self.cols.unwrap_or(self.n).get());
        control.report("generating", 0.0)?;
        let a = match self.family {
            Family::Hilbert => families::hilbert(n),
            Family::Pascal => families::pascal(n),
            Family::Vandermonde => families::vandermonde(n),
            Family::Eulerian => families::eulerian(n),
            Family::StirlingSubset => families::stirling_subset(n),
            Family::StirlingCycle => families::stirling_cycle(n),
            Family::Narayana => families::narayana(n),
            Family::RandomTn => {
                let rank = self.rank.unwrap_or(n.min(cols));
                families::random_tn((n, cols), rank, self.seed.unwrap_or(0))
            }
            Family::Nakayama => {
                return Ok(Box::new(Generated(Shown(Matrix::from_exact(
                    &bigraph_inflation::nakayama(n)?,
                )?))));
            }
            Family::Bell => families::bell(n).map(|terms| Array1::from(terms).insert_axis(Axis(1))),
        };
        Ok(Box::new(Generated(Shown(Matrix::from_exact(&a?)?))))
    }
}

struct Generated(Shown);

impl Answer for Generated {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        if page.saved() {
            return Ok(());
        }
        if page.abridges(self.0.0.shape().0) {
            return self.0.text(page);
        }
        matrix_io::write(&self.0.0, Format::Csv, page).map_err(|error| match error {
            matrix_io::Error::Io(error) => error,
            other => io::Error::other(other),
        })
    }

    fn json(&self) -> Value {
        self.0.json()
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        self.0.matrix()
    }
}
