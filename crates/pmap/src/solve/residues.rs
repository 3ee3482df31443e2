//! The field with p² elements, for a prime p = 3 modulo 4, in which every residue has a square root.
//!
//! If a rational table has a complex solution, the search finds one whose entries are roots of
//! monic quadratics, and those survive reduction modulo p. So a table with no solution here has none
//! at all, which settles the tables whose quadratics have no rational roots.

use std::ops::{Add, Div, Mul, Neg, Sub};

use matrix_kit::{Integer, Rational};
use num_traits::{One, Zero};

use crate::scalar::Scalar;
use crate::walk::{Arithmetic, Node};

/// The three greatest such primes below 2^61.
pub(super) const PRIMES: [u64; 3] = [(1 << 61) - 1, (1 << 61) - 45, (1 << 61) - 229];

/// `a + b i`, where i² = -1, which has no root modulo p.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Residue<const P: u64>(u64, u64);

fn mul<const P: u64>(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(P)) as u64
}

fn pow<const P: u64>(a: u64, exponent: u64) -> u64 {
    (0..61).rev().fold(1, |power, bit| {
        mul::<P>(mul::<P>(power, power), if exponent >> bit & 1 == 1 { a } else { 1 })
    })
}

impl<const P: u64> Residue<P> {
    /// The residue of a fraction, unless p divides its denominator.
    pub(super) fn new(x: &Rational) -> Option<Self> {
        let reduce = |x: Integer| {
            Some(Self(x.checked_div_rem(&P.into())?.1.to_i64()?.rem_euclid(P as i64) as u64, 0))
        };
        let (numer, denom) = (reduce(x.numer())?, reduce(x.denom()).filter(|x| !x.is_zero())?);
        Some(if denom.is_one() { numer } else { numer / denom })
    }
}

impl<const P: u64> Add for Residue<P> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0).rem_euclid(P), (self.1 + other.1).rem_euclid(P))
    }
}

impl<const P: u64> Neg for Residue<P> {
    type Output = Self;
    fn neg(self) -> Self {
        Self(P - self.0, P - self.1) + Self::zero()
    }
}

impl<const P: u64> Sub for Residue<P> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
}

impl<const P: u64> Mul for Residue<P> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(mul::<P>(self.0, other.0), mul::<P>(self.0, other.1))
            + Self(mul::<P>(P - self.1, other.1), mul::<P>(self.1, other.0))
    }
}

impl<const P: u64> Div for Residue<P> {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let conjugate = Self(other.0, P - other.1) + Self::zero();
        self * conjugate * Self(pow::<P>((other * conjugate).0, P - 2), 0)
    }
}

impl<const P: u64> Zero for Residue<P> {
    fn zero() -> Self {
        Self(0, 0)
    }

    fn is_zero(&self) -> bool {
        *self == Self(0, 0)
    }
}

impl<const P: u64> One for Residue<P> {
    fn one() -> Self {
        Self(1, 0)
    }
}

impl<const P: u64> Scalar for Residue<P> {
    const EXACT: bool = true;

    fn magnitude(&self) -> f64 {
        f64::from(!self.is_zero())
    }

    /// Only residues with no imaginary part are asked for. Their power (p + 1)/4 is a root of
    /// themselves or of their negative.
    fn root(&self) -> Option<Self> {
        let root = pow::<P>(self.0, (P + 1) / 4);
        [Self(root, 0), Self(0, root)].into_iter().find(|&root| root * root == *self)
    }
}

/// Plain elimination, for the table of a matrix of residues.
pub(super) struct Residues<const P: u64>;

impl<const P: u64> Residues<P> {
    pub(super) fn start(a: &ndarray::Array2<Residue<P>>) -> (Self, Node<Self>) {
        (Self, Node::root(a.nrows(), a.iter().copied().collect(), Residue::one()))
    }
}

impl<const P: u64> Arithmetic for Residues<P> {
    type Entry = Residue<P>;
    type State = Residue<P>;
    type Value = Residue<P>;

    fn enter(&self, state: &Residue<P>, _: usize) -> Residue<P> {
        *state
    }

    fn choose<'a>(&self, row: impl Iterator<Item = &'a Residue<P>>, from: usize) -> Option<usize> {
        row.skip(from).position(|x| !x.is_zero()).map(|k| from + k)
    }

    fn factor(&self, &below: &Residue<P>, &pivot: &Residue<P>) -> Residue<P> {
        below / pivot
    }

    fn update(&self, _: &Residue<P>, [&x, &factor, &beside, _]: [&Residue<P>; 4]) -> Residue<P> {
        x - factor * beside
    }

    fn cross(&self, _: &Residue<P>, [&a, &b, &c, &d]: [&Residue<P>; 4]) -> Residue<P> {
        a * d - b * c
    }

    fn advance(&self, state: Residue<P>, &pivot: &Residue<P>, negate: bool) -> Residue<P> {
        state * if negate { -pivot } else { pivot }
    }

    fn value(&self, state: Option<&Residue<P>>) -> Residue<P> {
        state.copied().unwrap_or_default()
    }
}
