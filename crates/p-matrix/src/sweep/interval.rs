//! Doubles with a radius that covers every rounding. An overflow leaves a radius that is infinite or NaN.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Sub};

use crate::balls::{ULP, UP};

#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    pub(super) mid: f64,
    pub(super) radius: f64,
}

/// At least the true value of a sum of up to a dozen products of nonnegative numbers, from its rounded value.
#[inline]
pub(super) fn raised(bound: f64) -> f64 {
    bound * UP + f64::MIN_POSITIVE
}

/// Unlike `f64::max`, it keeps a NaN.
#[inline]
pub(super) fn larger(x: f64, y: f64) -> f64 {
    if x > y || x.is_nan() { x } else { y }
}

impl Interval {
    pub(super) fn point(mid: f64) -> Self {
        Self { mid, radius: 0.0 }
    }

    pub(super) fn around_zero(radius: f64) -> Self {
        Self { mid: 0.0, radius }
    }

    /// For a midpoint that was rounded once.
    fn rounded(mid: f64, radius: f64) -> Self {
        Self { mid, radius: raised(radius + ULP * mid.abs()) }
    }

    /// At least the size of each member.
    pub(super) fn size(self) -> f64 {
        raised(self.mid.abs() + self.radius)
    }

    pub(super) fn is_positive(self) -> bool {
        self.mid > self.radius
    }

    /// One that holds both.
    pub(super) fn hull(self, other: Self) -> Self {
        let low = (self.mid - self.radius).min(other.mid - other.radius);
        let high = (self.mid + self.radius).max(other.mid + other.radius);
        let mid = 0.5 * (low + high);
        let reach = |x: Self| raised((x.mid - mid).abs() + x.radius);
        Self { mid, radius: larger(reach(self), reach(other)) }
    }
}

impl Add for Interval {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::rounded(self.mid + other.mid, self.radius + other.radius)
    }
}

impl Sub for Interval {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::rounded(self.mid - other.mid, self.radius + other.radius)
    }
}

impl Mul for Interval {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let radius = self.mid.abs() * other.radius + self.radius * (other.mid.abs() + other.radius);
        Self::rounded(self.mid * other.mid, radius)
    }
}

/// The quotient is unbounded unless the divisor is positive.
impl Div for Interval {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if !other.is_positive() {
            return Self::around_zero(f64::INFINITY);
        }
        let mid = self.mid / other.mid;
        let spread = raised(self.radius + raised(mid.abs()) * other.radius);
        Self::rounded(mid, spread / (other.mid - other.radius))
    }
}

impl Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Self::add).unwrap_or(Self::point(0.0))
    }
}
