//! `posmat psd`: its arguments.

mod text;

use anyhow::Result;
use clap::Args;
use matrix_kit::Control;
use posmat_query::psd;

use crate::Task;
use crate::answer::Output;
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
    /// Ask whether it is positive definite
    #[arg(long)]
    strict: bool,
    /// Also count the positive, negative and zero eigenvalues
    #[arg(long)]
    inertia: bool,
    /// Also enclose the least eigenvalue
    #[arg(long)]
    bounds: bool,
    /// Also give what a checker needs for a yes
    #[arg(long)]
    certificate: bool,
    /// Add T >= 0 to the diagonal. Every result is then about A + T I
    #[arg(long, value_name = "T", value_parser = written_tolerance, default_value = "0", allow_hyphen_values = true)]
    tolerance: String,
}

impl Task for Psd {
    fn run(&self, control: &Control) -> Result<Output> {
        let &Self { strict, inertia, bounds, certificate, .. } = self;
        let tolerance = self.tolerance.parse()?;
        let request = psd::Psd { strict, inertia, bounds, certificate, tolerance };
        Ok(Output::new(ask(request, [self.file.unread()?], control)?))
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}
