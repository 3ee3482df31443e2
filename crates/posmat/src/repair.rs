//! `posmat repair`: its arguments.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use posmat_query::{Tolerance, repair};

use crate::answer::{Output, PicturePaths, Setup, Task};
use crate::choice::nonnegative;
use crate::input::{File, ask, unread};
use crate::save::ending_in;

#[derive(Args)]
#[command(after_help = "\
Missing entries are filled in.

Examples:
  posmat repair \"[1 0.9 0.1; 0.9 1 0.9; 0.1 0.9 1]\"
  posmat repair correlations.csv --decimals 4 -o valid.csv
  posmat repair stressed.csv --fixed mask.csv --svg changes.svg")]
pub(crate) struct Repair {
    #[command(flatten)]
    file: File,
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    floor: Option<f64>,
    /// Entries stay where this matrix is not zero: a path or a literal
    #[arg(long, value_name = "MASK")]
    fixed: Option<PathBuf>,
    #[arg(long, value_name = "D")]
    decimals: Option<usize>,
    #[arg(long, value_name = "D", value_parser = nonnegative, allow_negative_numbers = true)]
    within: Option<Tolerance>,
    #[arg(long)]
    free_diagonal: bool,
    /// Draw the changes as a heat map
    #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
    svg: Option<PathBuf>,
}

impl Task for Repair {
    fn run(&self, setup: &Setup) -> Result<Output> {
        let (matrix, options) = (self.file.unread()?, self.file.reading.number_options());
        let fixed = self.fixed.as_deref().map(|path| unread(path, options)).transpose()?;
        let paths = PicturePaths { svg: self.svg.as_deref(), dot: None };
        let &Self { floor, decimals, free_diagonal, .. } = self;
        let request = repair::Repair {
            floor,
            decimals,
            within: self.within.clone(),
            free_diagonal,
            pictures: paths.wanted(),
        };
        paths.write(ask(request, [matrix].into_iter().chain(fixed), setup)?)
    }
}
