//! The system of one class, in floating point or in fractions.

mod exact;
mod iterated;
mod rounded;

use std::borrow::Cow;

use matrix_kit::engine::graph::Partition;
use matrix_kit::engine::num::FieldOperators;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::ROUNDING;
use matrix_kit::{Rational, Result};

use crate::{Chain, Vector};

/// Numbers, with a bound on the relative error of each.
pub(crate) struct Bounded<N> {
    pub(crate) values: Vec<N>,
    pub(crate) error: f64,
}

/// The numbers that a chain is solved in. None is ever negative, so relative errors just add.
pub(crate) trait Number: FieldOperators + PartialOrd + Send + Sync {
    /// A number, within three roundings.
    fn of(x: &Rational) -> Self;

    /// An entry, within three roundings.
    fn rate(p: &SparseMatrix, entry: usize) -> Self;

    /// The sum of some entries, within five.
    fn total(p: &SparseMatrix, entries: impl Iterator<Item = usize>) -> Self;

    /// The stationary vector of a closed class of several states, up to a factor.
    fn stationary(block: &Block) -> Result<Bounded<Self>>;

    /// [`Block::solve`] for several states.
    fn solve(block: &Block, sides: &mut [&mut Vec<Self>]) -> Result<f64>;

    /// The result, from the sum of the relative errors that led to it.
    fn vector(values: Vec<Self>, error: f64) -> Vector;

    /// A probability that rounding may have put above 1.
    fn at_most_one(self) -> Self {
        if self > Self::one() { Self::one() } else { self }
    }
}

/// The sum, by halves.
pub(crate) fn sum<N: Number>(terms: &[N]) -> N {
    match terms {
        [] => N::zero(),
        [term] => term.clone(),
        _ => {
            let (first, second) = terms.split_at(terms.len() / 2);
            sum(first) + sum(second)
        }
    }
}

/// A class of a chain.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    pub(crate) chain: &'a Chain,
    pub(crate) partition: &'a Partition,
    pub(crate) class: usize,
}

/// A transition out of a class.
pub(crate) struct Exit {
    /// The place in the class of the state where it starts.
    pub(crate) place: usize,
    pub(crate) to: usize,
    pub(crate) entry: usize,
}

impl<'a> Block<'a> {
    pub(crate) fn members(self) -> &'a [u32] {
        self.partition.members(self.class)
    }

    /// Those from one member.
    fn exits_from(self, place: usize) -> impl Iterator<Item = Exit> + 'a {
        let arcs = self.chain.p.arcs(self.members()[place] as usize);
        let leaving = arcs.filter(move |&(to, _)| self.partition.class_of(to) != self.class);
        leaving.map(move |(to, entry)| Exit { place, to, entry })
    }

    /// Those from all members, in order.
    pub(crate) fn exits(self) -> impl Iterator<Item = Exit> + 'a {
        (0..self.members().len()).flat_map(move |place| self.exits_from(place))
    }

    /// The rate at which a member leaves the class.
    fn leak<N: Number>(self, place: usize) -> N {
        N::total(&self.chain.p, self.exits_from(place).map(|exit| exit.entry))
    }

    /// Its part of the matrix, whose diagonal is not to be read.
    fn rates(self) -> Cow<'a, SparseMatrix> {
        self.partition.block(&self.chain.p, self.class)
    }

    /// Its part of the generator.
    fn generator(self) -> Cow<'a, SparseMatrix> {
        self.partition.block(self.chain.generator(), self.class)
    }

    /// For a class that is not closed, replaces each b by the x with `-Q x = b`, where Q is its part
    /// of the generator. Returns the relative error that this adds to that of b.
    pub(crate) fn solve<N: Number>(self, sides: &mut [&mut Vec<N>]) -> Result<f64> {
        if self.members().len() > 1 || self.class.is_multiple_of(4096) {
            self.chain.control().check()?;
        }
        if self.members().len() > 1 {
            return N::solve(&self, sides);
        }
        let leak: N = self.leak(0);
        for side in sides {
            side[0] = side[0].clone() / leak.clone();
        }
        Ok(6.0 * ROUNDING)
    }
}
