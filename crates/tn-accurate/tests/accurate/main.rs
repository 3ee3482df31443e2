//! The crate, against mpmath and exact arithmetic.

mod factors;
mod matrix;
mod rounding;
mod tridiagonal;

use tn_accurate::{Exact, Scaled};

/// The largest relative error.
fn error<'a, T: Exact + 'a>(
    found: impl IntoIterator<Item = &'a Scaled>,
    expected: impl IntoIterator<Item = T>,
) -> f64 {
    let (found, expected) = (Vec::from_iter(found), Vec::from_iter(expected));
    assert_eq!(found.len(), expected.len());
    let relative = |(x, y): (&Scaled, T)| {
        let (x, y) = (x.to_exact().unwrap(), y.to_exact().unwrap());
        if x == y {
            0.0
        } else {
            (x - &y).checked_div(&y).map_or(f64::INFINITY, |x| x.to_f64().abs())
        }
    };
    found.into_iter().zip(expected).map(relative).fold(0.0, f64::max)
}

const ROUNDING: f64 = 1.12e-16;
