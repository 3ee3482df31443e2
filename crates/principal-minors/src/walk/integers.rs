//! Fraction-free elimination (Bareiss): every entry is a minor of the matrix with its rows cleared
//! of denominators.

use std::cmp::Ordering;

use matrix_kit::engine::linalg::{clear_denominators, fraction_free_entry, square};
use matrix_kit::{BigRational, Integer, Rational, Result};
use ndarray::ArrayRef2;
use num_traits::{One, Zero};

use super::{Arithmetic, Node};

/// The common denominator of each row.
pub struct Integers(Vec<Integer>);

/// A minor, not yet in lowest terms.
#[derive(Clone)]
pub struct Minor {
    /// The last pivot, by which the next step divides.
    pub pivot: Integer,
    negated: bool,
    denominator: Integer,
}

impl Minor {
    #[inline]
    pub fn sign(&self) -> Ordering {
        if self.negated { self.pivot.sign().reverse() } else { self.pivot.sign() }
    }
}

impl From<Minor> for Rational {
    fn from(Minor { pivot, negated, denominator }: Minor) -> Self {
        let numerator = if negated { -pivot } else { pivot };
        if denominator.is_one() {
            return numerator.into();
        }
        Self::new(numerator, denominator).expect("the denominators are positive")
    }
}

impl From<Minor> for BigRational {
    fn from(minor: Minor) -> Self {
        Rational::from(minor).into()
    }
}

impl Integers {
    pub fn start(a: &ArrayRef2<Rational>) -> Result<(Self, Node<Self>)> {
        let (rows, denominators): (Vec<_>, _) =
            a.rows().into_iter().map(clear_denominators).unzip();
        let state = Minor { pivot: Integer::one(), negated: false, denominator: Integer::one() };
        Ok((
            Self(denominators),
            Node::root(square(a)?, rows.into_iter().flatten().collect(), state),
        ))
    }
}

impl Arithmetic for Integers {
    type Entry = Integer;
    type State = Minor;
    type Value = Minor;

    fn enter(&self, state: &Minor, index: usize) -> Minor {
        Minor {
            denominator: &state.denominator * &self.0[index],
            pivot: state.pivot.clone(),
            ..*state
        }
    }

    fn choose<'a>(&self, row: impl Iterator<Item = &'a Integer>, from: usize) -> Option<usize> {
        row.skip(from).position(|x| !x.is_zero()).map(|k| from + k)
    }

    fn factor(&self, below: &Integer, _: &Integer) -> Integer {
        below.clone()
    }

    fn update(&self, state: &Minor, corners: [&Integer; 4]) -> Integer {
        self.cross(state, corners)
    }

    fn cross(&self, state: &Minor, corners: [&Integer; 4]) -> Integer {
        fraction_free_entry(corners, &state.pivot)
    }

    fn advance(&self, state: Minor, pivot: &Integer, negate: bool) -> Minor {
        Minor { pivot: pivot.clone(), negated: state.negated != negate, ..state }
    }

    fn value(&self, state: Option<&Minor>) -> Minor {
        let zero = || Minor { pivot: Integer::zero(), negated: false, denominator: Integer::one() };
        state.map_or_else(zero, Minor::clone)
    }
}
