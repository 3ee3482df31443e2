//! The arithmetics in which the formulas of this crate run.

use matrix_kit::{Ball, Rational};

use crate::Scaled;

pub(crate) trait Field: Clone {
    /// The number with at least so many bits, if the type lets them be chosen.
    fn of(x: &Rational, precision: u32) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// The divisor is known to be positive.
    fn over(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
}

impl Field for Ball {
    fn of(x: &Rational, precision: u32) -> Self {
        Ball::new(x, precision).expect("a fraction is finite")
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self.checked_div(other).expect("the divisor is accurate and positive")
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }
}

impl Field for Rational {
    fn of(x: &Rational, _: u32) -> Self {
        x.clone()
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self / other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }
}

impl Field for Scaled {
    fn of(x: &Rational, _: u32) -> Self {
        Self::from_ball(&Ball::of(x, 64))
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn over(&self, other: &Self) -> Self {
        *self / *other
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        *self - *other
    }
}
