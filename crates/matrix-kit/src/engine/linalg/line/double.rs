//! Lines of doubles, each with a radius.

use std::cmp::Ordering;

use super::Line;
use crate::engine::verified::{Interval, ULP};

/// The cheapest line that proves signs. After an overflow its signs are just not known.
#[derive(Clone, Debug)]
pub struct DoubleLine(Vec<Interval>);

impl DoubleLine {
    /// The line of some numbers that are within four roundings of these doubles, or are a subnormal one.
    pub fn new(entries: impl IntoIterator<Item = f64>) -> Self {
        let enclose = |mid: f64| Interval { mid, radius: mid.abs() * (2.01 * ULP) };
        Self(entries.into_iter().map(enclose).collect())
    }

    /// The sign of the pivot, if it is known.
    #[inline]
    pub fn sign(&self) -> Option<Ordering> {
        self.0.last().map_or(Some(Ordering::Equal), |pivot| pivot.sign())
    }
}

impl Line for DoubleLine {
    #[inline]
    fn pop(&mut self) {
        self.0.pop();
    }

    #[inline]
    fn eliminate(&mut self, other: &Self) {
        let (&divisor, theirs) = other.0.split_last().expect("the pivot is nonzero");
        let multiplier = self.0.pop().expect("the pivot is nonzero") / divisor;
        if let Some(missing @ 1..) = theirs.len().checked_sub(self.0.len()) {
            self.0.splice(..0, std::iter::repeat_n(Interval::default(), missing));
        }
        for (x, &y) in self.0.iter_mut().rev().zip(theirs.iter().rev()) {
            if !y.is_zero() {
                *x = x.minus_product(multiplier, y);
            }
        }
    }

    fn forget_all_but(&mut self, len: usize) {
        self.0.drain(..self.0.len().saturating_sub(len));
    }

    fn cost(&self) -> usize {
        10 + 2 * self.0.len()
    }
}
