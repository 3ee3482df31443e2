//! The proofs about distance: from above for one matrix, and from below for all.
//!
//! Let G be the scaled matrix, and `Z = B Bᵀ` for any B. Every semidefinite X has `<Z, X> >= 0`. So
//! `<Z, X - G> >= -<Z, G>`, and by Cauchy and Schwarz the distance is at least `-<Z, G>` over the norm of Z on
//! the entries that may move. If `<Z, X>` is negative for all X within the limits, none is semidefinite.
//!
//! Every `z_ij` is at most `m_ij = |b_i| |b_j|`, and its rounding error is a small share of that. So one
//! multiple of `Σ m_ij |x_ij|` covers all rounding in `<Z, X>`.

use faer::Mat;
use matrix_kit::engine::verified::{ROUND_DOWN, ROUND_UP, TINY, ULP, dot_error, raised_dot};
use ndarray::Array2;

use crate::Witness;
use crate::candidate::Candidate;
use crate::dense::product;
use crate::problem::{Problem, Role};

/// The roundings of an entry, its scales, its limit, and a row of B on its way to the units of the data.
const ROUNDINGS: usize = 32;

/// A sum over all places of a symmetric matrix, in which no term meets over 2n additions.
fn sum_over_places<const N: usize>(n: usize, terms: impl Fn(usize, usize) -> [f64; N]) -> [f64; N] {
    let add = |x: [f64; N], y: [f64; N]| std::array::from_fn(|k| x[k] + y[k]);
    let column = |j: usize| {
        let below = (j + 1..n).map(|i| terms(i, j)).fold([0.0; N], add);
        add(below.map(|x| 2.0 * x), terms(j, j))
    };
    (0..n).map(column).fold([0.0; N], add)
}

/// At least the scaled distance of a candidate.
pub(crate) fn from_above(candidate: &Candidate, problem: &Problem) -> f64 {
    let is_exact = candidate.exact.is_some() || problem.are_doubles;
    let is_unmoved = std::cell::Cell::new(true);
    let [squares] = sum_over_places(problem.n, |i, j| {
        if problem.role(i, j) == Role::Missing {
            return [0.0];
        }
        let (from, to) = (problem.doubles[(i, j)], candidate.doubles[(i, j)]);
        let stays = |exact: &Array2<_>| exact[[i, j]] == problem.exact(i, j);
        is_unmoved
            .set(is_unmoved.get() && from == to && candidate.exact.as_ref().is_none_or(stays));
        let change = (to - from).abs() + ULP * (to.abs() + from.abs());
        [(change * problem.factor(i, j)).powi(2)]
    });
    if is_exact && is_unmoved.get() {
        0.0
    } else {
        raised_dot(squares, 2 * problem.n + ROUNDINGS).sqrt() * ROUND_UP
    }
}

/// A matrix `Z = B Bᵀ` in doubles.
struct Gram {
    /// B, with 1 as the size of its largest entry.
    factor: Mat<f64>,
    entries: Mat<f64>,
    /// At least those of the rows of B.
    lengths: Vec<f64>,
    /// The share of `m_ij` that covers all rounding.
    error: f64,
}

impl Gram {
    /// It leaves out the rows that are not kept.
    fn new(b: &Mat<f64>, is_kept: impl Fn(usize) -> bool) -> Option<Self> {
        let (n, rank) = b.shape();
        let size = b.norm_max();
        if !size.is_normal() {
            return None;
        }
        let factor = Mat::from_fn(n, rank, |i, k| if is_kept(i) { b[(i, k)] / size } else { 0.0 });
        let entries = product(factor.as_ref(), factor.transpose());
        let length = |i: usize| {
            if is_kept(i) { raised_dot(entries[(i, i)], rank + ROUNDINGS).sqrt() } else { 0.0 }
        };
        let lengths = (0..n).map(length).collect();
        Some(Self { factor, entries, lengths, error: dot_error(rank + 2 * n + ROUNDINGS) })
    }

    /// At least `<Z, X>`, if each `x_ij` is within the radius of the centre that `range` gives.
    fn most(&self, range: impl Fn(usize, usize) -> (f64, f64)) -> f64 {
        let [value, size] = sum_over_places(self.lengths.len(), |i, j| {
            let (z, m) = (self.entries[(i, j)], self.lengths[i] * self.lengths[j]);
            if m == 0.0 {
                return [0.0; 2];
            }
            let (centre, radius) = range(i, j);
            [z * centre + z.abs() * radius, m * (centre.abs() + radius)]
        });
        value + 2.0 * self.error * size + TINY
    }
}

/// At most the scaled distance of every semidefinite matrix with the fixed entries, given that one of
/// them is within `high`.
pub(crate) fn from_below(b: &Mat<f64>, high: f64, problem: &Problem) -> f64 {
    let Some(z) = Gram::new(b, |_| true) else { return 0.0 };
    // Only a matrix within `high` matters. That bounds its diagonal, and so its missing entries.
    let root = |i: usize| (problem.scaled(i, i).abs() + high).sqrt();
    let gain = -z.most(|i, j| match problem.role(i, j) {
        Role::Missing => (0.0, root(i) * root(j)),
        _ => (problem.scaled(i, j), 0.0),
    });
    let [squares] = sum_over_places(problem.n, |i, j| match problem.role(i, j) {
        Role::Movable => {
            [(z.entries[(i, j)].abs() + z.error * z.lengths[i] * z.lengths[j]).powi(2)]
        }
        _ => [0.0],
    });
    let norm = raised_dot(squares, 2 * problem.n + ROUNDINGS).sqrt();
    (gain / norm * ROUND_DOWN).max(0.0).min(high)
}

/// The proof that no semidefinite matrix keeps the limits, if B gives one.
pub(crate) fn witness(b: &Mat<f64>, problem: &Problem) -> Option<Witness> {
    let root = |i: usize| (problem.scaled(i, i).abs() + problem.reach(i, i)).sqrt();
    let roots = Vec::from_iter((0..problem.n).map(root));
    let z = Gram::new(b, |i| roots[i].is_finite())?;
    let value = z.most(|i, j| {
        let (entry, most) = (z.entries[(i, j)], roots[i] * roots[j]);
        let (centre, radius) = (problem.scaled(i, j), problem.reach(i, j));
        // Either range is right, so the choice needs no care.
        if entry * centre + entry.abs() * radius <= entry.abs() * most {
            (centre, radius)
        } else {
            (0.0, most)
        }
    });
    (value < 0.0).then(|| {
        let mut indices = Vec::from_iter((0..problem.n).filter(|&i| z.lengths[i] > 0.1));
        indices.sort_by(|&i, &j| (z.lengths[j] as f32).total_cmp(&(z.lengths[i] as f32)));
        let factor =
            Array2::from_shape_fn(z.factor.shape(), |(i, k)| z.factor[(i, k)] * problem.scales[i]);
        Witness { factor, value: value * ROUND_DOWN, indices }
    })
}
