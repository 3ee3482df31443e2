//! `posmat minors solve`.

use std::borrow::Cow;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use matrix_io::Matrix;
use matrix_kit::Control;
use pmap::{Assignment, SolveOptions, Table, float};
use serde_json::{Value, json};

use crate::Task;
use crate::answer::{Answer, entry_text, index_list, one_based, rows_json};
use crate::page::Page;

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat minors solve \"[2 2 0 -1 -37 7 -64]\"
  posmat minors solve --symmetric minors.npy
  posmat gen hilbert 30 | posmat minors all - --max-order 3 --json | posmat minors solve -")]
pub(crate) struct Solve {
    /// The minors in binary order: a path, - for standard input, or a literal
    file: PathBuf,
    /// Find a symmetric matrix
    #[arg(long)]
    symmetric: bool,
    /// The file holds only the minors up to this order
    #[arg(long, value_name = "K")]
    max_order: Option<NonZeroUsize>,
    /// Take the minors as approximate, as is always done for rounded or complex data
    #[arg(long)]
    float: bool,
    /// The largest relative residual of a solution in doubles
    #[arg(long, default_value = "1e-9")]
    tolerance: f64,
    #[command(flatten)]
    reading: crate::input::Reading,
}

impl Task for Solve {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let given = crate::input::read(&self.file, &self.reading.options())?;
        let (rows, cols) = given.shape();
        ensure!(
            rows == 1 || cols == 1,
            "expected the minors in one row or one column, found a {rows} x {cols} matrix"
        );
        // The table, its balanced copy, and that of each candidate.
        control.afford("the tables", 24 * rows as u128 * cols as u128)?;
        let order = self.max_order.map(NonZeroUsize::get).or(given.max_order());
        let options = SolveOptions::new()
            .with_symmetric(self.symmetric)
            .with_tolerance(self.tolerance)
            .with_control(control.clone());
        let assignment = if given.is_complex() {
            float::solve_with(
                &Table::new(given.to_complex()?.into_iter().collect(), order)?,
                &options,
            )?
        } else if self.float || given.is_rounded() {
            float::solve_with(
                &Table::new(given.to_floats()?.into_iter().collect(), order)?,
                &options,
            )?
        } else {
            pmap::solve_with(
                &Table::new(given.to_array()?.into_iter().collect(), order)?,
                &options,
            )?
        };
        let matrix = match &assignment {
            Assignment::Solved(solution) => Some(match (solution.exact(), solution.real()) {
                (Some(exact), _) => Matrix::from_exact(exact)?,
                (_, Some(real)) => Matrix::from_floats(real)?,
                _ => Matrix::from_complex(solution.complex())?,
            }),
            _ => None,
        };
        Ok(Box::new(Solved { assignment, matrix, symmetric: self.symmetric }))
    }
}

struct Solved {
    assignment: Assignment,
    matrix: Option<Matrix>,
    symmetric: bool,
}

impl Answer for Solved {
    fn holds(&self) -> bool {
        self.matrix.is_some()
    }

    fn text(&self, page: &mut Page) -> io::Result<()> {
        let kind = if self.symmetric { "symmetric matrix" } else { "matrix" };
        match &self.assignment {
            Assignment::Solved(solution) if solution.exact().is_some() => {
                writeln!(page, "Solved: this {kind} has exactly the given minors.")?;
            }
            Assignment::Solved(solution) => {
                let residual = solution.residual();
                writeln!(
                    page,
                    "Solved in floating point, with a relative residual of {residual:.1e}."
                )?;
            }
            Assignment::Impossible(conflict) => {
                writeln!(page, "No: it is proved that no {kind} has these minors.")?;
                writeln!(
                    page,
                    "Those of [{}] and its subsets already conflict.",
                    index_list(conflict.indices())
                )?;
            }
            Assignment::NotFound { closest } => {
                writeln!(page, "Not found: no {kind} fits, but that is not a proof.")?;
                match closest {
                    Some(residual) => writeln!(
                        page,
                        "The closest had a relative residual of {residual:.1e}. See --tolerance."
                    ),
                    None => writeln!(
                        page,
                        "Rough data needs a larger --tolerance, and a sparse matrix all its minors."
                    ),
                }?;
            }
        }
        let shown = self.matrix.as_ref().filter(|_| !page.saved());
        shown.map_or(Ok(()), |matrix| page.table(matrix.shape(), |i, j| entry_text(matrix, i, j)))
    }

    fn json(&self) -> Value {
        let (outcome, exact, residual, conflict) = match &self.assignment {
            Assignment::Solved(solution) => {
                ("solved", solution.exact().is_some(), Some(solution.residual()), None)
            }
            Assignment::Impossible(conflict) => {
                ("impossible", true, None, Some(conflict.indices()))
            }
            Assignment::NotFound { closest } => ("not-found", false, *closest, None),
        };
        json!({
            "solved": self.holds(),
            "outcome": outcome,
            "exact": exact,
            "matrix": self.matrix.as_ref().map(rows_json),
            "residual": residual,
            "conflict": conflict.map(|indices| json!({ "indices": one_based(indices) })),
        })
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        Ok(self.matrix.as_ref().map(Cow::Borrowed))
    }
}
