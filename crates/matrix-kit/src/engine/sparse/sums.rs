//! Matrices whose rows, or whose columns, all have one sum.

use std::sync::{Arc, OnceLock};

use num_traits::Zero;

use super::{DOUBLE, ExactValues, SparseMatrix};
use crate::engine::memory::room_for;
use crate::engine::parallel::prelude::*;
use crate::engine::verified::ROUNDING;
use crate::{Exact, Rational};

const FEW_COLUMNS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Rows,
    Columns,
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Rows { Self::Columns } else { Self::Rows }
    }

    /// The line that entry (i, j) lies in.
    #[inline]
    pub fn line(self, i: usize, j: usize) -> usize {
        if self == Self::Rows { i } else { j }
    }
}

/// A sum of doubles, which keeps what its roundings lost.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    rounded: f64,
    lost: f64,
}

impl Sum {
    #[inline]
    pub fn add(&mut self, term: f64) {
        let next = self.rounded + term;
        let taken = next - self.rounded;
        self.lost += (self.rounded - (next - taken)) + (term - taken);
        self.rounded = next;
    }

    /// For nonnegative terms, it is within hardly more than one rounding.
    pub fn value(self) -> f64 {
        self.rounded + self.lost
    }
}

/// A row or a column.
#[derive(Clone, Copy, Default)]
struct Line {
    sum: Sum,
    /// The sum of the sizes of its entries.
    size: f64,
    count: f64,
}

impl Line {
    #[inline]
    fn add(&mut self, weight: f64) {
        self.sum.add(weight);
        self.size += weight.abs();
        self.count += 1.0;
    }

    /// A bound on the error of its sum, from the weights and from adding them.
    fn error(&self) -> f64 {
        (4.0 + 2.0 * self.count * self.count * ROUNDING) * ROUNDING * self.size
    }
}

/// The sum that all lines of one side share.
#[derive(Clone, Debug)]
pub struct EqualSums {
    pub side: Side,
    pub sum: Rational,
    /// Every sum of the matrix as it was given lies between these.
    pub bounds: [f64; 2],
}

impl SparseMatrix {
    /// The common sum of one side. With `rounding`, the relative error of the data, sums need only
    /// agree within that. Without it they must be equal.
    pub fn equal_sums(&self, side: Side, rounding: Option<f64>) -> Option<EqualSums> {
        let mut common = [f64::NEG_INFINITY, f64::INFINITY];
        let mut bounds = [f64::INFINITY, f64::NEG_INFINITY];
        let (mut first, mut identical) = (None, true);
        let mut agrees = |line: Line| {
            let (sum, error) = (line.sum.value(), line.error());
            // Whoever made the data may have divided by a sum, whose roundings add like a random walk.
            let doubt = error + rounding.unwrap_or(0.0) * line.size * (1.0 + line.count.sqrt());
            common = [common[0].max(sum - doubt), common[1].min(sum + doubt)];
            bounds = [bounds[0].min(sum - error), bounds[1].max(sum + error)];
            identical &= *first.get_or_insert(sum) == sum;
            (2.0 * line.size).is_finite() && common[0] <= common[1]
        };
        let all_agree = match side {
            Side::Rows => (0..self.n()).all(|i| agrees(self.row_line(i))),
            // A few columns settle most matrices, and need no scattered writes.
            Side::Columns => [FEW_COLUMNS, self.n()]
                .into_iter()
                .all(|count| self.column_lines(count).into_iter().all(&mut agrees)),
        };
        if !all_agree {
            return None;
        }

        let [low, high] = [common[0].to_exact()?, common[1].to_exact()?];
        let sum = match rounding {
            None => self.exact_common_sum(side)?,
            Some(_) if identical => first?.to_exact()?,
            Some(_) if low.sign().is_le() && high.sign().is_ge() => Rational::zero(),
            Some(_) if low == high => low,
            Some(_) => Rational::simplest_between(low, high),
        };
        let root = sum.to_f64();
        // A line in which huge entries cancel agrees with any small sum. That says nothing, unless
        // the sum is zero, as in a generator.
        let spread = bounds[1] - bounds[0];
        if rounding.is_some_and(|rounding| {
            root != 0.0 && spread > rounding.max(ROUNDING).sqrt() * root.abs()
        }) {
            return None;
        }
        let bounds = [bounds[0].next_down().min(root), bounds[1].next_up().max(root)];
        Some(EqualSums { side, sum, bounds })
    }

