//! `minors summary`.

use matrix_kit::Control;
use pmap::{OrderSummary, float};

use super::Minor;
use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Indices, Input, Report, Result, ToValue, Value};

request! {
    #[derive(Copy)]
    pub struct Summary {
        /// Compute in doubles, which is far faster
        float: bool,
    }
}

/// The minors of one order.
pub struct Order {
    pub order: usize,
    pub count: u64,
    pub sum: Value,
    pub least: Minor,
    pub greatest: Minor,
}
fields!(Order, |x| { order, count, sum, least, greatest });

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

fields!(Orders, |report| { orders });

impl Report for Orders {}
