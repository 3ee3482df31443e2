//! A bound on what a proposed basis misses. With it, any basis is sound.

use matrix_kit::engine::verified::Interval;
use ndarray::{Array1, Array2, Axis, concatenate, s};

use crate::propose::basis::Basis;

/// The passing of one index, from an old basis P to a new one Q that lacks its row.
pub(super) struct Step {
    /// The matrix's row, from the diagonal on.
    pub(super) row: Array1<f64>,
    /// The first row of P.
    pub(super) head: Array1<f64>,
    /// The other rows of P, and the matrix's column beside them, are about Q times this.
    pub(super) coordinates: Array2<f64>,
    /// A bound on each entry's error in that.
    pub(super) misses: Array2<f64>,
}

/// The steps through a matrix, from a basis for each of its indices.
pub(super) fn steps(a: &Array2<f64>, bases: Vec<Basis>) -> Vec<Step> {
    assert_eq!(bases.len(), a.nrows());
    let mut old = Array2::zeros((a.nrows(), 0));
    let mut steps = Vec::new();
    for (k, Basis { columns, coordinates }) in bases.into_iter().enumerate() {
        let spanned = concatenate![Axis(1), old.slice(s![1.., ..]), a.slice(s![k + 1.., k..=k])];
        let misses = Array2::from_shape_fn(spanned.dim(), |(i, j)| {
            let terms = columns.row(i).into_iter().zip(coordinates.column(j));
            let fitted: Interval =
                terms.map(|(&x, &y)| Interval::point(x) * Interval::point(y)).sum();
            (Interval::point(spanned[[i, j]]) - fitted).size()
        });
        let (row, head) = (a.slice(s![k, k..]).to_owned(), old.row(0).to_owned());
        steps.push(Step { row, head, coordinates, misses });
        old = columns;
    }
    steps
}
