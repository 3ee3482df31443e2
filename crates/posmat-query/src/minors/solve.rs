//! `minors solve`.

use std::num::NonZeroUsize;

use matrix_io::Matrix;
use matrix_kit::Control;
use pmap::{SolveOptions, float};

use crate::document::say;
use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Error, Indices, Input, Numbers, Report, Result, Table};

request! {
    #[derive(Copy)]
    pub struct Solve {
        /// Find a symmetric matrix
        symmetric: bool,
        /// The list holds only the minors up to this order
        max_order: Option<NonZeroUsize>,
        /// Take the minors as approximate, as is always done for rounded or complex data
        float: bool,
        /// The largest relative residual in doubles. Without it, exact minors are matched exactly, and rounded ones within 1e-9
        tolerance: Option<f64>,
    }
}

/// A set whose minors, with those of its subsets, fit no matrix.
pub struct Conflict {
    pub indices: Indices,
}
fields!(Conflict, |x| { indices });

#[derive(Default)]
pub struct Assignment {
    pub solved: bool,
    pub outcome: &'static str,
    pub exact: bool,
    pub matrix: Option<Table>,
    pub residual: Option<f64>,
    pub conflict: Option<Conflict>,
    pub symmetric: bool,
}

impl Assignment {
    /// Whether its residual hints at the noise. That of a matrix which is far off does not.
    pub fn is_near_miss(&self) -> bool {
        self.residual.is_some_and(|residual| residual < 0.1)
    }
}

impl Solve {
    pub(crate) fn ask(self, minors: &Input, control: &Control) -> Result<Answer<Assignment>> {
        let base = Assignment { symmetric: self.symmetric, ..Assignment::default() };
        Ok(Answer::new(match self.search(minors, control)? {
            pmap::Assignment::Solved(solution) => Assignment {
                solved: true,
                outcome: "solved",
                exact: solution.exact().is_some(),
                matrix: Some(match (solution.exact(), solution.real()) {
                    (Some(exact), _) => Table::Exact(exact.to_shared().into_dyn()),
                    (_, Some(real)) => Table::Doubles(real.into_shared().into_dyn()),
                    _ => Table::Complex(solution.complex().to_shared().into_dyn()),
                }),
                residual: Some(solution.residual()),
                ..base
            },
            pmap::Assignment::Impossible(conflict) => {
                let conflict = Some(Conflict { indices: conflict.indices().into() });
                Assignment { outcome: "impossible", exact: true, conflict, ..base }
            }
            pmap::Assignment::NotFound { closest } => {
                Assignment { outcome: "not-found", residual: closest, ..base }
            }
        }))
    }

    /// Rounded and complex minors are matched within the tolerance.
    fn search(self, minors: &Input, control: &Control) -> Result<pmap::Assignment> {
        let (rows, cols) = minors.shape();
        if rows != 1 && cols != 1 {
            let expected = "expected the minors in one row or one column";
            return Err(Error::request(format!("{expected}, found a {rows} x {cols} matrix")));
        }
        // The table, its balanced copy, and that of each candidate.
        control.afford("the tables", 24 * rows as u128 * cols as u128)?;
        let order = match (self.max_order, &minors.numbers) {
            (None, Numbers::File(file)) => file.max_order(),
            (order, _) => order.map(NonZeroUsize::get),
        };
        if order.is_none() {
            refuse_unmarked_order_three(rows * cols)?;
        }
        let options = SolveOptions::new()
            .with_symmetric(self.symmetric)
            .with_tolerance(self.tolerance.unwrap_or(SolveOptions::new().tolerance))
            .with_control(control.clone());
        let in_doubles = || -> Result<pmap::Assignment> {
            let values = minors.doubles(control)?.into_owned().into_iter().collect();
            Ok(float::solve_with(&pmap::Table::new(values, order)?, &options)?)
        };
        Ok(if minors.is_complex() {
            let values = minors.complex(control)?.into_owned().into_iter().collect();
            float::solve_with(&pmap::Table::new(values, order)?, &options)?
        } else if self.float || minors.is_rounded() {
            in_doubles()?
        } else {
            let values = minors.exact(control)?.into_owned().into_iter().collect();
            match pmap::solve_with(&pmap::Table::new(values, order)?, &options)? {
                pmap::Assignment::Solved(solution) if solution.real().is_some() => {
                    pmap::Assignment::Solved(solution)
                }
                // Minors beyond the range of doubles keep their exact answer.
                exact
                    if self.tolerance.is_some_and(|tolerance| tolerance > 0.0)
                        && minors.doubles(control).is_ok() =>
                {
                    in_doubles()?.ok().map_or(exact, pmap::Assignment::Solved)
                }
                exact => exact,
            }
        })
    }
}

/// A list whose length fits the minors up to order 3, and no full table, needs a flag.
fn refuse_unmarked_order_three(len: usize) -> Result<()> {
    let table = |order: Option<usize>| pmap::Table::new(vec![(); len], order);
    match (table(None), table(Some(3))) {
        (Err(error), Ok(short)) => {
            let advice =
                say!("If they are those of n = {} up to order 3, pass {--max-order 3}", short.n());
            Err(Error::from(error).advising(advice))
        }
        _ => Ok(()),
    }
}

fields!(Assignment, |report| { solved, outcome, exact, matrix, residual, conflict });

impl Report for Assignment {
    fn holds(&self) -> bool {
        self.solved
    }

    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        self.matrix.clone().map(Table::into_matrix).transpose()
    }
}
