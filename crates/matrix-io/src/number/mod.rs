//! One entry of a file.

mod decimal;
mod problem;
mod scan;
mod snap;
mod spelling;

use std::fmt;

pub(crate) use decimal::Decimal;
use matrix_kit::{Exact, Integer, Rational};
#[cfg(feature = "xlsx")]
pub(crate) use problem::{DATE_CELL, FORMULA_CELL};
pub(crate) use problem::{Problem, is_lost_number, is_missing, is_sheet_error};
pub(crate) use scan::{eight_digits, scan, scan_long};
pub(crate) use snap::Precision;
pub(crate) use spelling::{Entry, Marks, entry, is_in_fraction, is_invisible, real};

use crate::limits;

/// A decimal with this many significant digits is taken to be rounded.
const ROUNDED_DIGITS: u32 = 15;

/// Whether a double is rounded data: no integer, or beyond 2^53, where not every integer has one.
#[doc(hidden)]
#[inline]
pub fn is_rounded_double(x: f64) -> bool {
    x.abs() > 9_007_199_254_740_992.0 || x as i64 as f64 != x
}

/// A real number with an exact value. It takes 16 bytes, and allocates only for a fraction or for
/// more than 19 digits.
#[derive(Clone, Debug)]
pub struct Number(Repr);

#[derive(Clone, Debug)]
enum Repr {
    /// `digits * 10^exponent`, with its sign.
    Decimal {
        negative: bool,
        exponent: i32,
        digits: u64,
    },
    /// The same with more digits.
    Long(Box<(Integer, i32)>),
    Fraction(Box<Rational>),
    /// Finite.
    Float(f64),
}

impl Number {
    /// The significant digits that it was written with, if it is a decimal.
    pub(crate) fn written_digits(&self) -> Option<u32> {
        match self.0 {
            Repr::Decimal { digits, .. } => Some(digits.checked_ilog10()? + 1),
            Repr::Long(ref long) => Some((long.0.bits() as f64 * std::f64::consts::LOG10_2) as u32),
            Repr::Fraction(_) | Repr::Float(_) => None,
        }
    }

    /// The digits of a short decimal from its first to its last that is not zero.
    pub(crate) fn nonzero_span(&self) -> u32 {
        let Repr::Decimal { digits: digits @ 1.., .. } = self.0 else { return 0 };
        let zeros = (1..20).take_while(|&k| digits % 10u64.pow(k) == 0).count() as u32;
        digits.ilog10() + 1 - zeros
    }

    /// The decimal places that it was written with: 0 for a double, and none for an integer or a fraction.
    #[inline]
    pub(crate) fn written_places(&self) -> Option<u32> {
        match self.0 {
            Repr::Float(_) => Some(0),
            Repr::Decimal { digits: 0, .. } => None,
            _ => Some(self.exponent()).filter(|&exponent| exponent < 0).map(i32::unsigned_abs),
        }
    }

    /// Whether it is a double or a long decimal, and not just a padded integer.
    #[inline]
    pub(crate) fn is_rounded(&self) -> bool {
        match self.0 {
            Repr::Decimal { exponent, digits, .. } => {
                exponent != 0 && digits >= 10u64.pow(ROUNDED_DIGITS - 1) && {
                    let zeros = (1..20).take_while(|&k| digits % 10u64.pow(k) == 0).count() as u32;
                    exponent + (zeros as i32) < 0 || digits.ilog10() + 1 - zeros >= ROUNDED_DIGITS
                }
            }
            Repr::Long(ref long) => long.1 != 0,
            Repr::Fraction(_) => false,
            Repr::Float(x) => is_rounded_double(x),
        }
    }

    /// Whether its exact value is not much longer than its text.
    pub(crate) fn is_cheap(&self) -> bool {
        let digits = if let Repr::Long(long) = &self.0 { long.0.bits() / 3 } else { 20 };
        self.exponent().unsigned_abs() as usize <= limits::EXPANDED_EXPONENT as usize + digits
    }

    /// Whether a subnormal double is this number, to rounding or as its shortest decimal.
    pub(crate) fn is_near(&self, x: f64) -> bool {
        let ratio = Self::float(x).value() / self.value();
        (ratio.to_f64() - 1.0).abs() <= f64::EPSILON
            || real(&format!("{x:e}")).is_ok_and(|shortest| shortest == *self)
    }

    /// The power of ten of its last digit, if it is a decimal, and else 0.
    pub(crate) fn exponent(&self) -> i32 {
        match self.0 {
            Repr::Decimal { exponent, .. } => exponent,
            Repr::Long(ref long) => long.1,
            Repr::Fraction(_) | Repr::Float(_) => 0,
        }
    }

