//! How far two tables are apart.

use std::ops::Range;

use matrix_kit::engine::parallel::prelude::*;
use principal_minors::engine::order::{SEGMENT, advance, segments};
use principal_minors::engine::scalar::Scalar;

use crate::Table;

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

    fn merge(mut self, other: Self) -> Self {
        other.0.into_iter().enumerate().for_each(|(k, [given, error])| self.add(k, given, error));
        self
    }

    /// For full tables. Sets have one order if they have the same place in segments with as many later indices.
    fn of_full<T: Scalar, U: Sync>(
        given: &Table<T>,
        found: &[U],
        distance: impl Fn(&T, &U) -> f64 + Sync,
    ) -> Self {
        type Largest = [[f64; SEGMENT]; 2];
        let n = given.n();
        let visit = |mut largest: Vec<Largest>, positions: Range<usize>| {
            let (mask, pairs) = (positions.start + 1, &found[positions.clone()]);
            let [sizes, errors] = &mut largest[(mask / SEGMENT).count_ones() as usize];
            let slots = sizes[mask % SEGMENT..].iter_mut().zip(&mut errors[mask % SEGMENT..]);
            for ((size, worst), (x, y)) in slots.zip(given.values()[positions].iter().zip(pairs)) {
                // Of infinity and NaN, `min` gives infinity.
                (*size, *worst) =
                    (size.max(x.magnitude()), worst.max(distance(x, y).min(f64::INFINITY)));
            }
            largest
        };
        let by_order = |largest: Vec<Largest>| {
            let mut errors = Self::new(n);
            for (later, [sizes, worst]) in largest.iter().enumerate() {
                let orders = (0..SEGMENT).map(|k| (k, later + k.count_ones() as usize));
                orders
                    .filter(|at| at.1 <= n)
                    .for_each(|(k, order)| errors.add(order, sizes[k], worst[k]));
            }
            errors
        };
        let parts = segments(found.len()).fold(|| vec![[[0.0; SEGMENT]; 2]; n + 1], visit);
        parts.map(by_order).reduce(|| Self::new(n), Self::merge)
    }

    /// The errors of one table against another of the same shape.
    pub(crate) fn between<T: Scalar, U: Sync>(
        given: &Table<T>,
        found: &Table<U>,
        distance: impl Fn(&T, &U) -> f64 + Sync,
    ) -> Self {
        const RUN: usize = 1 << 14;
        let order = given.max_order();
        if order == given.n() {
            return Self::of_full(given, found.values(), distance);
        }
        let run = |(k, (xs, ys)): (usize, (&[T], &[U]))| {
            let (mut errors, mut set) =
                (Self::new(order), given.index_set(k * RUN).unwrap_or_default());
            let pairs = xs.iter().zip(ys).map(|(x, y)| (x.magnitude(), distance(x, y)));
            for (given, error) in pairs {
                errors.add(set.len(), given, error);
                advance(&mut set, order);
            }
            errors
        };
        let runs = given.values().par_chunks(RUN).zip(found.values().par_chunks(RUN));
        runs.enumerate().shared().map(run).reduce(|| Self::new(order), Self::merge)
    }

    /// The natural size of an entry: the largest k-th root of a minor of order k, or 1 for zeros.
    pub(crate) fn scale(&self) -> f64 {
        let roots =
            self.0.iter().enumerate().skip(1).map(|(k, [given, _])| given.powf(1.0 / k as f64));
        Some(roots.fold(0.0, f64::max)).filter(|&scale| scale > 0.0).unwrap_or(1.0)
    }

    /// The largest error, relative to the largest minor of its order.
    pub(crate) fn residual(&self) -> f64 {
        self.0.iter().zip(self.sizes()).map(|([_, error], size)| error / size).fold(0.0, f64::max)
    }

    /// For each order, what its errors are measured against.
    pub(crate) fn sizes(&self) -> Vec<f64> {
        let scale = self.scale();
        let size = |(k, &[given, _]): (usize, &[f64; 2])| {
            given.max(NEGLIGIBLE * scale.powi(k as i32)).clamp(f64::MIN_POSITIVE, f64::MAX)
        };
        self.0.iter().enumerate().map(size).collect()
    }
}

/// The natural size of an entry of a matrix with these minors.
pub(crate) fn scale<T: Scalar>(table: &Table<T>) -> f64 {
    Errors::between(table, table, |_, _| 0.0).scale()
}
