//! The matrix of a test, and its entries as polynomials over the integers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::Arc;

use matrix_kit::engine::linalg::{Echelon, common_denominator};
use matrix_kit::{Control, Integer, Rational, Result};
use ndarray::{Array2, ArrayView2};
use num_traits::{One, Zero};

use crate::Polynomial;

/// Among more variables, none is sought that could be set to 1.
pub(crate) const MOST_VARIABLES: usize = 16;

static ZERO: Polynomial = Polynomial { terms: BTreeMap::new() };

/// For a sequence, only the minors on the first rows are tested.
#[derive(Clone, Copy)]
pub(crate) enum Layout<'a> {
    Matrix(ArrayView2<'a, Polynomial>),
    /// `terms[i + j]`, where there is such a term.
    Hankel(&'a [Polynomial]),
    /// `terms[j - i]`: the transpose of what the user asks about.
    Toeplitz(&'a [Polynomial]),
}

/// The rows and the columns of a minor.
pub(crate) type Place = (Vec<usize>, Vec<usize>);

/// The minors that one pass tests.
#[derive(Clone)]
pub(crate) struct Pass {
    pub(crate) orders: RangeInclusive<usize>,
    /// One part, from 0, and the number of parts.
    pub(crate) shard: (u32, u32),
}

impl Pass {
    pub(crate) fn limit(&self) -> usize {
        *self.orders.end()
    }
}

impl Layout<'_> {
    pub(crate) fn is_sequence(self) -> bool {
        !matches!(self, Self::Matrix(_))
    }

    pub(crate) fn rows(self) -> usize {
        match self {
            Self::Matrix(a) => a.nrows(),
            Self::Hankel(terms) => terms.len().div_ceil(2),
            Self::Toeplitz(terms) => terms.len(),
        }
    }

    /// The length of a row.
    pub(crate) fn cols(self, row: usize) -> usize {
        match self {
            Self::Matrix(a) => a.ncols(),
            Self::Hankel(terms) => terms.len() - row,
            Self::Toeplitz(terms) => terms.len(),
        }
    }

    /// The number of rows that the minors up to this order use.
    pub(crate) fn rows_for(self, order: usize) -> usize {
        if self.is_sequence() { order } else { self.rows() }
    }

    pub(crate) fn entry(&self, i: usize, j: usize) -> &Polynomial {
        match self {
            Self::Matrix(a) => &a[[i, j]],
            Self::Hankel(terms) => &terms[i + j],
            Self::Toeplitz(terms) => j.checked_sub(i).map_or(&ZERO, |k| &terms[k]),
        }
    }

    /// About how many minors of this order are tested.
    pub(crate) fn count(self, order: usize) -> f64 {
        let choices =
            |len: usize| (0..order).map(|k| (len - k) as f64 / (k + 1) as f64).product::<f64>();
        choices(self.rows_for(order)) * choices(self.cols(order - 1))
    }
}

#[derive(Clone)]
pub(crate) struct Term {
    /// One for each variable of the table.
    pub(crate) exponents: Vec<u32>,
    pub(crate) coefficient: Integer,
}

pub(crate) type Entry = Vec<Term>;

pub(crate) struct Table {
    /// None is longer than the one above it.
    pub(crate) rows: Vec<Vec<Entry>>,
    pub(crate) variables: Vec<Arc<str>>,
    /// What all the rows were multiplied by.
    pub(crate) scale: Integer,
    /// Whether a minor takes the first rows.
    pub(crate) is_on_first_rows: bool,
    /// Whether each minor has the signs of its mirror image.
    pub(crate) is_symmetric: bool,
}

impl Table {
    /// Each row is multiplied by its common denominator.
    pub(crate) fn new(rows: &[Vec<&Polynomial>], control: &Control) -> Result<Self> {
        let terms = || rows.iter().flatten().flat_map(|entry| &entry.terms);
        let names = BTreeSet::from_iter(
            terms().flat_map(|(monomial, _)| &monomial.0).map(|(name, _)| name),
        );
        let variables = Vec::from_iter(names.into_iter().cloned());
        let each =
            |coefficient: &Rational| (96 + 4 * variables.len() + coefficient.bits() / 8) as u128;
        control.afford("the entries", terms().map(|(_, coefficient)| each(coefficient)).sum())?;
        let mut table = Self {
            rows: Vec::new(),
            variables,
            scale: Integer::one(),
            is_on_first_rows: true,
            is_symmetric: false,
        };
        for row in rows {
            control.check()?;
            let scale = common_denominator(row.iter().flat_map(|entry| entry.terms.values()));
            table.rows.push(row.iter().map(|entry| table.entry(entry, &scale)).collect());
            table.scale *= &scale;
        }
        Ok(table)
    }

    fn entry(&self, polynomial: &Polynomial, scale: &Integer) -> Entry {
        let mut entry = Vec::with_capacity(polynomial.terms.len());
        for (monomial, coefficient) in &polynomial.terms {
            let mut exponents = vec![0; self.variables.len()];
            for (name, exponent) in &monomial.0 {
                exponents[self.variables.binary_search(name).expect("each variable is listed")] =
                    *exponent;
            }
            entry.push(Term {
                exponents,
                coefficient: scale.clone() / &coefficient.denom() * coefficient.numer(),
            });
        }
        entry
    }

    /// What the minors up to this order need, with no common factor left in a row or a column.
    pub(crate) fn for_order(layout: Layout, order: usize, control: &Control) -> Result<Self> {
        let rows = layout.rows_for(order);
        control.afford("the entries", 32 * rows as u128 * layout.cols(0) as u128)?;
        let row = |i: usize| Vec::from_iter((0..layout.cols(i)).map(|j| layout.entry(i, j)));
        let mut table = Self::new(&Vec::from_iter((0..rows).map(row)), control)?;
        table.is_on_first_rows = layout.is_sequence();
        table.is_symmetric = matches!(layout, Layout::Matrix(a) if a == a.t());
        for row in &mut table.rows {
            remove_common_factor(row.iter_mut().flatten().collect());
        }
        for j in 0..layout.cols(0) {
            control.check()?;
            remove_common_factor(
                table.rows.iter_mut().filter_map(|row| row.get_mut(j)).flatten().collect(),
            );
        }
        Ok(table)
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.rows.iter().flatten()
    }

    /// Variables that tell apart the terms of any product of entries. The differences between the
    /// exponents within an entry span a space, and these are coordinates on it. So a homogeneous matrix
    /// needs one variable less.
    pub(crate) fn telling_variables(&self, control: &Control) -> Result<Vec<usize>> {
        let n = self.variables.len();
        let mut gram = Array2::<i128>::zeros((n, n));
        for entry in self.entries() {
            for term in entry {
                let difference =
                    |k: usize| i128::from(term.exponents[k]) - i128::from(entry[0].exponents[k]);
                gram.indexed_iter_mut()
                    .for_each(|((k, l), sum)| *sum += difference(k) * difference(l));
            }
        }
        Ok(Echelon::reduced(&gram.mapv(Into::into), control)?.pivot_cols().to_vec())
    }

    /// Sets the other variables to 1. That merges no terms of a minor, once those of order 2 have passed.
    pub(crate) fn keep_telling_variables(&mut self, control: &Control) -> Result<()> {
        if self.variables.len() <= MOST_VARIABLES {
            let kept = self.telling_variables(control)?;
            self.variables = kept.iter().map(|&k| self.variables[k].clone()).collect();
            for term in self.rows.iter_mut().flatten().flatten() {
                term.exponents = kept.iter().map(|&k| term.exponents[k]).collect();
            }
        }
        Ok(())
    }

    /// The greatest degree of an entry in a variable.
    pub(crate) fn degree(&self, variable: usize) -> u32 {
        self.entries().flatten().map(|term| term.exponents[variable]).max().unwrap_or(0)
    }
}

/// Divides by a positive term, which moves the coefficients of a minor but keeps their signs.
fn remove_common_factor(mut terms: Vec<&mut Term>) {
    let Some(mut common) = terms
        .first()
        .map(|term| Term { coefficient: Integer::zero(), exponents: term.exponents.clone() })
    else {
        return;
    };
    for term in &terms {
        if !common.coefficient.is_one() {
            common.coefficient = common.coefficient.gcd(&term.coefficient);
        }
        common
            .exponents
            .iter_mut()
            .zip(&term.exponents)
            .for_each(|(least, &own)| *least = own.min(*least));
    }
    for term in &mut terms {
        term.coefficient = std::mem::take(&mut term.coefficient) / &common.coefficient;
        term.exponents.iter_mut().zip(&common.exponents).for_each(|(own, least)| *own -= least);
    }
}

/// The sum of the absolute values of its coefficients.
pub(crate) fn norm(entry: &Entry) -> Integer {
    entry.iter().map(|term| term.coefficient.abs()).sum()
}
