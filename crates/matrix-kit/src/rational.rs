//! Fractions of any size, for inner loops.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use dashu_int::ops::Abs;
use dashu_ratio::RBig;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::Integer;
use crate::integer::{big_uint, delegate_arithmetic, sign_of};
use crate::limbs::{bit_length, limbs_of};

/// A fraction in lowest terms: what [`Exact`](crate::Exact) converts to.
///
/// Results are given as [`BigRational`], which Rust users already hold. The work is done in this
/// type, which is over ten times faster in an elimination. `/` panics on a zero divisor.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(pub(crate) RBig);

delegate_arithmetic!(Rational, RBig);

impl Rational {
    /// The fraction `numer / denom`, or `None` if `denom` is zero.
    pub fn new(numer: Integer, denom: Integer) -> Option<Self> {
        (!denom.is_zero()).then(|| Self(RBig::from_parts_signed(numer.0, denom.0)))
    }

    /// The numerator, which carries the sign.
    pub fn numer(&self) -> Integer {
        Integer(self.0.numerator().clone())
    }

    /// The denominator, which is positive.
    pub fn denom(&self) -> Integer {
        Integer(self.0.denominator().clone().into())
    }

    /// Whether the denominator is 1.
    #[inline]
    pub fn is_integer(&self) -> bool {
        self.0.is_int()
    }

    /// How it compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        sign_of(self.0.numerator())
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        Self(self.0.clone().abs())
    }

    /// The bits in the numerator and the denominator together.
    #[inline]
    pub fn bits(&self) -> usize {
        let (numer, denom) = self.bit_lengths();
        numer + denom
    }

    /// The power with this exponent.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        Self(self.0.pow(exponent as _))
    }

    /// The quotient, or `None` if `divisor` is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self / divisor)
    }

    /// The product with `2^exponent`.
    #[must_use]
    pub fn times_power_of_two(&self, exponent: i64) -> Self {
        let power = Self::from(&Integer::one() << exponent.unsigned_abs() as usize);
        if exponent < 0 { self / power } else { self * power }
    }

    /// The product with `2^exponent`, rounded towards zero. It takes no gcd.
    #[doc(hidden)]
    pub fn to_fixed(&self, exponent: i64) -> Integer {
        let (numer, denom, shift) =
            (self.0.numerator(), self.0.denominator(), exponent.unsigned_abs() as usize);
        Integer(match exponent {
            0.. if self.is_integer() => numer << shift,
            0.. => (numer << shift) / denom,
            _ => numer / (denom << shift),
        })
    }

    /// Its logarithm to base 2, within less than 1, unless it is zero.
    #[doc(hidden)]
    pub fn rough_log2(&self) -> i64 {
        let (numer, denom) = self.bit_lengths();
        numer as i64 - denom as i64
    }

    /// The fraction of least denominator strictly between two others.
    pub fn simplest_between(low: Self, high: Self) -> Self {
        Self(RBig::simplest_in(low.0, high.0))
    }

    /// The nearest double, which is infinite or zero outside their range.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }

    #[inline]
    fn bit_lengths(&self) -> (usize, usize) {
        let (numer, denom) = (self.0.numerator(), self.0.denominator());
        (bit_length(numer.as_sign_words().1), bit_length(denom.as_words()))
    }

    #[inline]
    pub(crate) fn numer_limbs(&self) -> Cow<'_, [u64]> {
        limbs_of(self.0.numerator().as_sign_words().1)
    }

    #[inline]
    pub(crate) fn denom_limbs(&self) -> Cow<'_, [u64]> {
        limbs_of(self.0.denominator().as_words())
    }
}

impl From<Integer> for Rational {
    #[inline]
    fn from(x: Integer) -> Self {
        Self(x.0.into())
    }
}

impl From<&Rational> for BigRational {
    fn from(x: &Rational) -> Self {
        let numer = BigInt::from(big_uint(&x.numer_limbs()));
        let numer = if x.sign().is_lt() { -numer } else { numer };
        Self::new_raw(numer, big_uint(&x.denom_limbs()).into())
    }
}

impl From<Rational> for BigRational {
    fn from(x: Rational) -> Self {
        Self::from(&x)
    }
}
