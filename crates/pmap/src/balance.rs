//! The scale of each index, read off the minors.
//!
//! Scaling a row multiplies the minors through its index. Errors are judged after that is undone,
//! so that one large variable cannot hide those of the others.

use std::ops::Range;

use matrix_kit::engine::memory::in_huge_pages;
use matrix_kit::engine::parallel::prelude::*;
use ndarray::Array2;
use num_complex::Complex64;
use principal_minors::engine::order::{SEGMENT, SEGMENT_BITS, advance, segments};
use principal_minors::engine::scalar::Scalar;

use crate::Table;

/// An index whose minors are all below this part of the median index's holds only rounding errors.
const LEAST: f64 = 1e-6;

/// For each index an s, such that no minor is much above the product of the s of its indices.
pub(crate) struct Balance(Vec<f64>);

impl Balance {
    /// The least s with `s_i >= |a_ii|` and `s_i s_j >= |a_ij a_ji|`, roughly.
    fn of_small<F: Scalar>(n: usize, minor: &dyn Fn(&[usize]) -> F, pairs: bool) -> Self {
        let diagonal: Vec<F> = (0..n).map(|i| minor(&[i])).collect();
        let product = |(i, j): (usize, usize)| match pairs && i < j {
            true => (diagonal[i].clone() * diagonal[j].clone() - minor(&[i, j])).magnitude(),
            false => 0.0,
        };
        let products = Array2::from_shape_fn((n, n), product);
        let products = &products + &products.t();
        let own = |i: usize, need: &dyn Fn(usize, f64) -> f64| {
            let needs = products.row(i).into_iter().enumerate().map(|(j, &p)| need(j, p));
            needs.fold(diagonal[i].magnitude(), f64::max)
        };
        let mut scales: Vec<f64> = (0..n).map(|i| own(i, &|_, p| p.sqrt())).collect();
        for _ in 0..10 {
            scales =
                (0..n).map(|i| scales[i].sqrt() * own(i, &|j, p| p / scales[j]).sqrt()).collect();
        }
        Self(scales)
    }

    /// From the minors of order 1 and 2 alone.
    pub(crate) fn of_pairs<F: Scalar>(n: usize, minor: &dyn Fn(&[usize]) -> F) -> Self {
        Self::of_small(n, minor, true).floored()
    }

    /// From a table. A long cycle shows only in a large minor, which then raises its least scales.
    pub(crate) fn of_table<F: Scalar>(table: &Table<F>) -> Self {
        let minor = |set: &[usize]| table.get(set).expect("the set is in the table").clone();
        let (Self(mut scales), mut set) =
            (Self::of_small(table.n(), &minor, table.max_order() > 1), Vec::new());
        // Hadamard's bound for entries of size 1, with room to spare.
        let slack: Vec<f64> =
            (0..=table.max_order()).map(|k| (k as f64).powf(k as f64 / 2.0) * 4.0).collect();
        let (products, full) = (Products::new(&scales, table), table.max_order() == table.n());
        let limit = |position: usize| match full {
            true => slack[(position + 1).count_ones() as usize].max(1e3),
            false => 1e3,
        };
        let large_in = |positions: Range<usize>| {
            let (low, high) = products.of_segment(&positions);
            let sizes = table.values()[positions.clone()].iter().map(F::magnitude).zip(low);
            // No set of a segment is smaller than its first.
            let least = high * if positions.is_empty() { 0.0 } else { limit(positions.start) };
            let has_any = sizes.clone().fold(false, |any, (size, low)| any | (size > least * low));
            let large =
                positions.zip(sizes).filter(|&(at, (size, low))| size > limit(at) * high * low);
            has_any.then(|| Vec::from_iter(large.map(|(position, (size, _))| (position, size))))
        };
        let large: Vec<_> = segments(table.values().len()).filter_map(large_in).collect();
        for (position, size) in large.into_iter().flatten() {
            set.splice(.., table.index_set(position).unwrap_or_default());
            set.sort_by(|&i, &j| scales[j].total_cmp(&scales[i]));
            let (mut rest, mut low) = (size / slack[set.len()], &set[..]);
            while let Some((&i, others)) = low.split_first() {
                let level = rest.powf(1.0 / low.len() as f64);
                scales[i] = scales[i].max(level);
                (rest, low) = (rest / scales[i], others);
            }
        }
        Self(scales).floored()
    }

