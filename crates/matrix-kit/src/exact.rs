//! The one conversion through which every exact function takes its input.

use ndarray::ArrayRef2;
use num_bigint::{BigInt, BigUint};
use num_rational::Ratio;

use crate::{Integer, Rational};

/// A number with an exact rational value.
///
/// Machine integers, `bool`, `BigInt`, `BigUint`, every `Ratio` of those, and floats have one. A
/// float stands for its binary value, so `0.1` is a little more than a tenth.
///
/// ```
/// use matrix_kit::Exact;
///
/// assert_eq!(0.375.to_exact().unwrap().to_string(), "3/8");
/// assert_eq!(f64::NAN.to_exact(), None);
/// ```
pub trait Exact: Sync {
    /// The value, or `None` for NaN, an infinity or a zero denominator.
    fn to_exact(&self) -> Option<Rational>;

    /// The value, if it is an integer that fits. Override it where that is quick to see.
    fn to_small(&self) -> Option<i64> {
        self.to_exact().filter(Rational::is_integer)?.numer().to_i64()
    }

    /// The nearest double, or `None` as for [`to_exact`](Self::to_exact). Override it where that is
    /// quick to see.
    fn to_double(&self) -> Option<f64> {
        self.to_small().map(|x| x as f64).or_else(|| Some(self.to_exact()?.to_f64()))
    }

    /// Whether it is plain that [`to_double`](Self::to_double) loses nothing.
    #[doc(hidden)]
    #[inline]
    fn is_double(&self) -> bool {
        self.to_small().is_some_and(|x| x.unsigned_abs() <= 1 << 53)
    }

    /// Whether [`to_exact`](Self::to_exact) gives a value. Override it where that is quick to see.
    #[doc(hidden)]
    #[inline]
    fn has_value(&self) -> bool {
        if self.is_double() { self.to_double().is_some() } else { self.to_exact().is_some() }
    }

    /// Whether both have the same value. Override it where that is quick to see.
    #[doc(hidden)]
    #[inline]
    fn has_value_of(&self, other: &Self) -> bool
    where
        Self: Sized,
    {
        if self.is_double() && other.is_double() {
            return self.to_double() == other.to_double();
        }
        self.to_exact() == other.to_exact()
    }

    /// The matrix itself, if it needs no conversion.
    #[doc(hidden)]
    fn as_rationals(_: &ArrayRef2<Self>) -> Option<&ArrayRef2<Rational>>
    where
        Self: Sized,
    {
        None
    }
}

macro_rules! machine_integers {
    ($($t:ty)*) => {$(
        impl From<$t> for Integer {
            #[inline]
            fn from(x: $t) -> Self {
                Self(x.into())
            }
        }

        impl From<$t> for Rational {
            #[inline]
            fn from(x: $t) -> Self {
                Integer::from(x).into()
            }
        }

        impl Exact for $t {
            #[inline]
            fn to_exact(&self) -> Option<Rational> {
                Some((*self).into())
            }

            #[inline]
            fn to_small(&self) -> Option<i64> {
                i64::try_from(*self).ok()
            }
        }
    )*};
}
machine_integers!(bool i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Exact for f64 {
    #[inline]
    fn is_double(&self) -> bool {
        true
    }

    #[inline]
    fn to_double(&self) -> Option<f64> {
        self.is_finite().then_some(*self)
    }

    fn to_exact(&self) -> Option<Rational> {
        dashu_ratio::RBig::try_from(*self).ok().map(Rational)
    }

    #[inline]
    fn to_small(&self) -> Option<i64> {
        // The cast saturates, and `i64::MAX` would convert back to 2^63.
        let small = *self as i64;
        (small as f64 == *self && small != i64::MAX).then_some(small)
    }
}

impl Exact for f32 {
    #[inline]
    fn is_double(&self) -> bool {
        true
    }

    #[inline]
    fn to_double(&self) -> Option<f64> {
        f64::from(*self).to_double()
    }

    fn to_exact(&self) -> Option<Rational> {
        f64::from(*self).to_exact()
    }

    #[inline]
    fn to_small(&self) -> Option<i64> {
        f64::from(*self).to_small()
    }
}

impl Exact for BigInt {
    fn to_exact(&self) -> Option<Rational> {
        Some(Integer::from(self).into())
    }
}

impl Exact for BigUint {
    fn to_exact(&self) -> Option<Rational> {
        Some(Integer::from_limbs(false, &self.to_u64_digits()).into())
    }
}

impl Exact for Integer {
    fn to_exact(&self) -> Option<Rational> {
        Some(self.clone().into())
    }
}

impl Exact for Rational {
    fn to_exact(&self) -> Option<Rational> {
        Some(self.clone())
    }

    #[inline]
    fn to_small(&self) -> Option<i64> {
        i64::try_from(self.0.numerator()).ok().filter(|_| self.is_integer())
    }

    fn has_value(&self) -> bool {
        true
    }

    fn has_value_of(&self, other: &Self) -> bool {
        self == other
    }

    fn as_rationals(a: &ArrayRef2<Self>) -> Option<&ArrayRef2<Rational>> {
        Some(a)
    }
}

impl<T: Exact> Exact for Ratio<T> {
    fn to_exact(&self) -> Option<Rational> {
        let numer = self.numer().to_exact()?;
        match self.denom().to_small() {
            Some(1) => Some(numer),
            _ => numer.checked_div(&self.denom().to_exact()?),
        }
    }
}

impl<T: Exact + ?Sized> Exact for &T {
    fn to_exact(&self) -> Option<Rational> {
        T::to_exact(self)
    }

    fn to_small(&self) -> Option<i64> {
        T::to_small(self)
    }

    fn to_double(&self) -> Option<f64> {
        T::to_double(self)
    }

    fn is_double(&self) -> bool {
        T::is_double(self)
    }
}
