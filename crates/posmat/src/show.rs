//! `posmat show`.

use std::borrow::Cow;
use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use matrix_io::{Edges, Format, Matrix};
use matrix_kit::Control;
use serde_json::{Value, json};

use crate::Task;
use crate::answer::{Answer, Labelled, entry_text, rows_json};
use crate::input::Input;
use crate::page::Page;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  posmat show data.csv\n  posmat show --hankel \"[1 1 2 5 14]\""
)]
pub(crate) struct Show {
    /// Read a list of arcs: on each line two names, and perhaps a weight
    #[arg(long, help_heading = "Reading", conflicts_with_all = ["hankel", "toeplitz"])]
    edges: bool,
    #[command(flatten)]
    input: Input,
}

impl Task for Show {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let matrix = match self.edges {
            true => self.input.file.read(|options| options.with_edges(Edges::Directed))?,
            false => self.input.read()?,
        };
        let (rows, cols) = matrix.shape();
        control.afford("the dense matrix", 100 * rows as u128 * cols as u128)?;
        Ok(Box::new(Labelled::new(Shown(matrix.clone()), &matrix)))
    }
}

pub(crate) struct Shown(pub(crate) Matrix);

impl Answer for Shown {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (rows, cols) = self.0.shape();
        let source = self.0.format().map(|format| format!(", read as {}", format.name()));
        writeln!(page, "A {rows} x {cols} matrix{}.", source.unwrap_or_default())?;
        if page.saved() {
            Ok(())
        } else {
            page.labelled_table((rows, cols), |i, j| entry_text(&self.0, i, j))
        }
    }

    fn json(&self) -> Value {
        let (rows, cols) = self.0.shape();
        let format = self.0.format().map_or("generated", Format::name);
        json!({ "rows": rows, "cols": cols, "entries": rows_json(&self.0), "format": format })
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        Ok(Some(Cow::Borrowed(&self.0)))
    }
}
