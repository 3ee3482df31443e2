//! The field with p² elements, for p = 2^61 - 1, in which every residue has a square root.
//!
//! If a rational table has a complex solution, the search finds one whose entries are roots of
//! monic quadratics, and those survive reduction modulo p. So a table with no solution here has none
//! at all, which settles the tables whose quadratics have no rational roots.

use std::ops::{Add, Div, Mul, Neg, Sub};

use matrix_kit::{Integer, Rational};
use num_traits::{One, Zero};

use crate::scalar::Scalar;
use crate::walk::{Arithmetic, Node};

const P: u64 = (1 << 61) - 1;

/// `a + b i`, where i² = -1, which has no root modulo p.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Residue(u64, u64);

fn mul(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(P)) as u64
}

fn pow(a: u64, exponent: u64) -> u64 {
    (0..61)
        .rev()
        .fold(1, |power, bit| mul(mul(power, power), if exponent >> bit & 1 == 1 { a } else { 1 }))
}

impl Residue {
    /// The residue of a fraction, unless p divides its denominator.
    pub(super) fn new(x: &Rational) -> Option<Self> {
        let reduce = |x: Integer| {
            Some(Self(x.checked_div_rem(&P.into())?.1.to_i64()?.rem_euclid(P as i64) as u64, 0))
        };
        let (numer, denom) = (reduce(x.numer())?, reduce(x.denom()).filter(|x| !x.is_zero())?);
        Some(if denom.is_one() { numer } else { numer / denom })
    }
}

impl Add for Residue {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0).rem_euclid(P), (self.1 + other.1).rem_euclid(P))
    }
}

impl Neg for Residue {
    type Output = Self;
    fn neg(self) -> Self {
        Self(P - self.0, P - self.1) + Self::zero()
    }
}

impl Sub for Residue {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
}

impl Mul for Residue {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(mul(self.0, other.0), mul(self.0, other.1))
            + Self(mul(P - self.1, other.1), mul(self.1, other.0))
    }
}

impl Div for Residue {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let conjugate = Self(other.0, P - other.1) + Self::zero();
        self * conjugate * Self(pow((other * conjugate).0, P - 2), 0)
    }
}

impl Zero for Residue {
    fn zero() -> Self {
        Self(0, 0)
    }

    fn is_zero(&self) -> bool {
        *self == Self(0, 0)
    }
}

impl One for Residue {
    fn one() -> Self {
        Self(1, 0)
    }
}

impl Scalar for Residue {
    const EXACT: bool = true;

    fn magnitude(&self) -> f64 {
        f64::from(!self.is_zero())
    }

    /// Only residues with no imaginary part are asked for. Their power (p + 1)/4 is a root of
    /// themselves or of their negative.
    fn root(&self) -> Option<Self> {
        let root = pow(self.0, (P + 1) / 4);
        [Self(root, 0), Self(0, root)].into_iter().find(|&root| root * root == *self)
    }
}

/// Plain elimination, for the table of a matrix of residues.
pub(super) struct Residues;

impl Residues {
    pub(super) fn start(a: &ndarray::Array2<Residue>) -> (Self, Node<Self>) {
        (Self, Node::root(a.nrows(), a.iter().copied().collect(), Residue::one()))
    }
}

impl Arithmetic for Residues {
    type Entry = Residue;
    type State = Residue;
    type Value = Residue;

    fn enter(&self, state: &Residue, _: usize) -> Residue {
        *state
    }

    fn choose<'a>(&self, row: impl Iterator<Item = &'a Residue>, from: usize) -> Option<usize> {
        row.skip(from).position(|x| !x.is_zero()).map(|k| from + k)
    }

    fn factor(&self, &below: &Residue, &pivot: &Residue) -> Residue {
        below / pivot
    }

    fn update(&self, _: &Residue, [&x, &factor, &beside, _]: [&Residue; 4]) -> Residue {
        x - factor * beside
    }

    fn cross(&self, _: &Residue, [&a, &b, &c, &d]: [&Residue; 4]) -> Residue {
        a * d - b * c
    }

    fn advance(&self, state: Residue, &pivot: &Residue, negate: bool) -> Residue {
        state * if negate { -pivot } else { pivot }
    }

    fn value(&self, state: Option<&Residue>) -> Residue {
        state.copied().unwrap_or_default()
    }
}
