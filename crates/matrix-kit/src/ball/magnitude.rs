//! Nonnegative bounds with the mantissa of a double and an exponent of any size.
//!
//! Nothing here comes near underflow, so [`ROUND_UP`] alone covers the roundings of a bound.

pub(super) use crate::engine::verified::{ROUND_DOWN, ROUND_UP};

/// 2^64, the base of the limbs.
pub(super) const BASE: f64 = 18_446_744_073_709_551_616.0;

/// The number `factor * BASE^exponent`. A factor is zero or lies in `[BASE^-5, BASE^5]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Magnitude {
    pub(super) factor: f64,
    pub(super) exponent: i64,
}

impl Magnitude {
    /// The exponent of zero: below every other, and safe to add to itself.
    const NOWHERE: i64 = i64::MIN / 8;

    #[inline]
    pub(super) fn new(factor: f64, exponent: i64) -> Self {
        Self { factor, exponent: if factor == 0.0 { Self::NOWHERE } else { exponent } }
    }

    /// The product, rounded to nearest.
    #[inline]
    pub(super) fn times(self, other: Self) -> Self {
        Self { factor: self.factor * other.factor, exponent: self.exponent + other.exponent }
    }

    /// The quotient by a positive number, rounded to nearest.
    pub(super) fn over(self, other: Self) -> Self {
        Self { factor: self.factor / other.factor, exponent: self.exponent - other.exponent }
    }

    /// The sum, rounded to nearest. A negligible term may be overstated.
    #[inline]
    pub(super) fn plus(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self { factor: self.in_units(exponent) + other.in_units(exponent), exponent }
    }

    /// The value over `BASE^exponent`, which must be below `BASE^10`. It is exact, except that a
    /// shift down by more than ten limbs is cut short, which overstates it.
    #[inline]
    pub(super) fn in_units(self, exponent: i64) -> f64 {
        let shift = (self.exponent - exponent).clamp(-10, 15);
        self.factor * f64::from_bits(((1023 + 64 * shift) as u64) << 52)
    }

    /// The floor of the logarithm to base 2 of a positive value.
    #[inline]
    pub(super) fn floor_log2(self) -> i64 {
        (self.factor.to_bits() >> 52) as i64 - 1023 + 64 * self.exponent
    }
}