    pub(crate) fn negated(self) -> Self {
        Self(match self.0 {
            Repr::Decimal { negative, exponent, digits } => {
                Repr::Decimal { negative: !negative, exponent, digits }
            }
            Repr::Long(long) => Repr::Long(Box::new((-long.0, long.1))),
            Repr::Fraction(value) => Repr::Fraction(Box::new(-*value)),
            Repr::Float(x) => Repr::Float(-x),
        })
    }

    pub(crate) fn float(x: f64) -> Self {
        Self(Repr::Float(x))
    }

    pub(crate) fn unsigned(digits: u64) -> Self {
        Self(Repr::Decimal { negative: false, exponent: 0, digits })
    }

    /// The double that it is, if it came from one.
    pub fn as_float(&self) -> Option<f64> {
        if let Repr::Float(x) = self.0 { Some(x) } else { None }
    }

    /// The nearest double, which is infinite or zero outside their range.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            Repr::Float(x) => x,
            Repr::Long(_) | Repr::Fraction(_) => self.value().to_f64(),
            Repr::Decimal { negative, exponent, digits } => {
                let size = decimal::nearest_double(digits, exponent);
                if negative { -size } else { size }
            }
        }
    }

    pub(crate) fn value(&self) -> Rational {
        match self.0 {
            Repr::Decimal { negative, exponent, digits } => {
                scaled(if negative { -Integer::from(digits) } else { digits.into() }, exponent)
            }
            Repr::Long(ref long) => scaled(long.0.clone(), long.1),
            Repr::Fraction(ref value) => Rational::clone(value),
            Repr::Float(x) => x.to_exact().expect("it is finite"),
        }
    }

    /// About the bytes that its exact value takes beyond those that it takes now.
    pub(crate) fn unpacked_bytes(&self) -> u128 {
        u128::from(self.exponent().unsigned_abs()) / 2
    }
}

fn scaled(digits: Integer, exponent: i32) -> Rational {
    let (value, power) =
        (Rational::from(digits), || Rational::from(10).pow(exponent.unsigned_abs()));
    match exponent {
        0 => value,
        1.. => value * power(),
        _ => value / power(),
    }
}

impl Default for Number {
    #[inline]
    fn default() -> Self {
        0.into()
    }
}

impl Exact for Number {
    #[inline]
    fn to_double(&self) -> Option<f64> {
        Some(self.to_f64())
    }

    #[inline]
    fn is_double(&self) -> bool {
        matches!(self.0, Repr::Float(_))
            || self.to_small().is_some_and(|x| x.unsigned_abs() <= 1 << 53)
    }

    fn has_value(&self) -> bool {
        true
    }

    #[inline]
    fn has_value_of(&self, other: &Self) -> bool {
        self == other
    }

    fn to_exact(&self) -> Option<Rational> {
        Some(self.value())
    }

    #[inline]
    fn to_small(&self) -> Option<i64> {
        match self.0 {
            Repr::Decimal { exponent: ..0, digits, .. } if digits % 10 != 0 => None,
            Repr::Decimal { negative, exponent, digits } => {
                let power = 10u64.checked_pow(exponent.unsigned_abs());
                let size = match exponent {
                    0 => digits,
                    _ if digits == 0 => 0,
                    1.. => digits.checked_mul(power?)?,
                    _ => power.filter(|power| digits % power == 0).map(|power| digits / power)?,
                };
                i64::try_from(if negative { -i128::from(size) } else { size.into() }).ok()
            }
            // The readers leave no long decimal that is an integer with a point.
            Repr::Long(_) => None,
            Repr::Fraction(ref value) => value.to_small(),
            Repr::Float(x) => x.to_small(),
        }
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(x: i64) -> Self {
        Self(Repr::Decimal { negative: x < 0, exponent: 0, digits: x.unsigned_abs() })
    }
}

impl From<Rational> for Number {
    fn from(x: Rational) -> Self {
        x.to_small().map_or_else(|| Self(Repr::Fraction(Box::new(x))), Self::from)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Float(x), Repr::Float(y)) => x == y,
            (
                &Repr::Decimal { negative, exponent, digits },
                &Repr::Decimal { negative: sign, exponent: place, digits: own },
            ) if (negative, exponent, digits) == (sign, place, own) => true,
            _ => self.value() == other.value(),
        }
    }
}

/// An integer, a fraction in lowest terms, or for a double the shortest decimal that gives it.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.as_float(), self.to_small()) {
            (_, Some(small)) => small.fmt(f),
            (Some(x), _) => write!(f, "{x:?}"),
            _ => self.value().fmt(f),
        }
    }
}
