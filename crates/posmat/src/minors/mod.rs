//! `posmat minors`: its arguments.

mod text;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Subcommand;
use matrix_kit::Control;
use posmat_query::minors;

use crate::answer::Output;
use crate::choice::shard;
use crate::input::{Input, Reading, ask, unread};
use crate::{Task, save};

#[derive(Subcommand)]
pub(crate) enum Minors {
    /// List every principal minor
    #[command(after_help = "\
Examples:
  posmat minors all \"[2 2 5; 2 2 -3; 7 3 -1]\"
  posmat minors all covariance.csv --float -o minors.npy
  posmat gen hilbert 100 | posmat minors all - --max-order 2")]
    All {
        #[command(flatten)]
        input: Input,
        /// Compute in doubles, as is always done for complex input
        #[arg(long)]
        float: bool,
        /// Give the natural logarithm of each absolute value, and the sign. It never overflows
        #[arg(long)]
        log: bool,
        /// Only the minors up to this order
        #[arg(long, value_name = "K")]
        max_order: Option<NonZeroUsize>,
        #[arg(from_global)]
        json: bool,
        #[arg(from_global)]
        output: Option<PathBuf>,
    },
    /// Prove that all principal minors are > 0, or find one that is not
    #[command(after_help = "\
Examples:
  posmat minors check \"[1 3 0; 0 1 3; 3 0 1]\"
  posmat minors check --p0 lcp.csv
  posmat minors check big.csv --shard 7/100 --json")]
    Check {
        #[command(flatten)]
        input: Input,
        /// Ask whether all principal minors are >= 0
        #[arg(long)]
        p0: bool,
        /// Turn off the shortcuts
        #[arg(long)]
        exhaustive: bool,
        /// Check only the K-th of N parts. The matrix passes if all N do
        #[arg(long, value_name = "K/N", value_parser = shard)]
        shard: Option<(u32, u32)>,
    },
    /// Give the count, sum, least and greatest minor of each order, without a table
    #[command(after_help = "Example:\n  posmat gen pascal 12 | posmat minors summary -")]
    Summary {
        #[command(flatten)]
        input: Input,
        /// Compute in doubles, which is far faster
        #[arg(long)]
        float: bool,
    },
    /// Find a matrix with given principal minors
    #[command(after_help = "\
Examples:
  posmat minors solve \"[2 2 0 -1 -37 7 -64]\"
  posmat minors solve --symmetric minors.npy
  posmat gen hilbert 30 | posmat minors all - --max-order 3 --json | posmat minors solve -")]
    Solve {
        /// The minors in binary order: a path, - for standard input, or a literal
        file: PathBuf,
        /// Find a symmetric matrix
        #[arg(long)]
        symmetric: bool,
        /// The file holds only the minors up to this order
        #[arg(long, value_name = "K")]
        max_order: Option<NonZeroUsize>,
        /// Take the minors as approximate, as is always done for rounded or complex data
        #[arg(long)]
        float: bool,
        /// The largest relative residual of a solution in doubles. Without it, exact minors are matched
        /// exactly, and rounded ones within 1e-9
        #[arg(long)]
        tolerance: Option<f64>,
        #[command(flatten)]
        reading: Reading,
    },
    /// Decide whether two matrices have the same principal minors
    #[command(after_help = "Example:\n  posmat minors same \"[1 2; 3 4]\" \"[1 6; 1 4]\"")]
    Same {
        /// A path, - for standard input, or a literal
        a: PathBuf,
        /// The other matrix
        b: PathBuf,
        #[command(flatten)]
        reading: Reading,
    },
}

impl Task for Minors {
    fn run(&self, control: &Control) -> Result<Output> {
        Ok(match *self {
            Self::All { ref input, float, log, max_order, json, ref output } => {
                let answer =
                    ask(minors::All { float, log, max_order }, [input.unread()?], control)?;
                if json || output.as_deref().is_some_and(save::is_json) {
                    control
                        .afford("the JSON", 100 * answer.report.count() as u128)
                        .context("this table needs -o with .npy or .csv")?;
                }
                Output::new(answer)
            }
            Self::Check { ref input, p0, exhaustive, shard } => Output::new(ask(
                minors::Check { p0, exhaustive, shard },
                [input.unread()?],
                control,
            )?),
            Self::Summary { ref input, float } => {
                Output::new(ask(minors::Summary { float }, [input.unread()?], control)?)
            }
            Self::Solve { ref file, symmetric, max_order, float, tolerance, ref reading } => {
                let request = minors::Solve { symmetric, max_order, float, tolerance };
                Output::new(ask(request, [unread(file, reading.options())?], control)?)
            }
            Self::Same { ref a, ref b, ref reading } => {
                let files = [unread(a, reading.options())?, unread(b, reading.options())?];
                Output::new(ask(minors::Same {}, files, control)?)
            }
        })
    }

    fn gives_matrix(&self) -> bool {
        matches!(self, Self::All { .. } | Self::Solve { .. })
    }
}
