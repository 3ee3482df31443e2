//! A sparse matrix, with both the doubles and the exact values of its entries.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use matrix_kit::engine::{in_huge_pages, room_for, square};
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::ArrayRef2;
use rayon::prelude::*;

type Values = Arc<dyn Fn(usize) -> Rational + Send + Sync>;

/// A sparse square matrix with no negative entry off its diagonal. Entry (i, j) is an arc from i
/// to j.
#[derive(Clone)]
pub struct Sparse {
    starts: Vec<usize>,
    pub(crate) cols: Vec<u32>,
    pub(crate) weights: Vec<f64>,
    /// Unless every entry is its double: the given values, and which of them each entry is.
    given: Option<(Values, Vec<u32>)>,
}

/// Sorts items by their keys, which are below `len`, and keeps the order of equal ones. Returns where
/// each key starts, and the items' numbers.
pub(crate) fn group(
    len: usize,
    keys: impl Iterator<Item = usize> + Clone,
) -> (Vec<usize>, Vec<u32>) {
    let mut starts = in_huge_pages(vec![0; len + 2]);
    keys.clone().for_each(|key| starts[key + 2] += 1);
    (2..len + 2).for_each(|k| starts[k] += starts[k - 1]);
    let mut order = in_huge_pages(vec![0; starts[len + 1]]);
    for (item, key) in keys.enumerate() {
        order[starts[key + 1]] = item as u32;
        starts[key + 1] += 1;
    }
    starts.pop();
    (starts, order)
}

