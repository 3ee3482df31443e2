//! `posmat minors check`.

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::Args;
use matrix_kit::Control;
use pmap::{CheckOptions, Proof, Verdict};
use serde_json::{Value, json};

use crate::Task;
use crate::answer::{Answer, index_list, one_based};
use crate::input::Input;
use crate::page::Page;

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat minors check \"[1 3 0; 0 1 3; 3 0 1]\"
  posmat minors check --p0 lcp.csv
  posmat minors check big.csv --shard 7/100 --json")]
pub(crate) struct Check {
    #[command(flatten)]
    input: Input,
    /// Ask whether all principal minors are >= 0
    #[arg(long)]
    p0: bool,
    /// Turn off the shortcuts
    #[arg(long)]
    exhaustive: bool,
    /// Check only the K-th of N equal parts. The matrix passes if all N do
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(u32, u32)>,
}

fn shard(text: &str) -> Result<(u32, u32)> {
    let parse = || {
        let (part, parts) = text.split_once('/')?;
        Some((part.parse::<u32>().ok()?.checked_sub(1)?, parts.parse().ok()?))
    };
    parse().filter(|(part, parts)| part < parts).context("expected K/N with K from 1 to N")
}

impl Task for Check {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let options = CheckOptions::new()
            .with_p0(self.p0)
            .with_exhaustive(self.exhaustive)
            .with_shard(self.shard)
            .with_control(control.clone());
        self.input.answer(|matrix| {
            let verdict = pmap::check_with(&matrix.to_array()?, &options)?;
            Ok(Checked { verdict, options, n: matrix.shape().0 })
        })
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}

struct Checked {
    verdict: Verdict,
    options: CheckOptions,
    n: usize,
}

impl Answer for Checked {
    fn holds(&self) -> bool {
        self.verdict.holds()
    }

    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (class, sign) = if self.options.p0 { ("P0", "nonnegative") } else { ("P", "positive") };
        let (n, proof) = (self.n, self.verdict.proved_by());
        if let Some(witness) = self.verdict.witness() {
            writeln!(page, "No: the {n} x {n} matrix is not a {class}-matrix.")?;
            let value = page.number(witness.value());
            let names = page.names.iter().find(|names| names.are_labels());
            let labels = names
                .map(|names| format!(" ({})", names.some(witness.indices())))
                .unwrap_or_default();
            return writeln!(
                page,
                "The principal minor [{}]{labels} is {value}.",
                index_list(witness.indices())
            );
        }
        match self.options.shard.filter(|shard| shard.1 > 1 && proof == Proof::Exhaustive) {
            Some((k, parts)) => writeln!(
                page,
                "Yes for part {} of {parts}: its principal minors are {sign}.",
                k + 1
            ),
            None => writeln!(
                page,
                "Yes: the {n} x {n} matrix is a {class}-matrix. All its principal minors are {sign}."
            ),
        }?;
        writeln!(page, "Proved by {proof}.")
    }

    fn refuting_minor(&self) -> Option<[&[usize]; 2]> {
        self.verdict.witness().map(|witness| [witness.indices(); 2])
    }

    fn json(&self) -> Value {
        let witness = self.verdict.witness().map(|witness| {
            json!({ "indices": one_based(witness.indices()), "value": witness.value().to_string() })
        });
        json!({
            "holds": self.verdict.holds(),
            "witness": witness,
            "proved_by": self.verdict.proved_by().name(),
            "shard": self.options.shard.map(|(k, parts)| [k + 1, parts]),
        })
    }
}
