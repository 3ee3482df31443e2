//! The exhaustive test: the filter where it can decide, and exact arithmetic where it cannot.

use std::cell::OnceCell;
use std::ops::Range;

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Error, Rational, Result};
use ndarray::ArrayRef2;
use num_traits::Zero;
use principal_minors::engine::order::members;
use principal_minors::engine::walk::{Integers, Meter, Node};

use crate::CheckOptions;
use crate::balls::Balls;

/// The largest order that is walked.
pub(crate) const MOST_WALKED: usize = 64;

/// One task has at most 2 to this power of sets, which the filter does in about a millisecond.
const TASK_BITS: usize = 20;

/// The tasks between two looks for a witness.
const BATCH: u128 = 512;

/// The first set of the shard, in binary order, whose minor has the wrong sign.
pub(crate) fn search(
    a: &ArrayRef2<Rational>,
    options: &CheckOptions,
) -> Result<Option<Vec<usize>>> {
    let (integers, root) = Integers::start(a)?;
    search_below(&integers, &root, options)
}

/// The same for the sets of free indices of a node, whose own minor is not negative.
pub(crate) fn search_below(
    integers: &Integers,
    root: &Node<Integers>,
    options: &CheckOptions,
) -> Result<Option<Vec<usize>>> {
    let (n, (part, parts)) = (root.free, options.shard.unwrap_or((0, 1)));
    if n > MOST_WALKED {
        let (name, expected) = ("the order of a matrix whose minors are all walked", "at most 64");
        return Err(Error::Argument { name, expected });
    }
    let [start, end] = [part, part + 1].map(|k| (u128::from(k) << n) / u128::from(parts));
    let balls = (root.forced() == 0).then(|| Balls::enclose(root));
    let meter = Meter::new(&options.control, end - start);

    let bits = n.saturating_sub(5).clamp(10, TASK_BITS);
    let task = |k: u128| {
        let sets = start.max(k << bits)..end.min((k + 1) << bits);
        let (count, search) =
            (sets.end.saturating_sub(sets.start), Search { integers, options, sets, bits });
        let found = search.visit(balls.as_ref(), &Lazy::Root(root), n, 0);
        meter.add("checking minors", count as u64).and(found).transpose()
    };
    let tasks = start >> bits..end.div_ceil(1 << bits);
    let batch = |first: u128| match tasks.end - first {
        1 => task(first),
        left => (0..left.min(BATCH) as usize)
            .into_par_iter()
            .shared()
            .find_map_first(|k| task(first + k as u128)),
    };
    Ok(tasks.clone().step_by(BATCH as usize).find_map(batch).transpose()?.map(members))
}

/// An exact node that is computed, with those above it, only if it is asked for.
enum Lazy<'a> {
    Root(&'a Node<Integers>),
    Child { parent: &'a Lazy<'a>, index: usize, node: OnceCell<Node<Integers>> },
}

impl Lazy<'_> {
    fn get(&self, integers: &Integers) -> &Node<Integers> {
        match self {
            Self::Root(node) => node,
            Self::Child { parent, index, node } => {
                node.get_or_init(|| parent.get(integers).include(integers, *index, *index))
            }
        }
    }
}

struct Search<'a> {
    integers: &'a Integers,
    options: &'a CheckOptions,
    /// The sets to check, by their bits.
    sets: Range<u128>,
    bits: usize,
}

impl Search<'_> {
    /// Checks the unions of `set` with the nonempty sets of the first `free` indices. There are
    /// balls only if the minor of `set` is positive.
    fn visit(
        &self,
        balls: Option<&Balls>,
        exact: &Lazy,
        free: usize,
        set: u128,
    ) -> Result<Option<u128>> {
        let head = free.min(self.bits);
        let skipped = set + (1 << head) <= self.sets.start
            || balls.is_some_and(|balls| balls.all_positive(head));
        for index in if skipped { head } else { 0 }..free {
            let larger = set | 1 << index;
            if larger >= self.sets.end || larger + (1 << index) <= self.sets.start {
                continue;
            }
            let child = Lazy::Child { parent: exact, index, node: OnceCell::new() };
            let balls = match balls.filter(|balls| balls.is_positive(index)) {
                Some(balls) => Some(balls.include(index)),
                None => {
                    self.options.control.check()?;
                    let sign = exact.get(self.integers).single(self.integers, index).sign();
                    if self.options.rejects(sign) && self.sets.contains(&larger) {
                        return Ok(Some(larger));
                    }
                    let node = child.get(self.integers);
                    if self.options.p0 && vanishes(node) {
                        continue;
                    }
                    sign.is_gt().then(|| Balls::enclose(node))
                }
            };
            if let Some(found) = self.visit(balls.as_ref(), &child, index, larger)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

/// Whether the zeros of the forced rows and columns make every minor of a node zero.
pub(crate) fn vanishes(node: &Node<Integers>) -> bool {
    let is_zero = |k: usize| {
        (0..node.free).all(|j| node.entry(k, j).is_zero())
            || (0..node.free).all(|i| node.entry(i, k).is_zero())
    };
    node.forced() > node.free || (node.free..node.free + node.forced()).any(is_zero)
}
