//! The check of `residual.rs` in plain doubles, on a system whose unknowns are scaled to about 1.
//!
//! The system is `d_i x_i = b_i + Σ p_ij x_j`. With `x_i = 2^e_i z_i` it becomes `z = c + W z`, so an unknown of any
//! size keeps all its digits. `I - W` has a nonnegative inverse. So if the residual of z is at most r, any y with
//! `y - W y ≥ r` bounds the error of z.

use matrix_kit::engine::num::{Wide, times_power_of_two};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::{ROUND_UP, ROUNDING, TINY};

/// The roundings of a weight and of its product. Each term of a sum adds one more.
const ROUNDINGS: usize = 16;

/// With z and y below this, an underflow in a weight or a product is far below [`TINY`].
const MODERATE: f64 = 1e30;

pub(crate) struct Scaled<'a> {
    pub(crate) p: &'a SparseMatrix,
    /// The `d_i`, each within five roundings.
    pub(crate) outflows: &'a [f64],
    pub(crate) exponents: Vec<i64>,
    /// Those of W, with 0 on the diagonal.
    pub(crate) weights: Vec<f64>,
    /// The `c_i`.
    pub(crate) sources: Vec<f64>,
}

impl<'a> Scaled<'a> {
    /// `b` is empty for a closed class. There is none if a `p_ij / d_i` is beyond the range of a double.
    /// `weights` only lends its room.
    pub(crate) fn new(
        p: &'a SparseMatrix,
        outflows: &'a [f64],
        b: &[Wide],
        exponents: Vec<i64>,
        mut weights: Vec<f64>,
    ) -> Option<Self> {
        let mut sources = vec![0.0; p.n()];
        weights.clear();
        for i in 0..p.n() {
            for (j, entry) in p.arcs(i) {
                let share = p.weights[entry] / outflows[i];
                if j != i && !share.is_normal() {
                    return None;
                }
                weights.push(if j == i {
                    0.0
                } else {
                    times_power_of_two(share, exponents[j] - exponents[i])
                });
            }
        }
        for (i, &b) in b.iter().enumerate() {
            sources[i] = (b / outflows[i].into() * Wide::power_of_two(-exponents[i])).to_f64();
        }
        Some(Self { p, outflows, exponents, weights, sources })
    }

    /// The product of a sparse row and z, in four sums that do not wait for one another.
    #[inline(always)]
    pub(crate) fn gather(weights: &[f64], cols: &[u32], z: &[f64]) -> f64 {
        let ((fours, rest), (col_fours, col_rest)) =
            (weights.as_chunks::<4>(), cols.as_chunks::<4>());
        let mut sums = [0.0; 4];
        for (weights, cols) in fours.iter().zip(col_fours) {
            for k in 0..4 {
                sums[k] += weights[k] * z[cols[k] as usize];
            }
        }
        let sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        rest.iter().zip(col_rest).fold(sum, |sum, (weight, &j)| sum + weight * z[j as usize])
    }

    /// Entry i of `W z`.
    #[inline(always)]
    pub(crate) fn inflow(&self, i: usize, z: &[f64]) -> f64 {
        Self::gather(&self.weights[self.p.row(i)], &self.p.cols[self.p.row(i)], z)
    }

    /// At least the rounding error of an equation whose terms sum to this.
    fn noise(&self, i: usize, size: f64) -> f64 {
        1.01 * (self.p.row(i).len() + ROUNDINGS) as f64 * ROUNDING * size + TINY
    }

    /// At least the size of the residual of each equation, for a positive z.
    pub(crate) fn residual_bounds(&self, z: &[f64]) -> Vec<f64> {
        let bound = |i: usize| {
            let gain = self.sources[i] + self.inflow(i, z);
            ((gain - z[i]).abs() + self.noise(i, gain + z[i])) * ROUND_UP
        };
        (0..z.len()).map(bound).collect()
    }

    /// The relative error of z, if y proves one. A pin has no equation, and its z is taken as exact.
    pub(crate) fn error(&self, z: &[f64], y: &[f64], pin: Option<usize>) -> Option<f64> {
        let is_moderate = |x: &f64| (0.0..MODERATE).contains(x);
        if !z.iter().chain(y).all(is_moderate) {
            return None;
        }
        let mut error = 0f64;
        for (i, residual) in
            self.residual_bounds(z).into_iter().enumerate().filter(|&(i, _)| pin != Some(i))
        {
            let inflow = self.inflow(i, y);
            let is_covered = y[i] - inflow >= (residual + self.noise(i, y[i] + inflow)) * ROUND_UP;
            error = error.max(is_covered.then(|| y[i] / z[i])?);
        }
        Some(error * ROUND_UP)
    }
}
