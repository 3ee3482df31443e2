//! The part of a sparse matrix of doubles on one side of its diagonal.

use matrix_kit::engine::memory::room_for;
use matrix_kit::engine::sparse::SparseMatrix;

/// The upper one has its last row first, so that a sweep through either reads memory forwards.
pub(crate) struct Triangle<const IS_UPPER: bool> {
    starts: Vec<u32>,
    cols: Vec<u32>,
    weights: Vec<f64>,
}

impl<const IS_UPPER: bool> Triangle<IS_UPPER> {
    /// No rows yet, and room for any part of p.
    pub(super) fn with_room_for(p: &SparseMatrix) -> Self {
        let len = p.cols.len();
        Self { starts: room_for(p.n() + 1), cols: room_for(len), weights: room_for(len) }
    }

    /// Where a row is stored, which is also the row that is stored there.
    #[inline(always)]
    fn place(i: usize, n: usize) -> usize {
        if IS_UPPER { n - 1 - i } else { i }
    }

    /// Takes the places that p has on its side, with `weight(row, column, entry)` in each.
    pub(super) fn fill(&mut self, p: &SparseMatrix, weight: impl Fn(usize, usize, usize) -> f64) {
        self.starts.clear();
        self.cols.clear();
        self.weights.clear();
        self.starts.push(0);
        for i in (0..p.n()).map(|place| Self::place(place, p.n())) {
            for (j, entry) in p.arcs(i).filter(|&(j, _)| if IS_UPPER { j > i } else { j < i }) {
                self.cols.push(j as u32);
                self.weights.push(weight(i, j, entry));
            }
            self.starts.push(self.cols.len() as u32);
        }
    }

    /// The product of a row and z, in four sums that do not wait for one another.
    #[inline(always)]
    pub(crate) fn row_times(&self, i: usize, z: &[f64]) -> f64 {
        let place = Self::place(i, z.len());
        let row = self.starts[place] as usize..self.starts[place + 1] as usize;
        let ((fours, rest), (col_fours, col_rest)) =
            (self.weights[row.clone()].as_chunks::<4>(), self.cols[row].as_chunks::<4>());
        let mut sums = [0.0; 4];
        for (weights, cols) in fours.iter().zip(col_fours) {
            for k in 0..4 {
                sums[k] += weights[k] * z[cols[k] as usize];
            }
        }
        let sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        rest.iter().zip(col_rest).fold(sum, |sum, (weight, &j)| sum + weight * z[j as usize])
    }

    /// Replaces x by `(I - T)⁻¹ x`.
    pub(crate) fn solve(&self, x: &mut [f64]) {
        for place in 0..x.len() {
            let i = Self::place(place, x.len());
            x[i] += self.row_times(i, x);
        }
    }
}
