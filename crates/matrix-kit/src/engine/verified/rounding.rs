//! The bounds on rounding to nearest in doubles.
//!
//! An operation that does not overflow gives `x (1 + δ) + η` for the true x, with |δ| at most [`ROUNDING`] and |η|
//! at most 2^-1075. A factor covers the δ of a formula, and a term that is added to its radius covers the η.

/// The relative error of one rounding.
pub const ROUNDING: f64 = f64::EPSILON / 2.0;

/// That of two: the distance from 1 to the next double.
pub const ULP: f64 = f64::EPSILON;

/// A nonnegative double that is the result of up to 30 roundings, times this, is above the unrounded value.
/// Each rounding, and this product's own, loses a factor of at most 1 - 2^-53, and (1 - 2^-53)^31 (1 + 2^-48) > 1.
pub const ROUND_UP: f64 = 1.0 + 16.0 * ULP;

/// The counterpart of [`ROUND_UP`] for lower bounds.
pub const ROUND_DOWN: f64 = 1.0 - 16.0 * ULP;

/// Covers the underflows of any formula, as it is over 2^100 of them. It is far enough above the subnormals to
/// stay fast.
pub const UNDERFLOW: f64 = 1e-290;

/// Stands in for [`UNDERFLOW`] where radii are multiplied in bulk. It is 2^-500, so a product of two is normal.
pub const TINY: f64 = f64::from_bits((1023 - 500) << 52);

/// At least the true value of a sum of up to a dozen products of nonnegative numbers, from its rounded value.
#[inline]
pub fn raised(bound: f64) -> f64 {
    bound * ROUND_UP + UNDERFLOW
}

/// The error of `c + Σ x y` with so many products, beside `|c| + Σ |x y|` and apart from underflow. The sum may be
/// taken in any order, fused or not, and each c, x and y may itself be off by a rounding.
///
/// No term meets more than `k = terms + 3` roundings. Those give an error of at most `k u / (1 - k u)`, where u is
/// [`ROUNDING`], and that is well below `2 k u` for any sum that fits in memory.
#[inline]
pub fn dot_error(terms: usize) -> f64 {
    (terms + 3) as f64 * ULP
}

/// At least the true value of such a sum of nonnegative numbers, from its rounded value. It is at least [`TINY`].
#[inline]
pub fn raised_dot(bound: f64, terms: usize) -> f64 {
    bound * ((1.0 + dot_error(terms)) * ROUND_UP) + TINY
}

/// Unlike `f64::max`, it keeps a NaN.
#[inline]
pub fn larger(x: f64, y: f64) -> f64 {
    if x > y || x.is_nan() { x } else { y }
}
