//! `posmat tn bidiagonal` and `posmat tn lu`.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use matrix_io::Matrix;
use matrix_kit::{Control, Error};
use serde_json::{Value, json};
use tn_core::Outcome;

use crate::Task;
use crate::answer::{Answer, exact_rows, one_based};
use crate::input::Input;
use crate::page::Page;
use crate::save::{self, ending_in};

#[derive(Args)]
#[command(
    after_help = "Example:\n  posmat gen hilbert 4 | posmat tn bidiagonal - --svg network.svg"
)]
pub(crate) struct Bidiagonal {
    #[command(flatten)]
    input: Input,
    /// Draw the weighted planar network
    #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
    svg: Option<PathBuf>,
}

impl Task for Bidiagonal {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        self.input.answer(|a| {
            let outcome = match tn_neville::bidiagonal_with(&a.to_array()?, control) {
                Err(error @ (Error::Singular | Error::NotSquare { .. })) => {
                    bail!("{error}. It is totally nonnegative, so `posmat tn lu` can factor it")
                }
                result => result?,
            };
            match (&self.svg, &outcome) {
                (Some(path), Outcome::Tn(factors)) => {
                    save::picture(path, &posmat_draw::tn::network(factors.table()))?
                }
                (Some(_), _) => crate::run::note("note: there is no network to draw"),
                (None, _) => {}
            }
            Ok(outcome)
        })
    }
}

impl Answer for tn_neville::Bidiagonal {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        writeln!(page, "The matrix is nonsingular and totally nonnegative.")?;
        page.matrix(
            "Pivots on the diagonal, and the multiplier that clears each other entry:",
            self.table(),
        )
    }

    fn json(&self) -> Value {
        json!({ "bd": exact_rows(self.table()), "witness": null })
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        Ok(Some(Cow::Owned(Matrix::from_exact(self.table())?)))
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  posmat tn lu \"[0 1 2 1; 0 2 4 2; 0 1 2 3; 0 3 6 11]\"")]
pub(crate) struct Lu {
    #[command(flatten)]
    input: Input,
}

impl Task for Lu {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        self.input.answer(|a| Ok(tn_lu::lu_with(&a.to_array()?, control)?))
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}

impl Answer for tn_lu::Lu {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        writeln!(page, "The matrix is totally nonnegative of rank {}.", self.rank())?;
        if self.rank() == 0 {
            return writeln!(page, "L has no columns, and U has no rows.");
        }
        page.matrix(
            &format!("L, with pivots in rows {}:", page.names[0].list(self.pivot_rows())),
            self.l(),
        )?;
        page.matrix(
            &format!("U, with pivots in columns {}:", page.names[1].list(self.pivot_cols())),
            self.u(),
        )
    }

    fn json(&self) -> Value {
        json!({
            "l": exact_rows(self.l()),
            "u": exact_rows(self.u()),
            "pivot_rows": one_based(self.pivot_rows()),
            "pivot_cols": one_based(self.pivot_cols()),
            "witness": null,
        })
    }
}
