//! `posmat tn cauchon`.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use matrix_io::Matrix;
use matrix_kit::num_traits::{Signed, Zero};
use matrix_kit::{BigRational, Control};
use ndarray::Array2;
use serde_json::{Value, json};
use tn_cauchon::Diagram;

use crate::Task;
use crate::answer::{Answer, exact_rows};
use crate::input::Input;
use crate::page::Page;
use crate::save::{self, ending_in};

#[derive(Args)]
#[command(after_help = "Example:\n  posmat tn cauchon \"[1 2 3; 1 3 5; 1 3 6]\" --svg diagram.svg")]
pub(crate) struct Cauchon {
    #[command(flatten)]
    input: Input,
    /// Draw the diagram
    #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
    svg: Option<PathBuf>,
}

impl Task for Cauchon {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let reduced = tn_cauchon::reduce_with(&self.input.read()?.to_array()?, control)?;
        let white = reduced.map(|x| !x.is_zero());
        if let Some(path) = &self.svg {
            save::picture(path, &posmat_draw::tn::diagram(&white))?;
        }
        Ok(Box::new(Reduced { is_cauchon: Diagram::of(&white).is_ok(), reduced }))
    }
}

struct Reduced {
    reduced: Array2<BigRational>,
    is_cauchon: bool,
}

impl Reduced {
    fn square(&self, i: usize, j: usize) -> char {
        if self.reduced[[i, j]].is_zero() { '#' } else { '.' }
    }

    fn is_nonnegative(&self) -> bool {
        !self.reduced.iter().any(Signed::is_negative)
    }
}

impl Answer for Reduced {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (reason, verb) = match (self.is_nonnegative(), self.is_cauchon) {
            (true, true) => ("is a nonnegative Cauchon matrix", "is"),
            (true, false) => ("is not a Cauchon matrix", "is not"),
            (false, _) => ("has a negative entry", "is not"),
        };
        writeln!(page, "The reduction {reason}, so the matrix {verb} totally nonnegative.")?;
        page.matrix("Reduction:", &self.reduced)?;
        writeln!(page, "\nDiagram, with # for zero:")?;
        let (rows, cols) =
            (page.shown(self.reduced.nrows(), 76), page.shown(self.reduced.ncols(), 76));
        for i in rows {
            let square = |&j: &Option<usize>| i.zip(j).map_or('~', |(i, j)| self.square(i, j));
            writeln!(page, "  {}", cols.iter().map(square).collect::<String>())?;
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let (m, n) = self.reduced.dim();
        let row = |i| (0..n).map(|j| self.square(i, j)).collect::<String>();
        json!({
            "reduced": exact_rows(&self.reduced),
            "is_cauchon": self.is_cauchon,
            "diagram": Value::from_iter((0..m).map(row)),
            "tn": self.is_cauchon && self.is_nonnegative(),
        })
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        Ok(Some(Cow::Owned(Matrix::from_exact(&self.reduced)?)))
    }
}
