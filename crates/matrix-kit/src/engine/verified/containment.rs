//! The one test of every arithmetic that claims to enclose its results.
//!
//! It takes a step of an elimination, which has a quotient, a product and a difference, and which every kernel can
//! do. The exact step on members of the input must lie within what the arithmetic claims.
//!
//! The environment variable `POSMAT_TEST_MULTIPLIER` multiplies the number of rounds.

use ndarray::Array2;

use super::{Interval, ROUNDING};
use crate::engine::num::{Random, times_power_of_two};
use crate::{Exact, Rational};

/// The order of each matrix. Its last entry is the pivot.
pub const ORDER: usize = 3;

const ROUNDS: usize = 1000;

/// How far the exponents of a matrix reach. The last goes from the subnormals to the edge of overflow.
const SPREADS: [i64; 5] = [0, 3, 60, 500, 1074];

/// The radii of the entries, beside their midpoints.
const WIDTHS: [f64; 5] = [0.0, ROUNDING, 1e-10, 1e-3, 0.4];

/// A midpoint and a radius, unless nothing is claimed.
pub type Claim = Option<[Rational; 2]>;

/// The claim of two doubles. There is none after an overflow.
pub fn claim(mid: f64, radius: f64) -> Claim {
    let radius = radius.to_exact()?;
    Some([mid.to_exact().expect("a finite radius has a finite midpoint"), radius])
}

/// Tests a `step` that encloses the Schur complement of the last entry of a matrix, or declines to. No radius of its
/// input is above `widest` times the midpoint.
///
/// # Panics
/// If a claim is false, or if hardly any is made.
pub fn assert_encloses(widest: f64, step: &dyn Fn(&Array2<Interval>) -> Option<Array2<Claim>>) {
    let (rounds, last) = (ROUNDS * multiplier(), ORDER - 1);
    let mut answered = 0;
    for round in 0..rounds {
        let mut random = Random::new(round as u64);
        let width = WIDTHS[random.below(WIDTHS.len())].min(widest);
        let a = draw(SPREADS[round % SPREADS.len()], width, &mut random);
        let Some(claims) = step(&a) else { continue };
        assert_eq!(claims.dim(), (last, last));
        answered += usize::from(claims.iter().all(Option::is_some));

        // The step is monotone in each entry, so its extremes are at the corners.
        for _ in 0..4 {
            let x = a.map(|&entry| end_of(entry, &mut random));
            for ((i, j), claim) in claims.indexed_iter() {
                let Some([mid, radius]) = claim else { continue };
                let exact = &x[[i, j]] - &x[[i, last]] * &x[[last, j]] / &x[[last, last]];
                assert!((exact - mid).abs() <= *radius, "round {round}, entry ({i}, {j}) of {a:?}");
            }
        }
    }
    assert!(20 * answered > rounds, "only {answered} of {rounds} rounds were answered");
}

fn multiplier() -> usize {
    match std::env::var("POSMAT_TEST_MULTIPLIER") {
        Ok(text) => text.parse().expect("POSMAT_TEST_MULTIPLIER is a whole number"),
        Err(_) => 1,
    }
}

/// A matrix with some zeros. Its pivot is not zero, and is mostly positive.
fn draw(spread: i64, width: f64, random: &mut Random) -> Array2<Interval> {
    let last = ORDER - 1;
    let mut a = Array2::from_shape_fn((ORDER, ORDER), |place| {
        let size =
            times_power_of_two(1.0 + random.unit(), random.between(-spread, spread.min(1023)));
        match (place == (last, last), random.below(8)) {
            (true, 0) | (false, 0..3) => -size,
            (false, 3) => 0.0,
            _ => size,
        }
    });
    // In half of the matrices, the first entry of the complement cancels.
    let cancelling = a[[0, last]] / a[[last, last]] * a[[last, 0]];
    if random.below(2) == 0 && cancelling.is_finite() {
        a[[0, 0]] = cancelling;
    }
    a.mapv(|mid| Interval { mid, radius: mid.abs() * width })
}

fn end_of(x: Interval, random: &mut Random) -> Rational {
    let [mid, radius] = claim(x.mid, x.radius).expect("the input is finite");
    if random.below(2) == 0 { mid - radius } else { mid + radius }
}
