//! `posmat minors all`.

use std::borrow::Cow;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use clap::Args;
use matrix_io::Matrix;
use matrix_kit::{Control, Error};
use ndarray::{Array1, Array2, Axis};
use pmap::{Table, TableOptions, float};
use serde_json::{Value, json};

use crate::Task;
use crate::answer::{Answer, entry_json, entry_text, index_list};
use crate::input::Input;
use crate::page::Page;

#[derive(Args)]
#[command(after_help = "\
Examples:
  posmat minors all \"[2 2 5; 2 2 -3; 7 3 -1]\"
  posmat minors all covariance.csv --float -o minors.npy
  posmat gen hilbert 100 | posmat minors all - --max-order 2")]
pub(crate) struct All {
    #[command(flatten)]
    input: Input,
    /// Compute in doubles, as is always done for complex input
    #[arg(long)]
    float: bool,
    /// Give the natural logarithm of each absolute value, and the sign. It never overflows
    #[arg(long)]
    log: bool,
    /// Only the minors up to this order
    #[arg(long, value_name = "K")]
    max_order: Option<NonZeroUsize>,
    #[arg(from_global)]
    json: bool,
    #[arg(from_global)]
    output: Option<PathBuf>,
}

impl Task for All {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let options = TableOptions::new()
            .with_max_order(self.max_order.map(NonZeroUsize::get))
            .with_control(control.clone());
        let listing =
            self.list(&self.input.read()?, &options).map_err(|error| match error.downcast_ref() {
                Some(Error::TooLarge { .. }) => {
                    anyhow!("{error}. Try --max-order K, or `posmat minors summary`")
                }
                Some(Error::Range { .. }) => anyhow!("{error}. Try --log, or leave out --float"),
                _ => error,
            });
        let listing = listing?;
        if self.json || self.output.as_deref().is_some_and(crate::save::is_json) {
            control
                .afford("the JSON", 100 * listing.minors.shape().0 as u128)
                .context("this table needs -o with .npy or .csv")?;
        }
        Ok(Box::new(listing))
    }
}

impl All {
    fn list(&self, a: &Matrix, options: &TableOptions) -> Result<Listing> {
        fn column<T>(table: Table<T>) -> (Table<()>, Array2<T>) {
            (table.map(|_| ()), Array1::from(table.into_values()).insert_axis(Axis(1)))
        }
        let (sets, minors) = if self.log {
            let (sets, logs) = column(float::log_minors_with(&a.to_floats()?, options)?);
            let both = |(k, part)| match (logs[[k, 0]], part) {
                (log, 0) if log.sign() != 0 => log.ln(),
                (log, _) => log.sign().into(),
            };
            let minors = Matrix::from_floats(Array2::from_shape_fn((logs.len(), 2), both))?;
            return Ok(Listing { sets, minors, kind: Kind::Logarithms });
        } else if a.is_complex() {
            let (sets, minors) = column(float::minors_with(&a.to_complex()?, options)?);
            (sets, Matrix::from_complex(&minors)?)
        } else if self.float {
            let (sets, minors) = column(float::minors_with(&a.to_floats()?, options)?);
            (sets, Matrix::from_floats(minors)?)
        } else {
            let (sets, minors) = column(pmap::minors_with(&a.to_array()?, options)?);
            (sets, Matrix::from_exact(&minors)?)
        };
        let kind = if self.float || a.is_complex() { Kind::Doubles } else { Kind::Exact };
        Ok(Listing { sets, minors: minors.into_list(), kind })
    }
}

#[derive(PartialEq)]
enum Kind {
    Exact,
    Doubles,
    /// With a second column for the sign. A minor of zero has 0 in both.
    Logarithms,
}

struct Listing {
    sets: Table<()>,
    minors: Matrix,
    kind: Kind,
}

impl Listing {
    /// The sign of a minor that is given by its logarithm.
    fn sign(&self, k: usize) -> Option<i8> {
        self.minors.get(k, 1).map(|sign| sign.to_f64() as i8)
    }
}

impl Answer for Listing {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (n, len, order) = (self.sets.n(), self.minors.shape().0, self.sets.max_order());
        let limit = if order < n { format!(" up to order {order}") } else { String::new() };
        let how = match self.kind {
            Kind::Exact => "exactly",
            Kind::Doubles => "in floating point",
            Kind::Logarithms => "in floating point, by their logarithms",
        };
        writeln!(page, "The {n} x {n} matrix has {len} principal minors{limit}, computed {how}.")?;
        if page.saved() {
            return Ok(());
        }
        for k in page.shown(len, 64) {
            let Some((k, set)) = k.and_then(|k| Some((k, self.sets.index_set(k)?))) else {
                writeln!(page, "  ...")?;
                continue;
            };
            let value = match (self.sign(k), page.number(&entry_text(&self.minors, k, 0))) {
                (None, value) => value,
                (Some(0), _) => "0".into(),
                (Some(sign), ln) => format!("{}exp({ln})", if sign < 0 { "-" } else { "" }),
            };
            writeln!(page, "  {:20} {value}", format!("[{}]", index_list(&set)))?;
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let places = || 0..self.minors.shape().0;
        let minor =
            |k| if self.sign(k) == Some(0) { Value::Null } else { entry_json(&self.minors, k, 0) };
        let mut object = json!({
            "n": self.sets.n(),
            "max_order": self.sets.max_order(),
            "exact": self.kind == Kind::Exact,
        });
        object["minors"] = places().map(minor).collect();
        if self.kind == Kind::Logarithms {
            object["signs"] = places().map(|k| self.sign(k)).collect();
        }
        object
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        Ok(Some(Cow::Borrowed(&self.minors)))
    }
}
