//! `posmat psd`: its arguments.

use anyhow::Result;
use clap::Args;
use posmat_query::psd;

use crate::answer::{Output, Setup, Task};
use crate::choice::written_tolerance;
use crate::input::{File, ask};

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat psd \"[1 0.9 0.1; 0.9 1 0.9; 0.1 0.9 1]\" --inertia --bounds
  posmat psd covariance.npy --tolerance 1e-12
  posmat psd gram.mtx --certificate -o proof.json")]
pub(crate) struct Psd {
    #[command(flatten)]
    file: File,
    #[arg(long)]
    strict: bool,
    #[arg(long)]
    inertia: bool,
    #[arg(long)]
    bounds: bool,
    #[arg(long)]
    certificate: bool,
    #[arg(long)]
    dependencies: bool,
    #[arg(long, value_name = "T", value_parser = written_tolerance, default_value = "0", allow_hyphen_values = true)]
    tolerance: String,
}

impl Task for Psd {
    fn run(&self, setup: &Setup) -> Result<Output> {
        let &Self { strict, inertia, bounds, certificate, dependencies, .. } = self;
        let tolerance = self.tolerance.parse()?;
        let request = psd::Psd { strict, inertia, bounds, certificate, dependencies, tolerance };
        Ok(ask(request, [self.file.unread()?], setup)?.boxed())
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}
