//! `posmat minors summary`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use matrix_kit::{BigRational, Control};
use pmap::{OrderSummary, float};
use serde_json::{Value, json};

use crate::Task;
use crate::answer::{Answer, index_list, one_based};
use crate::input::Input;
use crate::page::Page;

#[derive(Args)]
#[command(after_help = "Example:\n  posmat gen pascal 12 | posmat minors summary -")]
pub(crate) struct Summary {
    #[command(flatten)]
    input: Input,
    /// Compute in doubles, which is far faster
    #[arg(long)]
    float: bool,
}

impl Task for Summary {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let a = self.input.read()?;
        Ok(match self.float {
            true => Box::new(Orders(float::summary_with(&a.to_floats()?, control)?, |&x| x.into())),
            false => {
                Box::new(Orders(pmap::summary_with(&a.to_array()?, control)?, |x: &BigRational| {
                    x.to_string().into()
                }))
            }
        })
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}

/// The summaries, and how JSON spells their numbers.
struct Orders<T>(Vec<OrderSummary<T>>, fn(&T) -> Value);

impl<T: Send> Answer for Orders<T> {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let exact = self.0.iter().all(|order| self.1(order.sum()).is_string());
        let (n, how) = (self.0.len(), if exact { "exactly" } else { "in floating point" });
        writeln!(page, "The principal minors of the {n} x {n} matrix, computed {how}.")?;
        for order in &self.0 {
            let mut show = |x: &T| page.number(&self.1(x).to_string().trim_matches('"'));
            let extremes = [order.least(), order.greatest()]
                .map(|(x, set)| format!("{} at [{}]", show(x), index_list(&set)));
            let ([least, greatest], sum) = (extremes, show(order.sum()));
            writeln!(page, "\nOrder {}: count {}, sum {sum}", order.order(), order.count())?;
            writeln!(page, "  least     {least}\n  greatest  {greatest}")?;
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let extreme =
            |(x, set): (&T, Vec<usize>)| json!({ "value": self.1(x), "indices": one_based(&set) });
        let order = |order: &OrderSummary<T>| {
            json!({
                "order": order.order(),
                "count": order.count(),
                "sum": self.1(order.sum()),
                "least": extreme(order.least()),
                "greatest": extreme(order.greatest()),
            })
        };
        json!({ "orders": Value::from_iter(self.0.iter().map(order)) })
    }
}
