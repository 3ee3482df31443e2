//! The evidence `series` and `bounds`. Each bound on a Perron root is the verdict on a series.

use matrix_kit::engine::linalg::clear_denominators;
use matrix_kit::{Control, Exact, Integer, Rational, Result};
use serde_json::{Value as Json, json};

use crate::{NOT_FOUND, Table, strings};

/// The bounds on a root have so many digits. The last few of a double would need longer numbers.
const DIGITS: i32 = 12;

/// The nearest integer. A half goes either way.
pub(crate) fn nearest(x: &Rational) -> Integer {
    (x + Rational::from(if x.sign().is_lt() { -1 } else { 1 }).times_power_of_two(-1)).to_fixed(0)
}

/// A multiple of `10^exponent` that is about one such step above x, or below it. It is given as a
/// fraction over a power of ten, and as its value.
pub(crate) fn decimal(x: &Rational, exponent: i32, is_above: bool) -> (String, Rational) {
    let power = Integer::from(10).pow(exponent.unsigned_abs());
    let (up, down) =
        if exponent < 0 { (Integer::from(1), power) } else { (power, Integer::from(1)) };
    let in_steps = x * Rational::from(down.clone()) / Rational::from(up.clone());
    let above = (nearest(&in_steps) + Integer::from(if is_above { 1 } else { -1 })) * up;
    (format!("{above}/{down}"), Rational::from(above) / Rational::from(down))
}

/// For A ≥ 0, a positive x with `A x < x` if the series is to converge, and else one with `A x ≥ x`.
fn vector(a: &Table, converges: bool, control: &Control) -> Result<Json> {
    let (found, x) = m_matrix::evidence(&a.sparse(control)?, control)?;
    if found == converges { Ok(strings(clear_denominators(&x).0)) } else { Err(NOT_FOUND) }
}

pub fn series(a: &Table, is_transposed: bool, converges: bool, control: &Control) -> Result<Json> {
    let sizes = a.mapped(|i, j, x| [(if is_transposed { (j, i) } else { (i, j) }, x.abs())]);
    Ok(
        json!({ "kind": "series", "transposed": is_transposed, "vector": vector(&sizes, converges, control)? }),
    )
}

/// For a matrix with no negative entry off its diagonal, whose root is within these.
pub fn root(a: &Table, [low, high]: [f64; 2], control: &Control) -> Result<Json> {
    let n = a.shape.0;
    let shift = (0..n).map(|i| -a.at(i, i)).fold(Rational::default(), Rational::max);
    let size = high.abs().max(shift.to_f64());
    let exponent =
        if size.is_normal() { size.log10().floor() as i32 + 1 - DIGITS } else { -DIGITS };
    let outward = |x: f64, is_above: bool| {
        x.to_exact().map(|x| decimal(&x, exponent, is_above)).ok_or(NOT_FOUND)
    };
    let ((mut low_text, low), (high_text, high)) = (outward(low, false)?, outward(high, true)?);

    let shifted = a.clone().plus(&shift);
    let over = |bound: Rational| {
        let divisor = bound + &shift;
        shifted.mapped(|i, j, x| [((i, j), x / &divisor)])
    };
    // A unit vector shows that the root is at least any entry of the diagonal.
    let greatest = (0..n).max_by_key(|&i| a.at(i, i)).ok_or(NOT_FOUND)?;
    let below = if low <= a.at(greatest, greatest) {
        low_text = a.at(greatest, greatest).to_string();
        strings((0..n).map(|i| u8::from(i == greatest)))
    } else {
        vector(&over(low), false, control)?
    };
    let above = vector(&over(high), true, control)?;
    Ok(
        json!({ "kind": "bounds", "low": low_text, "below": below, "high": high_text, "above": above }),
    )
}
