//! `posmat tn classify`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use matrix_kit::Control;
use serde_json::{Value, json};
use tn_cauchon::Classes;

use super::witness;
use crate::Task;
use crate::answer::Answer;
use crate::input::Input;
use crate::page::Page;

#[derive(Args)]
#[command(after_help = "Example:\n  posmat tn classify \"[1 2 3; 1 3 5; 1 3 6]\"")]
pub(crate) struct Classify {
    #[command(flatten)]
    input: Input,
}

impl Task for Classify {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        self.input.answer(|a| Ok(tn_cauchon::classify_with(&a.to_array()?, control)?))
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}

impl Answer for Classes {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let class = match (self.tp(), self.tn()) {
            (true, _) => "totally positive",
            (_, true) => "totally nonnegative but not totally positive",
            _ => "not totally nonnegative",
        };
        writeln!(page, "The matrix is {class}, and has rank {}.", self.rank())?;
        if let Some(witness) = self.witness() {
            return witness::text(witness, false, page);
        }
        let word = |holds: bool| if holds { "yes" } else { "no" };
        let power = self.tp_power().map(|k| format!(", totally positive from power {k} on"));
        writeln!(page, "  nonsingular              {}", word(self.nonsingular()))?;
        writeln!(
            page,
            "  oscillatory              {}{}",
            word(self.oscillatory()),
            power.unwrap_or_default()
        )?;
        writeln!(page, "  almost totally positive  {}", word(self.almost_tp()))
    }

    fn refuting_minor(&self) -> Option<[&[usize]; 2]> {
        witness::minor(self.witness())
    }

    fn json(&self) -> Value {
        json!({
            "tn": self.tn(),
            "tp": self.tp(),
            "rank": self.rank(),
            "nonsingular": self.nonsingular(),
            "oscillatory": self.oscillatory(),
            "tp_power": self.tp_power(),
            "almost_tp": self.almost_tp(),
            "witness": witness::json(self.witness()),
        })
    }
}
