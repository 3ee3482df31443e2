//! The field with p² elements, for a prime p = 3 modulo 4, in which every residue has a square root.
//!
//! If a rational table has a complex solution, the search finds one whose entries are roots of
//! monic quadratics, and those survive reduction modulo p. So a table with no solution here has none
//! at all, which settles the tables whose quadratics have no rational roots.

use std::ops::{Add, Div, Mul, Neg, Sub};

use matrix_kit::Rational;
use matrix_kit::engine::num::{Prime, Random};
use num_traits::{One, Zero};
use principal_minors::engine::scalar::{Scalar, hash, times};
use principal_minors::engine::walk::{Arithmetic, Node};

use super::triangles::{self, Factor, Turn};
use crate::Table;

/// The table modulo each of an endless row of primes that divide no denominator. The primes are drawn
/// from a hash of the table, so that no table can be built to defeat them.
pub(super) fn reductions(table: &Table<Rational>) -> impl Iterator<Item = Table<Residue>> {
    let mut random = Random::new(hash(table.values()));
    std::iter::repeat_with(move || random.bits() >> 3 | 1 << Prime::BITS | 3)
        .filter_map(Prime::new)
        .filter_map(|p| table.try_map(|x| Reduced::new(x, p).map(Residue::Reduced)).ok())
}

/// `re + im i`, where i² = -1, which has no root modulo p.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Reduced {
    re: u64,
    im: u64,
    p: Prime,
}

impl Reduced {
    /// The residue of a fraction, unless p divides its denominator.
    fn new(x: &Rational, p: Prime) -> Option<Self> {
        match p.of_fraction(x) {
            (_, 0) => None,
            (re, below) if below == p.one() => Some(Self { re, im: 0, p }),
            (above, below) => Some(Self { re: p.mul(above, p.inv(below)), im: 0, p }),
        }
    }

    fn sum(self, Self { re, im, p }: Self) -> Self {
        Self { re: p.add(self.re, re), im: p.add(self.im, im), p }
    }

    fn difference(self, Self { re, im, p }: Self) -> Self {
        Self { re: p.sub(self.re, re), im: p.sub(self.im, im), p }
    }

    fn product(self, Self { re, im, p }: Self) -> Self {
        Self { re: p.dot(self.re, re, p.neg(self.im), im), im: p.dot(self.re, im, self.im, re), p }
    }

    fn quotient(self, Self { re, im, p }: Self) -> Self {
        let scale = p.inv(p.dot(re, re, im, im));
        self.product(Self { re: p.mul(re, scale), im: p.mul(p.neg(im), scale), p })
    }

    /// The power (p + 1)/4 of a real residue is a root of itself or of its negative.
    fn root(self) -> Option<Self> {
        let root = self.p.pow(self.re, (self.p.get() + 1) / 4);
        [Self { re: root, im: 0, ..self }, Self { re: 0, im: root, ..self }]
            .into_iter()
            .find(|&root| root.product(root) == self)
    }
}

/// An element of the field.
#[derive(Clone, Debug)]
pub(super) enum Residue {
    /// A number such as 1 or 1/2, which learns its prime from the first residue that it meets.
    Constant(Rational),
    Reduced(Reduced),
}

impl Residue {
    fn combine(
        self,
        other: Self,
        exactly: impl FnOnce(Rational, Rational) -> Rational,
        modulo: impl FnOnce(Reduced, Reduced) -> Reduced,
    ) -> Self {
        let reduce = |x: &Rational, p: Prime| Reduced::new(x, p).expect("its denominator is small");
        Self::Reduced(match (self, other) {
            (Self::Constant(x), Self::Constant(y)) => return Self::Constant(exactly(x, y)),
            (Self::Constant(x), Self::Reduced(y)) => modulo(reduce(&x, y.p), y),
            (Self::Reduced(x), Self::Constant(y)) => modulo(x, reduce(&y, x.p)),
            (Self::Reduced(x), Self::Reduced(y)) => modulo(x, y),
        })
    }
}

impl Add for Residue {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.combine(other, Rational::add, Reduced::sum)
    }
}

impl Sub for Residue {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.combine(other, Rational::sub, Reduced::difference)
    }
}

impl Mul for Residue {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.combine(other, Rational::mul, Reduced::product)
    }
}

impl Div for Residue {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.combine(other, Rational::div, Reduced::quotient)
    }
}

impl Neg for Residue {
    type Output = Self;
    fn neg(self) -> Self {
        Self::zero() - self
    }
}

impl PartialEq for Residue {
    fn eq(&self, other: &Self) -> bool {
        (self.clone() - other.clone()).is_zero()
    }
}

impl Default for Residue {
    fn default() -> Self {
        Self::zero()
    }
}

impl Zero for Residue {
    fn zero() -> Self {
        Self::Constant(Rational::zero())
    }

    fn is_zero(&self) -> bool {
        match self {
            Self::Constant(x) => x.is_zero(),
            Self::Reduced(x) => x.re == 0 && x.im == 0,
        }
    }
}

impl One for Residue {
    fn one() -> Self {
        Self::Constant(Rational::one())
    }
}

impl Scalar for Residue {
    const EXACT: bool = true;

    fn magnitude(&self) -> f64 {
        f64::from(!self.is_zero())
    }

    /// It finds that of every real residue, and so of every discriminant.
    fn root(&self) -> Option<Self> {
        match self {
            Self::Constant(x) => x.root().map(Self::Constant),
            Self::Reduced(x) => x.root().map(Self::Reduced),
        }
    }
}

impl Factor for Residue {
    const ARITHMETIC: triangles::Arithmetic = triangles::Arithmetic::Modular;

    /// Of the constants, only a natural number has that of its residue.
    fn key(&self) -> Turn {
        match self {
            Self::Constant(x) => x.to_f64() as u64,
            Self::Reduced(x) => x.p.value(x.re),
        }
    }
}

/// Plain elimination, for the table of a matrix of residues.
pub(super) struct Residues;

impl Residues {
    pub(super) fn start(a: &ndarray::Array2<Residue>) -> (Self, Node<Self>) {
        (Self, Node::root(a.nrows(), a.iter().cloned().collect(), Residue::one()))
    }
}

impl Arithmetic for Residues {
    type Entry = Residue;
    type State = Residue;
    type Value = Residue;

    fn enter(&self, state: &Residue, _: usize) -> Residue {
        state.clone()
    }

    fn choose<'a>(&self, row: impl Iterator<Item = &'a Residue>, from: usize) -> Option<usize> {
        row.skip(from).position(|x| !x.is_zero()).map(|k| from + k)
    }

    fn factor(&self, below: &Residue, pivot: &Residue) -> Residue {
        below.clone() / pivot.clone()
    }

    fn update(&self, _: &Residue, [x, factor, beside, _]: [&Residue; 4]) -> Residue {
        x.clone() - times([factor, beside])
    }

    fn cross(&self, _: &Residue, [a, b, c, d]: [&Residue; 4]) -> Residue {
        times([a, d]) - times([b, c])
    }

    fn advance(&self, state: Residue, pivot: &Residue, negate: bool) -> Residue {
        state * if negate { -pivot.clone() } else { pivot.clone() }
    }

    fn value(&self, state: Option<&Residue>) -> Residue {
        state.cloned().unwrap_or_default()
    }
}
