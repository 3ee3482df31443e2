//! `posmat tn check`.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use anyhow::Result;
use clap::{Args, ValueEnum};
use matrix_kit::Control;
use serde_json::{Value, json};
use tn_core::{Options, Verdict};

use super::witness;
use crate::Task;
use crate::answer::Answer;
use crate::input::Input;
use crate::page::Page;

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat tn check \"[1 1 0; 1 1 1; 0 1 1]\"
  posmat gen hilbert 100 | posmat tn check --strict -
  posmat tn check --toeplitz --order 2 \"[1 3 4 2 0 0]\"")]
pub(crate) struct Check {
    #[command(flatten)]
    input: Input,
    /// Ask whether all minors are > 0
    #[arg(long)]
    strict: bool,
    /// Ask only about the minors up to this order
    #[arg(long, value_name = "K")]
    order: Option<NonZeroUsize>,
    /// How to decide. Every method gives a proof
    #[arg(long, value_enum, default_value_t = Method::Cauchon)]
    method: Method,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// The Cauchon algorithm, with just enough precision
    #[value(alias = "auto")]
    Cauchon,
    /// Neville elimination, in exact arithmetic
    Neville,
    /// One exact minor for each entry, along lacunary sequences
    Lacunary,
    /// Every minor, one by one
    #[value(alias = "all-minors")]
    Minors,
}

impl Task for Check {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let options = Options::new()
            .with_strict(self.strict)
            .with_max_order(self.order.map(NonZeroUsize::get))
            .with_control(control.clone());
        let test = match self.method {
            Method::Cauchon => tn_cauchon::check_with,
            Method::Neville => tn_neville::check_with,
            Method::Lacunary => tn_cauchon::lacunary::check_with,
            Method::Minors => tn_core::check_all_minors_with,
        };
        self.input.answer(|matrix| {
            let verdict = test(&matrix.to_array()?, &options)?;
            Ok(Checked { verdict, options, shape: matrix.shape() })
        })
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}

struct Checked {
    verdict: Verdict,
    options: Options,
    shape: (usize, usize),
}

impl Answer for Checked {
    fn holds(&self) -> bool {
        self.verdict.holds()
    }

    fn text(&self, page: &mut Page) -> io::Result<()> {
        let ((m, n), strict) = (self.shape, self.options.strict);
        let class = if strict { "totally positive" } else { "totally nonnegative" };
        let limit = self.options.max_order.map(|k| format!(" up to order {k}")).unwrap_or_default();
        match self.verdict.witness() {
            None => {
                writeln!(page, "Yes: the {m} x {n} matrix is {class}{limit}.")?;
                writeln!(page, "Proved by {}.", self.verdict.proved_by())
            }
            Some(witness) => {
                writeln!(page, "No: the {m} x {n} matrix is not {class}{limit}.")?;
                witness::text(witness, strict, page)
            }
        }
    }

    fn refuting_minor(&self) -> Option<[&[usize]; 2]> {
        witness::minor(self.verdict.witness())
    }

    fn json(&self) -> Value {
        json!({
            "holds": self.verdict.holds(),
            "witness": witness::json(self.verdict.witness()),
            "proved_by": self.verdict.proved_by().name(),
        })
    }
}
