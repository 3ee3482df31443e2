//! A sparse matrix, with both the doubles and the exact values of its entries.

mod build;
mod sums;
mod transpose;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::engine::memory::{in_huge_pages, room_for};
use crate::engine::num::Real;
use crate::engine::parallel::prelude::*;
use crate::{Exact, Rational};

pub use sums::{EqualSums, Side, Sum};
pub use transpose::transpose_square;

/// The origin of an entry that is exactly its double.
const DOUBLE: u32 = u32::MAX;

/// A sparse square matrix, row by row. Entry (i, j) is an arc from i to j.
#[derive(Clone)]
pub struct SparseMatrix {
    starts: Vec<usize>,
    /// No place comes twice.
    pub cols: Vec<u32>,
    /// Each is within three roundings of its entry. The bounds in 53 bits allow for four.
    pub weights: Vec<f64>,
    /// There are none if every entry is its double.
    exact_values: Option<ExactValues>,
}

/// The exact values of the entries that are not doubles.
#[derive(Clone)]
struct ExactValues {
    value: Arc<dyn Fn(usize) -> Rational + Send + Sync>,
    count: usize,
    /// For each entry, the number of its value, or [`DOUBLE`].
    origins: Vec<u32>,
}

impl ExactValues {
    fn with_origins(&self, origins: Vec<u32>) -> Self {
        Self { value: Arc::clone(&self.value), count: self.count, origins }
    }

    /// The values of `earlier`, followed by `count` more.
    fn extended(
        earlier: Option<&Self>,
        count: usize,
        value: impl Fn(usize) -> Rational + Send + Sync + 'static,
        origins: Vec<u32>,
    ) -> Self {
        let Some(Self { value: old_value, count: old_count, .. }) = earlier else {
            return Self { value: Arc::new(value), count, origins };
        };
        let (old_value, old_count) = (Arc::clone(old_value), *old_count);
        let either = move |k: usize| k.checked_sub(old_count).map_or_else(|| old_value(k), &value);
        Self { value: Arc::new(either), count: old_count + count, origins }
    }
}

/// Sorts items by their keys, which are below `len`, and keeps the order of equal ones. Returns where
/// each key starts, and the items' numbers.
pub fn group(len: usize, keys: impl Iterator<Item = usize> + Clone) -> (Vec<usize>, Vec<u32>) {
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

impl SparseMatrix {
    /// The number of rows.
    #[inline]
    pub fn n(&self) -> usize {
        self.starts.len() - 1
    }

    /// The numbers of the entries of a row.
    #[inline]
    pub fn row(&self, i: usize) -> Range<usize> {
        self.starts[i]..self.starts[i + 1]
    }

    #[inline]
    pub fn successors(&self, i: usize) -> impl Iterator<Item = usize> + Clone {
        self.cols[self.row(i)].iter().map(|&j| j as usize)
    }

    /// The column and the number of each entry of a row.
    #[inline]
    pub fn arcs(&self, i: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.successors(i).zip(self.row(i))
    }

    /// The number of the entry in a place, unless that is zero.
    #[inline]
    pub fn find(&self, row: usize, col: usize) -> Option<usize> {
        self.arcs(row).find(|&(j, _)| j == col).map(|(_, entry)| entry)
    }

    /// The same, if the rows are sorted, as those of a transpose are.
    #[inline]
    pub fn find_sorted(&self, row: usize, col: usize) -> Option<usize> {
        self.cols[self.row(row)].binary_search(&(col as u32)).ok().map(|k| self.starts[row] + k)
    }

    /// Calls `visit(row, column, entry)` for each entry off the diagonal.
    #[inline]
    pub fn for_each_arc(&self, mut visit: impl FnMut(usize, usize, usize)) {
        for i in 0..self.n() {
            for (j, entry) in self.arcs(i).filter(|&(j, _)| j != i) {
                visit(i, j, entry);
            }
        }
    }

    pub fn has_integers(&self) -> bool {
        self.exact_values.is_none() && self.weights.iter().all(|&x| x as i64 as f64 == x)
    }

    #[inline]
    fn origin(&self, entry: usize) -> u32 {
        self.exact_values.as_ref().map_or(DOUBLE, |exact_values| exact_values.origins[entry])
    }

    #[inline]
    pub fn is_double(&self, entry: usize) -> bool {
        self.origin(entry) == DOUBLE
    }

    pub fn exact(&self, entry: usize) -> Rational {
        match (&self.exact_values, self.origin(entry), self.weights[entry]) {
            (Some(exact_values), origin, _) if origin != DOUBLE => {
                (exact_values.value)(origin as usize)
            }
            (.., weight) => match weight.to_small() {
                Some(integer) => integer.into(),
                None => weight.to_exact().expect("it is finite"),
            },
        }
    }

    /// An entry at a precision, within three of its roundings.
    #[inline]
    pub fn real<R: Real>(&self, entry: usize, bits: u32) -> R {
        if bits == f64::MANTISSA_DIGITS || self.is_double(entry) {
            R::of_wide(self.weights[entry].into(), bits)
        } else {
            R::of_rational(&self.exact(entry), bits)
        }
    }

    /// The matrix with the same places, and these doubles as its entries.
    pub fn with_weights(&self, weights: Vec<f64>) -> Self {
        Self { starts: self.starts.clone(), cols: self.cols.clone(), weights, exact_values: None }
    }

    /// The principal submatrix on some vertices, where `place` tells which of them a vertex is.
    pub fn restricted(
        &self,
        vertices: &[u32],
        place: impl Fn(usize) -> Option<u32> + Sync,
    ) -> Self {
        // For most of the matrix, one flat pass lets the scattered look-ups overlap.
        let flat = |&j: &u32| place(j as usize).unwrap_or(u32::MAX);
        let places: Option<Vec<u32>> = (vertices.len() > 1000 + self.n() / 2).then(|| {
            let mut places = room_for(self.cols.len());
            places.par_extend(self.cols.par_iter().shared().map(flat));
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
                kept.extend(
                    self.exact_values.as_ref().map(|exact_values| exact_values.origins[entry]),
                );
            }
            starts.push(cols.len());
        }
        let exact_values =
            self.exact_values.as_ref().map(|exact_values| exact_values.with_origins(kept));
        Self { starts, cols, weights, exact_values }
    }
}

impl fmt::Debug for SparseMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sparse({0} x {0}, {1} entries)", self.n(), self.cols.len())
    }
}