impl Sparse {
    /// The n x n matrix with these entries `(row, column, value)`, in any order. Entries in one
    /// place are added.
    ///
    /// # Errors
    /// [`Error::Entry`] for a negative one off the diagonal, or one that no double holds to
    /// full precision.
    /// [`Error::Index`], [`Error::NotFinite`], or [`Error::TooLarge`] from 2³² rows or entries on.
    pub fn new<T: Exact + Send + 'static>(
        n: usize,
        entries: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        let afford = |count: usize| {
            let bytes = if count < u32::MAX as usize { 128 * count as u128 } else { u128::MAX };
            Control::new().afford("the graph", bytes)
        };
        afford(n)?;
        let entries = entries.into_iter();
        // Many entries may be zeros, so room that cannot be had is no error yet.
        let len = Some(entries.size_hint().0).filter(|&len| afford(len / 8).is_ok()).unwrap_or(0);
        let (mut rows, mut cols, mut weights, mut values) =
            (room_for(len), room_for(len), room_for(len), Vec::new());
        for (row, col, x) in entries {
            if let Some(index) = [row, col].into_iter().find(|&index| index >= n) {
                return Err(Error::Index { index, len: n });
            }
            let (weight, small) =
                (x.to_double().ok_or(Error::NotFinite { row, col })?, x.to_small());
            if small == Some(0) {
                continue;
            } else if weight < 0.0 && row != col {
                return Err(Error::Entry { row, col, expected: "nonnegative" });
            } else if !weight.is_normal() && weight.to_exact() != x.to_exact() {
                // The bounds on a root allow each weight only a relative error.
                let expected = "0, or between 2.3e-308 and 1.7e308 in size";
                return Err(Error::Entry { row, col, expected });
            }
            // The values are kept from the first that its double may not equal.
            if !values.is_empty() || small.is_none() || weight.abs() >= 9e15 {
                values.push(x);
            }
            rows.push(row as u32);
            cols.push(col as u32);
            weights.push(weight);
        }
        cols.shrink_to_fit();
        weights.shrink_to_fit();
        if rows.len() >= u32::MAX as usize {
            afford(rows.len())?;
        }
        let given = (!values.is_empty()).then(|| {
            let (first, origins) =
                (weights[..weights.len() - values.len()].to_vec(), 0..rows.len() as u32);
            let value = move |k: usize| {
                first.get(k).map_or_else(|| values[k - first.len()].to_exact(), f64::to_exact)
            };
            (Arc::new(move |k| value(k).expect("it is finite")) as Arc<_>, origins.collect())
        });
        Ok(Self { starts: Vec::new(), cols, weights, given }.sorted(n, &rows))
    }

    /// The matrix with the nonzero entries of `a`. It has the errors of [`new`](Self::new), and
    /// [`Error::NotSquare`].
    pub fn from_dense<T: Exact>(a: &ArrayRef2<T>) -> Result<Self> {
        let nonzero = a.indexed_iter().filter(|(_, x)| x.to_small() != Some(0));
        let entry = |((row, col), x): (_, &T)| {
            Ok((row, col, x.to_exact().ok_or(Error::NotFinite { row, col })?))
        };
        Self::new(square(a)?, nonzero.map(entry).collect::<Result<Vec<_>>>()?)
    }

    /// The same entries, which lie in these rows, row by row.
    fn sorted(self, n: usize, rows: &[u32]) -> Self {
        fn gather<T: Copy>(values: Vec<T>, order: &[u32]) -> Vec<T> {
            let mut gathered = room_for(order.len());
            gathered.extend(order.iter().map(|&k| values[k as usize]));
            gathered
        }
        if rows.is_sorted() {
            let mut starts = in_huge_pages(vec![0; n + 1]);
            rows.iter().for_each(|&row| starts[row as usize + 1] += 1);
            (0..n).for_each(|i| starts[i + 1] += starts[i]);
            return Self { starts, ..self };
        }
        let (starts, order) = group(n, rows.iter().map(|&row| row as usize));
        let given = self.given.map(|(values, origins)| (values, gather(origins, &order)));
        Self {
            starts,
            cols: gather(self.cols, &order),
            weights: gather(self.weights, &order),
            given,
        }
    }

    /// The number of rows.
    pub fn n(&self) -> usize {
        self.starts.len() - 1
    }

    /// The numbers of the entries of a row.
    #[inline]
    pub(crate) fn row(&self, i: usize) -> Range<usize> {
        self.starts[i]..self.starts[i + 1]
    }

    #[inline]
    pub(crate) fn successors(&self, i: usize) -> impl Iterator<Item = usize> + Clone {
        self.cols[self.row(i)].iter().map(|&j| j as usize)
    }

    pub(crate) fn has_small_integers(&self) -> bool {
        self.given.is_none()
    }

    pub(crate) fn exact(&self, entry: usize) -> Rational {
        match &self.given {
            Some((values, origins)) => values(origins[entry] as usize),
            None => (self.weights[entry] as i64).into(),
        }
    }

    pub(crate) fn transposed(mut self) -> Self {
        let rows: Vec<u32> =
            (0..self.n()).flat_map(|i| self.row(i).map(move |_| i as u32)).collect();
        let (n, cols) = (self.n(), std::mem::replace(&mut self.cols, rows));
        self.sorted(n, &cols)
    }

    /// The principal submatrix on some vertices, where `place` tells which of them a vertex is.
    pub(crate) fn restricted(
        &self,
        vertices: &[u32],
        place: impl Fn(usize) -> Option<u32> + Sync,
    ) -> Self {
        // For most of the matrix, one flat pass lets the scattered look-ups overlap.
        let flat = |&j: &u32| place(j as usize).unwrap_or(u32::MAX);
        let places: Option<Vec<u32>> = (vertices.len() > 1000 + self.n() / 2).then(|| {
            let mut places = room_for(self.cols.len());
            places.par_extend(self.cols.par_iter().map(flat));
            places
        });
        let place = |k: usize| {
            let place = places.as_ref().map_or_else(|| flat(&self.cols[k]), |places| places[k]);
            (place != u32::MAX).then_some((k, place))
        };
        let len = places.as_ref().map_or(0, Vec::len);
        let (mut starts, mut cols, mut weights, mut kept) =
            (room_for(vertices.len() + 1), room_for(len), room_for(len), Vec::new());
        starts.push(0);
        for &i in vertices {
            for (entry, j) in self.row(i as usize).filter_map(place) {
                cols.push(j);
                weights.push(self.weights[entry]);
                kept.extend(self.given.as_ref().map(|(_, origins)| origins[entry]));
            }
            starts.push(cols.len());
        }
        Self {
            starts,
            cols,
            weights,
            given: self.given.as_ref().map(|(values, _)| (Arc::clone(values), kept)),
        }
    }
}

impl fmt::Debug for Sparse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sparse({0} x {0}, {1} entries)", self.n(), self.cols.len())
    }
}
