//! Ball arithmetic: a midpoint, and a radius that covers every rounding.

mod kernel;
pub(crate) mod lanes;
mod magnitude;
pub(crate) mod packed;
mod raw;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_rational::BigRational;

use crate::{Exact, Integer, Rational};
use raw::{Head, Raw};

/// An interval that is proved to contain a real number.
///
/// The result of each operation contains the exact result for every choice of members of the
/// operands, and has the larger of their precisions. Digits below the radius are dropped, so
/// arithmetic gets cheaper as accuracy is lost. An exact zero times anything is an exact zero.
///
/// ```
/// use matrix_kit::Ball;
///
/// let (one, three) = (Ball::new(&1, 200).unwrap(), Ball::new(&3, 200).unwrap());
/// let third = one.checked_div(&three).unwrap();
/// assert!(third.accuracy_bits() >= 200);
///
/// let nothing = &(&third * &three) - &one;
/// assert!(nothing.contains(&0));
/// assert_eq!(nothing.sign(), None);
/// ```
#[derive(Clone, Debug)]
pub struct Ball {
    head: Head,
    limbs: Vec<u64>,
    cap: usize,
}

/// The limbs that give at least `precision` bits, though the top one may hold a single bit.
pub(crate) fn limbs_for(precision: u32) -> usize {
    (precision as usize + 2).div_ceil(64) + 1
}

impl Ball {
    /// A ball around `x` that works with at least `precision` bits, or `None` if `x` is not finite.
    pub fn new(x: &impl Exact, precision: u32) -> Option<Self> {
        let (x, cap) = (x.to_exact()?, limbs_for(precision));
        let mut limbs = Vec::new();
        Some(Self { head: kernel::enclose(&x, cap, &mut limbs), limbs, cap })
    }

    /// The sign of every member, or `None` if the ball is too wide to tell.
    pub fn sign(&self) -> Option<Ordering> {
        self.raw().sign()
    }

