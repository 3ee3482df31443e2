//! Routh's table in place, for the classical sequences whose multipliers are all short.
//!
//! Entries are in two's complement, so a step is one pass over their digits, with no allocation.

use matrix_kit::engine::linalg::clear_denominators;
use matrix_kit::{Integer, Rational, Result};

use super::routh::Table;

/// The terms of a multiplier have at most so many bits.
const MOST_BITS: usize = 32;

/// Digits in base 2^64, lowest first, and at least one.
#[derive(Clone)]
struct Digits(Vec<u64>);

impl Digits {
    fn new(x: &Integer) -> Self {
        let size = Self([&*x.limbs(), &[0]].concat());
        if x.sign().is_ge() {
            return size;
        }
        let mut negative = Self(vec![0]);
        negative.combine(1, 1, &size);
        negative
    }

    /// The digit that continues it for ever.
    fn extension(&self) -> u64 {
        (self.0[self.0.len() - 1] as i64 >> 63) as u64
    }

    fn positive_value(&self) -> Option<Integer> {
        Some(Integer::from_limbs(false, &self.0))
            .filter(|x| self.extension() == 0 && x.sign().is_gt())
    }

    /// Becomes `q self - p other`.
    fn combine(&mut self, q: u64, p: u64, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()) + 1, self.extension());
        let (shared, rest) = self.0.split_at_mut(other.0.len());
        // Inverting the digits and adding 1 negates a number.
        let mut carry = p;
        let mut step = |x: &mut u64, subtracted: u128| {
            let sum = u128::from(q) * u128::from(*x) + subtracted + u128::from(carry);
            (*x, carry) = (sum as u64, (sum >> 64) as u64);
        };
        if p == 1 {
            shared.iter_mut().zip(&other.0).for_each(|(x, &y)| step(x, u128::from(!y)));
        } else {
            shared
                .iter_mut()
                .zip(&other.0)
                .for_each(|(x, &y)| step(x, u128::from(p) * u128::from(!y)));
        }
        rest.iter_mut().for_each(|x| step(x, u128::from(p) * u128::from(!other.extension())));
        while let [.., below, top] = self.0[..]
            && top == (below as i64 >> 63) as u64
        {
            self.0.pop();
        }
    }
}

/// Whether it is proved that every pivot is positive. It gives up at any other pivot, at a long
/// multiplier, and once the multipliers have made the entries several times as long as the terms.
pub(super) fn all_positive(table: Table) -> Result<bool> {
    let [upper, lower] = table.series().map(|entries| clear_denominators(entries).0);
    let longest = upper.iter().chain(&lower).map(Integer::bits).max().unwrap_or(0);
    let mut bits_left = 2 * (longest + table.len);
    table.control.afford("the continued fraction", table.len as u128 * bits_left as u128 / 2)?;
    // Each line has its pivot last, and zeros after the end of its series.
    let [mut earlier, mut line] = [upper, lower].map(|series| {
        let zeros = std::iter::repeat_n(Digits(vec![0]), table.len + 1 - series.len());
        Vec::from_iter(zeros.chain(series.iter().map(Digits::new)))
    });
    let pivot = |line: &[Digits]| line.last().and_then(Digits::positive_value);
    for k in 0..table.len {
        let left = table.len - k;
        table.control.report(
            "expanding a continued fraction",
            1.0 - (left as f64 / table.len as f64).powi(2),
        )?;
        let ratio = pivot(&earlier)
            .zip(pivot(&line))
            .and_then(|(above, below)| Rational::new(above, below));
        let Some(ratio) = ratio.filter(|ratio| ratio.bits() <= MOST_BITS.min(bits_left)) else {
            return Ok(false);
        };
        bits_left -= ratio.denom().bits() - 1;
        let [p, q] = [ratio.numer(), ratio.denom()].map(|x| x.limbs()[0]);
        earlier.pop();
        earlier.drain(..earlier.len() + 1 - left);
        for (x, y) in earlier.iter_mut().rev().zip(line.iter().rev().skip(1)) {
            x.combine(q, p, y);
        }
        std::mem::swap(&mut earlier, &mut line);
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use matrix_kit::Control;
    use matrix_kit::engine::num::Random;

    use super::*;

    #[test]
    fn it_agrees_with_exact_lines() {
        let (mut random, control, mut proved) = (Random::new(1), &Control::new(), 0);
        for case in 0..300 {
            // Routh's recurrence backwards gives two series with short positive multipliers.
            let (mut upper, mut lower) = (vec![Rational::from(1)], Vec::new());
            let len = 1 + random.below(60);
            for _ in 0..len {
                let multiplier =
                    Rational::from(random.between(1, 9)) / Rational::from(random.between(1, 3));
                let mut next = [vec![Rational::default()], lower].concat();
                next.resize(next.len().max(upper.len()), Rational::default());
                next.iter_mut().zip(&upper).for_each(|(x, y)| *x += &(y * &multiplier));
                (upper, lower) = (next, upper);
            }
            if case % 2 == 1 {
                let place = random.below(lower.len());
                lower[place] += &Rational::from(random.between(-9, 9));
            }
            let table = Table { upper: &upper, lower: &lower, len: len + random.below(2), control };
            let fault = table
                .walk(table.exact_series().0, |k, line| line.sign().is_le().then_some(k))
                .unwrap();
            let is_proved = all_positive(table).unwrap();
            assert!(!is_proved || fault.is_none(), "{case}");
            proved += usize::from(is_proved);
        }
        assert!(proved > 50, "{proved}");
    }
}
