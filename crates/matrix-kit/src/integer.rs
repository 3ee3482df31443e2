//! Integers of any size, for inner loops.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use dashu_int::ops::{DivRem, Gcd, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use crate::limbs::{bit_length, limbs_of, words_of};

/// An integer of any size. It allocates nothing below 128 bits, and is much faster than `BigInt`
/// at gcds. Division truncates, and panics on a zero divisor, as for machine integers.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(crate) IBig);

/// The arithmetic and formatting of a newtype, taken from the type inside.
macro_rules! delegate_arithmetic {
    ($t:ident, $inner:ty) => {
        delegate_arithmetic!(@op $t, Add add AddAssign add_assign);
        delegate_arithmetic!(@op $t, Sub sub SubAssign sub_assign);
        delegate_arithmetic!(@op $t, Mul mul MulAssign mul_assign);
        delegate_arithmetic!(@op $t, Div div DivAssign div_assign);

        impl std::ops::Neg for $t {
            type Output = $t;
            fn neg(self) -> $t {
                $t(-self.0)
            }
        }

        impl std::ops::Neg for &$t {
            type Output = $t;
            fn neg(self) -> $t {
                $t(-&self.0)
            }
        }

        impl Zero for $t {
            #[inline]
            fn zero() -> Self {
                Self(<$inner>::ZERO)
            }

            #[inline]
            fn is_zero(&self) -> bool {
                self.0.is_zero()
            }
        }

        impl One for $t {
            #[inline]
            fn one() -> Self {
                Self(<$inner>::ONE)
            }

            #[inline]
            fn is_one(&self) -> bool {
                self.0.is_one()
            }
        }

        impl std::iter::Sum for $t {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::zero(), |sum, x| sum + x)
            }
        }

        impl std::iter::Product for $t {
            fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
                factors.fold(Self::one(), |product, x| product * x)
            }
        }

        impl fmt::Display for $t {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }

        impl fmt::Debug for $t {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }
    };
    (@op $t:ident, $op:ident $method:ident $assign:ident $assign_method:ident) => {
        delegate_arithmetic!(@form $t, $op $method, [] []);
        delegate_arithmetic!(@form $t, $op $method, [] [&]);
        delegate_arithmetic!(@form $t, $op $method, [&] []);
        delegate_arithmetic!(@form $t, $op $method, [&] [&]);

        impl std::ops::$assign<&$t> for $t {
            #[inline]
            fn $assign_method(&mut self, other: &$t) {
                std::ops::$assign::$assign_method(&mut self.0, &other.0);
            }
        }
    };
    (@form $t:ident, $op:ident $method:ident, [$($left:tt)?] [$($right:tt)?]) => {
        impl std::ops::$op<$($right)? $t> for $($left)? $t {
            type Output = $t;
            #[inline]
            fn $method(self, other: $($right)? $t) -> $t {
                $t(std::ops::$op::$method($($left)? self.0, $($right)? other.0))
            }
        }
    };
}
pub(crate) use delegate_arithmetic;

delegate_arithmetic!(Integer, IBig);

impl Integer {
    /// The integer with this sign and these base 2^64 digits, lowest first.
    #[doc(hidden)]
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let sign = if negative { Sign::Negative } else { Sign::Positive };
        Self(IBig::from_sign_words(sign, &words_of(limbs)))
    }

    /// The integer written with these ASCII decimal digits, or `None` for any other text.
    #[doc(hidden)]
    pub fn from_digits(digits: &str) -> Option<Self> {
        let plain = digits.bytes().all(|b| b.is_ascii_digit());
        plain.then(|| UBig::from_str_radix(digits, 10).ok().map(|x| Self(x.into())))?
    }

    /// The base 2^64 digits of the absolute value, lowest first. Zero has none.
    #[inline]
    #[doc(hidden)]
    pub fn limbs(&self) -> Cow<'_, [u64]> {
        limbs_of(self.0.as_sign_words().1)
    }

    /// How it compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        sign_of(&self.0)
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        Self((&self.0).unsigned_abs().into())
    }

    /// The number of bits in the absolute value, which is therefore less than `2^bits`.
    #[inline]
    pub fn bits(&self) -> usize {
        bit_length(self.0.as_sign_words().1)
    }

    /// The value as a machine integer, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }

    /// The power with this exponent.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        Self(self.0.pow(exponent as usize))
    }

    /// The greatest common divisor, which is never negative. That of two zeros is zero.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() { other.abs() } else { Self((&self.0).gcd(&other.0).into()) }
    }

    /// The least common multiple, which is never negative.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::zero() } else { (self * (other / self.gcd(other))).abs() }
    }

    /// The truncated quotient and its remainder, or `None` if `divisor` is zero.
    pub fn checked_div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        let (quotient, remainder) = (!divisor.is_zero()).then(|| (&self.0).div_rem(&divisor.0))?;
        Some((Self(quotient), Self(remainder)))
    }

    /// The floor of the square root of its absolute value.
    #[doc(hidden)]
    #[must_use]
    pub fn floor_sqrt(&self) -> Self {
        Self((&self.0).unsigned_abs().sqrt_rem().0.into())
    }

    /// The square root, if it is an integer.
    pub fn exact_sqrt(&self) -> Option<Self> {
        let (root, remainder) = self.0.as_ubig()?.sqrt_rem();
        remainder.is_zero().then(|| Self(root.into()))
    }
}

impl std::ops::Shl<usize> for &Integer {
    type Output = Integer;
    fn shl(self, bits: usize) -> Integer {
        Integer(&self.0 << bits)
    }
}

impl From<&BigInt> for Integer {
    fn from(x: &BigInt) -> Self {
        let (sign, limbs) = x.to_u64_digits();
        Self::from_limbs(sign == num_bigint::Sign::Minus, &limbs)
    }
}

impl From<Integer> for BigInt {
    fn from(x: Integer) -> Self {
        Self::from(&x)
    }
}

impl From<&Integer> for BigInt {
    fn from(x: &Integer) -> Self {
        let magnitude = Self::from(big_uint(&x.limbs()));
        if x.sign().is_lt() { -magnitude } else { magnitude }
    }
}

#[inline]
pub(crate) fn sign_of(x: &IBig) -> Ordering {
    match x.sign() {
        Sign::Negative => Ordering::Less,
        Sign::Positive if x.is_zero() => Ordering::Equal,
        Sign::Positive => Ordering::Greater,
    }
}

pub(crate) fn big_uint(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}