    /// The quotient, or `None` if `divisor` may be zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let (cap, mut limbs) = (self.cap.max(divisor.cap), Vec::new());
        Some(Self { head: kernel::divide(self.raw(), divisor.raw(), cap, &mut limbs)?, limbs, cap })
    }

    /// The centre.
    pub fn midpoint(&self) -> BigRational {
        self.exact_parts().0.into()
    }

    /// A double `m` below 2^128 and an `e`, such that `m * 2^e` is the centre rounded to 53 bits.
    #[doc(hidden)]
    pub fn to_parts(&self) -> (f64, i64) {
        let (rest, top) = self.limbs.split_at(self.limbs.len().saturating_sub(2));
        // With two limbs there are at least 65 bits, so the last one can stand for all the rest.
        let sticky = u128::from(rest.iter().any(|&limb| limb != 0));
        let size =
            (top.iter().rfold(0, |high, &limb| high << 64 | u128::from(limb)) | sticky) as f64;
        (
            if self.head.negative { -size } else { size },
            64 * (self.head.exponent + rest.len() as i64),
        )
    }

    /// `±2^exponent`, in a time that does not depend on the exponent.
    #[doc(hidden)]
    pub fn power_of_two(negative: bool, exponent: i64, precision: u32) -> Self {
        let limbs = vec![1 << exponent.rem_euclid(64)];
        Self {
            head: Head::new(&limbs, exponent.div_euclid(64), negative, 0.0),
            limbs,
            cap: limbs_for(precision),
        }
    }

    /// The sum of the products, as far as both lists go, with one rounding for each.
    #[doc(hidden)]
    pub fn dot(xs: &[Self], ys: &[Self]) -> Self {
        let (mut sum, mut next) = (Self::from_raw(Raw::ZERO, limbs_for(0)), Vec::new());
        for (x, y) in xs.iter().zip(ys) {
            sum.cap = sum.cap.max(x.cap).max(y.cap);
            next.clear();
            sum.head = kernel::sub_mul(sum.raw(), x.raw().negated(), y.raw(), sum.cap, &mut next);
            std::mem::swap(&mut sum.limbs, &mut next);
        }
        sum
    }

    /// This less the sum of the products, at its own precision, however long their factors are.
    #[doc(hidden)]
    #[must_use]
    pub fn minus_dot(mut self, xs: &[Self], ys: &[Self]) -> Self {
        let mut spare = Vec::new();
        xs.iter().zip(ys).for_each(|(x, y)| self.subtract_product(x, y, &mut spare));
        self
    }

    /// One step of that, in place. `spare` is any buffer.
    #[doc(hidden)]
    #[inline]
    pub fn subtract_product(&mut self, x: &Self, y: &Self, spare: &mut Vec<u64>) {
        spare.clear();
        self.head = kernel::sub_mul(self.raw(), x.raw(), y.raw(), self.cap, spare);
        std::mem::swap(&mut self.limbs, spare);
    }

    /// About its centre, as a point of another precision.
    #[doc(hidden)]
    pub fn approximation(&self, precision: u32) -> Self {
        let cap = limbs_for(precision);
        let (dropped, kept) = self.limbs.split_at(self.limbs.len().saturating_sub(cap));
        let head =
            Head::new(kept, self.head.exponent + dropped.len() as i64, self.head.negative, 0.0);
        Self { head, limbs: kept.to_vec(), cap }
    }

    /// The centre alone, as a point of the same precision.
    #[doc(hidden)]
    #[must_use]
    pub fn centred(mut self) -> Self {
        self.centre();
        self
    }

    /// The same in place.
    #[doc(hidden)]
    #[inline]
    pub fn centre(&mut self) {
        self.head = Head::new(&self.limbs, self.head.exponent, self.head.negative, 0.0);
    }

    /// The same with its radius grown by the absolute value of every member of `error`.
    #[doc(hidden)]
    #[must_use]
    pub fn widened(&self, error: &Self) -> Self {
        let within_one = Raw { head: Head::new(&[], 0, false, 1.0), limbs: &[] };
        Self::sub_mul(self.raw(), error.raw(), within_one, self.cap)
    }

    /// The distance from the centre to either end.
    pub fn radius(&self) -> BigRational {
        self.exact_parts().1.into()
    }

    /// Whether `x` is a member.
    pub fn contains(&self, x: &impl Exact) -> bool {
        let (midpoint, radius) = self.exact_parts();
        x.to_exact().is_some_and(|x| (x - midpoint).abs() <= radius)
    }

    /// An `e` such that every member is less than `2^e` in absolute value.
    pub fn magnitude_bits(&self) -> i64 {
        let raw = self.raw();
        if raw.is_zero() { i64::MIN } else { raw.upper().floor_log2() + 1 }
    }

    /// A `k` such that the radius is at most `2^-k` times the absolute value of every member. It
    /// is `i64::MAX` for a point, and `i64::MIN` if the sign is not known.
    pub fn accuracy_bits(&self) -> i64 {
        let raw = self.raw();
        if self.head.radius == 0.0 {
            return i64::MAX;
        }
        raw.lower().map_or(i64::MIN, |least| least.floor_log2() - raw.radius().floor_log2() - 1)
    }

    fn exact_parts(&self) -> (Rational, Rational) {
        let midpoint = Rational::from(Integer::from_limbs(self.head.negative, &self.limbs));
        let radius = self.head.radius.to_exact().expect("a radius is finite");
        let shift = 64 * self.head.exponent;
        (midpoint.times_power_of_two(shift), radius.times_power_of_two(shift))
    }

    fn raw(&self) -> Raw<'_> {
        Raw { head: self.head, limbs: &self.limbs }
    }

    pub(crate) fn from_raw(raw: Raw, cap: usize) -> Self {
        Self { head: raw.head, limbs: raw.limbs.to_vec(), cap }
    }

    fn sub_mul(x: Raw, m: Raw, y: Raw, cap: usize) -> Self {
        let mut limbs = Vec::new();
        Self { head: kernel::sub_mul(x, m, y, cap, &mut limbs), limbs, cap }
    }
}

impl Add for &Ball {
    type Output = Ball;
    fn add(self, other: Self) -> Ball {
        Ball::sub_mul(self.raw(), Raw::ONE, other.raw().negated(), self.cap.max(other.cap))
    }
}

impl Sub for &Ball {
    type Output = Ball;
    fn sub(self, other: Self) -> Ball {
        Ball::sub_mul(self.raw(), Raw::ONE, other.raw(), self.cap.max(other.cap))
    }
}

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: Self) -> Ball {
        Ball::sub_mul(Raw::ZERO, self.raw().negated(), other.raw(), self.cap.max(other.cap))
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball::from_raw(self.raw().negated(), self.cap)
    }
}
