//! How far two tables are apart.

use rayon::prelude::*;

use crate::Table;
use crate::order::advance;
use crate::scalar::Scalar;

/// An order whose minors are all below this part of their natural size counts as an order of zeros.
const NEGLIGIBLE: f64 = 1e-4;

/// The largest given minor and the largest error, for each order.
#[derive(Clone)]
pub(crate) struct Errors(Vec<[f64; 2]>);

impl Errors {
    pub(crate) fn new(max_order: usize) -> Self {
        Self(vec![[0.0; 2]; max_order + 1])
    }

    #[inline]
    pub(crate) fn add(&mut self, order: usize, given: f64, error: f64) {
        let [largest, worst] = &mut self.0[order];
        *largest = largest.max(given);
        *worst = if error.is_nan() { f64::INFINITY } else { worst.max(error) };
    }

    /// Adds the minors of a full table whose masks count up from `first`.
    #[inline]
    fn add_run(&mut self, first: usize, pairs: impl Iterator<Item = (f64, f64)>) {
        // Nonnegative doubles are ordered as their bits are, with NaN above them all.
        let (mut largest, mut order) = ([[0u64; 2]; 64], (first - 1).count_ones());
        for (mask, (given, error)) in (first..).zip(pairs) {
            order = order + 1 - mask.trailing_zeros();
            let slot = &mut largest[order as usize % 64];
            if given.to_bits() > slot[0] || error.to_bits() > slot[1] {
                *slot = [slot[0].max(given.to_bits()), slot[1].max(error.to_bits())];
            }
        }
        for (order, [given, error]) in largest.into_iter().enumerate().take(self.0.len()) {
            self.add(order, f64::from_bits(given), f64::from_bits(error));
        }
    }

    /// The errors of one table against another of the same shape.
    pub(crate) fn between<T: Scalar, U: Sync>(
        given: &Table<T>,
        found: &Table<U>,
        distance: impl Fn(&T, &U) -> f64 + Sync,
    ) -> Self {
        const RUN: usize = 1 << 14;
        let (order, full) = (given.max_order(), given.max_order() == given.n());
        let run = |(k, (xs, ys)): (usize, (&[T], &[U]))| {
            let (mut errors, mut set) =
                (Self::new(order), given.index_set(k * RUN).unwrap_or_default());
            let pairs = xs.iter().zip(ys).map(|(x, y)| (x.magnitude(), distance(x, y)));
            if full {
                errors.add_run(k * RUN + 1, pairs);
                return errors;
            }
            for (given, error) in pairs {
                errors.add(set.len(), given, error);
                advance(&mut set, order);
            }
            errors
        };
        let merge = |mut errors: Self, other: Self| {
            other
                .0
                .into_iter()
                .enumerate()
                .for_each(|(k, [given, error])| errors.add(k, given, error));
            errors
        };
        let runs = given.values().par_chunks(RUN).zip(found.values().par_chunks(RUN));
        runs.enumerate().map(run).reduce(|| Self::new(order), merge)
    }

    /// The natural size of an entry: the largest k-th root of a minor of order k, or 1 for zeros.
    pub(crate) fn scale(&self) -> f64 {
        let roots =
            self.0.iter().enumerate().skip(1).map(|(k, [given, _])| given.powf(1.0 / k as f64));
        Some(roots.fold(0.0, f64::max)).filter(|&scale| scale > 0.0).unwrap_or(1.0)
    }

    /// The largest error, relative to the largest minor of its order.
    pub(crate) fn residual(&self) -> f64 {
        let relative = |(k, &[given, error]): (usize, &[f64; 2])| {
            error
                / given
                    .max(NEGLIGIBLE * self.scale().powi(k as i32))
                    .clamp(f64::MIN_POSITIVE, f64::MAX)
        };
        self.0.iter().enumerate().map(relative).fold(0.0, f64::max)
    }
}

/// The natural size of an entry of a matrix with these minors.
pub(crate) fn scale<T: Scalar>(table: &Table<T>) -> f64 {
    Errors::between(table, table, |_, _| 0.0).scale()
}
