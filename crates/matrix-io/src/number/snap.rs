//! The simplest fraction within the rounding error of a number.

use matrix_kit::Rational;

use super::{Number, ROUNDED_DIGITS, Repr, scaled};

/// A decimal of more bits than this stays as it is: its fraction would take too long to find.
const MOST_BITS: usize = 10_000;

/// A binary floating-point format: the bits of its significand, and its least normal exponent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision(i64, i64);

impl Precision {
    pub(crate) fn new(bits: i64, least_exponent: i64) -> Self {
        Self(bits, least_exponent)
    }

    pub(crate) fn bits(self) -> i64 {
        self.0
    }

    /// Whether it is that of long doubles, which are held as fractions.
    pub(crate) fn is_long(self) -> bool {
        self.0 > 53
    }

    pub(crate) fn of_bytes(size: usize) -> Self {
        match size {
            2 => Self(11, -14),
            4 => Self(24, -126),
            _ => Self::default(),
        }
    }

    pub(crate) fn relative_error(self) -> f64 {
        0.5f64.powi(self.0 as i32)
    }

    /// Half the gap from `x`, whose denominator is a power of two, to the next number away from zero.
    fn error(self, x: &Rational) -> Rational {
        let exponent = x.numer().bits() as i64 - x.denom().bits() as i64;
        Rational::from(1).times_power_of_two(exponent.max(self.1) - self.0)
    }
}

impl Default for Precision {
    fn default() -> Self {
        Self(53, -1022)
    }
}

fn half_unit(exponent: i32) -> Rational {
    scaled(5.into(), exponent - 1)
}

impl Number {
    /// Whether it is a fraction so complicated that one number in ten thousand, or more, has one as
    /// simple within this relative error.
    pub(crate) fn could_be_chance(&self, rounding: f64) -> bool {
        matches!(&self.0, Repr::Fraction(x) if x.bits() as f64 + rounding.log2() > 1e-4f64.log2())
    }

    /// The number as `--snap` reads it, where the matrix is rounded data. Integers stay as they are.
    pub(crate) fn snapped(&self, precision: Precision) -> Self {
        if !self.is_cheap() {
            return self.clone();
        }
        let value = self.value();
        if value.is_integer() || value.bits() > MOST_BITS {
            return value.into();
        }
        let within = |error: Rational| Rational::simplest_between(&value - &error, &value + &error);
        // A decimal that was printed from a double was rounded twice.
        let twice = |exponent: i32| {
            let (double, error) =
                (Some(self.to_f64()).filter(|x| x.is_normal()), half_unit(exponent));
            match double.map(|x| Self::float(x).value()) {
                Some(double) if (&double - &value).abs() <= error => {
                    error + Precision::default().error(&double)
                }
                _ => error,
            }
        };
        match self.0 {
            Repr::Float(_) => within(precision.error(&value)),
            Repr::Fraction(_) if precision.is_long() => within(precision.error(&value)),
            Repr::Long(ref long) => within(twice(long.1)),
            Repr::Decimal { exponent, .. } if self.is_rounded() => within(twice(exponent)),
            Repr::Decimal { exponent, digits, .. } => {
                // R and spreadsheets drop final zeros, as from 0.0270270270270270 for 1/37. Put
                // them back, and take the fraction only if it is far too simple to be chance.
                let error = twice(exponent - (ROUNDED_DIGITS - 1 - digits.ilog10()) as i32);
                let simplest = within(error.clone());
                let chance = Rational::from(simplest.denom()).pow(2) * error;
                if chance.to_f64() < 1e-6 { simplest } else { value }
            }
            Repr::Fraction(_) => value,
        }
        .into()
    }
}
