//! The transpose of a sparse matrix.

use std::mem::swap;
use std::ops::Range;

use super::SparseMatrix;
use crate::engine::memory::in_huge_pages;
use crate::engine::parallel::prelude::*;

/// A dense matrix is transposed this many columns at a time, so that the writes stay in the cache.
const BAND: usize = 64;

/// The doubles in a cache line.
const TILE: usize = 8;

/// The rows of the transpose that some columns become.
struct Band<'a> {
    columns: Range<usize>,
    cols: &'a mut [u32],
    weights: &'a mut [f64],
    /// It is empty if every entry is its double.
    origins: &'a mut [u32],
}

/// Transposes the first n columns of n rows of this width, in place and on all cores.
pub fn transpose_square<T: Send>(entries: &mut [T], n: usize, width: usize) {
    let mut rest =
        Vec::from_iter(entries.chunks_mut(width.max(1)).take(n).map(|row| &mut row[..n]));
    // Each task has some rows from the diagonal on, and the same columns of all later rows.
    let mut tasks = Vec::new();
    while !rest.is_empty() {
        let own = Vec::from_iter(rest.drain(..BAND.min(rest.len())));
        tasks.push((
            Vec::from_iter(rest.iter_mut().filter_map(|row| row.split_off_mut(..own.len()))),
            own,
        ));
    }
    tasks.into_par_iter().with_max_len(1).shared().for_each(|(mut below, mut own)| {
        let side = own.len();
        for i in 1..side {
            let (above, row) = own.split_at_mut(i);
            (0..i).for_each(|j| swap(&mut above[j][i], &mut row[0][j]));
        }
        for (tile, rows) in below.chunks_mut(TILE).enumerate() {
            for (i, own) in own.iter_mut().enumerate() {
                let beside = &mut own[side + tile * TILE..];
                rows.iter_mut().zip(beside).for_each(|(row, x)| swap(&mut row[i], x));
            }
        }
    });
}

impl SparseMatrix {
    /// The transpose. A full matrix of doubles needs no new memory.
    pub fn into_transposed(mut self) -> Self {
        let n = self.n();
        let is_full = self.cols.len() == n * n
            && (0..n).into_par_iter().shared().all(|i| self.cols[self.row(i)].is_sorted());
        if !is_full || self.exact_values.is_some() {
            return self.transposed();
        }
        transpose_square(&mut self.weights, n, n);
        self
    }

    pub fn transposed(&self) -> Self {
        let (n, len) = (self.n(), self.cols.len());
        let mut starts = in_huge_pages(vec![0; n + 1]);
        for &j in &self.cols {
            starts[j as usize + 1] += 1;
        }
        for j in 0..n {
            starts[j + 1] += starts[j];
        }

        // A band is found in each row by bisection, so that must be long and in order.
        let is_dense = n > 4 * BAND && len > n * n / 8;
        let in_bands = is_dense && (0..n).all(|i| self.cols[self.row(i)].is_sorted());
        let width = if in_bands { BAND } else { n.max(1) };
        let (mut cols, mut weights) = (in_huge_pages(vec![0; len]), in_huge_pages(vec![0.0; len]));
        let mut origins = vec![0; if self.exact_values.is_some() { len } else { 0 }];
        let mut rest = (&mut cols[..], &mut weights[..], &mut origins[..]);
        let mut bands = Vec::new();
        for first in (0..n).step_by(width) {
            let columns = first..n.min(first + width);
            let own = ..starts[columns.end] - starts[first];
            bands.push(Band {
                columns,
                cols: rest.0.split_off_mut(own).unwrap_or_default(),
                weights: rest.1.split_off_mut(own).unwrap_or_default(),
                origins: rest.2.split_off_mut(own).unwrap_or_default(),
            });
        }
        bands.into_par_iter().shared().for_each(|band| self.fill(band, &starts));

        let exact_values =
            self.exact_values.as_ref().map(|exact_values| exact_values.with_origins(origins));
        Self { starts, cols, weights, exact_values }
    }

    fn fill(&self, band: Band, starts: &[usize]) {
        let first = band.columns.start;
        let mut next = Vec::from_iter(band.columns.clone().map(|j| starts[j] - starts[first]));
        for i in 0..self.n() {
            let mut entries = self.row(i);
            if band.columns.len() < self.n() {
                let before = |end| self.cols[self.row(i)].partition_point(|&j| (j as usize) < end);
                entries = entries.start + before(first)..entries.start + before(band.columns.end);
            }
            for entry in entries {
                let place = &mut next[self.cols[entry] as usize - first];
                band.cols[*place] = i as u32;
                band.weights[*place] = self.weights[entry];
                if let Some(exact_values) = &self.exact_values {
                    band.origins[*place] = exact_values.origins[entry];
                }
                *place += 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Rational;
    use crate::engine::num::Random;

    use super::*;

    #[test]
    fn a_full_matrix_is_transposed_in_place() {
        for n in (0..20).chain([BAND, BAND + 1, 3 * BAND + TILE + 1]) {
            let control = crate::Control::new();
            let a = ndarray::Array2::from_shape_fn((n, n), |(i, j)| 1 + 1000 * i + j);
            let plain =
                SparseMatrix::new(n, a.indexed_iter().map(|((i, j), &x)| (j, i, x)), &control);
            let own = SparseMatrix::from_dense(&a, &control).unwrap();
            assert_eq!(own.into_transposed().weights, plain.unwrap().weights);
        }
    }

    #[test]
    fn dense_doubles_agree_with_their_list() {
        let (n, mut random, control) = (150, Random::new(2), crate::Control::new());
        let a =
            ndarray::Array2::from_shape_fn((n, n), |(i, _)| (random.below(1 + i % 4)) as f64 / 3.0);
        let plain =
            SparseMatrix::new(n, a.indexed_iter().map(|((i, j), &x)| (i, j, x)), &control).unwrap();
        let fast = SparseMatrix::from_dense(&a, &control).unwrap();
        assert!(
            fast.starts == plain.starts && fast.cols == plain.cols && fast.weights == plain.weights
        );
    }

    #[test]
    fn bands_give_the_transpose() {
        let (n, mut random) = (5 * BAND + 3, Random::new(1));
        let control = crate::Control::new();
        let third = |_| Rational::from(random.between(-3, 3).max(0)) / Rational::from(3);
        let a = ndarray::Array2::from_shape_fn((n, n), third);
        let (fast, plain) = (
            SparseMatrix::from_dense(&a, &control).unwrap().transposed(),
            SparseMatrix::from_dense(&a.t(), &control).unwrap(),
        );
        assert!(
            fast.starts == plain.starts && fast.cols == plain.cols && fast.weights == plain.weights
        );
        assert!((0..plain.cols.len()).all(|k| fast.exact(k) == plain.exact(k)));
    }
}
