//! `posmat gen`.

use std::num::NonZeroUsize;

use anyhow::Result;
use clap::Args;
use posmat_query::generate::{Family, Generate};

use crate::answer::{Output, Setup, Task};
use crate::choice::choice;
use crate::input::ask;

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat gen hilbert 20 -o hilbert.csv
  posmat gen random-tn 6 --cols 8 --rank 4 --seed 1
  posmat gen bell 191 | posmat tn check --hankel --strict -")]
pub(crate) struct Gen {
    #[arg(value_parser = choice::<Family>())]
    family: Family,
    n: NonZeroUsize,
    #[arg(long)]
    cols: Option<NonZeroUsize>,
    #[arg(long)]
    rank: Option<usize>,
    #[arg(long)]
    seed: Option<u64>,
    #[arg(from_global)]
    json: bool,
}

impl Task for Gen {
    fn run(&self, setup: &Setup) -> Result<Output> {
        let Self { family, n, cols, rank, seed, json } = *self;
        let cols = cols.map(NonZeroUsize::get);
        let request = Generate { family, n: n.get(), cols, rank, seed, for_fields: json };
        Ok(ask(request, [], setup)?.boxed())
    }
}
