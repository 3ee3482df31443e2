//! Doubles with a radius that covers every rounding and underflow.
//!
//! An overflow leaves a radius that is infinite or NaN, and then no sign is known.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Sub};

use super::rounding::{ROUNDING, ULP, larger, raised};

/// A number that is within `radius` of `mid`. The default is exactly zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interval {
    /// The midpoint.
    pub mid: f64,
    /// It is never negative.
    pub radius: f64,
}

impl Interval {
    /// Exactly this number.
    #[inline]
    pub fn point(mid: f64) -> Self {
        Self { mid, radius: 0.0 }
    }

    /// The numbers of at most this size.
    #[inline]
    pub fn around_zero(radius: f64) -> Self {
        Self { mid: 0.0, radius }
    }

    /// The result of an operation, from its midpoint, which was rounded once, and the error that it inherits.
    #[inline]
    fn of_result(mid: f64, inherited: f64) -> Self {
        Self { mid, radius: raised(inherited + ULP * mid.abs()) }
    }

    /// At least the size of each member.
    #[inline]
    pub fn size(self) -> f64 {
        raised(self.mid.abs() + self.radius)
    }

    /// Whether zero is its only member.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.mid == 0.0 && self.radius == 0.0
    }

    /// Whether all members are positive.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.mid > self.radius
    }

    /// The sign that all members have, if there is one.
    #[inline]
    pub fn sign(self) -> Option<Ordering> {
        if self.is_zero() {
            return Some(Ordering::Equal);
        }
        (self.mid.abs() > self.radius).then(|| self.mid.total_cmp(&0.0))
    }

    /// One that holds both. Any midpoint does, since the radius is measured from it.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        let low = (self.mid - self.radius).min(other.mid - other.radius);
        let high = (self.mid + self.radius).max(other.mid + other.radius);
        let mid = 0.5 * (low + high);
        let reach = |x: Self| raised((x.mid - mid).abs() + x.radius);
        Self { mid, radius: larger(reach(self), reach(other)) }
    }

    /// `self - x y`, the step of an elimination. It is quicker and tighter than its two operations.
    #[inline]
    pub fn minus_product(self, x: Self, y: Self) -> Self {
        let product = x.mid * y.mid;
        let mid = self.mid - product;
        let rounding = (product.abs() + mid.abs()) * ROUNDING;
        Self { mid, radius: raised(self.radius + x.spread_of_product(y) + rounding) }
    }

    /// For members x and y, and midpoints X and Y, `x y - X Y = X (y - Y) + (x - X) y`.
    #[inline]
    fn spread_of_product(self, other: Self) -> f64 {
        self.mid.abs() * other.radius + self.radius * (other.mid.abs() + other.radius)
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::of_result(self.mid + other.mid, self.radius + other.radius)
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::of_result(self.mid - other.mid, self.radius + other.radius)
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::of_result(self.mid * other.mid, self.spread_of_product(other))
    }
}

/// The quotient is unbounded if the divisor may be zero.
impl Div for Interval {
    type Output = Self;
    #[inline]
    fn div(self, divisor: Self) -> Self {
        let least = divisor.mid.abs() - divisor.radius;
        if least.is_nan() || least <= 0.0 {
            return Self::around_zero(f64::INFINITY);
        }
        // `x/y - X/Y = ((x - X) - (X/Y)(y - Y)) / y`. Each bound is raised before a large factor can magnify
        // its underflow.
        let mid = self.mid / divisor.mid;
        let spread = raised(self.radius + raised(mid.abs()) * divisor.radius);
        Self::of_result(mid, spread / least)
    }
}

impl Sum for Interval {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Self::add).unwrap_or_default()
    }
}
