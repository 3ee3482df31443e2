//! The exact matrix of a proof.

use std::collections::BTreeMap;

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use serde_json::{Value as Json, json};

/// About what an entry takes, as a number and as JSON.
const BYTES_PER_ENTRY: u128 = 300;

#[derive(Clone)]
pub struct Table {
    pub shape: (usize, usize),
    /// Those that are not zero.
    pub entries: BTreeMap<(usize, usize), Rational>,
    /// Whether it is written as a list of entries, and is never made dense.
    pub is_sparse: bool,
}

impl Table {
    /// Values in one place are added.
    pub fn new(
        shape: (usize, usize),
        is_sparse: bool,
        values: impl IntoIterator<Item = ((usize, usize), Rational)>,
    ) -> Self {
        let mut entries = BTreeMap::<_, Rational>::new();
        for (place, x) in values.into_iter().filter(|(_, x)| x.sign().is_ne()) {
            entries.entry(place).and_modify(|sum| *sum += &x).or_insert(x);
        }
        entries.retain(|_, x| x.sign().is_ne());
        Self { shape, entries, is_sparse }
    }

    pub fn of_dense(a: &ArrayRef2<Rational>, control: &Control) -> Result<Self> {
        control.afford("the proof", BYTES_PER_ENTRY * a.len() as u128)?;
        Ok(Self::new(a.dim(), false, a.indexed_iter().map(|(place, x)| (place, x.clone()))))
    }

    /// `p` may be padded with zeros.
    pub fn of_sparse(shape: (usize, usize), p: &SparseMatrix, control: &Control) -> Result<Self> {
        control.afford("the proof", BYTES_PER_ENTRY * p.cols.len() as u128)?;
        let row = |i: usize| p.arcs(i).map(move |(j, entry)| ((i, j), p.exact(entry)));
        Ok(Self::new(shape, true, (0..p.n()).flat_map(row)))
    }

    pub fn at(&self, i: usize, j: usize) -> Rational {
        self.entries.get(&(i, j)).cloned().unwrap_or_default()
    }

    /// The matrix of the same shape with the values that `change` makes of each entry.
    #[must_use]
    pub fn mapped<I>(&self, change: impl Fn(usize, usize, &Rational) -> I) -> Self
    where
        I: IntoIterator<Item = ((usize, usize), Rational)>,
    {
        Self::new(
            self.shape,
            self.is_sparse,
            self.entries.iter().flat_map(|(&(i, j), x)| change(i, j, x)),
        )
    }

    pub fn is_symmetric(&self) -> bool {
        self.entries.iter().all(|(&(i, j), x)| self.entries.get(&(j, i)) == Some(x))
    }

    /// `(A + Aᵀ) 2^exponent`.
    #[must_use]
    pub fn plus_transpose(&self, exponent: i64) -> Self {
        self.mapped(|i, j, x| [(i, j), (j, i)].map(|place| (place, x.times_power_of_two(exponent))))
    }

    /// `A + shift I`.
    #[must_use]
    pub fn plus(self, shift: &Rational) -> Self {
        let diagonal = (0..self.shape.0).map(|i| ((i, i), shift.clone()));
        Self::new(self.shape, self.is_sparse, self.entries.into_iter().chain(diagonal))
    }

    pub(crate) fn dense(&self) -> Array2<Rational> {
        let mut a = Array2::default(self.shape);
        self.entries.iter().for_each(|(&place, x)| a[place] = x.clone());
        a
    }

    pub(crate) fn sparse(&self, control: &Control) -> Result<SparseMatrix> {
        let entries = self.entries.iter().map(|(&(i, j), x)| (i, j, x.clone()));
        SparseMatrix::new(self.shape.0, entries, control)
    }

    pub fn json(&self, control: &Control) -> Result<Json> {
        let (rows, cols) = self.shape;
        // Rows alone cannot say how wide a matrix without any is.
        if self.is_sparse || rows == 0 {
            control.afford("the proof", BYTES_PER_ENTRY * self.entries.len() as u128)?;
            let entries =
                self.entries.iter().map(|(&(i, j), x)| json!([i + 1, j + 1, x.to_string()]));
            let mut object = json!({ "rows": rows, "cols": cols });
            object["entries"] = entries.collect();
            return Ok(object);
        }
        control.afford("the proof", BYTES_PER_ENTRY * rows as u128 * cols as u128)?;
        let row =
            |i: usize| control.check().map(|()| crate::strings((0..cols).map(|j| self.at(i, j))));
        (0..rows).map(row).collect()
    }
}
