//! The numbers that large files are made of.

use std::io::Write;

use super::{Number, Repr};

/// `digits * 10^exponent`, with its sign. Unlike a [`Number`] it owns nothing, so it stays in
/// registers and a list of them is moved as bytes.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(crate) struct Decimal {
    pub(super) digits: u64,
    pub(super) exponent: i16,
    pub(super) negative: bool,
}

impl Decimal {
    /// The value, if it is an integer from -127 to 127 that is written as one.
    #[inline(always)]
    pub(crate) fn byte(self) -> Option<i8> {
        let size = i8::try_from(self.digits).ok().filter(|_| self.exponent == 0)?;
        Some(if self.negative { -size } else { size })
    }

    #[inline(always)]
    pub(crate) fn number(self) -> Number {
        let Self { digits, exponent, negative } = self;
        Number(Repr::Decimal { negative, exponent: exponent.into(), digits })
    }
}

impl From<i8> for Decimal {
    #[inline]
    fn from(x: i8) -> Self {
        Self { digits: x.unsigned_abs().into(), exponent: 0, negative: x < 0 }
    }
}

impl Number {
    /// The same number, if it is written as a short decimal.
    #[inline]
    pub(crate) fn decimal(&self) -> Option<Decimal> {
        let Repr::Decimal { negative, exponent, digits } = self.0 else { return None };
        Some(Decimal { digits, exponent: exponent.try_into().ok()?, negative })
    }
}

/// The nearest double to `digits * 10^exponent`. Each way rounds only once.
#[inline]
pub(super) fn nearest_double(digits: u64, exponent: i32) -> f64 {
    let two_to = |k: i32| f64::from_bits(((1023 + k) as u64) << 52);
    match 5u64.checked_pow(exponent.unsigned_abs()) {
        _ if digits == 0 || exponent == 0 => digits as f64,
        Some(power) if exponent > 0 => {
            (u128::from(digits) * u128::from(power)) as f64 * two_to(exponent)
        }
        Some(power) if digits.max(power) < 1 << 53 => {
            digits as f64 / power as f64 * two_to(exponent)
        }
        Some(power) => {
            // The quotient has over 64 bits, so its last can stand for the remainder.
            let shift = 64 + digits.leading_zeros();
            let (scaled, power) = (u128::from(digits) << shift, u128::from(power));
            ((scaled / power) | u128::from(scaled % power != 0)) as f64
                * two_to(exponent - shift as i32)
        }
        None => {
            let mut text = [b' '; 32];
            _ = write!(&mut text[..], "{digits}e{exponent}");
            String::from_utf8_lossy(text.trim_ascii_end()).parse().expect("it is a decimal")
        }
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;

    #[test]
    fn the_nearest_double_is_that_of_the_standard_parser() {
        let mut random = Random::new(1);
        for _ in 0..100_000 {
            let (any, places) = (random.bits() >> random.below(64), random.below(5) as u32);
            // Halfway between two doubles, or beside that.
            let tie =
                (random.bits() >> 10 | 1 << 53 | 1) * 5u64.pow(places) + random.below(3) as u64 - 1;
            for (digits, exponent) in
                [(any, random.between(-30, 30) as i32), (tie, -(places as i32))]
            {
                assert_eq!(
                    Ok(nearest_double(digits, exponent)),
                    format!("{digits}e{exponent}").parse()
                );
            }
        }
    }
}
