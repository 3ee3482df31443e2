//! Numbers with a proved bound on their error.

use std::ops::{Add, Div, Mul, Sub};

use matrix_kit::Rational;
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use num_traits::{One, Zero};

use crate::engine::{Rounded, Scalar};

/// A difference this small beside its terms is zero, when ranks are decided.
const CANCELLED: f64 = 1e-9;

/// Covers the few roundings in the formula of a radius.
pub const MARGIN: f64 = 1.0 + 16.0 * f64::EPSILON;

/// The radius of a number about which nothing is proved. No product with real data brings it below
/// `BEYOND`, and any radius above that is set to it, so it acts as infinity.
pub const LOST: Wide = Wide::power_of_two(1 << 56);
const BEYOND: Wide = Wide::power_of_two(1 << 55);

/// A number that is within `radius` of `middle`.
#[derive(Clone, Debug, Default)]
pub struct Enclosure<R> {
    pub middle: R,
    pub radius: Wide,
}

impl<R: Real> Enclosure<R> {
    pub fn exactly(middle: R) -> Self {
        Self { middle, radius: Wide::ZERO }
    }

    pub fn between([low, high]: &[R; 2]) -> Self {
        let middle = low.plus(high).times(&R::of_wide(0.5.into(), 0));
        let radius = high.minus(&middle).size().max(middle.minus(low).size()) * MARGIN;
        Self { middle, radius }
    }

    /// The result of an operation, from its rounded value and the error that it inherits.
    #[inline]
    fn result(middle: R, inherited: Wide) -> Self {
        let radius = (inherited + R::unit(middle.bits()) * middle.size()) * MARGIN;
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
        Self::result(self.middle.plus(&other.middle), self.radius + other.radius)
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
        Self::result(self.middle.times(&other.middle), inherited)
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
        Self::result(middle, inherited * MARGIN)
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

impl<R: Real> Scalar for Enclosure<R> {
    const EXACT: bool = false;

    fn like(&self, x: Rational) -> Self {
        Self::result(R::of_rational(&x, self.middle.bits()), Wide::ZERO)
    }

    #[inline]
    fn entry(&self, p: &SparseMatrix, k: usize) -> Self {
        let middle: R = p.real(k, self.middle.bits());
        if p.is_double(k) {
            return Self::exactly(middle);
        }
        let inherited = R::unit(middle.bits()) * middle.size() * 2.0;
        Self::result(middle, inherited)
    }

    #[inline]
    fn rounded(&self) -> Rounded {
        let value = self.middle.to_wide();
        Rounded { value, radius: (self.radius + value.abs() * f64::EPSILON) * MARGIN }
    }

    fn greater(self, other: Self) -> Self {
        let radius = self.radius.max(other.radius);
        Self { middle: if self.middle < other.middle { other.middle } else { self.middle }, radius }
    }

    fn cost(&self) -> u64 {
        20 + R::cost(self.middle.bits())
    }

    /// A difference that may be zero, or nearly is, gets the middle zero.
    fn cancel(self, other: Self) -> Self {
        let negligible = self.middle.size() * CANCELLED;
        let difference = self - other;
        let size = difference.middle.size();
        if size > negligible.max(difference.radius) {
            return difference;
        }
        Self::result(R::default(), size + difference.radius)
    }
}
