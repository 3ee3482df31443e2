//! The parts into which the search divides the minors.

use std::ops::RangeInclusive;
use std::sync::Arc;

use faer::Mat;
use matrix_kit::engine::graph::blocks;
use matrix_kit::engine::linalg::rank;
use matrix_kit::{Rational, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::Zero;

use crate::CheckOptions;
use crate::enclosure::scaled_doubles;
use crate::propose::scaling::Start;

/// The matrix that was given, or an exact Schur complement of it with its rows scaled.
pub(super) struct Frame {
    pub(super) a: Array2<Rational>,
    pub(super) doubles: Mat<f64>,
    /// No larger minor needs a look.
    pub(super) most_order: usize,
    /// The indices of the given matrix that were eliminated.
    taken: Vec<usize>,
    /// For each index, that of the given matrix.
    origins: Vec<usize>,
}

/// The unions of `set` with the nonempty subsets of `free`.
#[derive(Clone)]
pub(super) struct Node {
    pub(super) frame: Arc<Frame>,
    pub(super) set: Vec<usize>,
    /// Whether the minor of the set is zero. If not, it is positive.
    pub(super) is_singular: bool,
    pub(super) free: Vec<usize>,
    /// For the free indices, from its parent.
    pub(super) start: Start,
    /// Its part of the way from 0 to 1, for shards and progress.
    pub(super) share: RangeInclusive<f64>,
}

pub(super) enum Visit {
    /// It passes if these do.
    Leaves(Vec<Node>),
    /// A set of the given matrix.
    Bad(Vec<usize>),
}

impl Node {
    /// All minors of a matrix.
    pub(super) fn root(a: Array2<Rational>, options: &CheckOptions) -> Result<Self> {
        let origins = Vec::from_iter(0..a.nrows());
        Self::of_frame(a, Vec::new(), origins, options)
    }

    fn of_frame(
        a: Array2<Rational>,
        taken: Vec<usize>,
        origins: Vec<usize>,
        options: &CheckOptions,
    ) -> Result<Self> {
        let n = a.nrows();
        let most_order = if options.p0 { rank(&a, &options.control)? } else { n };
        Ok(Self {
            frame: Arc::new(Frame { doubles: scaled_doubles(&a), a, most_order, taken, origins }),
            set: Vec::new(),
            is_singular: false,
            free: (0..n).collect(),
            start: Start::cold(n),
            share: 0.0..=1.0,
        })
    }

    /// Whether it is all of its frame.
    pub(super) fn is_whole(&self) -> bool {
        self.free.len() == self.frame.a.nrows()
    }

    /// The same minors, with its exact complement as the frame.
    pub(super) fn reframed(
        &self,
        complement: Array2<Rational>,
        options: &CheckOptions,
    ) -> Result<Self> {
        let (set, free) = self.in_given();
        Ok(Self { share: self.share.clone(), ..Self::of_frame(complement, set, free, options)? })
    }

    /// Its set and its free indices, in the given matrix.
    fn in_given(&self) -> (Vec<usize>, Vec<usize>) {
        let origin = |&k: &usize| self.frame.origins[k];
        let set = self.frame.taken.iter().copied().chain(self.set.iter().map(origin));
        (set.collect(), self.free.iter().map(origin).collect())
    }

    /// The verdict of a test of its free indices.
    pub(super) fn with_verdict(&self, bad_places: Option<Vec<usize>>) -> Visit {
        bad_places.map_or(Visit::Leaves(Vec::new()), |places| {
            let (mut set, free) = self.in_given();
            set.extend(places.iter().map(|&k| free[k]));
            set.sort_unstable();
            Visit::Bad(set)
        })
    }

    /// The node that keeps only the free indices in these places.
    fn keeping(&self, places: impl Iterator<Item = usize>) -> Self {
        let (free, roots) = places.map(|k| (self.free[k], self.start.roots[k])).unzip();
        Self { free, start: Start { roots, shift: self.start.shift }, ..self.clone() }
    }

    fn divided_among(&self, mut children: Vec<Self>) -> Visit {
        let (start, end, count) = (*self.share.start(), *self.share.end(), children.len());
        let mark = |k: usize| {
            if k == count { end } else { end.min(start + (end - start) * k as f64 / count as f64) }
        };
        children.iter_mut().enumerate().for_each(|(k, child)| child.share = mark(k)..=mark(k + 1));
        Visit::Leaves(children)
    }

    /// The sets without the index in a place, and those with it. Its minor with the set is zero or positive.
    pub(super) fn branch(&self, place: usize, is_singular: bool) -> Visit {
        let without = self.keeping((0..self.free.len()).filter(|&k| k != place));
        let set = [&self.set[..], &[self.free[place]]].concat();
        let with = Self { set, is_singular, ..without.clone() };
        self.divided_among(vec![without, with])
    }

    /// Its parts by the zeros of the given matrix, or else of its frame, unless it is irreducible.
    ///
    /// If any minor is bad, so is one with no bad subset. That one is irreducible, so only the block that
    /// holds the whole set can have it.
    pub(super) fn split(&self, given: Option<&ArrayRef2<Rational>>) -> Option<Visit> {
        let (a, (set, free)) = match given {
            Some(a) => (a, self.in_given()),
            None => (&*self.frame.a, (self.set.clone(), self.free.clone())),
        };
        let (indices, n) = ([&free[..], &set].concat(), free.len());
        let parts = blocks(indices.len(), |i, j| !a[[indices[i], indices[j]]].is_zero());
        let holds_the_set =
            |part: &&Vec<usize>| part.iter().filter(|&&k| k >= n).count() == set.len();
        let child = |part: &Vec<usize>| self.keeping(part.iter().copied().filter(|&k| k < n));
        (parts.len() > 1)
            .then(|| self.divided_among(parts.iter().filter(holds_the_set).map(child).collect()))
    }
}
