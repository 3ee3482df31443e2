//! Runs a computation in balls of rising precision, and exactly if a zero has to be proved.

use matrix_kit::engine::num::FromRational;
use matrix_kit::{Ball, Control, Exact, Integer, Rational, Result};

use super::profile::zero;
use super::{Profile, enclose};
use crate::Scaled;

const FIRST_BITS: u32 = 256;
const MOST_BITS: u32 = 1 << 18;

/// A result is rounded once it has so many right bits.
const RIGHT_BITS: i64 = 64;

/// Numbers that know whether they can be divided by.
pub(crate) trait Number: FromRational + Send + Sync {
    fn is_nonzero(&self) -> bool;

    /// About the memory that it takes at this precision.
    fn bytes(&self, bits: u32) -> usize;

    /// The sum of the products, as far as both lists go.
    fn dot(xs: &[Self], ys: &[Self]) -> Self {
        xs.iter()
            .zip(ys)
            .map(|(x, y)| x.times(y))
            .reduce(|sum, term| sum.plus(&term))
            .unwrap_or_else(zero)
    }

    /// As [`Profile::solve`], for a TN matrix.
    fn solve_tn(
        a: Profile<Self>,
        sides: &[Vec<Self>],
        bits: u32,
        control: &Control,
    ) -> Result<Option<Vec<Vec<Self>>>> {
        a.solve(sides, bits, control)
    }
}

impl Number for Rational {
    fn is_nonzero(&self) -> bool {
        self.sign().is_ne()
    }

    fn bytes(&self, _: u32) -> usize {
        size_of::<Self>() + self.bits() / 4
    }

    /// The terms mostly share a denominator, and then need no gcd.
    fn dot(xs: &[Self], ys: &[Self]) -> Self {
        let (mut sum, mut common) = (Integer::default(), Integer::from(1));
        for (x, y) in xs.iter().zip(ys) {
            let below = x.denom() * y.denom();
            let (mut factor, rest) =
                common.checked_div_rem(&below).expect("a denominator is positive");
            if rest.sign().is_ne() {
                let shared = below.gcd(&rest);
                let missing = below / &shared;
                factor = &common / &shared;
                (sum, common) = (sum * &missing, common * missing);
            }
            sum += &(x.numer() * y.numer() * factor);
        }
        Self::new(sum, common).expect("a denominator is positive")
    }
}

impl Number for Ball {
    fn is_nonzero(&self) -> bool {
        self.sign().is_some_and(|sign| sign.is_ne())
    }

    fn bytes(&self, bits: u32) -> usize {
        size_of::<Self>() + 32 + bits as usize / 8
    }

    fn dot(xs: &[Self], ys: &[Self]) -> Self {
        Self::dot(xs, ys)
    }

    fn solve_tn(
        a: Profile<Self>,
        sides: &[Vec<Self>],
        bits: u32,
        control: &Control,
    ) -> Result<Option<Vec<Vec<Self>>>> {
        enclose::solve(&a, sides, bits, control)
    }
}

/// Work that divides only by numbers that are not zero.
pub(crate) trait Computation {
    /// Its results, or `None` if the precision was too low to tell a divisor from zero.
    fn run<F: Number>(&self, bits: u32, control: &Control) -> Result<Option<Vec<F>>>;

    /// Whether it is proved that these are the exact results, if there is a cheap way to tell.
    fn confirms(&self, _guess: &[Rational], _control: &Control) -> Result<bool> {
        Ok(false)
    }
}

/// Each result is right to rounding, and zeros are exact.
pub(crate) fn settle(computation: &impl Computation, control: &Control) -> Result<Vec<Scaled>> {
    let (mut bits, mut inaccurate_runs) = (FIRST_BITS, 0);
    let exact = loop {
        if bits > MOST_BITS || inaccurate_runs == 2 {
            break computation.run(0, control)?.expect("an exact divisor is known not to be zero");
        }
        if let Some(balls) = computation.run::<Ball>(bits, control)? {
            if balls.iter().all(|x| x.accuracy_bits() >= RIGHT_BITS) {
                return Ok(balls.iter().map(Scaled::from_ball).collect());
            }
            // Where a solution has zeros, its other entries are mostly simple too.
            let guess = Vec::from_iter(balls.into_iter().map(simplest_member));
            if computation.confirms(&guess, control)? {
                break guess;
            }
            inaccurate_runs += 1;
        }
        bits *= 3;
    };
    Ok(exact.iter().map(|x| Scaled::of_rational(x, 0)).collect())
}

fn simplest_member(x: Ball) -> Rational {
    let [midpoint, radius] =
        [x.midpoint(), x.radius()].map(|part| part.to_exact().unwrap_or_default());
    Rational::simplest_between(&midpoint - &radius, midpoint + radius)
}
