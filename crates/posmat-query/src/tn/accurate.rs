//! `tn eig`, `tn svd`, `tn inverse` and `tn solve`.

use matrix_io::Matrix;
use matrix_kit::Control;
use ndarray::{ArcArray, Array1, Axis, IxDyn};
use serde::Deserialize;
use tn_accurate::Factors;

use super::Outcome;
use crate::{Answer, Error, Input, Record, Report, Result, Scaled, Table};

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Accurate {
    /// Whether the input is the table of factors.
    pub bd: bool,
    /// Whether the solution for one column stays a matrix, and does not become a list.
    pub keep_columns: bool,
}

#[derive(Clone, Copy)]
pub enum Quantity {
    Eigenvalues { determinant: Scaled },
    SingularValues { condition_number: Scaled },
    Inverse,
    Solution,
}

pub struct Accurately {
    pub quantity: Quantity,
    /// A list or a matrix.
    pub values: ArcArray<Scaled, IxDyn>,
}

type Found = Result<Answer<Outcome<Accurately>>>;

impl Accurate {
    pub fn eigenvalues(self, a: &Input, control: &Control) -> Found {
        self.with_factors(a, control, |factors| {
            let quantity = Quantity::Eigenvalues { determinant: factors.determinant() };
            let values = Array1::from(factors.eigenvalues_with(control)?);
            Ok(Accurately { quantity, values: values.into_dyn().into() })
        })
    }

    pub fn singular_values(self, a: &Input, control: &Control) -> Found {
        self.with_factors(a, control, |factors| {
            let values = Array1::from(factors.singular_values_with(control)?);
            let condition_number = values[0] / values[values.len() - 1];
            let quantity = Quantity::SingularValues { condition_number };
            Ok(Accurately { quantity, values: values.into_dyn().into() })
        })
    }

    pub fn inverse(self, a: &Input, control: &Control) -> Found {
        self.with_factors(a, control, |factors| {
            let values = factors.inverse_with(control)?.into_dyn().into();
            Ok(Accurately { quantity: Quantity::Inverse, values })
        })
    }

    /// A right side that is one row is taken as a column.
    pub fn solve(self, a: &Input, b: &Input, control: &Control) -> Found {
        let b = b.exact(control)?;
        self.with_factors(a, control, |factors| {
            let b = if b.nrows() == 1 && factors.n() > 1 { b.t() } else { b.view() };
            let mut values = factors.solve_columns_with(&b, control)?.into_dyn();
            if b.ncols() == 1 && !self.keep_columns {
                values = values.remove_axis(Axis(1));
            }
            Ok(Accurately { quantity: Quantity::Solution, values: values.into() })
        })
    }

    fn with_factors(
        self,
        a: &Input,
        control: &Control,
        work: impl FnOnce(Factors) -> matrix_kit::Result<Accurately>,
    ) -> Found {
        let exact = a.exact(control)?;
        let outcome = if self.bd {
            let subject = "the table of factors, with the pivots on its diagonal";
            let factors =
                Factors::from_table(&exact).map_err(|error| Error::from(error).about(subject));
            tn_core::Outcome::Tn(factors?)
        } else {
            tn_accurate::factors_with(&exact, control).map_err(|error| match error {
                matrix_kit::Error::Singular => Error::request(
                    "the matrix is totally nonnegative but singular, and this needs a nonsingular one",
                )
                .advising("`posmat tn classify` gives its rank"),
                error => error.into(),
            })?
        };
        Outcome::answer(outcome.try_map(work)?, a, control)
    }
}

impl Report for Accurately {
    fn fields(&self) -> Record {
        let (name, extra) = match self.quantity {
            Quantity::Eigenvalues { determinant } => ("values", Some(("determinant", determinant))),
            Quantity::SingularValues { condition_number } => {
                ("values", Some(("condition_number", condition_number)))
            }
            Quantity::Inverse => ("inverse", None),
            Quantity::Solution => ("solution", None),
        };
        let mut numbers = self.values.iter().chain(extra.as_ref().map(|(_, number)| number));
        let out_of_range = numbers.any(|x| x.to_f64().is_err());
        let record = Record::default().with(name, &self.values).with("out_of_range", &out_of_range);
        match extra {
            Some((name, number)) => record.with(name, &number),
            None => record,
        }
    }

    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        Table::Wide(self.values.clone()).into_matrix().map(Some)
    }
}
