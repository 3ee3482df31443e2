//! `posmat minors`: its arguments.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Subcommand;
use posmat_query::minors;

use crate::answer::{Output, Setup, Task};
use crate::choice::shard;
use crate::input::{Input, Reading, ask, unread};
use crate::save;

#[derive(Subcommand)]
pub(crate) enum Minors {
    #[command(after_help = "\
Examples:
  posmat minors all \"[2 2 5; 2 2 -3; 7 3 -1]\"
  posmat minors all covariance.csv --float -o minors.npy
  posmat gen hilbert 100 | posmat minors all - --max-order 2")]
    All {
        #[command(flatten)]
        input: Input,
        #[arg(long)]
        float: bool,
        #[arg(long)]
        log: bool,
        #[arg(long, value_name = "K")]
        max_order: Option<NonZeroUsize>,
        #[arg(from_global)]
        json: bool,
        #[arg(from_global)]
        output: Option<PathBuf>,
    },
    #[command(after_help = "\
Examples:
  posmat minors check \"[1 3 0; 0 1 3; 3 0 1]\"
  posmat minors check --p0 lcp.csv
  posmat minors check big.csv --shard 7/100 --json")]
    Check {
        #[command(flatten)]
        input: Input,
        #[arg(long)]
        p0: bool,
        #[arg(long)]
        exhaustive: bool,
        #[arg(long, value_name = "K/N", value_parser = shard)]
        shard: Option<(u32, u32)>,
    },
    #[command(after_help = "Example:\n  posmat gen pascal 12 | posmat minors summary -")]
    Summary {
        #[command(flatten)]
        input: Input,
        #[arg(long)]
        float: bool,
    },
    #[command(after_help = "\
Examples:
  posmat minors solve \"[2 2 0 -1 -37 7 -64]\"
  posmat minors solve --symmetric minors.npy
  posmat gen hilbert 30 | posmat minors all - --max-order 3 --json | posmat minors solve -")]
    Solve {
        /// The minors in binary order: a path, - for standard input, or a literal
        file: PathBuf,
        #[arg(long)]
        symmetric: bool,
        #[arg(long, value_name = "K")]
        max_order: Option<NonZeroUsize>,
        #[arg(long)]
        float: bool,
        #[arg(long)]
        tolerance: Option<f64>,
        #[command(flatten)]
        reading: Reading,
    },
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
    fn run(&self, setup: &Setup) -> Result<Output> {
        Ok(match *self {
            Self::All { ref input, float, log, max_order, json, ref output } => {
                let answer = ask(minors::All { float, log, max_order }, [input.unread()?], setup)?;
                if json || output.as_deref().is_some_and(save::is_json) {
                    setup
                        .control
                        .afford("the JSON", 100 * answer.report.count() as u128)
                        .context("this table needs -o with .npy or .csv")?;
                }
                answer.boxed()
            }
            Self::Check { ref input, p0, exhaustive, shard } => {
                ask(minors::Check { p0, exhaustive, shard }, [input.unread()?], setup)?.boxed()
            }
            Self::Summary { ref input, float } => {
                ask(minors::Summary { float }, [input.unread()?], setup)?.boxed()
            }
            Self::Solve { ref file, symmetric, max_order, float, tolerance, ref reading } => {
                let request = minors::Solve { symmetric, max_order, float, tolerance };
                ask(request, [unread(file, reading.options())?], setup)?.boxed()
            }
            Self::Same { ref a, ref b, ref reading } => {
                let files = [unread(a, reading.options())?, unread(b, reading.options())?];
                ask(minors::Same {}, files, setup)?.boxed()
            }
        })
    }

    fn gives_matrix(&self) -> bool {
        matches!(self, Self::All { .. } | Self::Solve { .. })
    }
}
