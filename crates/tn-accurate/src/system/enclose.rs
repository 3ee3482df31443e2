//! Encloses the solution of a TN system, with a radius that does not grow along a band.
//!
//! Elimination in balls can lose a bit in each row. So it runs without radii, and its result y is
//! checked. With J the diagonal of alternating signs, `J A⁻¹ J ≥ 0`. If `v ≥ |b - A y|` and `J A u ≥ v`,
//! then `|x - y| ≤ J A⁻¹ J v ≤ J u`.

use matrix_kit::engine::num::{Field, FromRational, Ring};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Ball, Control, Rational, Result};

use super::{Line, Number, Profile};

/// A floating-point number, as a ball that forgets its radius.
#[derive(Clone)]
struct Point(Ball);

impl Point {
    fn of(x: Ball) -> Self {
        Self(x.centred())
    }
}

impl Ring for Point {
    fn plus(&self, other: &Self) -> Self {
        Self::of(&self.0 + &other.0)
    }

    fn minus(&self, other: &Self) -> Self {
        Self::of(&self.0 - &other.0)
    }

    fn times(&self, other: &Self) -> Self {
        Self::of(&self.0 * &other.0)
    }
}

impl Field for Point {
    fn over(&self, divisor: &Self) -> Self {
        Self::of(self.0.over(&divisor.0))
    }
}

impl FromRational for Point {
    fn of_rational(x: &Rational, bits: u32) -> Self {
        Self::of(Ball::of_rational(x, bits))
    }
}

impl Number for Point {
    fn is_nonzero(&self) -> bool {
        self.0.is_nonzero()
    }

    fn bytes(&self, bits: u32) -> usize {
        self.0.bytes(bits)
    }
}

fn points(balls: &[Ball]) -> Vec<Point> {
    balls.iter().cloned().map(Point::of).collect()
}

/// The solution for each right-hand side, or `None` if the precision is too low.
pub(super) fn solve(
    a: &Profile<Ball>,
    sides: &[Vec<Ball>],
    bits: u32,
    control: &Control,
) -> Result<Option<Vec<Vec<Ball>>>> {
    let lines = a
        .lines
        .par_iter()
        .shared()
        .map(|line| Line { start: line.start, entries: points(&line.entries) });
    let Some(factors) = Profile { lines: lines.collect(), cols: a.cols }.factor(bits, control)?
    else {
        return Ok(None);
    };
    let approximate = |side: &[Ball]| -> Result<Vec<Ball>> {
        Ok(factors.substitute(points(side), control)?.into_iter().map(|x| x.0).collect())
    };
    let enclose = |side: &Vec<Ball>| {
        let y = approximate(side)?;
        let mut bounds = residual_bounds(a, &y, side, bits);
        for _ in 0..2 {
            // Twice the bounds leaves room for the error of u.
            let doubled = Vec::from_iter(bounds.iter().map(|bound| bound + bound));
            let u = approximate(&doubled)?;
            let is_proved =
                a.times(&u).iter().zip(&bounds).enumerate().all(|(i, (image, bound))| {
                    (image - bound)
                        .sign()
                        .is_some_and(|sign| if i % 2 == 0 { sign.is_ge() } else { sign.is_le() })
                });
            if is_proved {
                return Ok(Some(y.iter().zip(&u).map(|(y, error)| y.widened(error)).collect()));
            }
            // Where y has zeros, a bound is too small for that error.
            for (bound, room) in bounds.iter_mut().zip(residual_bounds(a, &u, &doubled, bits)) {
                *bound = &*bound + &room;
            }
        }
        Ok(None)
    };
    sides.par_iter().shared().map(enclose).collect()
}

/// `J v`, where v bounds the residual, and also a rounding of each term at this precision.
fn residual_bounds(a: &Profile<Ball>, y: &[Ball], side: &[Ball], bits: u32) -> Vec<Ball> {
    let bound = |(i, (line, b)): (usize, (&Line<Ball>, &Ball))| {
        let (mut residual, mut largest) = (b.clone(), b.magnitude_bits());
        for term in line.entries.iter().zip(&y[line.start..]).map(|(entry, y)| entry * y) {
            (residual, largest) = (&residual - &term, largest.max(term.magnitude_bits()));
        }
        if largest == i64::MIN {
            return residual;
        }
        let exponent = residual.magnitude_bits().max(largest - i64::from(bits));
        Ball::power_of_two(i % 2 == 1, exponent, bits)
    };
    a.lines.par_iter().zip(side).enumerate().shared().map(bound).collect()
}
