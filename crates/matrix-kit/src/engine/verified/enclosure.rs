//! Numbers of any size and precision, with a proved bound on their error.
//!
//! The formulas are those of [`Interval`](super::Interval). Nothing underflows or overflows here, so a zero stays
//! exact, and [`ROUND_UP`] alone covers the few roundings of a radius.

use std::ops::{Add, Div, Mul, Sub};

use num_traits::{One, Zero};

use super::rounding::ROUND_UP;
use crate::engine::num::{Real, Wide};

/// The radius of a number about which nothing is proved. No product with real data brings it below
/// `BEYOND`, and any radius above that is set to it, so it acts as infinity.
pub const LOST: Wide = Wide::power_of_two(1 << 56);
const BEYOND: Wide = Wide::power_of_two(1 << 55);

/// A number that is within `radius` of `middle`.
#[derive(Clone, Debug, Default)]
pub struct Enclosure<R> {
    /// The midpoint.
    pub middle: R,
    /// It is [`LOST`] if nothing is known.
    pub radius: Wide,
}

impl<R: Real> Enclosure<R> {
    /// Exactly this number.
    pub fn exactly(middle: R) -> Self {
        Self { middle, radius: Wide::ZERO }
    }

    /// One that holds both bounds.
    pub fn between([low, high]: &[R; 2]) -> Self {
        let middle = low.plus(high).times(&R::of_wide(0.5.into(), 0));
        let radius = high.minus(&middle).size().max(middle.minus(low).size()) * ROUND_UP;
        Self { middle, radius }
    }

    /// The result of an operation, from its rounded value and the error that it inherits.
    #[inline]
    pub fn of_result(middle: R, inherited: Wide) -> Self {
        let radius = (inherited + R::unit(middle.bits()) * middle.size()) * ROUND_UP;
        Self { middle, radius: if radius > BEYOND { LOST } else { radius } }
    }
}

impl<R: Real> Add for Enclosure<R> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_zero() {
            return other;
        }
        Self::of_result(self.middle.plus(&other.middle), self.radius + other.radius)
    }
}

impl<R: Real> Sub for Enclosure<R> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        if other.is_zero() {
            return self;
        }
        self.add(Self { middle: -other.middle, radius: other.radius })
    }
}

impl<R: Real> Mul for Enclosure<R> {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let inherited =
            self.middle.size() * other.radius + self.radius * (other.middle.size() + other.radius);
        Self::of_result(self.middle.times(&other.middle), inherited)
    }
}

impl<R: Real> Div for Enclosure<R> {
    type Output = Self;
    #[inline]
    fn div(self, divisor: Self) -> Self {
        if self.is_zero() {
            return self;
        } else if divisor.middle.is_zero() {
            return Self { radius: LOST, ..self };
        }
        let middle = self.middle.over(&divisor.middle);
        // The divisor must stay well away from zero.
        if divisor.radius * 2.0 > divisor.middle.size() {
            return Self { middle, radius: LOST };
        }
        let least = divisor.middle.size() - divisor.radius;
        let inherited = (self.radius + middle.size() * divisor.radius) / least;
        Self::of_result(middle, inherited * ROUND_UP)
    }
}

impl<R: Real> Zero for Enclosure<R> {
    fn zero() -> Self {
        Self::default()
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.middle.is_zero() && Zero::is_zero(&self.radius)
    }
}

impl<R: Real> One for Enclosure<R> {
    fn one() -> Self {
        Self::exactly(R::of_wide(Wide::ONE, 0))
    }
}
