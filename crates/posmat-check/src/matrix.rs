//! A matrix of fractions, as integers over one positive denominator.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::error::{Result, require};
use crate::work::{Work, words};

/// The entries that are not zero, by their indices.
pub(crate) type Row = BTreeMap<usize, BigInt>;

/// All entries, row by row.
pub(crate) type Table = Vec<Vec<BigInt>>;

#[derive(Debug)]
pub(crate) struct Matrix {
    pub(crate) rows: Vec<Row>,
    pub(crate) cols: usize,
    pub(crate) denominator: BigInt,
}

impl Matrix {
    /// No place may be given twice.
    pub(crate) fn new(
        rows: usize,
        cols: usize,
        entries: Vec<((usize, usize), BigRational)>,
        work: &Work,
    ) -> Result<Self> {
        let mut denominator = BigInt::one();
        for (_, x) in entries.iter().filter(|(_, x)| !x.denom().is_one()) {
            let lacking = work.quotient(x.denom(), &work.gcd(&denominator, x.denom())?)?;
            denominator = work.product(&denominator, &lacking)?;
        }
        work.table(rows.max(cols), 1, 3)?;
        work.table(entries.len(), 1, words(&denominator))?;
        let mut matrix = Self { rows: vec![Row::new(); rows], cols, denominator };
        for ((i, j), x) in entries.into_iter().filter(|(_, x)| !x.numer().is_zero()) {
            let factor = work.quotient(&matrix.denominator, x.denom())?;
            matrix.rows[i].insert(j, work.product(x.numer(), &factor)?);
        }
        Ok(matrix)
    }

    pub(crate) fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.cols)
    }

    /// The order of a matrix that must be square.
    pub(crate) fn order(&self) -> Result<usize> {
        require(self.rows.len() == self.cols, "the matrix is not square").map(|()| self.cols)
    }

    /// The same for one that must be symmetric.
    pub(crate) fn symmetric_order(&self) -> Result<usize> {
        let n = self.order()?;
        require(self.is_symmetric(), "the matrix is not symmetric").map(|()| n)
    }

    /// For a square matrix.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.entries().all(|(i, j, x)| x == self.at(j, i))
    }

    /// The numerator of an entry.
    pub(crate) fn at(&self, i: usize, j: usize) -> &BigInt {
        static ZERO: BigInt = BigInt::ZERO;
        self.rows[i].get(&j).unwrap_or(&ZERO)
    }

    /// The numerators that are not zero, with their places.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize, &BigInt)> {
        self.rows.iter().enumerate().flat_map(|(i, row)| row.iter().map(move |(&j, x)| (i, j, x)))
    }

    /// The numerators in these rows and columns.
    pub(crate) fn part(&self, rows: &[usize], cols: &[usize], work: &Work) -> Result<Table> {
        work.table(rows.len(), cols.len(), 4)?;
        Ok(rows.iter().map(|&i| cols.iter().map(|&j| self.at(i, j).clone()).collect()).collect())
    }

    pub(crate) fn table(&self, work: &Work) -> Result<Table> {
        self.part(&Vec::from_iter(0..self.rows.len()), &Vec::from_iter(0..self.cols), work)
    }

    pub(crate) fn of_table(table: &Table, denominator: BigInt) -> Self {
        let row = |row: &Vec<BigInt>| {
            row.iter().cloned().enumerate().filter(|(_, x)| !x.is_zero()).collect()
        };
        Self { rows: table.iter().map(row).collect(), cols: table.len(), denominator }
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut rows = vec![Row::new(); self.cols];
        for (i, j, x) in self.entries() {
            rows[j].insert(i, x.clone());
        }
        Self { rows, cols: self.rows.len(), denominator: self.denominator.clone() }
    }

    /// The numerators of `A x`.
    pub(crate) fn times(&self, x: &[BigInt], work: &Work) -> Result<Vec<BigInt>> {
        let entry = |row: &Row| row.iter().map(|(&j, a)| work.product(a, &x[j])).sum();
        self.rows.iter().map(entry).collect()
    }

    /// The numerators of `x A`, for a row x. Some may be zero.
    pub(crate) fn combination(&self, x: &Row, work: &Work) -> Result<Row> {
        let mut sum = Row::new();
        for (&i, weight) in x {
            for (&j, a) in &self.rows[i] {
                *sum.entry(j).or_default() += work.product(weight, a)?;
            }
        }
        Ok(sum)
    }

    /// `D A`, for the diagonal matrix D with these entries, which must not be zero.
    pub(crate) fn with_rows_times(&self, d: &[BigInt], work: &Work) -> Result<Self> {
        let longest = d.iter().map(words).max().unwrap_or(0);
        work.table(self.entries().count(), 1, longest)?;
        let mut rows = vec![Row::new(); self.rows.len()];
        for (i, j, x) in self.entries() {
            rows[i].insert(j, work.product(&d[i], x)?);
        }
        Ok(Self { rows, cols: self.cols, denominator: self.denominator.clone() })
    }

    /// `A + Aᵀ`, for a square matrix.
    pub(crate) fn plus_transpose(&self) -> Self {
        let mut sum = self.transposed();
        for (i, j, x) in self.entries() {
            *sum.rows[i].entry(j).or_default() += x;
        }
        sum.rows.iter_mut().for_each(|row| row.retain(|_, x| !x.is_zero()));
        sum
    }
}
