//! The values of the reduction, once its signs are proved.

use std::cmp::Ordering;

use matrix_kit::engine::linalg::BallLine;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Ball, Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use tn_core::reverse;

use super::Signs;
use super::balls::doubled;
use super::sweep::{Seen, sweep};

/// The pivots of the complete Neville elimination of a square TN matrix, each with at least `bits`
/// right bits: the reduction of its reverse, reversed. `white` is from [`positive_pattern`](super::positive_pattern).
pub fn neville_pivots(
    a: &ArrayRef2<Rational>,
    white: &ArrayRef2<bool>,
    bits: u32,
    control: &Control,
) -> Result<Array2<Ball>> {
    let (n, a, mut precision) = (a.nrows(), reverse(a), bits + 64);
    let symmetric = a.t() == a;
    loop {
        control.afford("the balls", 3 * a.len() as u128 * u128::from(precision / 8 + 48))?;
        let lines = (0..n)
            .into_par_iter()
            .shared()
            .map(|j| BallLine::new(a.column(j), precision))
            .collect();
        let mut pivots = Array2::from_elem((n, n), Ball::new(&0, bits).expect("zero is finite"));
        let look = |place: (usize, usize), line: &BallLine| {
            if !white[place] {
                return (Some(Ordering::Equal), None);
            }
            let ball = line.pivot().into_owned();
            (
                ball.sign().filter(|sign| sign.is_gt() && ball.accuracy_bits() >= bits.into()),
                Some(ball),
            )
        };
        let accept = |_: &Signs, (i, j): (usize, usize), (sign, ball): Seen<Option<Ball>>| {
            if let Some(ball) = ball {
                if symmetric {
                    pivots[[n - 1 - j, n - 1 - i]] = ball.clone();
                }
                pivots[[n - 1 - i, n - 1 - j]] = ball;
            }
            Ok(sign.is_some())
        };
        let signs = Signs::new((n, n), false, symmetric);
        if sweep(lines, signs, ("finding the factors", control), look, accept)?.is_some() {
            return Ok(pivots);
        }
        precision = doubled(precision)?;
    }
}