    fn floored(mut self) -> Self {
        let mut sorted: Vec<f64> =
            self.0.iter().copied().filter(|scale| scale.is_normal()).collect();
        sorted.sort_by(f64::total_cmp);
        let median = sorted.get(sorted.len().saturating_sub(1) / 2).copied().unwrap_or(1.0);
        self.0
            .iter_mut()
            .for_each(|s| *s = if s.is_normal() { s.max(LEAST * median) } else { median });
        self
    }

    /// The product of the scales of a set.
    pub(crate) fn product(&self, set: &[usize]) -> f64 {
        set.iter().map(|&i| self.0[i]).product()
    }

    /// The table of the matrix with its scales divided out. An exact table stays as it is.
    pub(crate) fn apply<F: Scalar>(&self, table: &Table<F>) -> Table<F> {
        let reciprocals = Products::new(&Vec::from_iter(self.0.iter().map(|s| s.recip())), table);
        let mut values = in_huge_pages(vec![F::zero(); table.values().len()]);
        let (first, others) = values.split_at_mut(table.values().len().min(SEGMENT - 1));
        let outputs = rayon::iter::once(first).chain(others.par_chunks_mut(SEGMENT));
        segments(table.values().len()).zip(outputs).shared().for_each(|(positions, scaled)| {
            let (low, high) = reciprocals.of_segment(&positions);
            for ((scaled, x), low) in scaled.iter_mut().zip(&table.values()[positions]).zip(low) {
                *scaled = x.clone().scaled((high * low).min(f64::MAX));
            }
        });
        table.with_values(values)
    }

    /// The matrix with row and column i each times `s_i^(power / 2)`.
    pub(crate) fn scale(&self, a: &mut Array2<Complex64>, power: f64) {
        let roots: Vec<f64> = self.0.iter().map(|scale| scale.powf(power / 2.0)).collect();
        a.indexed_iter_mut().for_each(|((i, j), x)| *x *= roots[i] * roots[j]);
    }
}

/// For each position of a table, the product of the scales of its set. In a full table that is a
/// product of two short lists, one for each half of the indices.
struct Products {
    low: Vec<f64>,
    high: Vec<f64>,
    low_bits: usize,
}

impl Products {
    fn new<F>(scales: &[f64], table: &Table<F>) -> Self {
        if table.max_order() < table.n() {
            let mut set = Vec::new();
            let next = |_| {
                advance(&mut set, table.max_order());
                set.iter().map(|&i| scales[i]).product()
            };
            let low = [1.0].into_iter().chain(table.values().iter().map(next)).collect();
            return Self { low, high: vec![1.0], low_bits: 63 };
        }
        let all = |scales: &[f64]| {
            let double = |list: Vec<f64>, scale: &f64| {
                list.iter().copied().chain(list.iter().map(|x| x * scale)).collect()
            };
            scales.iter().fold(vec![1.0], double)
        };
        let (low, high) = scales.split_at((scales.len() / 2).max(SEGMENT_BITS).min(scales.len()));
        Self { low: all(low), high: all(high), low_bits: low.len() }
    }

    /// The products of a segment are those in the list times the number.
    fn of_segment(&self, positions: &Range<usize>) -> (&[f64], f64) {
        let mask = positions.start + 1;
        let high = self.high.get(mask >> self.low_bits).copied().unwrap_or(1.0);
        (&self.low[mask & ((1 << self.low_bits) - 1)..][..positions.len()], high)
    }
}
