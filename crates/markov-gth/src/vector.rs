//! A result with a number for each state.

use matrix_kit::engine::memory::room_for;
use matrix_kit::engine::num::{FromRational, Wide};
use matrix_kit::{BigRational, Error, Rational, Result};

use crate::engine::WIDE_BITS;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Entries {
    Rounded(Vec<Wide>),
    Exact(Vec<Rational>),
}

/// A nonnegative number for each state. Its zeros and its infinite entries are exact.
#[derive(Clone, Debug, PartialEq)]
pub struct Vector {
    pub(crate) entries: Entries,
    /// It is empty if no entry is infinite.
    pub(crate) infinite: Vec<bool>,
    pub(crate) error: f64,
}

impl Vector {
    /// A proved bound on the relative error of every entry. It is 0 for an exact vector.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// Its entries in doubles. One below 2.3e-308 is given as 0.
    ///
    /// # Errors
    /// [`Error::Range`] if a finite entry is too large for a double.
    pub fn to_doubles(&self) -> Result<Vec<f64>> {
        let double = |state: usize| match self.wide(state).map(Wide::to_f64) {
            None => Ok(f64::INFINITY),
            Some(f64::INFINITY) => Err(Error::Range { what: "a mean time" }),
            // A subnormal double would have fewer digits than the bound promises.
            Some(x) => Ok(if x.is_normal() { x } else { 0.0 }),
        };
        let mut doubles = room_for(self.states());
        for state in 0..self.states() {
            doubles.push(double(state)?);
        }
        Ok(doubles)
    }

    /// An entry as a fraction, if the vector is exact and has that entry, and it is finite.
    pub fn exact(&self, state: usize) -> Option<BigRational> {
        match &self.entries {
            Entries::Exact(entries) if self.is_finite(state) => entries.get(state).map(Into::into),
            _ => None,
        }
    }

    /// An entry with an exponent of any size, unless it is infinite.
    #[doc(hidden)]
    pub fn wide(&self, state: usize) -> Option<Wide> {
        self.is_finite(state).then(|| match &self.entries {
            Entries::Rounded(entries) => entries[state],
            Entries::Exact(entries) => Wide::of_rational(&entries[state], WIDE_BITS),
        })
    }

    /// Whether it is in doubles, which give a positive entry as zero.
    #[doc(hidden)]
    pub fn underflows(&self) -> bool {
        let least = Wide::from(f64::MIN_POSITIVE);
        matches!(&self.entries, Entries::Rounded(entries) if entries.iter().any(|&x| Wide::ZERO < x && x < least))
    }

    fn is_finite(&self, state: usize) -> bool {
        self.infinite.get(state) != Some(&true)
    }

    /// The number of its entries.
    #[doc(hidden)]
    pub fn states(&self) -> usize {
        match &self.entries {
            Entries::Rounded(entries) => entries.len(),
            Entries::Exact(entries) => entries.len(),
        }
    }
}
