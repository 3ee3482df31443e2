//! A principal submatrix, perhaps negated or shifted, and its scaling.

use std::sync::Arc;

use matrix_kit::engine::graph::Partition;
use matrix_kit::engine::linalg::clear_denominators;
use matrix_kit::engine::num::times_power_of_two;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Integer, Rational, Result};
use num_traits::Zero;

use super::Entries;

/// A part of a sparse matrix counts as dense up to this order.
const SMALL_ORDER: usize = 48;

/// The nonzero entries of an integer vector, by their indices in the whole matrix.
pub type Vector = Vec<(usize, Integer)>;

/// `±A + shift I` on some indices. Its methods count its own rows from 0.
#[derive(Clone)]
pub struct Part<'a> {
    entries: &'a dyn Entries,
    pub indices: Vec<usize>,
    sign: f64,
    shift: Rational,
    /// Its own block of A, if that is sparse.
    pub(super) pattern: Option<Arc<SparseMatrix>>,
}

impl<'a> Part<'a> {
    pub fn whole(entries: &'a dyn Entries) -> Self {
        let (indices, pattern) = ((0..entries.n()).collect(), entries.pattern().cloned());
        Self { entries, indices, sign: 1.0, shift: Rational::zero(), pattern }
    }

    pub fn n(&self) -> usize {
        self.indices.len()
    }

    #[must_use]
    pub fn plus(&self, shift: &Rational) -> Self {
        Self { shift: &self.shift + shift, ..self.clone() }
    }

    #[must_use]
    pub fn negated(&self) -> Self {
        Self { sign: -self.sign, shift: -&self.shift, ..self.clone() }
    }

    /// The part on some of its rows.
    #[must_use]
    pub fn select(&self, rows: &[usize]) -> Self {
        self.with_block(rows, |p| {
            let mut places = vec![None; self.n()];
            rows.iter().zip(0..).for_each(|(&row, place)| places[row] = Some(place));
            p.restricted(&Vec::from_iter(rows.iter().map(|&row| row as u32)), |j| places[j])
        })
    }

    /// The same dense matrix on other indices.
    pub(super) fn on(&self, indices: Vec<usize>) -> Self {
        Self { indices, pattern: None, ..self.clone() }
    }

    fn with_block(
        &self,
        rows: &[usize],
        block: impl FnOnce(&SparseMatrix) -> SparseMatrix,
    ) -> Self {
        Self {
            entries: self.entries,
            indices: rows.iter().map(|&row| self.indices[row]).collect(),
            sign: self.sign,
            shift: self.shift.clone(),
            pattern: self
                .pattern
                .as_deref()
                .filter(|_| rows.len() > SMALL_ORDER)
                .map(block)
                .map(Arc::new),
        }
    }

    /// The connected parts of a sparse matrix, or a dense one as it is.
    pub fn components(&self) -> impl Iterator<Item = Self> {
        let partition = self.pattern.as_deref().map(Partition::new);
        let count = partition.as_ref().map_or(1, Partition::count);
        (0..count).map(move |class| match &partition {
            Some(partition) if count > 1 => {
                let rows = Vec::from_iter(partition.members(class).iter().map(|&row| row as usize));
                self.with_block(&rows, |p| partition.block(p, class).into_owned())
            }
            _ => self.clone(),
        })
    }

    /// An entry off the diagonal, as [`Entries::double`] gives it.
    #[inline]
    pub(super) fn double(&self, i: usize, j: usize) -> f64 {
        self.sign * self.entries.double(self.indices[i], self.indices[j])
    }

    pub(super) fn exact(&self, i: usize, j: usize) -> Rational {
        let given = self.entries.exact(self.indices[i], self.indices[j]);
        let signed = if self.sign < 0.0 { -given } else { given };
        if i == j && !self.shift.is_zero() { signed + &self.shift } else { signed }
    }

    pub(crate) fn diagonal(&self, i: usize) -> Rational {
        self.exact(i, i)
    }

    /// The columns off the diagonal in which a row may have an entry.
    pub(super) fn neighbours(&self, i: usize) -> impl Iterator<Item = usize> {
        let (listed, others) = match &self.pattern {
            Some(p) => (&p.cols[p.row(i)], 0),
            None => (&[][..], self.n()),
        };
        listed.iter().map(|&j| j as usize).chain(0..others).filter(move |&j| j != i)
    }

    /// The sum of the sizes of the entries beside the diagonal, in doubles.
    pub(super) fn weight_beside(&self, i: usize) -> f64 {
        self.neighbours(i).map(|j| self.double(i, j).abs()).sum()
    }

