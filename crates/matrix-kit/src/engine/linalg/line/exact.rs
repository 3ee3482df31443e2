//! Lines of exact values: integers with no common factor, and one fraction that scales them.

use std::cmp::Ordering;

use num_traits::{One, Zero};

use super::Line;
use crate::engine::linalg::clear_denominators;
use crate::{Integer, Rational};

/// A line of exact values.
///
/// Fractions need gcds at every entry. Fraction-free elimination needs none, but its integers are
/// whole minors, however small their ratios are. Dividing each line by its content keeps the
/// integers as small as either way, for a few gcds a line.
#[derive(Clone, Debug)]
pub struct ExactLine {
    integers: Vec<Integer>,
    /// Positive.
    scale: Rational,
    /// Below so many bits, a step with a short multiplier leaves the content in the integers.
    slack_bits: usize,
    /// Whether the last step was such a one.
    has_slack: bool,
}

impl ExactLine {
    /// The line with these entries.
    pub fn new<'a>(entries: impl IntoIterator<Item = &'a Rational> + Clone) -> Self {
        let (integers, denominator) = clear_denominators(entries);
        let mut line = Self { integers, scale: Rational::one(), slack_bits: 0, has_slack: false };
        line.rescale(denominator, true);
        line
    }

    /// The same line, which spares its divisions while its integers grow no longer than this.
    #[must_use]
    pub fn with_slack(self, slack_bits: usize) -> Self {
        Self { slack_bits, ..self }
    }

    /// Divides the line by a positive number, and perhaps moves its content to the scale.
    fn rescale(&mut self, denominator: Integer, moves_content: bool) {
        self.integers.drain(..self.integers.iter().take_while(|x| x.is_zero()).count());
        let content =
            if moves_content { remove_content(&mut self.integers) } else { Integer::one() };
        self.scale *= &Rational::new(content, denominator).expect("the denominator is positive");
    }

    /// The sign of the pivot.
    pub fn sign(&self) -> Ordering {
        self.integers.last().map_or(Ordering::Equal, Integer::sign)
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.integers.iter().all(Integer::is_zero)
    }

    /// The last entry.
    pub fn pivot(&self) -> Rational {
        self.entry(0)
    }

    /// The entry that stands `back` places before the pivot.
    pub fn entry(&self, back: usize) -> Rational {
        let value = |x: &Integer| &self.scale * Rational::from(x.clone());
        self.integers.iter().rev().nth(back).map_or_else(Rational::zero, value)
    }

    /// Cancels the pivot with a line whose own is not zero, which is needed only if this one is not.
    pub fn clear(&mut self, other: Option<&Self>) {
        match other.filter(|_| self.sign().is_ne()) {
            Some(other) => self.eliminate(other),
            None => self.pop(),
        }
    }

    /// The bits of the largest integer.
    pub fn bits(&self) -> usize {
        self.integers.iter().map(Integer::bits).max().unwrap_or(0)
    }
}

/// Divides the integers by their gcd, and returns it, or 1 if all are zero.
///
/// The gcd of the two ends is a guess that the divisions themselves confirm. A remainder corrects
/// it, by a factor that is nearly always small.
fn remove_content(integers: &mut [Integer]) -> Integer {
    let mut nonzero = integers.iter().filter(|x| !x.is_zero());
    let Some(last) = nonzero.next_back() else { return Integer::one() };
    let mut content = last.gcd(nonzero.next().unwrap_or(last));
    let mut done = 0;
    while done < integers.len() && !content.is_one() {
        let (quotient, rest) = integers[done].checked_div_rem(&content).expect("content > 0");
        if rest.is_zero() {
            integers[done] = quotient;
            done += 1;
        } else {
            let smaller = content.gcd(&rest);
            let excess = content / &smaller;
            integers[..done].iter_mut().for_each(|x| *x *= &excess);
            content = smaller;
        }
    }
    content
}

impl Line for ExactLine {
    fn pop(&mut self) {
        self.integers.pop();
    }

    fn eliminate(&mut self, other: &Self) {
        let p = self.integers.pop().expect("the pivot is nonzero");
        let (q, ys) = other.integers.split_last().expect("the pivot is nonzero");
        let ratio = Rational::new(p, q.clone()).expect("the pivot is nonzero");
        let (p, q) = (ratio.numer(), ratio.denom());

        // In place, and with no product by one, since small multipliers are the reason to be exact.
        let xs = &mut self.integers;
        if !q.is_one() {
            xs.iter_mut().for_each(|x| *x *= &q);
        }
        xs.splice(..0, std::iter::repeat_n(Integer::zero(), ys.len().saturating_sub(xs.len())));
        for (x, y) in xs.iter_mut().rev().zip(ys.iter().rev()) {
            if p.is_one() {
                *x -= y;
            } else {
                *x -= &(&p * y);
            }
        }
        self.has_slack = self.slack_bits > 0 && ratio.bits() <= 64 && self.bits() < self.slack_bits;
        self.rescale(q, !self.has_slack);
    }

    fn forget_all_but(&mut self, len: usize) {
        self.integers.drain(..self.integers.len().saturating_sub(len));
    }

    fn cost(&self) -> usize {
        let limbs = self.integers.last().map_or(0, |x| x.limbs().len());
        let multiplier_limbs = if self.has_slack { 1 } else { limbs };
        (self.integers.len() + 10) * (50 + 2 * limbs * multiplier_limbs)
    }
}
