//! Floating-point numbers that cannot overflow or underflow.

use std::fmt::Debug;
use std::ops::Neg;

use super::{FromRational, Long, Wide};

/// A binary floating-point number with an exponent of any size. The default is zero.
///
/// Each operation works at the higher precision of its operands, and has a relative error of at
/// most [`unit`](Self::unit). So has each conversion into this type.
pub trait Real:
    FromRational + Debug + Default + PartialOrd + Neg<Output = Self> + Send + Sync + 'static
{
    /// The same number, exactly, with a precision of `bits` if the type has a choice.
    fn of_wide(x: Wide, bits: u32) -> Self;

    /// The number, rounded to `bits` if the type has a choice.
    fn of_long(x: &Long, bits: u32) -> Self;

    /// The same number, exactly.
    fn to_long(&self) -> Long;

    /// The number within a relative error of 2^-52.
    fn to_wide(&self) -> Wide;

    /// Its precision.
    fn bits(&self) -> u32;

    /// A bound on the relative error of one operation at a precision.
    fn unit(bits: u32) -> Wide;

    /// About how many nanoseconds a multiplication and an addition take at a precision.
    fn cost(bits: u32) -> u64;

    /// Whether it is zero.
    fn is_zero(&self) -> bool;

    /// Whether it is above zero.
    fn is_positive(&self) -> bool;

    /// The absolute value within a relative error of 2^-52.
    #[inline]
    fn size(&self) -> Wide {
        self.to_wide().abs()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::num::Random;
    use crate::{Exact, Rational};

    fn operations_stay_within_the_unit<R: Real>(bits: u32) {
        let mut random = Random::new(bits.into());
        let exact = |x: &R| x.to_long().to_exact().unwrap();
        let unit = R::unit(bits).to_exact().unwrap();
        let close =
            |found: &R, value: Rational| (exact(found) - &value).abs() <= &unit * value.abs();
        let mut draw = |reach: i64| {
            let fraction =
                Rational::from(random.between(-999, 999)) / Rational::from(random.between(1, 999));
            fraction.times_power_of_two(random.between(-reach, reach))
        };
        for round in 0..3000 {
            let reach = [2, 70, 300, 3000][round % 4];
            let first = draw(reach);
            // Every third pair nearly cancels.
            let second = match round % 3 {
                0 => &first + &first * draw(2).times_power_of_two(-45),
                _ => draw(reach),
            };
            let (a, b) = (R::of_rational(&first, bits), R::of_rational(&second, bits));
            assert!(close(&a, first));
            let (x, y) = (exact(&a), exact(&b));
            assert!(close(&a.plus(&b), &x + &y));
            assert!(close(&a.minus(&b), &x - &y));
            assert!(close(&a.times(&b), &x * &y));
            assert!(b.is_zero() || close(&a.over(&b), &x / &y));
            assert_eq!(a.partial_cmp(&b), Some(x.cmp(&y)));
            let rounded = a.to_wide().to_exact().unwrap();
            assert!((rounded - &x).abs() <= x.abs().times_power_of_two(-52));
        }
    }

    #[test]
    fn both_types_round_as_they_promise() {
        operations_stay_within_the_unit::<Wide>(53);
        for bits in [64, 128, 333] {
            operations_stay_within_the_unit::<Long>(bits);
        }
    }

    #[test]
    fn every_double_comes_back() {
        for x in [0.0, 5e-324, -3e-310, f64::MIN_POSITIVE, 1e-100, -1.5, 1e78, f64::MAX] {
            assert_eq!(Wide::from(x).to_f64(), x);
            assert_eq!(Wide::from(x).to_exact(), x.to_exact());
            assert_eq!(Long::of_wide(x.into(), 64).to_exact(), x.to_exact());
        }
    }
}
