//! Lines of doubles, each with a radius.

use std::cmp::Ordering;

use super::Line;

/// Covers the roundings in the formula of a radius.
const ROUND_UP: f64 = 1.0 + 16.0 * f64::EPSILON;

/// Covers every underflow of one step. It is far enough above the subnormals to stay fast.
const UNDERFLOW: f64 = 1e-290;

#[derive(Clone, Copy, Debug, Default)]
struct Interval {
    middle: f64,
    radius: f64,
}

impl Interval {
    fn is_zero(self) -> bool {
        self.middle == 0.0 && self.radius == 0.0
    }

    /// `x/y - X/Y = ((x - X) - (X/Y)(y - Y)) / y`.
    #[inline]
    fn over(self, divisor: Self) -> Self {
        let middle = self.middle / divisor.middle;
        let inherited = self.radius + (middle.abs() + UNDERFLOW) * divisor.radius + UNDERFLOW;
        let inherited = inherited / (divisor.middle.abs() - divisor.radius);
        Self { middle, radius: (inherited + middle.abs() * f64::EPSILON + UNDERFLOW) * ROUND_UP }
    }

    #[inline]
    fn minus_product(self, m: Self, y: Self) -> Self {
        let product = m.middle * y.middle;
        let middle = self.middle - product;
        let inherited =
            self.radius + m.middle.abs() * y.radius + m.radius * (y.middle.abs() + y.radius);
        let rounding = (product.abs() + middle.abs()) * (f64::EPSILON / 2.0);
        Self { middle, radius: (inherited + rounding + UNDERFLOW) * ROUND_UP }
    }
}

/// The cheapest line that proves signs. After an overflow its signs are just not known.
#[derive(Clone, Debug)]
pub struct DoubleLine(Vec<Interval>);

impl DoubleLine {
    /// The line of some numbers that are within four roundings of these doubles, or are a subnormal one.
    pub fn new(entries: impl IntoIterator<Item = f64>) -> Self {
        let enclose =
            |middle: f64| Interval { middle, radius: middle.abs() * (2.01 * f64::EPSILON) };
        Self(entries.into_iter().map(enclose).collect())
    }

    /// The sign of the pivot, if it is known.
    #[inline]
    pub fn sign(&self) -> Option<Ordering> {
        match self.0.last() {
            Some(x) if !x.is_zero() => {
                (x.middle.abs() > x.radius).then(|| x.middle.total_cmp(&0.0))
            }
            _ => Some(Ordering::Equal),
        }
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
        let multiplier = self.0.pop().expect("the pivot is nonzero").over(divisor);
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
