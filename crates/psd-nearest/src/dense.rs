//! Products and eigenvectors of dense doubles, on faer's kernels.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use matrix_kit::engine::parallel;
use matrix_kit::{Error, Result};

/// A product is cut into tiles of at most this side, whatever the number of threads.
const TILE: usize = 512;

pub(crate) const NOT_CONVERGED: Error = Error::NotConverged { what: "the repair" };

pub(crate) fn product(left: MatRef<f64>, right: MatRef<f64>) -> Mat<f64> {
    let mut result = Mat::zeros(left.nrows(), right.ncols());
    multiply(result.as_mut(), left, right);
    result
}

fn multiply(result: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>) {
    let (rows, cols) = result.shape();
    if rows.max(cols) <= TILE {
        matmul(result, Accum::Replace, left, right, 1.0, Par::Seq);
    } else if rows > cols {
        let ((upper, lower), (first, second)) =
            (result.split_at_row_mut(rows / 2), left.split_at_row(rows / 2));
        parallel::join(|| multiply(upper, first, right), || multiply(lower, second, right));
    } else {
        let ((west, east), (first, second)) =
            (result.split_at_col_mut(cols / 2), right.split_at_col(cols / 2));
        parallel::join(|| multiply(west, left, first), || multiply(east, left, second));
    }
}

/// The eigenvalues of a symmetric matrix, least first, with their vectors as columns.
pub(crate) struct Spectrum {
    pub(crate) values: Vec<f64>,
    pub(crate) vectors: Mat<f64>,
}

impl Spectrum {
    /// It reads the lower triangle.
    pub(crate) fn of(a: &Mat<f64>) -> Result<Self> {
        let mut vectors = Mat::zeros(a.nrows(), a.nrows());
        Ok(Self { values: eigenvalues(a, Some(vectors.as_mut()))?, vectors })
    }

    /// The first so many vectors, each times a function of its value.
    pub(crate) fn weighted(&self, count: usize, weight: impl Fn(f64) -> f64) -> Mat<f64> {
        let weights = Vec::from_iter(self.values[..count].iter().map(|&value| weight(value)));
        Mat::from_fn(self.values.len(), count, |i, k| self.vectors[(i, k)] * weights[k])
    }
}

pub(crate) fn eigenvalues(a: &Mat<f64>, vectors: Option<MatMut<f64>>) -> Result<Vec<f64>> {
    let (n, mut values) = (a.nrows(), Diag::zeros(a.nrows()));
    let wanted = if vectors.is_some() { ComputeEigenvectors::Yes } else { ComputeEigenvectors::No };
    let mut scratch =
        MemBuffer::new(self_adjoint_evd_scratch::<f64>(n, wanted, Par::Seq, Default::default()));
    let stack = MemStack::new(&mut scratch);
    self_adjoint_evd(a.as_ref(), values.as_mut(), vectors, Par::Seq, stack, Default::default())
        .map_err(|_| NOT_CONVERGED)?;
    let values = Vec::from_iter(values.column_vector().iter().copied());
    if values.iter().all(|value| value.is_finite()) { Ok(values) } else { Err(NOT_CONVERGED) }
}
