//! The scale of each index, read off the minors.
//!
//! Scaling a row multiplies the minors through its index. Errors are judged after that is undone,
//! so that one large variable cannot hide those of the others.

use ndarray::Array2;
use num_complex::Complex64;

use crate::Table;
use crate::order::advance;
use crate::scalar::Scalar;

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
        let products = Self(scales.clone()).products(table);
        let sizes = table.values().iter().map(F::magnitude).zip(products).enumerate();
        for (position, (size, _)) in sizes.filter(|(_, (size, product))| *size > 1e3 * product) {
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

    fn products<F>(&self, table: &Table<F>) -> Vec<f64> {
        if table.max_order() < table.n() {
            let mut set = Vec::new();
            let next = |_| {
                advance(&mut set, table.max_order());
                self.product(&set)
            };
            return table.values().iter().map(next).collect();
        }
        let mut products = Vec::with_capacity(table.values().len());
        for &scale in &self.0 {
            let len = products.len();
            products.push(scale);
            products.extend_from_within(..len);
            products[len + 1..].iter_mut().for_each(|product| *product *= scale);
        }
        products
    }

    /// The table of the matrix with its scales divided out. An exact table stays as it is.
    pub(crate) fn apply<F: Scalar>(&self, table: &Table<F>) -> Table<F> {
        let mut products = self.products(table).into_iter();
        table.map(|x| {
            x.clone().scaled(
                products.next().map_or(1.0, |product| product.max(f64::MIN_POSITIVE).recip()),
            )
        })
    }

    /// The matrix with row and column i each times `s_i^(power / 2)`.
    pub(crate) fn scale(&self, a: &mut Array2<Complex64>, power: f64) {
        let roots: Vec<f64> = self.0.iter().map(|scale| scale.powf(power / 2.0)).collect();
        a.indexed_iter_mut().for_each(|((i, j), x)| *x *= roots[i] * roots[j]);
    }
}
