//! The numbers among which the faces choose. They are only ever multiplied and divided.

use std::f64::consts::TAU;
use std::ops::Div;

use matrix_kit::{Control, Rational, Result};
use num_complex::Complex64;
use num_traits::One;
use principal_minors::engine::scalar::{Scalar, hash};

use super::surd::Surd;
use super::valuations::{self, Equation};
use crate::solve::cycles::quadratic_roots;

/// A place on a circle of 2⁶⁴.
pub(crate) type Turn = u64;

/// The steps of a turn in an angle of 1.
pub(crate) const TURN_PER_RADIAN: f64 = u64::MAX as f64 / TAU;

#[derive(PartialEq)]
pub(crate) enum Arithmetic {
    Rounded,
    Modular,
    /// Exact numbers with prime factors, which make a relation linear.
    Algebraic,
}

/// A number that is not zero.
pub(crate) trait Factor: Clone + PartialEq + One + Div<Output = Self> + Send + Sync {
    const ARITHMETIC: Arithmetic;

    /// Equal numbers share it. For doubles it is their [turn](Self::turn), so close ones have close keys.
    fn key(&self) -> Turn;

    /// It is 1 for any other exact number.
    fn distance_from_one(&self) -> f64 {
        f64::from(!self.is_one())
    }

    /// A logarithm, where the search has a use for one.
    fn logarithm(&self) -> Complex64 {
        Complex64::ZERO
    }

    /// That of a product is the sum of those of its factors, up to rounding. It tells apart the numbers that have
    /// the same prime factors.
    fn turn(&self) -> Turn {
        turn_of(self.logarithm())
    }

    /// The bits of an algebraic number.
    fn height(&self) -> usize {
        0
    }

    /// The equations for the prime factors of some ratios to cancel, where a variable's choice inverts its ratio.
    fn equations(_variables: &[usize], _ratios: &[Self], _: &Control) -> Result<Vec<Equation>> {
        Ok(Vec::new())
    }
}

/// The values of faces, for a table with numbers in F.
pub(crate) trait Over<F>: Factor + From<F> {
    /// The two roots of `x² - 2 half x + product`, if it has them. The discriminant is `half² - product`.
    fn roots(half: F, product: F, discriminant: &F) -> Option<[Self; 2]>;
}

impl<F: Scalar + Factor> Over<F> for F {
    fn roots(half: F, product: F, discriminant: &F) -> Option<[F; 2]> {
        quadratic_roots(half, product, discriminant)
    }
}

impl Over<Rational> for Surd {
    fn roots(half: Rational, _: Rational, discriminant: &Rational) -> Option<[Self; 2]> {
        Some(Self::plus_and_minus(half, discriminant.clone()))
    }
}

/// The sum of the two parts of a logarithm, as an angle.
pub(crate) fn turn_of(logarithm: Complex64) -> Turn {
    ((logarithm.re + logarithm.im) * TURN_PER_RADIAN) as i128 as Turn
}

/// The items whose turn is at most `length` past `start`, of a list in the order of that turn.
pub(crate) fn in_arc<T>(
    list: &[T],
    turn: impl Fn(&T) -> Turn,
    start: Turn,
    length: Turn,
) -> impl Iterator<Item = &T> {
    let (before, after) = list.split_at(list.partition_point(|item| turn(item) < start));
    after.iter().chain(before).take_while(move |item| turn(item).wrapping_sub(start) <= length)
}

impl Factor for Complex64 {
    const ARITHMETIC: Arithmetic = Arithmetic::Rounded;

    fn key(&self) -> Turn {
        self.turn()
    }

    fn distance_from_one(&self) -> f64 {
        (self - 1.0).magnitude()
    }

    fn logarithm(&self) -> Self {
        Self::new(0.5 * self.norm_sqr().ln(), self.arg())
    }
}

impl Factor for Rational {
    const ARITHMETIC: Arithmetic = Arithmetic::Algebraic;

    fn key(&self) -> Turn {
        hash(self)
    }

    fn turn(&self) -> Turn {
        if self.sign().is_lt() { 1 << 63 } else { 0 }
    }

    fn height(&self) -> usize {
        self.numer().bits() + self.denom().bits()
    }

    fn equations(variables: &[usize], ratios: &[Self], control: &Control) -> Result<Vec<Equation>> {
        valuations::of_fractions(variables, ratios, control)
    }
}

impl Factor for Surd {
    const ARITHMETIC: Arithmetic = Arithmetic::Algebraic;

    fn key(&self) -> Turn {
        hash(self)
    }

    fn logarithm(&self) -> Complex64 {
        self.ln()
    }

    fn height(&self) -> usize {
        self.roots().map(|root| root.square().height()).sum()
    }

    fn equations(variables: &[usize], ratios: &[Self], control: &Control) -> Result<Vec<Equation>> {
        valuations::of_surds(variables, ratios, control)
    }
}
