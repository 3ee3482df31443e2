//! Matrices whose rows each hold one run of entries, so that a band costs no more than its size.

use std::ops::Range;

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Rational, Result};

use super::Number;

/// The entries of a row from the column `start` on. All others are zero.
#[derive(Clone)]
pub(crate) struct Line<F> {
    pub(crate) start: usize,
    pub(crate) entries: Vec<F>,
}

impl<F> Line<F> {
    pub(crate) fn whole(entries: Vec<F>) -> Self {
        Self { start: 0, entries }
    }

    pub(crate) fn places(&self) -> Range<usize> {
        self.start..self.start + self.entries.len()
    }

    pub(crate) fn get(&self, place: usize) -> Option<&F> {
        self.entries.get(place.checked_sub(self.start)?)
    }

    /// The entries from a place on, which must not lie before the start.
    fn from(&self, place: usize) -> &[F] {
        self.entries.get(place - self.start..).unwrap_or_default()
    }
}

#[derive(Clone)]
pub(crate) struct Profile<F> {
    pub(crate) lines: Vec<Line<F>>,
    pub(crate) cols: usize,
}

pub(super) fn zero<F: Number>() -> F {
    F::of_rational(&Rational::default(), 0)
}

impl<F: Number> Profile<F> {
    pub(crate) fn transposed(self) -> Self {
        let (mut columns, rows) = (vec![Line::whole(Vec::new()); self.cols], self.lines.len());
        for (i, line) in self.lines.into_iter().enumerate() {
            for (column, entry) in columns[line.places()].iter_mut().zip(line.entries) {
                if column.entries.is_empty() {
                    column.start = i;
                }
                column.entries.resize_with(i - column.start, zero);
                column.entries.push(entry);
            }
        }
        Self { lines: columns, cols: rows }
    }

    /// The rows with these increasing numbers.
    pub(crate) fn select(self, kept: &[usize]) -> Self {
        let lines =
            self.lines.into_iter().enumerate().filter(|(i, _)| kept.binary_search(i).is_ok());
        Self { lines: lines.map(|(_, line)| line).collect(), cols: self.cols }
    }

    /// `A x`.
    pub(crate) fn times(&self, x: &[F]) -> Vec<F> {
        self.lines.par_iter().shared().map(|line| F::dot(&line.entries, &x[line.start..])).collect()
    }

    /// `Aᵀ y`.
    pub(super) fn transpose_times(&self, y: &[F]) -> Vec<F> {
        let mut sums = vec![zero::<F>(); self.cols];
        for (line, weight) in self.lines.iter().zip(y) {
            for (sum, entry) in sums[line.places()].iter_mut().zip(&line.entries) {
                *sum = sum.plus(&entry.times(weight));
            }
        }
        sums
    }

    /// Entry (i, j) of `A Aᵀ`.
    fn gram_entry(&self, i: usize, j: usize, control: &Control) -> Result<F> {
        control.check()?;
        let start = self.lines[i].start.max(self.lines[j].start);
        Ok(F::dot(self.lines[i].from(start), self.lines[j].from(start)))
    }

    /// `A Aᵀ`. No row may start or end before the one above it, as in a TN matrix without zero rows.
    pub(crate) fn gram(&self, control: &Control) -> Result<Self> {
        let n = self.lines.len();
        let upper_part = |i: usize| -> Result<Vec<F>> {
            let end = self.lines[i].places().end;
            let overlapping = (i..n).take_while(|&j| self.lines[j].start < end);
            overlapping.map(|j| self.gram_entry(i, j, control)).collect()
        };
        let upper: Vec<Vec<F>> =
            (0..n).into_par_iter().shared().map(upper_part).collect::<Result<_>>()?;
        let line = |i: usize| {
            let start = (0..=i).rev().take_while(|&j| i - j < upper[j].len()).last().unwrap_or(i);
            let lower_part = (start..i).map(|j| &upper[j][i - j]);
            Line { start, entries: lower_part.chain(&upper[i]).cloned().collect() }
        };
        Ok(Self { lines: (0..n).map(line).collect(), cols: n })
    }

    /// The same, where it is known to be a Hankel matrix.
    pub(crate) fn hankel_gram(&self, control: &Control) -> Result<Self> {
        let n = self.lines.len();
        let term = |k: usize| self.gram_entry(k / 2, k.div_ceil(2), control);
        let terms: Vec<F> = (0..(2 * n).saturating_sub(1))
            .into_par_iter()
            .shared()
            .map(term)
            .collect::<Result<_>>()?;
        Ok(Self { lines: (0..n).map(|i| Line::whole(terms[i..i + n].to_vec())).collect(), cols: n })
    }

    /// L and U in one, unless a pivot may be zero. No row may end before the one above it.
    pub(super) fn factor(mut self, bits: u32, control: &Control) -> Result<Option<Self>> {
        let (n, count) =
            (self.lines.len(), self.lines.iter().map(|line| line.entries.len()).sum::<usize>());
        for i in 0..n {
            let (done, rest) = self.lines.split_at_mut(i);
            let Line { start, entries } = &mut rest[0];
            for (k, above) in done.iter().enumerate().skip(*start) {
                let (pivot, beside) = above.from(k).split_first().expect("it has a pivot");
                let (multiplier, later) =
                    entries[k - *start..].split_first_mut().expect("the row reaches the diagonal");
                *multiplier = multiplier.over(pivot);
                later.iter_mut().zip(beside).for_each(|(x, y)| *x = x.minus(&multiplier.times(y)));
            }
            let Some(pivot) = rest[0].get(i).filter(|pivot| pivot.is_nonzero()) else {
                return Ok(None);
            };
            if i % 256 == 0 {
                // Exact entries grow.
                control.afford("the factors", count as u128 * pivot.bytes(bits) as u128)?;
                control.report("eliminating", i as f64 / n as f64)?;
            }
            control.check()?;
        }
        Ok(Some(self))
    }

    /// The solution for one right-hand side, from what [`factor`](Self::factor) gave.
    pub(super) fn substitute(&self, mut x: Vec<F>, control: &Control) -> Result<Vec<F>> {
        for (i, line) in self.lines.iter().enumerate() {
            control.check()?;
            x[i] = x[i].minus(&F::dot(&line.entries, &x[line.start..i]));
        }
        for (i, line) in self.lines.iter().enumerate().rev() {
            control.check()?;
            x[i] = x[i].minus(&F::dot(line.from(i + 1), &x[i + 1..])).over(&line.from(i)[0]);
        }
        Ok(x)
    }

    /// The solution for each right-hand side, by elimination without exchanges.
    pub(super) fn solve(
        self,
        sides: &[Vec<F>],
        bits: u32,
        control: &Control,
    ) -> Result<Option<Vec<Vec<F>>>> {
        let Some(factors) = self.factor(bits, control)? else { return Ok(None) };
        sides
            .par_iter()
            .shared()
            .map(|side| factors.substitute(side.clone(), control).map(Some))
            .collect()
    }
}
