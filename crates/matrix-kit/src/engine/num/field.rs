//! Rings and fields. A crate that needs more of its numbers extends these.

use std::ops::{Div, Sub};

use num_traits::{One, Zero};

use crate::{Ball, Rational};

/// Numbers that are added and multiplied by reference, exactly or not.
pub trait Ring: Clone {
    /// The sum.
    fn plus(&self, other: &Self) -> Self;

    /// The difference.
    fn minus(&self, other: &Self) -> Self;

    /// The product.
    fn times(&self, other: &Self) -> Self;
}

/// The same with division. For integers that must leave no remainder.
pub trait Field: Ring {
    /// The quotient. The divisor must be known not to be zero.
    fn over(&self, divisor: &Self) -> Self;
}

/// A field that holds every fraction, exactly or to a precision.
pub trait FromRational: Field {
    /// The number, rounded to `bits` if the type has a choice.
    fn of_rational(x: &Rational, bits: u32) -> Self;
}

/// A field that needs no precision for its constants, and so has Rust's operators. Every type with
/// those is one.
pub trait FieldOperators: Field + Zero + One + Sub<Output = Self> + Div<Output = Self> {}

impl<T: Clone + Zero + One + Sub<Output = T> + Div<Output = T>> FieldOperators for T {}

impl<T: Clone + Zero + One + Sub<Output = T> + Div<Output = T>> Ring for T {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.clone() + other.clone()
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.clone() - other.clone()
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.clone() * other.clone()
    }
}

impl<T: Clone + Zero + One + Sub<Output = T> + Div<Output = T>> Field for T {
    #[inline]
    fn over(&self, divisor: &Self) -> Self {
        self.clone() / divisor.clone()
    }
}

impl FromRational for Rational {
    fn of_rational(x: &Rational, _: u32) -> Self {
        x.clone()
    }
}

impl Ring for Ball {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Field for Ball {
    fn over(&self, divisor: &Self) -> Self {
        self.checked_div(divisor).expect("the divisor excludes zero")
    }
}

impl FromRational for Ball {
    fn of_rational(x: &Rational, bits: u32) -> Self {
        Ball::new(x, bits).expect("a fraction is finite")
    }
}
