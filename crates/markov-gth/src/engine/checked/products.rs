//! Products with a bound on their rounding, and the bounds on the root that they prove.

use matrix_kit::Result;
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::parallel::prelude::*;

use super::class_matrix::ClassMatrix;
use crate::engine::Budget;
use crate::engine::iteration::product::PARALLEL_ENTRIES;

/// An entry of a product, and a bound on its error.
pub struct Computed<R> {
    pub value: R,
    pub noise: Wide,
}

/// For any positive x, the root lies between the least and the greatest `(P x)_i / x_i` (Collatz and
/// Wielandt).
pub struct Ratios<R> {
    /// They include the rounding.
    pub bounds: [R; 2],
    /// The most that rounding can have moved a ratio.
    pub noise: Wide,
}

impl<R: Real> Ratios<R> {
    pub fn width(&self) -> Wide {
        self.bounds[1].minus(&self.bounds[0]).size()
    }

    /// Whether this precision can give no better bounds.
    pub fn are_tight(&self) -> bool {
        self.width() <= self.noise * 4.0
    }
}

impl<R: Real> ClassMatrix<'_, R> {
    /// `(P - shift I) x`.
    pub fn product(&self, shift: &R, x: &[R], budget: &Budget) -> Result<Vec<Computed<R>>> {
        self.pay_for_pass(budget)?;
        let unit = R::unit(self.bits);
        let row = |i: usize| {
            let mut value = -shift.times(&x[i]);
            let mut size = value.size();
            for (j, k) in self.p.arcs(i) {
                let term = self.entries[k].times(&x[j]);
                size += term.size();
                value = value.plus(&term);
            }
            // A term has five roundings, and the sum one for each term. Two more are for the caller.
            Computed { value, noise: size * unit * (1.001 * (self.p.row(i).len() + 7) as f64) }
        };
        Ok(if self.entries.len() < PARALLEL_ENTRIES {
            (0..self.n()).map(row).collect()
        } else {
            (0..self.n()).into_par_iter().shared().map(row).collect()
        })
    }

    /// The bounds that a positive vector gives.
    pub fn ratios(&self, x: &[R], budget: &Budget) -> Result<Ratios<R>> {
        let products = self.product(&R::default(), x, budget)?;
        let each = products.iter().zip(x).map(|(product, x)| {
            let (ratio, noise) = (product.value.over(x), product.noise / x.size());
            let margin = self.number(noise);
            Ratios { bounds: [ratio.minus(&margin), ratio.plus(&margin)], noise }
        });
        let join = |ours: Ratios<R>, theirs: Ratios<R>| {
            let ([low, high], [other_low, other_high]) = (ours.bounds, theirs.bounds);
            let bounds = [lesser(low, other_low), greater(high, other_high)];
            Ratios { bounds, noise: ours.noise.max(theirs.noise) }
        };
        Ok(each.reduce(join).expect("a class has a vertex"))
    }
}

pub fn lesser<R: Real>(a: R, b: R) -> R {
    if b < a { b } else { a }
}

pub fn greater<R: Real>(a: R, b: R) -> R {
    if b > a { b } else { a }
}
