//! Floating-point numbers of any precision.

use std::cmp::Ordering;
use std::ops::Neg;

use super::{Field, FromRational, Real, Ring, Wide};
use crate::{Exact, Integer, Rational};

/// No operation is less precise than this.
const LEAST_BITS: u32 = 64;

/// The number `significand * 2^exponent`. Operations keep the leading `bits` of their results.
#[derive(Clone, Debug, Default)]
pub struct Long {
    significand: Integer,
    exponent: i64,
    bits: u32,
}

impl Long {
    /// Drops all but the leading bits, which changes the number by less than `2^(1 - bits)` of it.
    #[inline]
    pub(super) fn new(significand: Integer, exponent: i64, bits: u32) -> Self {
        let bits = bits.max(LEAST_BITS);
        match significand.bits().saturating_sub(bits as usize) {
            0 => Self { significand, exponent, bits },
            extra => Self {
                significand: Integer(significand.0 >> extra),
                exponent: exponent + extra as i64,
                bits,
            },
        }
    }

    /// The number is at most 2 to this power in size, and at least half of that.
    fn top(&self) -> i64 {
        self.exponent + self.significand.bits() as i64
    }

    /// The quotient of two integers. The integer division adds less than `2^-bits` to the error.
    fn quotient(numer: &Integer, denom: &Integer, exponent: i64, bits: u32) -> Self {
        let bits = bits.max(LEAST_BITS);
        let shift = (bits as usize + 2 + denom.bits()).saturating_sub(numer.bits());
        Self::new((numer << shift) / denom, exponent - shift as i64, bits)
    }

    fn sum(&self, other: &Self, subtract: bool) -> Self {
        let bits = self.bits.max(other.bits);
        let far = i64::from(bits) + 2;
        // A term below `2^-(bits + 1)` of the other is dropped.
        if other.is_zero() || !self.is_zero() && self.top() - other.top() > far {
            return Self { bits, ..self.clone() };
        } else if self.is_zero() || other.top() - self.top() > far {
            let kept = Self { bits, ..other.clone() };
            return if subtract { -kept } else { kept };
        }
        let (ours, theirs) = (&self.significand, &other.significand);
        let gap = self.exponent.abs_diff(other.exponent) as usize;
        let exact = match (self.exponent >= other.exponent, subtract) {
            (true, false) => (ours << gap) + theirs,
            (true, true) => (ours << gap) - theirs,
            (false, false) => ours + (theirs << gap),
            (false, true) => ours - (theirs << gap),
        };
        Self::new(exact, self.exponent.min(other.exponent), bits)
    }
}

impl Neg for Long {
    type Output = Self;
    fn neg(self) -> Self {
        Self { significand: -self.significand, ..self }
    }
}

impl PartialEq for Long {
    fn eq(&self, other: &Self) -> bool {
        self.minus(other).is_zero()
    }
}

impl PartialOrd for Long {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.minus(other).significand.sign())
    }
}

impl Exact for Long {
    fn to_exact(&self) -> Option<Rational> {
        let exponent = if self.is_zero() { 0 } else { self.exponent };
        Some(Rational::from(self.significand.clone()).times_power_of_two(exponent))
    }
}

impl Real for Long {
    fn of_wide(x: Wide, bits: u32) -> Self {
        Self { bits: bits.max(LEAST_BITS), ..x.to_long() }
    }

    fn of_long(x: &Long, bits: u32) -> Self {
        Self::new(x.significand.clone(), x.exponent, bits)
    }

    fn to_long(&self) -> Long {
        self.clone()
    }

    fn to_wide(&self) -> Wide {
        let limbs = self.significand.limbs();
        let (dropped, top) = limbs.split_at(limbs.len().saturating_sub(2));
        let mut leading = top.iter().rev().fold(0u128, |high, &limb| high << 64 | u128::from(limb));
        // The last bit stands for all that are dropped, so the rounding is to nearest.
        leading |= u128::from(dropped.iter().any(|&limb| limb != 0));
        let size = Wide::from_parts(leading as f64, self.exponent + 64 * dropped.len() as i64);
        if self.significand.sign().is_lt() { -size } else { size }
    }

    fn bits(&self) -> u32 {
        self.bits.max(LEAST_BITS)
    }

    fn unit(bits: u32) -> Wide {
        Wide::power_of_two(2 - i64::from(bits.max(LEAST_BITS)))
    }

    fn cost(bits: u32) -> u64 {
        let limbs = u64::from(bits / 64);
        100 + 6 * limbs + limbs * limbs
    }

    fn is_zero(&self) -> bool {
        self.significand.sign().is_eq()
    }

    fn is_positive(&self) -> bool {
        self.significand.sign().is_gt()
    }
}

impl Ring for Long {
    fn plus(&self, other: &Self) -> Self {
        self.sum(other, false)
    }

    fn minus(&self, other: &Self) -> Self {
        self.sum(other, true)
    }

    fn times(&self, other: &Self) -> Self {
        let product = &self.significand * &other.significand;
        Self::new(product, self.exponent + other.exponent, self.bits.max(other.bits))
    }
}

impl Field for Long {
    fn over(&self, divisor: &Self) -> Self {
        let (exponent, bits) = (self.exponent - divisor.exponent, self.bits.max(divisor.bits));
        Self::quotient(&self.significand, &divisor.significand, exponent, bits)
    }
}

impl FromRational for Long {
    fn of_rational(x: &Rational, bits: u32) -> Self {
        Self::quotient(&x.numer(), &x.denom(), 0, bits)
    }
}
