//! The numbers that large files are made of.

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
