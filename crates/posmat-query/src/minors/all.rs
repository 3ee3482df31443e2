//! `minors all`.

use std::num::NonZeroUsize;

use matrix_io::Matrix;
use matrix_kit::Control;
use ndarray::{ArcArray, ArcArray1, Array1, Array2, IxDyn};
use pmap::{TableOptions, float};

use crate::document::say;
use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Cause, Error, Input, Report, Result, Table};

request! {
    #[derive(Copy)]
    pub struct All {
        /// Compute in doubles, as is always done for complex input
        float: bool,
        /// Give the natural logarithm of each absolute value, and the sign. It never overflows
        log: bool,
        /// Only the minors up to this order
        max_order: Option<NonZeroUsize>,
    }
}

pub struct Listing {
    pub n: usize,
    pub max_order: usize,
    pub exact: bool,
    /// In binary order. With `signs`, these are the logarithms of their sizes.
    pub minors: Table,
    pub signs: Option<ArcArray1<i8>>,
    sets: pmap::Table<()>,
}

impl All {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Listing>> {
        self.list(a, control).map(Answer::new).map_err(|error| match error.cause {
            Cause::Mathematics(matrix_kit::Error::TooLarge { .. }) => {
                error.advising(say!("Try {--max-order K}, or {posmat minors summary}"))
            }
            Cause::Mathematics(matrix_kit::Error::Range { .. }) => {
                error.advising(say!("Try {--log}, or leave out {--float}"))
            }
            _ => error,
        })
    }

    fn list(self, a: &Input, control: &Control) -> Result<Listing, Error> {
        let options = TableOptions::new()
            .with_max_order(self.max_order.map(NonZeroUsize::get))
            .with_control(control.clone());
        Ok(if self.log {
            let table = float::log_minors_with(&a.doubles(control)?, &options)?;
            let signs = table.values().iter().map(|x| x.sign()).collect();
            Listing { signs: Some(signs), ..Listing::new(table.map(|x| x.ln()), Table::Doubles) }
        } else if a.is_complex() {
            Listing::new(float::minors_with(&a.complex(control)?, &options)?, Table::Complex)
        } else if self.float {
            Listing::new(float::minors_with(&a.doubles(control)?, &options)?, Table::Doubles)
        } else {
            Listing::new(pmap::minors_with(&a.exact(control)?, &options)?, Table::Exact)
        })
    }
}

impl Listing {
    fn new<T>(table: pmap::Table<T>, kind: fn(ArcArray<T, IxDyn>) -> Table) -> Self {
        let (n, max_order, sets) = (table.n(), table.max_order(), table.map(|_| ()));
        let minors = kind(table.into_array().into_dyn().into());
        Self { n, max_order, exact: matches!(minors, Table::Exact(_)), minors, signs: None, sets }
    }

    pub fn count(&self) -> usize {
        self.sets.values().len()
    }

    /// The set whose minor stands at a position.
    pub fn index_set(&self, position: usize) -> Option<Vec<usize>> {
        self.sets.index_set(position)
    }
}

/// The same for any list of this length, with the minors up to this order.
pub fn index_set(position: usize, len: usize, max_order: usize) -> Result<Option<Vec<usize>>> {
    Ok(pmap::Table::new(vec![(); len], Some(max_order))?.index_set(position))
}

fields!(Listing, |report| { n, max_order, exact, minors, #[optional] signs });

impl Report for Listing {
    /// Logarithms have a second column for the sign. A minor of zero has 0 in both.
    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        let empty = Table::Doubles(Array1::zeros(0).into_dyn().into());
        Ok(Some(match (std::mem::replace(&mut self.minors, empty), &self.signs) {
            (Table::Doubles(logs), Some(signs)) => {
                let entry = |(k, col): (usize, usize)| match col == 0 && signs[k] != 0 {
                    true => logs[k],
                    false => signs[k].into(),
                };
                Matrix::from_floats(Array2::from_shape_fn((signs.len(), 2), entry))?
            }
            (minors, _) => minors.into_matrix()?,
        }))
    }
}
