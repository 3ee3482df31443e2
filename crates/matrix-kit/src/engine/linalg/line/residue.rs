//! Lines modulo a prime, known only up to a nonzero factor.

use num_traits::Zero;

use super::Line;
use crate::Rational;
use crate::engine::num::Prime;

/// A line modulo a prime, times an unknown unit. That keeps its zeros, and spares every inversion.
#[derive(Clone, Debug)]
pub struct ResidueLine {
    residues: Vec<u64>,
    prime: Prime,
}

impl ResidueLine {
    /// The line with these entries, or `None` if the prime divides a denominator.
    pub fn new<'a>(entries: impl IntoIterator<Item = &'a Rational>, prime: Prime) -> Option<Self> {
        let stored = entries.into_iter().skip_while(|x| x.is_zero());
        let (mut residues, denominators): (Vec<u64>, Vec<u64>) =
            stored.map(|x| prime.of_fraction(x)).unzip();
        let one = prime.one();
        if denominators.iter().any(|&d| d != one) {
            // Each numerator takes the denominators before it, and then those after it.
            let scale = |product: u64, (x, &d): (&mut u64, &u64)| {
                *x = prime.mul(*x, product);
                prime.mul(product, d)
            };
            residues.iter_mut().zip(&denominators).fold(one, scale);
            if residues.iter_mut().zip(&denominators).rev().fold(one, scale) == 0 {
                return None;
            }
        }
        Some(Self { residues, prime })
    }

    /// Whether the prime divides every entry.
    pub fn is_zero(&self) -> bool {
        self.residues.iter().all(|&x| x == 0)
    }

    /// Whether the prime divides the pivot.
    pub fn pivot_is_zero(&self) -> bool {
        self.residues.last().is_none_or(|&x| x == 0)
    }
}

impl Line for ResidueLine {
    fn pop(&mut self) {
        self.residues.pop();
    }

    fn eliminate(&mut self, other: &Self) {
        let prime = self.prime;
        let (&p, xs) = self.residues.split_last().expect("the pivot is nonzero");
        let (&q, ys) = other.residues.split_last().expect("the pivot is nonzero");
        let (x, y) = ((xs, q), (ys, prime.neg(p)));
        let ((long, a), (short, b)) = if xs.len() >= ys.len() { (x, y) } else { (y, x) };
        let (alone, shared) = long.split_at(long.len() - short.len());
        let mut residues = Vec::with_capacity(long.len());
        residues.extend(alone.iter().map(|&x| prime.mul(a, x)));
        residues.extend(shared.iter().zip(short).map(|(&x, &y)| prime.dot(a, x, b, y)));
        residues.drain(..residues.iter().take_while(|&&x| x == 0).count());
        self.residues = residues;
    }

    fn forget_all_but(&mut self, len: usize) {
        self.residues.drain(..self.residues.len().saturating_sub(len));
    }

    fn cost(&self) -> usize {
        20 + self.residues.len()
    }
}
