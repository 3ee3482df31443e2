//! The question of the assignment problem, and its three answers.

use matrix_kit::{BigRational, Control};
use ndarray::Array2;
use num_complex::Complex64;

/// What kind of matrix is sought, and under which limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Asks for a matrix that equals its transpose. It is real if a real one exists.
    pub symmetric: bool,
    /// The largest [`residual`](Solution::residual) at which a matrix of doubles counts as a
    /// solution. The default is 1e-9.
    pub tolerance: f64,
    /// The seed of the random shifts. In exact arithmetic it can change only which matrix comes back.
    pub seed: u64,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self { symmetric: false, tolerance: 1e-9, seed: 0, control: Control::new() }
    }
}

impl SolveOptions {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_symmetric(symmetric: bool);
        with_tolerance(tolerance: f64);
        with_seed(seed: u64);
        with_control(control: Control);
    }
}

/// The outcome of looking for a matrix with given principal minors.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub enum Assignment {
    /// This matrix has them.
    Solved(Solution),
    /// It is proved that no matrix has them, real or complex.
    Impossible(Conflict),
    /// None was found, though one may exist. That happens in doubles, or where only small orders are
    /// given and the matrix has zeros.
    NotFound {
        /// The residual of the closest matrix that was tried in doubles, if one was.
        closest: Option<f64>,
    },
}

impl Assignment {
    /// The solution, if there is one.
    pub fn ok(self) -> Option<Solution> {
        if let Self::Solved(solution) = self { Some(solution) } else { None }
    }
}

/// A matrix that was checked against the given minors.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    pub(super) exact: Option<Array2<BigRational>>,
    pub(super) doubles: Array2<Complex64>,
    pub(super) residual: f64,
}

impl Solution {
    pub(super) fn rational(a: &Array2<matrix_kit::Rational>) -> Self {
        Self {
            exact: Some(matrix_kit::engine::linalg::to_big(a)),
            doubles: a.map(|x| x.to_f64().into()),
            residual: 0.0,
        }
    }

    /// The matrix, if it is rational and has exactly the given minors.
    pub fn exact(&self) -> Option<&Array2<BigRational>> {
        self.exact.as_ref()
    }

    /// The matrix in doubles, if it is real.
    pub fn real(&self) -> Option<Array2<f64>> {
        self.doubles.iter().all(|z| z.im == 0.0).then(|| self.doubles.map(|z| z.re))
    }

    /// The matrix in complex doubles.
    pub fn complex(&self) -> &Array2<Complex64> {
        &self.doubles
    }

    /// The largest error of a minor, relative to the largest given minor of the same order, once each
    /// row is scaled to size 1. An order whose minors are below 1e-4 of their natural size is measured
    /// against that instead. It is zero for an exact matrix.
    pub fn residual(&self) -> f64 {
        self.residual
    }
}

/// Minors that no matrix has together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub(super) indices: Vec<usize>,
}

impl Conflict {
    /// The given minors of this set and its subsets conflict. With any index left out, the solver
    /// finds no conflict.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }
}
