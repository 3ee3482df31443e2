//! The check of `residual.rs` in plain doubles, on a system whose unknowns are scaled to about 1.
//!
//! The system is `d_i x_i = b_i + Σ p_ij x_j`. With `x_i = 2^e_i z_i` it becomes `z = c + W z`, so an unknown of any
//! size keeps all its digits. `I - W` has a nonnegative inverse. So if the residual of z is at most r, any y with
//! `y - W y ≥ r` bounds the error of z.

use matrix_kit::engine::num::{Wide, times_power_of_two};
use matrix_kit::engine::parallel;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::{ROUND_UP, ROUNDING, TINY};

use super::triangle::Triangle;

/// The roundings of a weight and of its product. Each term of a sum adds one more.
const ROUNDINGS: usize = 16;

/// With z and y below this, an underflow in a weight or a product is far below [`TINY`].
const MODERATE: f64 = 1e30;

pub(crate) struct Scaled<'a> {
    pub(crate) p: &'a SparseMatrix,
    /// The `d_i`, each within five roundings.
    pub(crate) outflows: &'a [f64],
    /// It is empty for a closed class.
    pub(crate) b: &'a [Wide],
    pub(crate) exponents: Vec<i64>,
    /// W is the sum of these, which lie below and above the diagonal.
    pub(crate) lower: Triangle<false>,
    pub(crate) upper: Triangle<true>,
    /// The `c_i`.
    pub(crate) sources: Vec<f64>,
}

impl<'a> Scaled<'a> {
    /// There is none if a `p_ij / d_i` is beyond the range of a double.
    pub(crate) fn new(
        p: &'a SparseMatrix,
        outflows: &'a [f64],
        b: &'a [Wide],
        exponents: Vec<i64>,
    ) -> Option<Self> {
        let is_in_range = |i: usize| {
            p.arcs(i).all(|(j, entry)| j == i || (p.weights[entry] / outflows[i]).is_normal())
        };
        (0..p.n()).all(is_in_range).then(|| {
            let (lower, upper) = (Triangle::with_room_for(p), Triangle::with_room_for(p));
            let mut system =
                Self { p, outflows, b, exponents, lower, upper, sources: vec![0.0; p.n()] };
            system.scale();
            system
        })
    }

    /// Writes W and c for the exponents as they now are.
    pub(crate) fn scale(&mut self) {
        let Self { p, outflows, b, exponents, lower, upper, sources } = self;
        let weight = |i: usize, j: usize, entry: usize| {
            times_power_of_two(p.weights[entry] / outflows[i], exponents[j] - exponents[i])
        };
        parallel::join(|| lower.fill(p, weight), || upper.fill(p, weight));
        for (i, &b) in b.iter().enumerate() {
            sources[i] = (b / outflows[i].into() * Wide::power_of_two(-exponents[i])).to_f64();
        }
    }

    /// Entry i of `W z`.
    #[inline(always)]
    pub(crate) fn inflow(&self, i: usize, z: &[f64]) -> f64 {
        self.lower.row_times(i, z) + self.upper.row_times(i, z)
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

    /// The relative error of z, if y proves one, from the [bounds](Self::residual_bounds) of z. A pin has no equation, and its z is taken as exact.
    pub(crate) fn error(
        &self,
        z: &[f64],
        residuals: &[f64],
        y: &[f64],
        pin: Option<usize>,
    ) -> Option<f64> {
        let is_moderate = |x: &f64| (0.0..MODERATE).contains(x);
        if !z.iter().chain(y).all(is_moderate) {
            return None;
        }
        let mut error = 0f64;
        for (i, residual) in residuals.iter().enumerate().filter(|&(i, _)| pin != Some(i)) {
            let inflow = self.inflow(i, y);
            let is_covered = y[i] - inflow >= (residual + self.noise(i, y[i] + inflow)) * ROUND_UP;
            error = error.max(is_covered.then(|| y[i] / z[i])?);
        }
        Some(error * ROUND_UP)
    }
}
