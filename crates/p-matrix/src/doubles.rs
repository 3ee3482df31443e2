//! Dense linear algebra in doubles. It runs on one thread, so its rounding does not depend on the pool.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::lu::partial_pivoting::{factor, inverse};
use faer::linalg::matmul::triangular::BlockStructure::{Rectangular, TriangularLower};
use faer::linalg::matmul::{matmul, triangular};
use faer::linalg::triangular_inverse::invert_lower_triangular;
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{Accum, Mat, Par};

pub fn product(x: &Mat<f64>, y: &Mat<f64>) -> Mat<f64> {
    let mut result = Mat::zeros(x.nrows(), y.ncols());
    matmul(&mut result, Accum::Replace, x, y, 1.0, Par::Seq);
    result
}

/// The lower triangle of `X Yᵀ`.
pub fn lower_product(x: &Mat<f64>, y: &Mat<f64>) -> Mat<f64> {
    let mut result = Mat::zeros(x.nrows(), y.nrows());
    triangular::matmul(
        &mut result,
        TriangularLower,
        Accum::Replace,
        x,
        Rectangular,
        y.transpose(),
        Rectangular,
        1.0,
        Par::Seq,
    );
    result
}

/// Zeros, after `fill` has had each column. Loops over those run in vector lanes, where indices would not.
pub fn by_columns((rows, cols): (usize, usize), fill: impl Fn(usize, &mut [f64])) -> Mat<f64> {
    let mut result = Mat::zeros(rows, cols);
    (0..cols).for_each(|j| fill(j, result.col_as_slice_mut(j)));
    result
}

/// An approximate inverse, which may not be finite.
pub fn inverted(a: &Mat<f64>) -> Mat<f64> {
    let (n, mut factors) = (a.nrows(), a.clone());
    let needed = factor::lu_in_place_scratch::<usize, f64>(n, n, Par::Seq, Default::default());
    let mut scratch =
        MemBuffer::new(needed.or(inverse::inverse_scratch::<usize, f64>(n, Par::Seq)));
    let (stack, mut forward, mut back) = (MemStack::new(&mut scratch), vec![0usize; n], vec![0; n]);
    let (_, order) = factor::lu_in_place(
        factors.as_mut(),
        &mut forward,
        &mut back,
        Par::Seq,
        stack,
        Default::default(),
    );
    let mut result = Mat::zeros(n, n);
    inverse::inverse(result.as_mut(), factors.as_ref(), factors.as_ref(), order, Par::Seq, stack);
    result
}

/// The lower triangle of Cholesky's factor.
pub struct Cholesky(Mat<f64>);

impl Cholesky {
    pub fn new(mut a: Mat<f64>) -> Option<Self> {
        let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(
            a.nrows(),
            Par::Seq,
            Default::default(),
        ));
        cholesky_in_place(
            a.as_mut(),
            Default::default(),
            Par::Seq,
            MemStack::new(&mut scratch),
            Default::default(),
        )
        .ok()?;
        Some(Self(a))
    }

    pub fn log_determinant(&self) -> f64 {
        2.0 * (0..self.0.nrows()).map(|i| self.0[(i, i)].ln()).sum::<f64>()
    }

    pub fn inverse(&self) -> Mat<f64> {
        let mut root = Mat::zeros(self.0.nrows(), self.0.nrows());
        invert_lower_triangular(root.as_mut(), self.0.as_ref(), Par::Seq);
        product(&root.transpose().to_owned(), &root)
    }

    pub fn solve(&self, mut right: Mat<f64>) -> Mat<f64> {
        solve_lower_triangular_in_place(self.0.as_ref(), right.as_mut(), Par::Seq);
        solve_upper_triangular_in_place(self.0.transpose(), right.as_mut(), Par::Seq);
        right
    }
}
