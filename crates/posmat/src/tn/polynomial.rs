//! `posmat tn coefficientwise`: its arguments.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use posmat_query::tn::Coefficientwise;

use crate::answer::Output;
use crate::answer::Setup;
use crate::choice::shard;
use crate::input::{Layout, ask, unread};

#[derive(Args)]
pub(crate) struct Polynomials {
    /// A path, - for standard input, or a literal such as "[1 x; x 1+x^2]"
    file: PathBuf,
    /// Read a sequence, and test every minor of s[i+j] whose entries are among its terms
    #[arg(long, help_heading = "Reading", conflicts_with = "toeplitz")]
    hankel: bool,
    /// The same for its lower triangular Toeplitz matrix s[i-j]
    #[arg(long, help_heading = "Reading")]
    toeplitz: bool,
    /// Read rows of length 1, 2, 3, ... as a lower triangular matrix
    #[arg(long, help_heading = "Reading")]
    triangle: bool,
    /// Each line holds the coefficients of one term of the sequence, constant first
    #[arg(long, help_heading = "Reading")]
    row_polynomials: bool,
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    shift: Option<String>,
    #[arg(long, value_name = "K")]
    order: Option<NonZeroUsize>,
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(u32, u32)>,
    #[command(flatten)]
    layout: Layout,
}

impl Polynomials {
    pub(super) fn run(&self, setup: &Setup) -> Result<Output> {
        let &Self { hankel, toeplitz, triangle, row_polynomials, order, shard, .. } = self;
        let (file, shift) = (unread(&self.file, self.layout.options())?, self.shift.clone());
        let request = Coefficientwise {
            hankel,
            toeplitz,
            triangle,
            row_polynomials,
            shift,
            order,
            shard,
            has_passed: false,
        };
        Ok(ask(request, [file], setup)?.boxed())
    }
}
