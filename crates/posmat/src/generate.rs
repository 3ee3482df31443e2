//! `posmat gen`.

use std::io;
use std::num::NonZeroUsize;

use anyhow::Result;
use clap::Args;
use matrix_io::{Format, Matrix};
use matrix_kit::Control;
use posmat_query::generate::{Family, Generate};
use posmat_query::{Answer, Record, Report};

use crate::Task;
use crate::answer::{Output, Text};
use crate::choice::choice;
use crate::page::Page;
use crate::show::Shown;

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat gen hilbert 20 -o hilbert.csv
  posmat gen random-tn 6 --cols 8 --rank 4 --seed 1
  posmat gen bell 191 | posmat tn check --hankel --strict -")]
pub(crate) struct Gen {
    #[arg(value_parser = choice::<Family>())]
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

impl Task for Gen {
    fn run(&self, control: &Control) -> Result<Output> {
        let Self { family, n, cols, rank, seed } = *self;
        let cols = cols.map(NonZeroUsize::get);
        let request = Generate { family, n: n.get(), cols, rank, seed, for_fields: false };
        let matrix =
            crate::input::ask(request, [], control)?.report.take_matrix()?.unwrap_or_default();
        Ok(Output::new(Answer::new(Generated(Shown(matrix)))))
    }
}

struct Generated(Shown);

impl Text for Generated {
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
}

impl Report for Generated {
    fn fields(&self) -> Record {
        self.0.fields()
    }

    /// Once it is in a file, nothing is printed.
    fn take_matrix(&mut self) -> posmat_query::Result<Option<Matrix>> {
        Ok(Some(std::mem::take(&mut self.0.0)))
    }
}
