//! `posmat tn coefficientwise`: its arguments, and what it prints.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use matrix_kit::Control;
use posmat_query::generate::Structure;
use posmat_query::tn::{CoefficientsChecked, Coefficientwise};

use crate::answer::{Output, Text};
use crate::choice::shard;
use crate::input::{Layout, ask, unread};
use crate::page::Page;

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
    /// Put x + C for each variable x
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    shift: Option<String>,
    /// Ask only about the minors up to this order
    #[arg(long, value_name = "K")]
    order: Option<NonZeroUsize>,
    /// Check only the K-th of N parts. The matrix passes if all N do
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(u32, u32)>,
    #[command(flatten)]
    layout: Layout,
}

impl Polynomials {
    pub(super) fn run(&self, control: &Control) -> Result<Output> {
        let &Self { hankel, toeplitz, triangle, row_polynomials, order, shard, .. } = self;
        let sequence =
            hankel.then_some(Structure::Hankel).or(toeplitz.then_some(Structure::Toeplitz));
        let (file, shift) = (unread(&self.file, self.layout.options())?, self.shift.clone());
        let request = Coefficientwise { sequence, triangle, row_polynomials, shift, order, shard };
        Ok(Output::new(ask(request, [file], control)?))
    }
}

impl Text for CoefficientsChecked {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let ((m, n), request) = (self.shape, &self.request);
        let matrix = match request.sequence {
            Some(_) if m == 1 => "the matrix of this one term".into(),
            None => format!("the {m} x {n} matrix"),
            Some(Structure::Hankel) => format!("the Hankel matrix of these {m} terms"),
            Some(Structure::Toeplitz) => format!("the {m} x {m} Toeplitz matrix of these terms"),
        };
        let limit = request.order.map(|k| format!(" up to order {k}")).unwrap_or_default();
        let Some(witness) = &self.witness else {
            if let Some((part, parts)) = request.shard {
                return writeln!(
                    page,
                    "Yes for part {} of {parts}: its minors{limit} have nonnegative coefficients.",
                    part + 1
                );
            }
            writeln!(page, "Yes: every minor{limit} of {matrix} has nonnegative coefficients.")?;
            if request.sequence == Some(Structure::Hankel) && request.order.is_none() {
                let side = m.div_ceil(2);
                writeln!(
                    page,
                    "That is for the minors that use no later term, which include those of the {side} x {side} matrix."
                )?;
            }
            return Ok(());
        };
        writeln!(page, "No: a minor of {matrix} has a negative coefficient.")?;
        let (rows, cols) = (page.names[0].list(&witness.rows), page.names[1].list(&witness.cols));
        let minor = match witness.rows.len() {
            1 => format!("The entry in row {rows}, column {cols}"),
            _ => format!("The minor in rows {rows} and columns {cols}"),
        };
        let coefficient = page.witness_value(&witness.coefficient);
        match witness.monomial.as_str() {
            "1" => writeln!(page, "{minor} has the constant term {coefficient}."),
            monomial => writeln!(page, "{minor} has the term {coefficient} {monomial}."),
        }
    }
}
