//! Arithmetic that is paid for in advance, so that no short file can take long or fill the memory.
//! A limit can only refuse a file, so no proof depends on this one.

use std::cell::Cell;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::{Error, Result};

/// A unit is a product of two words, and takes about a nanosecond.
const UNITS_FOR_ANY_FILE: u64 = 1_000_000_000;
const UNITS_PER_BYTE: u64 = 50_000;
const UNITS_PER_OPERATION: u64 = 50;

/// The limit on one table, in words of 64 bits.
const WORDS_FOR_ANY_FILE: u64 = 8_000_000;
const WORDS_PER_BYTE: u64 = 8;

pub(crate) struct Work<'a> {
    units_left: Cell<u64>,
    most_words: u64,
    may_go_on: &'a dyn Fn() -> bool,
}

/// Those of its digits, and one more.
pub(crate) fn words(x: &BigInt) -> u64 {
    x.bits() / 64 + 1
}

impl<'a> Work<'a> {
    pub(crate) fn new(bytes: usize, may_go_on: &'a dyn Fn() -> bool) -> Self {
        let units = UNITS_FOR_ANY_FILE + UNITS_PER_BYTE * bytes as u64;
        let most_words = WORDS_FOR_ANY_FILE + WORDS_PER_BYTE * bytes as u64;
        Self { units_left: Cell::new(units), most_words, may_go_on }
    }

    /// Pays for one operation on numbers of so many words.
    pub(crate) fn pay(&self, x: u64, y: u64) -> Result<()> {
        let before = self.units_left.get();
        let cost = x.saturating_mul(y).saturating_add(UNITS_PER_OPERATION);
        let after = before.checked_sub(cost).ok_or(Error::TooLarge)?;
        self.units_left.set(after);
        let is_time_to_ask = before >> 24 != after >> 24;
        if is_time_to_ask && !(self.may_go_on)() { Err(Error::Stopped) } else { Ok(()) }
    }

    /// Pays for a table of numbers of so many words each.
    pub(crate) fn table(&self, rows: usize, cols: usize, words: u64) -> Result<()> {
        let size = (rows as u64).saturating_mul(cols as u64).saturating_mul(words);
        if size > self.most_words { Err(Error::TooLarge) } else { self.pay(size, 10) }
    }

    pub(crate) fn product(&self, x: &BigInt, y: &BigInt) -> Result<BigInt> {
        self.pay(words(x), words(y)).map(|()| x * y)
    }

    /// `a d - b c`.
    pub(crate) fn cross(&self, [a, d]: [&BigInt; 2], [b, c]: [&BigInt; 2]) -> Result<BigInt> {
        Ok(self.product(a, d)? - self.product(b, c)?)
    }

    fn pay_for_division(&self, x: &BigInt, y: &BigInt) -> Result<()> {
        self.pay(words(x).saturating_sub(words(y)) + 4, words(y) + 4)
    }

    /// Rounded towards zero. The divisor must not be zero.
    pub(crate) fn quotient(&self, x: &BigInt, y: &BigInt) -> Result<BigInt> {
        self.pay_for_division(x, y).map(|()| x / y)
    }

    pub(crate) fn gcd(&self, x: &BigInt, y: &BigInt) -> Result<BigInt> {
        let (mut x, mut y) = (x.abs(), y.abs());
        while !y.is_zero() {
            self.pay_for_division(&x, &y)?;
            let remainder = &x % &y;
            (x, y) = (y, remainder);
        }
        Ok(x)
    }
}