    /// About the greatest sum of the sizes in a row, which no eigenvalue exceeds.
    pub(crate) fn norm(&self) -> f64 {
        let row = |i: usize| self.weight_beside(i) + self.diagonal(i).to_f64().abs();
        (0..self.n()).into_par_iter().with_min_len(64).shared().map(row).reduce(|| 0.0, f64::max)
    }

    /// The exact `xᵀ A x`, for an entry of x in each row.
    pub(super) fn value_at(&self, x: &[Integer], control: &Control) -> Result<Rational> {
        let row = |i: usize| {
            control.check()?;
            let earlier = Vec::from_iter(self.neighbours(i).filter(|&j| j < i && !x[j].is_zero()));
            let (entries, denominator) =
                clear_denominators(&Vec::from_iter(earlier.iter().map(|&j| self.exact(i, j))));
            let sum: Integer = entries.iter().zip(earlier).map(|(entry, j)| entry * &x[j]).sum();
            let beside =
                Rational::new(&sum << 1, denominator).expect("the denominator is positive");
            let own = Rational::from(x[i].clone());
            Ok((beside + self.diagonal(i) * &own) * own)
        };
        (0..self.n())
            .into_par_iter()
            .with_min_len(16)
            .shared()
            .filter(|&i| !x[i].is_zero())
            .map(row)
            .sum()
    }

    /// The vector with these entries in its rows, without their common factor, and with the first positive.
    pub(super) fn vector(&self, entries: &[Integer]) -> Vector {
        let nonzero = self.indices.iter().copied().zip(entries).filter(|(_, x)| !x.is_zero());
        let mut vector = Vec::from_iter(nonzero);
        vector.sort_unstable_by_key(|&(index, _)| index);
        let common = vector.iter().fold(Integer::zero(), |common, (_, x)| common.gcd(x));
        let common = if vector[0].1.sign().is_lt() { -common } else { common };
        vector.into_iter().map(|(index, x)| (index, x / &common)).collect()
    }
}

/// A part with each row and column i divided by `2^halves[i]`, which keeps its inertia.
pub(super) struct Scaled<'a> {
    pub(super) part: &'a Part<'a>,
    pub(super) halves: Vec<i64>,
    /// Those powers as doubles, if all are so moderate that what underflows in an entry is negligible.
    factors: Option<Vec<f64>>,
}

impl<'a> Scaled<'a> {
    /// It brings a positive diagonal between 1/2 and 4.
    pub(super) fn new(part: &'a Part<'a>) -> Self {
        Self::by(part, |i| part.diagonal(i).rough_log2())
    }

    /// From the logarithm of a size for each row.
    pub(super) fn by(part: &'a Part<'a>, size: impl Fn(usize) -> i64 + Sync) -> Self {
        let halves: Vec<i64> = (0..part.n())
            .into_par_iter()
            .with_min_len(1024)
            .shared()
            .map(|i| size(i).div_euclid(2))
            .collect();
        let factors =
            halves.iter().map(|&half| (half.abs() < 480).then(|| times_power_of_two(1.0, -half)));
        Self { part, factors: factors.collect(), halves }
    }

    pub(super) fn n(&self) -> usize {
        self.part.n()
    }

    /// An entry within four roundings, and 2^-100 more. It is infinite only if it is huge.
    #[inline]
    pub(super) fn double(&self, i: usize, j: usize) -> f64 {
        match &self.factors {
            Some(factors) if i != j => self.part.double(i, j) * factors[i] * factors[j],
            Some(factors) => self.part.diagonal(i).to_f64() * factors[i] * factors[i],
            None => {
                self.part.exact(i, j).times_power_of_two(-self.halves[i] - self.halves[j]).to_f64()
            }
        }
    }

    /// The same for a row, from the diagonal to its end.
    pub(super) fn row_from_diagonal(&self, i: usize, out: &mut [f64]) {
        let Some(factors) = &self.factors else {
            return out.iter_mut().zip(i..).for_each(|(x, j)| *x = self.double(i, j));
        };
        let Part { entries, indices, sign, .. } = self.part;
        entries.doubles(indices[i], &indices[i..], out);
        out.iter_mut()
            .zip(&factors[i..])
            .for_each(|(x, other)| *x = sign * *x * factors[i] * other);
        out[0] = self.double(i, i);
    }

    /// An entry times `2^bits`, within 1.
    pub(super) fn fixed(&self, i: usize, j: usize, bits: usize) -> Integer {
        self.part.exact(i, j).to_fixed(bits as i64 - self.halves[i] - self.halves[j])
    }
}
