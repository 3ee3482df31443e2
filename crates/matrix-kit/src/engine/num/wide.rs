//! Doubles with an exponent of any size.

use std::cmp::Ordering;
use std::f64::consts::LN_2;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use super::{FromRational, Long, Real, times_power_of_two};
use crate::{Exact, Integer, Rational};

/// The exponent moves by this many bits at a time, so that it seldom has to.
const STEP: i64 = 512;

/// `2^k`, within the normal range.
#[inline]
const fn power(k: i64) -> f64 {
    f64::from_bits(((1023 + k) as u64) << 52)
}

/// A number with the 53 bits of a double and an exponent of any size. Operations round to nearest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wide {
    /// Zero, or of a size in `[2^-256, 2^256)`.
    value: f64,
    /// The number is `value * 2^(STEP * steps)`. It is 0 for zero.
    steps: i64,
}

impl Wide {
    /// Zero.
    pub const ZERO: Self = Self { value: 0.0, steps: 0 };
    /// One.
    pub const ONE: Self = Self { value: 1.0, steps: 0 };

    #[inline(always)]
    fn new(value: f64, steps: i64) -> Self {
        if (power(-STEP / 2)..power(STEP / 2)).contains(&value.abs()) {
            Self { value, steps }
        } else if value == 0.0 {
            Self::ZERO
        } else {
            Self::stepped(value, steps)
        }
    }

    /// From a finite value that is one or two steps out of range.
    #[cold]
    #[inline]
    fn stepped(value: f64, steps: i64) -> Self {
        assert!(value.is_finite(), "a wide number is finite");
        if value.abs() < 1.0 {
            Self::new(value * power(STEP), steps - 1)
        } else {
            Self::new(value * power(-STEP), steps + 1)
        }
    }

    /// `2^exponent`.
    #[inline]
    pub const fn power_of_two(exponent: i64) -> Self {
        let steps = (exponent + STEP / 2).div_euclid(STEP);
        Self { value: power(exponent - STEP * steps), steps }
    }

    /// `value * 2^exponent`, for a finite value.
    #[inline]
    pub fn from_parts(value: f64, exponent: i64) -> Self {
        Self::from(value) * Self::power_of_two(exponent)
    }

    /// A significand `m` with `1 ≤ |m| < 2` and an `e`, such that it is `m * 2^e`. Zero gives `(0, 0)`.
    #[inline]
    pub fn to_parts(self) -> (f64, i64) {
        if self.value == 0.0 {
            return (0.0, 0);
        }
        let own = (self.value.abs().to_bits() >> 52) as i64 - 1023;
        (self.value * power(-own), own + STEP * self.steps)
    }

    /// The same number as a double. Outside their normal range it is infinite or loses digits.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.steps {
            0 => self.value,
            steps => times_power_of_two(self.value, STEP * steps),
        }
    }

    /// The natural logarithm, as [`f64::ln`] gives it.
    pub fn ln(self) -> f64 {
        match self.to_parts() {
            (_, -1022..=1023) => self.to_f64().ln(),
            (significand, exponent) => significand.ln() + exponent as f64 * LN_2,
        }
    }

    /// The square root of a number that is not negative.
    pub fn sqrt(self) -> Self {
        let value = if self.steps % 2 == 0 { self.value } else { self.value * power(STEP) };
        Self::new(value.sqrt(), self.steps.div_euclid(2))
    }

    /// The absolute value.
    #[inline]
    pub fn abs(self) -> Self {
        Self { value: self.value.abs(), ..self }
    }

    /// The greater of the two.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    /// The lesser of the two.
    #[inline]
    pub fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

/// The double must be finite.
impl From<f64> for Wide {
    #[inline(always)]
    fn from(x: f64) -> Self {
        Self::new(x, 0)
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        match self.steps - other.steps {
            0 => Self::new(self.value + other.value, self.steps),
            _ if self.value == 0.0 => other,
            _ if other.value == 0.0 => self,
            1 => Self::new(self.value + other.value * power(-STEP), self.steps),
            -1 => Self::new(self.value * power(-STEP) + other.value, other.steps),
            // The smaller is below 2^-512 of the larger.
            2.. => self,
            _ => other,
        }
    }
}

impl AddAssign for Wide {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { value: 0.0 - self.value, ..self }
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::new(self.value * other.value, self.steps + other.steps)
    }
}

/// The double must be finite.
impl Mul<f64> for Wide {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self * Self::from(factor)
    }
}

/// As with integers, the divisor must not be zero.
impl Div for Wide {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        Self::new(self.value / other.value, self.steps - other.steps)
    }
}

impl PartialOrd for Wide {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self.steps == other.steps {
            self.value.partial_cmp(&other.value)
        } else {
            (*self - *other).value.partial_cmp(&0.0)
        }
    }
}

impl Exact for Wide {
    fn to_exact(&self) -> Option<Rational> {
        Some(self.value.to_exact()?.times_power_of_two(STEP * self.steps))
    }
}

impl Real for Wide {
    #[inline]
    fn of_wide(x: Wide, _: u32) -> Self {
        x
    }

    fn of_long(x: &Long, _: u32) -> Self {
        x.to_wide()
    }

    fn to_long(&self) -> Long {
        let (significand, exponent) = self.to_parts();
        Long::new(Integer::from((significand * power(52)) as i64), exponent - 52, 0)
    }

    #[inline]
    fn to_wide(&self) -> Wide {
        *self
    }

    fn bits(&self) -> u32 {
        f64::MANTISSA_DIGITS
    }

    #[inline]
    fn unit(_: u32) -> Wide {
        Self::power_of_two(-53)
    }

    fn cost(_: u32) -> u64 {
        3
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.value == 0.0
    }

    #[inline]
    fn is_positive(&self) -> bool {
        self.value > 0.0
    }
}

// With these two, its operators make it a `Field`.
impl num_traits::Zero for Wide {
    #[inline]
    fn zero() -> Self {
        Self::ZERO
    }

    #[inline]
    fn is_zero(&self) -> bool {
        Real::is_zero(self)
    }
}

impl num_traits::One for Wide {
    #[inline]
    fn one() -> Self {
        Self::ONE
    }
}

impl FromRational for Wide {
    fn of_rational(x: &Rational, _: u32) -> Self {
        let near = x.to_f64();
        if near.is_normal() {
            return near.into();
        }
        let exponent = x.numer().bits() as i64 - x.denom().bits() as i64;
        Self::from_parts(x.times_power_of_two(-exponent).to_f64(), exponent)
    }
}
