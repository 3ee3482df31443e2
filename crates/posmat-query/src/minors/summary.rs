//! `minors summary`.

use matrix_kit::Control;
use pmap::{OrderSummary, float};
use serde::Deserialize;

use super::Minor;
use crate::value::{record, record_value};
use crate::{Answer, Indices, Input, Record, Report, Result, ToValue, Value};

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Summary {
    pub float: bool,
}

/// The minors of one order.
pub struct Order {
    pub order: usize,
    pub count: u64,
    pub sum: Value,
    pub least: Minor,
    pub greatest: Minor,
}
record_value!(Order: order, count, sum, least, greatest);

pub struct Orders {
    pub orders: Vec<Order>,
    pub exact: bool,
}

impl Summary {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Orders>> {
        let orders = if self.float {
            float::summary_with(&a.doubles(control)?, control)?.iter().map(order).collect()
        } else {
            pmap::summary_with(&a.exact(control)?, control)?.iter().map(order).collect()
        };
        Ok(Answer::new(Orders { orders, exact: !self.float }))
    }
}

fn order<T: ToValue>(summary: &OrderSummary<T>) -> Order {
    let minor = |(x, set): (&T, Vec<usize>)| Minor { indices: Indices(set), value: x.to_value() };
    Order {
        order: summary.order(),
        count: summary.count(),
        sum: summary.sum().to_value(),
        least: minor(summary.least()),
        greatest: minor(summary.greatest()),
    }
}

impl Report for Orders {
    fn fields(&self) -> Record {
        record!(self; orders)
    }
}
