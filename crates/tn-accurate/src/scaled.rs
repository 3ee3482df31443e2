//! Doubles that cannot overflow or underflow.

use std::cmp::Ordering;
use std::f64::consts::{LN_2, LOG10_2};
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use matrix_kit::{Ball, Error, Exact, Rational, Result};

/// The exponent moves by this many bits at a time, so that it seldom has to.
const STEP: i64 = 512;

/// `2^k`, within the normal range.
const fn power(k: i64) -> f64 {
    f64::from_bits(((1023 + k) as u64) << 52)
}

/// A number with the 53 bits of a double and an exponent of any size.
///
/// ```
/// let tiny = tn_accurate::Factors::hilbert(40)?.determinant();
/// assert!(tiny.to_f64().is_err());
/// assert_eq!(format!("{tiny:.3}"), "1.097e-932");
/// # Ok::<(), tn_accurate::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scaled {
    /// Zero, or of a size in `[2^-256, 2^256)`.
    value: f64,
    /// The number is `value * 2^(STEP * steps)`. It is 0 for zero.
    steps: i64,
}

impl Scaled {
    pub(crate) const ZERO: Self = Self { value: 0.0, steps: 0 };
    pub(crate) const ONE: Self = Self { value: 1.0, steps: 0 };

    /// From a value that is at most one step out of range.
    #[inline(always)]
    fn new(value: f64, steps: i64) -> Self {
        match value.abs() {
            size if (power(-STEP / 2)..power(STEP / 2)).contains(&size) => Self { value, steps },
            0.0 => Self::ZERO,
            ..1.0 => Self { value: value * power(STEP), steps: steps - 1 },
            _ => Self { value: value * power(-STEP), steps: steps + 1 },
        }
    }

    /// `value * 2^exponent`, for a value of moderate size.
    pub(crate) fn from_parts(value: f64, exponent: i64) -> Self {
        Self::new(value * power(exponent.rem_euclid(STEP)), exponent.div_euclid(STEP))
    }

    /// The midpoint, rounded.
    pub(crate) fn from_ball(x: &Ball) -> Self {
        let (value, exponent) = x.to_parts();
        Self::from_parts(value, exponent)
    }

    /// A significand `m` with `1 ≤ |m| < 2` and an `e`, such that it is `m * 2^e`. Zero gives `(0, 0)`.
    pub fn to_parts(self) -> (f64, i64) {
        if self.is_zero() {
            return (0.0, 0);
        }
        let own = (self.value.abs().to_bits() >> 52) as i64 - 1023;
        (self.value * power(-own), own + STEP * self.steps)
    }

    /// The same number as a double.
    ///
    /// # Errors
    /// [`Error::Range`] if that would be infinite, or would lose digits to underflow.
    pub fn to_f64(self) -> Result<f64> {
        match self.to_parts() {
            (significand, exponent @ -1022..=1023) => Ok(significand * power(exponent)),
            _ => Err(Error::Range { what: "a result" }),
        }
    }

    /// The natural logarithm, as [`f64::ln`] gives it.
    pub fn ln(self) -> f64 {
        let (significand, exponent) = self.to_parts();
        self.to_f64().map_or(significand.ln() + exponent as f64 * LN_2, f64::ln)
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.value == 0.0
    }

    #[inline]
    pub(crate) fn is_negative(self) -> bool {
        self.value < 0.0
    }

    pub(crate) fn sqrt(self) -> Self {
        let value = if self.steps % 2 == 0 { self.value } else { self.value * power(STEP) };
        Self::new(value.sqrt(), self.steps.div_euclid(2))
    }

    /// A double in `[1, 10)`, or nearly, and the power of ten that it is multiplied by.
    fn to_decimal(self) -> (f64, i64) {
        let ball = |x: f64| Ball::new(&x, 128).expect("it is finite");
        let raised = |base: f64, k: i64| {
            let (base, bits) = (ball(base), 64 - k.unsigned_abs().leading_zeros());
            let square = |x: Ball, bit: u32| {
                if k.unsigned_abs() >> bit & 1 == 1 { &(&x * &x) * &base } else { &x * &x }
            };
            let size = (0..bits).rev().fold(ball(1.0), square);
            if k < 0 { ball(1.0).checked_div(&size).expect("a power is not zero") } else { size }
        };
        let (significand, exponent) = self.to_parts();
        let tens = (significand.abs().log10() + exponent as f64 * LOG10_2).floor() as i64;
        let size = &(&ball(significand) * &raised(2.0, exponent)) * &raised(10.0, -tens);
        (Self::from_ball(&size).value, tens)
    }
}

impl Add for Scaled {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        match self.steps - other.steps {
            0 => Self::new(self.value + other.value, self.steps),
            _ if self.is_zero() => other,
            _ if other.is_zero() => self,
            1 => Self::new(self.value + other.value * power(-STEP), self.steps),
            -1 => Self::new(self.value * power(-STEP) + other.value, other.steps),
            // The smaller is below 2^-512 of the larger.
            2.. => self,
            _ => other,
        }
    }
}

impl Neg for Scaled {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { value: 0.0 - self.value, ..self }
    }
}

impl Sub for Scaled {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Scaled {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::new(self.value * other.value, self.steps + other.steps)
    }
}

/// As with integers, the divisor must not be zero.
impl Div for Scaled {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        assert!(!other.is_zero(), "division by zero");
        Self::new(self.value / other.value, self.steps - other.steps)
    }
}

impl PartialOrd for Scaled {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (*self - *other).value.partial_cmp(&0.0)
    }
}

impl Exact for Scaled {
    fn to_exact(&self) -> Option<Rational> {
        Some(self.value.to_exact()?.times_power_of_two(STEP * self.steps))
    }
}

/// As a double prints with `{:?}`, or with a precision as it prints with `{:e}`.
impl fmt::Display for Scaled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (x, tens) = self.to_f64().map_or_else(|_| self.to_decimal(), |x| (x, 0));
        let size = x.abs();
        let text = match f.precision() {
            None if tens == 0 => format!("{size:?}"),
            None => format!("{size:e}"),
            Some(places) => format!("{size:.places$e}"),
        };
        let shifted = |(digits, own): (&str, &str)| {
            Some(format!("{digits}e{}", own.parse::<i64>().ok()? + tens))
        };
        f.pad_integral(
            x >= 0.0,
            "",
            text.split_once('e').and_then(shifted).as_ref().unwrap_or(&text),
        )
    }
}
