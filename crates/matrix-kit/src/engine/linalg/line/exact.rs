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
}

impl ExactLine {
    /// The line with these entries.
    pub fn new<'a>(entries: impl IntoIterator<Item = &'a Rational> + Clone) -> Self {
        let (integers, denominator) = clear_denominators(entries);
        Self::primitive(integers, &Rational::one(), denominator)
    }

    /// The line `integers * scale / denominator`, with its content moved to the scale.
    fn primitive(mut integers: Vec<Integer>, scale: &Rational, denominator: Integer) -> Self {
        integers.drain(..integers.iter().take_while(|x| x.is_zero()).count());
        let content = remove_content(&mut integers);
        let factor = Rational::new(content, denominator).expect("the denominator is positive");
        Self { integers, scale: scale * factor }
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
    let Some(first) = nonzero.next() else { return Integer::one() };
    let mut content = first.gcd(nonzero.next_back().unwrap_or(first));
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
        let (p, xs) = self.integers.split_last().expect("the pivot is nonzero");
        let (q, ys) = other.integers.split_last().expect("the pivot is nonzero");
        let ratio = Rational::new(p.clone(), q.clone()).expect("the pivot is nonzero");
        let (p, q) = (ratio.numer(), ratio.denom());

        let (len, zero) = (xs.len().max(ys.len()), Integer::zero());
        let combine = |k: usize| {
            let [x, y] = [xs, ys].map(|v| v.get((k + v.len()).wrapping_sub(len)).unwrap_or(&zero));
            &q * x - &p * y
        };
        *self = Self::primitive((0..len).map(combine).collect(), &self.scale, q);
    }

    fn forget_all_but(&mut self, len: usize) {
        self.integers.drain(..self.integers.len().saturating_sub(len));
    }

    fn cost(&self) -> usize {
        let limbs = self.integers.last().map_or(0, |x| x.limbs().len());
        (self.integers.len() + 10) * (50 + 2 * limbs * limbs)
    }
}
