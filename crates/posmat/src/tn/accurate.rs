//! `posmat tn eig`, `svd`, `inverse` and `solve`.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use matrix_io::Matrix;
use matrix_kit::{Control, Error};
use ndarray::{Array1, Array2, Axis};
use serde_json::{Value, json};
use tn_accurate::{Factors, Outcome, Scaled};

use crate::Task;
use crate::answer::Answer;
use crate::input::{self, Input};
use crate::page::Page;

#[derive(Args)]
pub(crate) struct Given {
    /// The input is the table of factors, as `posmat tn bidiagonal` gives it
    #[arg(long)]
    bd: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Args)]
pub(crate) struct System {
    #[command(flatten)]
    given: Given,
    /// The right-hand side: a list, or a matrix with one in each column
    rhs: PathBuf,
}

pub(crate) enum Accurate {
    Eigenvalues(Given),
    SingularValues(Given),
    Inverse(Given),
    Solve(System),
}

impl Accurate {
    fn given(&self) -> &Given {
        match self {
            Self::Eigenvalues(given) | Self::SingularValues(given) | Self::Inverse(given) => given,
            Self::Solve(system) => &system.given,
        }
    }

    fn numbers(&self, factors: &Factors, control: &Control) -> Result<Numbers> {
        let column = |values: Vec<Scaled>| Array1::from(values).insert_axis(Axis(1));
        let list = |field, heading, values, extra| Numbers {
            field,
            heading,
            values: column(values),
            list: true,
            extra,
        };
        Ok(match self {
            Self::Eigenvalues(_) => {
                let determinant = Some(("determinant", factors.determinant()));
                list(
                    "values",
                    "The eigenvalues, largest first",
                    factors.eigenvalues_with(control)?,
                    determinant,
                )
            }
            Self::SingularValues(_) => {
                let values = factors.singular_values_with(control)?;
                let condition = Some(("condition_number", values[0] / values[values.len() - 1]));
                list("values", "The singular values, largest first", values, condition)
            }
            Self::Inverse(_) => Numbers {
                values: factors.inverse_with(control)?,
                list: false,
                ..list("inverse", "The inverse", Vec::new(), None)
            },
            Self::Solve(System { given, rhs }) => {
                let b = input::read(rhs, &given.input.file.reading.number_options())
                    .context("the right-hand side")?;
                let b = b.to_array()?;
                let b = if b.nrows() == 1 && factors.n() > 1 { b.t() } else { b.view() };
                let values = factors.solve_columns_with(&b, control)?;
                Numbers {
                    list: values.ncols() == 1,
                    values,
                    ..list("solution", "The solution", Vec::new(), None)
                }
            }
        })
    }
}

impl Task for Accurate {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        self.given().input.answer(|matrix| {
            let a = matrix.to_array()?;
            let factors = match self.given().bd {
                true => Ok(Outcome::Tn(Factors::from_table(&a).context("the table of factors, with the pivots on its diagonal")?)),
                false => tn_accurate::factors_with(&a, control),
            };
            Ok(match factors {
                Ok(Outcome::Tn(factors)) => Outcome::Tn(self.numbers(&factors, control)?),
                Ok(Outcome::NotTn(witness)) => Outcome::NotTn(witness),
                Err(Error::Singular) => bail!("the matrix is totally nonnegative but singular, and this needs a nonsingular one. `posmat tn classify` gives its rank"),
                Err(error) => return Err(error.into()),
            })
        })
    }
}

struct Numbers {
    field: &'static str,
    heading: &'static str,
    values: Array2<Scaled>,
    list: bool,
    extra: Option<(&'static str, Scaled)>,
}

/// Beyond the range of a double it is a string, which no reader can turn into zero unnoticed.
fn number(x: &Scaled) -> Value {
    x.to_f64().map_or_else(|_| x.to_string().into(), Value::from)
}

impl Answer for Numbers {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        writeln!(page, "The matrix is nonsingular and totally nonnegative.")?;
        if let Some((name, value)) = self.extra {
            writeln!(page, "Its {} is {value}.", name.replace('_', " "))?;
        }
        page.matrix(
            &format!("{}, in floating point, each to high relative accuracy:", self.heading),
            &self.values,
        )
    }

    fn json(&self) -> Value {
        let rows = self.values.rows().into_iter();
        let values: Value = rows
            .map(|row| if self.list { number(&row[0]) } else { row.iter().map(number).collect() })
            .collect();
        let out_of_range = self
            .values
            .iter()
            .chain(self.extra.iter().map(|extra| &extra.1))
            .any(|x| x.to_f64().is_err());
        let mut object =
            json!({ self.field: values, "out_of_range": out_of_range, "witness": null });
        self.extra.inspect(|(name, value)| object[name] = number(value));
        object
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        let doubles = self.values.iter().map(|x| x.to_f64()).collect::<Result<_, _>>();
        let doubles = doubles.context("only a .json file can hold this result")?;
        let matrix = Matrix::from_floats(Array2::from_shape_vec(self.values.dim(), doubles)?)?;
        Ok(Some(Cow::Owned(if self.list { matrix.into_list() } else { matrix })))
    }
}
