//! `posmat show`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use matrix_io::{Format, Matrix, Number};
use matrix_kit::Control;
use serde_json::{Value, json};

use crate::Task;
use crate::answer::Answer;
use crate::input::Input;
use crate::page::Page;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  posmat show data.csv\n  posmat show --hankel \"[1 1 2 5 14]\""
)]
pub(crate) struct Show {
    #[command(flatten)]
    input: Input,
}

impl Task for Show {
    fn run(&self, _: &Control) -> Result<Box<dyn Answer>> {
        Ok(Box::new(Shown(self.input.read()?)))
    }
}

pub(crate) struct Shown(pub(crate) Matrix);

impl Shown {
    fn entry(&self, row: usize, col: usize) -> Number {
        self.0.get(row, col).expect("the place is inside")
    }
}

impl Answer for Shown {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (rows, cols) = self.0.shape();
        let source = self.0.format().map(|format| format!(", read as {}", format.name()));
        writeln!(page, "A {rows} x {cols} matrix{}.", source.unwrap_or_default())?;
        if page.saved() { Ok(()) } else { page.table((rows, cols), |i, j| self.entry(i, j)) }
    }

    fn json(&self) -> Value {
        let (rows, cols) = self.0.shape();
        let row = |i| (0..cols).map(|j| self.entry(i, j).to_string()).collect::<Value>();
        let format = self.0.format().map_or("generated", Format::name);
        json!({ "rows": rows, "cols": cols, "entries": Value::from_iter((0..rows).map(row)), "format": format })
    }

    fn matrix(&self) -> Result<Option<Matrix>> {
        Ok(Some(self.0.clone()))
    }
}
