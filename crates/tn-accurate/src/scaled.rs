//! Doubles that cannot overflow or underflow.

use std::f64::consts::LOG10_2;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use matrix_kit::engine::num::{Field, FromRational, Real, Ring, Wide};
use matrix_kit::{Ball, Error, Exact, Rational, Result};

/// A number with the 53 bits of a double and an exponent of any size.
///
/// ```
/// let tiny = tn_accurate::Factors::hilbert(40)?.determinant();
/// assert!(tiny.to_f64().is_err());
/// assert_eq!(format!("{tiny:.3}"), "1.097e-932");
/// # Ok::<(), tn_accurate::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Scaled(Wide);

impl Scaled {
    /// The same number.
    #[doc(hidden)]
    pub fn of_wide(x: Wide) -> Self {
        Self(x)
    }

    pub(crate) const ZERO: Self = Self(Wide::ZERO);
    pub(crate) const ONE: Self = Self(Wide::ONE);

    /// `value * 2^exponent`.
    pub(crate) fn from_parts(value: f64, exponent: i64) -> Self {
        Self(Wide::from_parts(value, exponent))
    }

    /// The midpoint, rounded.
    pub(crate) fn from_ball(x: &Ball) -> Self {
        let (value, exponent) = x.to_parts();
        Self::from_parts(value, exponent)
    }

    /// A significand `m` with `1 ≤ |m| < 2` and an `e`, such that it is `m * 2^e`. Zero gives `(0, 0)`.
    pub fn to_parts(self) -> (f64, i64) {
        self.0.to_parts()
    }

    /// The same number as a double.
    ///
    /// # Errors
    /// [`Error::Range`] if that would be infinite, or would lose digits to underflow.
    pub fn to_f64(self) -> Result<f64> {
        match self.to_parts() {
            (_, -1022..=1023) => Ok(self.0.to_f64()),
            _ => Err(Error::Range { what: "a result" }),
        }
    }

    /// The natural logarithm, as [`f64::ln`] gives it.
    pub fn ln(self) -> f64 {
        self.0.ln()
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.0.is_zero()
    }

    #[inline]
    pub(crate) fn is_negative(self) -> bool {
        (-self.0).is_positive()
    }

    pub(crate) fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    pub(crate) fn sqrt(self) -> Self {
        Self(self.0.sqrt())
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
        (Self::from_ball(&size).0.to_f64(), tens)
    }
}

impl Add for Scaled {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Scaled {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Mul for Scaled {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

/// As with integers, the divisor must not be zero.
impl Div for Scaled {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        assert!(!other.is_zero(), "division by zero");
        Self(self.0 / other.0)
    }
}

impl Neg for Scaled {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

#[doc(hidden)]
impl Ring for Scaled {
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        *self - *other
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }
}

#[doc(hidden)]
impl Field for Scaled {
    fn over(&self, divisor: &Self) -> Self {
        *self / *divisor
    }
}

#[doc(hidden)]
impl FromRational for Scaled {
    fn of_rational(x: &Rational, _: u32) -> Self {
        Self::from_ball(&Ball::of_rational(x, 64))
    }
}

impl Exact for Scaled {
    fn to_exact(&self) -> Option<Rational> {
        self.0.to_exact()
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
