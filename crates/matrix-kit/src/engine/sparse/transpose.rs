//! The transpose of a sparse matrix.

use std::ops::Range;

use rayon::prelude::*;

use super::SparseMatrix;
use crate::engine::memory::in_huge_pages;

/// A dense matrix is transposed this many columns at a time, so that the writes stay in the cache.
const BAND: usize = 64;

/// The rows of the transpose that some columns become.
struct Band<'a> {
    columns: Range<usize>,
    cols: &'a mut [u32],
    weights: &'a mut [f64],
    /// It is empty if every entry is its double.
    origins: &'a mut [u32],
}

impl SparseMatrix {
    /// The transpose. A full matrix of doubles needs no new memory.
    pub fn into_transposed(mut self) -> Self {
        const TILE: usize = 8;
        let n = self.n();
        let is_full = self.cols.len() == n * n
            && (0..n).into_par_iter().all(|i| self.cols[self.row(i)].is_sorted());
        if !is_full || self.given.is_some() {
            return self.transposed();
        }
        for first in (0..n).step_by(TILE) {
            for j in first..n {
                (first..j.min(first + TILE)).for_each(|i| self.weights.swap(i * n + j, j * n + i));
            }
        }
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
        let mut origins = vec![0; if self.given.is_some() { len } else { 0 }];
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
        bands.into_par_iter().for_each(|band| self.fill(band, &starts));

        let given = self.given.as_ref().map(|given| given.with_origins(origins));
        Self { starts, cols, weights, given }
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
                if let Some(given) = &self.given {
                    band.origins[*place] = given.origins[entry];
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
        for n in 0..20 {
            let a = ndarray::Array2::from_shape_fn((n, n), |(i, j)| 1 + 100 * i + j);
            let [own, plain] = [a.view(), a.t()]
                .map(|a| SparseMatrix::from_dense(&a, &crate::Control::new()).unwrap());
            assert_eq!(own.into_transposed().weights, plain.weights);
        }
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