    fn row_line(&self, i: usize) -> Line {
        let mut line = Line::default();
        self.weights[self.row(i)].iter().for_each(|&weight| line.add(weight));
        line
    }

    /// The first columns.
    fn column_lines(&self, count: usize) -> Vec<Line> {
        let mut lines = vec![Line::default(); count.min(self.n())];
        for (&j, weight) in self.cols.iter().zip(&self.weights) {
            if let Some(line) = lines.get_mut(j as usize) {
                line.add(*weight);
            }
        }
        lines
    }

    fn exact_common_sum(&self, side: Side) -> Option<Rational> {
        if side == Side::Rows {
            let sum = |i: usize| self.row(i).map(|entry| self.exact(entry)).sum::<Rational>();
            let (first, rows) = (sum(0), (1..self.n()).into_par_iter().with_min_len(64).shared());
            return rows.all(|i| sum(i) == first).then_some(first);
        }
        let sums = self.exact_sums(side, |_, _| true);
        sums.iter().all(|sum| *sum == sums[0]).then(|| sums[0].clone())
    }

    /// For each line, the sum of its entries in the places that count.
    pub fn exact_sums(&self, side: Side, counts: impl Fn(usize, usize) -> bool) -> Vec<Rational> {
        let mut sums = vec![Rational::zero(); self.n()];
        for i in 0..self.n() {
            for (j, entry) in self.arcs(i).filter(|&(j, _)| counts(i, j)) {
                sums[side.line(i, j)] += &self.exact(entry);
            }
        }
        sums
    }

    /// The same in doubles. Off the diagonal, each is within hardly more than two roundings.
    pub fn sums(&self, side: Side, counts: impl Fn(usize, usize) -> bool + Sync) -> Vec<f64> {
        if side == Side::Rows {
            let row = |i: usize| {
                let mut sum = Sum::default();
                self.arcs(i)
                    .filter(|&(j, _)| counts(i, j))
                    .for_each(|(_, k)| sum.add(self.weights[k]));
                sum.value()
            };
            let mut sums = room_for(self.n());
            sums.par_extend((0..self.n()).into_par_iter().with_min_len(1024).shared().map(row));
            return sums;
        }
        let mut sums = vec![Sum::default(); self.n()];
        for i in 0..self.n() {
            for (j, entry) in self.arcs(i).filter(|&(j, _)| counts(i, j)) {
                sums[j].add(self.weights[entry]);
            }
        }
        sums.into_iter().map(Sum::value).collect()
    }

    /// The matrix with the same entries off the diagonal, in which each line sums to exactly zero.
    pub fn generator(self: &Arc<Self>, side: Side) -> Self {
        let len = self.cols.len() + self.n();
        let (mut cols, mut weights) = (Vec::with_capacity(len), Vec::with_capacity(len));
        let (mut starts, mut origins) = (vec![0], Vec::with_capacity(len));
        let first_origin = self.exact_values.as_ref().map_or(0, |exact_values| exact_values.count);
        for (i, rate) in self.sums(side, |i, j| i != j).into_iter().enumerate() {
            for (j, entry) in self.arcs(i).filter(|&(j, _)| j != i) {
                cols.push(j as u32);
                weights.push(self.weights[entry]);
                origins.push(self.origin(entry));
            }
            if rate != 0.0 {
                cols.push(i as u32);
                weights.push(-rate);
                origins.push(u32::try_from(first_origin + i).unwrap_or(DOUBLE));
            }
            starts.push(cols.len());
        }
        let (original, rates) = (Arc::clone(self), OnceLock::new());
        let diagonal =
            move |i: usize| -&rates.get_or_init(|| original.exact_sums(side, |i, j| i != j))[i];
        let exact_values =
            ExactValues::extended(self.exact_values.as_ref(), self.n(), diagonal, origins);
        Self { starts, cols, weights, exact_values: Some(exact_values) }
    }
}
