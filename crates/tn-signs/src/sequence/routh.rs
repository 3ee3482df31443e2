//! Routh's table of two power series, which is also the recurrence of Euler and Viskovatov.
//!
//! Line -1 and line 0 are the two series. Line k + 1 is line k - 1, less the multiple of line k that
//! cancels its first coefficient, and divided by the variable. That is the step of a [`Line`].

use std::cmp::Ordering;

use matrix_kit::engine::linalg::{BallLine, ExactLine, Line, ResidueLine};
use matrix_kit::engine::num::primes;
use matrix_kit::{Control, Rational, Result};

use super::short_steps::all_positive;
use crate::ramp::{Trial, ramp};

/// The terms of the first exact attempt.
const FIRST_TERMS: usize = 16;

/// The first line whose pivot is not positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Negative(usize),
    Zero {
        line: usize,
        /// The place and the sign of its first entry that is not zero.
        next: Option<(usize, Ordering)>,
    },
}

/// Lines 0 to `len - 1`. Line k has `len - k` entries, and each series has zeros after its end.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    /// Its first coefficient is positive.
    pub(super) upper: &'a [Rational],
    pub(super) lower: &'a [Rational],
    pub(super) len: usize,
    pub(super) control: &'a Control,
}

type Entries<'a> = std::iter::Rev<std::slice::Iter<'a, Rational>>;

impl<'a> Table<'a> {
    /// The table of the first terms.
    pub(super) fn start(self, len: usize) -> Self {
        Self { len: len.min(self.len), ..self }
    }

    /// The first two lines, with their first coefficients as pivots.
    pub(super) fn series(&self) -> [Entries<'a>; 2] {
        [self.upper, self.lower].map(|series| series[..series.len().min(self.len)].iter().rev())
    }

    /// The same as exact lines, and the bits up to which later ones count as small.
    pub(super) fn exact_series(&self) -> ([ExactLine; 2], usize) {
        let lines = self.series().map(ExactLine::new);
        let bits = lines[0].bits().max(lines[1].bits()) + 2 * self.len + 64;
        (lines.map(|line| line.with_slack(bits)), bits + 64)
    }

    /// Shows each line to `look`, until that gives a result. It must do so at a pivot that may be zero.
    pub(super) fn walk<L: Line, T>(
        &self,
        [mut earlier, mut line]: [L; 2],
        mut look: impl FnMut(usize, &L) -> Option<T>,
    ) -> Result<Option<T>> {
        for k in 0..self.len {
            let left = (self.len - k) as f64 / self.len as f64;
            self.control.report("expanding a continued fraction", 1.0 - left * left)?;
            if let Some(result) = look(k, &line) {
                return Ok(Some(result));
            }
            earlier.forget_all_but(self.len - k);
            line.forget_all_but(self.len - k);
            earlier.eliminate(&line);
            std::mem::swap(&mut earlier, &mut line);
        }
        Ok(None)
    }

    /// The fault, if there is one.
    ///
    /// The classical sequences have small coefficients, so their exact lines never outgrow the terms,
    /// and a step is linear in their bits. Elsewhere balls prove the signs, and exact lines the zeros.
    pub(super) fn fault(self) -> Result<Option<Fault>> {
        if all_positive(self)? {
            return Ok(None);
        } else if let Some(fault) = self.exactly(FIRST_TERMS, true)? {
            return Ok(fault);
        }
        Ok(ramp(self.len, |len, precision| self.attempt(len, precision))?.flatten())
    }

    fn attempt(self, len: usize, precision: u32) -> Result<Trial<Option<Fault>>> {
        self.control.afford("the balls", 8 * len as u128 * u128::from(precision / 8 + 48))?;
        let (start, mut accuracy) = (self.start(len), i64::MAX);
        let lines = start.series().map(|entries| BallLine::new(entries, precision));
        let stop = start.walk(lines, |k, line| {
            let pivot = line.pivot();
            accuracy = accuracy.min(pivot.accuracy_bits());
            Some((k, pivot.sign())).filter(|&(_, sign)| sign != Some(Ordering::Greater))
        })?;
        Ok(match stop {
            None => Trial::Passed { accuracy },
            Some((k, Some(Ordering::Less))) => Trial::Ended(Some(Fault::Negative(k))),
            Some((k, _)) if self.looks_zero(k)? => {
                Trial::Ended(self.exactly(k + 2, false)?.flatten())
            }
            Some((k, _)) => Trial::Stuck { share: k as f64 / len as f64 },
        })
    }

    /// Whether a prime divides this pivot, and none before it. Those are known to be positive.
    fn looks_zero(self, pivot: usize) -> Result<bool> {
        let start = self.start(pivot + 1);
        for prime in primes() {
            let [upper, lower] = start.series().map(|entries| ResidueLine::new(entries, prime));
            let (Some(upper), Some(lower)) = (upper.filter(|line| !line.pivot_is_zero()), lower)
            else {
                continue;
            };
            match start.walk([upper, lower], |k, line| line.pivot_is_zero().then_some(k))? {
                Some(k) if k < pivot => {}
                zero => return Ok(zero.is_some()),
            }
        }
        unreachable!("only so many primes divide a number")
    }

    /// The fault, if there is one, from starts that have at least `len` terms. With `only_small` it gives
    /// up once the lines outgrow the terms.
    fn exactly(self, mut len: usize, only_small: bool) -> Result<Option<Option<Fault>>> {
        loop {
            // A start of nearly the whole would do most of the work twice.
            let start = if 3 * len > self.len { self } else { self.start(len) };
            let (lines, most_bits) = start.exact_series();
            let mut gave_up = false;
            let fault = start.walk(lines, |k, line| match line.sign() {
                Ordering::Greater => {
                    gave_up = only_small && line.bits() > most_bits;
                    gave_up.then_some(None)
                }
                Ordering::Less => Some(Some(Fault::Negative(k))),
                Ordering::Equal => {
                    let mut signs =
                        (1..start.len - k).map(|place| (place, line.entry(place).sign()));
                    Some(Some(Fault::Zero { line: k, next: signs.find(|(_, sign)| sign.is_ne()) }))
                }
            })?;
            let fault = fault.flatten();
            let is_open = matches!(fault, None | Some(Fault::Zero { next: None, .. }));
            if gave_up || !is_open || start.len == self.len {
                return Ok((!gave_up).then_some(fault));
            }
            len *= 3;
        }
    }
}
