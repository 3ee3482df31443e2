//! Branch and bound on the tree of Schur complements.
//!
//! A matrix is a P-matrix just if a pivot is positive, and both the matrix without that index and its
//! complement are. A node is cut off where `D S + Sᵀ D` is positive definite for a positive diagonal D.

mod exact;
mod node;
#[cfg(test)]
mod tests;

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Rational, Result};
use ndarray::ArrayRef2;

use super::propose::complement::enclose_complement;
use super::propose::scaling::{self, Scaling};
use super::shortcuts::{Decision, small_minors};
use super::sweep::Sweeps;
use super::{CheckOptions, Proof};
use node::{Node, Visit};

/// A node of at most this order is walked, unless it is cut off.
pub(super) const LEAF_ORDER: usize = 24;

/// So many nodes are visited side by side, whatever the threads.
const BATCH: usize = 16;

/// A search of at most so many nodes is not worth dividing into shards.
const FEW_NODES: usize = 256;

/// Up to 2 to this power of sets are checked one by one, where the rank bounds their size.
const LISTED_BITS: f64 = 22.0;

/// A pivot that is not so many times its radius is judged exactly. Any factor from 1 on is sound.
const CLEAR_PIVOT: f64 = 1e3;

struct Search<'a> {
    given: &'a ArrayRef2<Rational>,
    leaf_order: usize,
    /// Where the shard starts and ends.
    ends: [f64; 2],
    /// Those for the work inside a node, which has no shard and reports no progress.
    inner: CheckOptions,
}

/// A set whose minor has the wrong sign. If there is any, some shard finds one.
pub(super) fn run(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Vec<usize>>> {
    let root = Node::root(a.to_owned(), options)?;
    let found = run_from(&root, Sweeps::new(&root.frame.doubles), LEAF_ORDER, usize::MAX, options)?;
    Ok(found.expect("it has no limit").bad_set)
}

/// The decision of the whole search, if that takes few nodes.
pub(super) fn run_briefly(
    a: &ArrayRef2<Rational>,
    options: &CheckOptions,
) -> Result<Option<Decision>> {
    let (root, whole) = (Node::root(a.to_owned(), options)?, options.clone().with_shard(None));
    run_from(&root, Sweeps::new(&root.frame.doubles), LEAF_ORDER, FEW_NODES, &whole)
}

/// The sweeps take turns with the nodes, and any of them may prove the whole. There is no decision if
/// it takes more than `most_nodes`.
fn run_from(
    root: &Node,
    mut sweeps: Sweeps,
    leaf_order: usize,
    most_nodes: usize,
    options: &CheckOptions,
) -> Result<Option<Decision>> {
    let decided = |bad_set| Ok(Some(Decision { bad_set, proof: Proof::Search }));
    let inner = options.clone().with_shard(None).with_control(options.control.silent());
    let (part, parts) = options.shard.unwrap_or((0, 1));
    let [start, end] = [part, part + 1].map(|k| f64::from(k) / f64::from(parts));
    let search = Search { given: &root.frame.a, leaf_order, ends: [start, end], inner };
    let within = |x: &f64| x.clamp(start, end);
    let mut waiting = vec![root.clone()];
    let mut visited = 0;
    while !waiting.is_empty() {
        let left: f64 =
            waiting.iter().map(|node| within(node.share.end()) - within(node.share.start())).sum();
        options.control.report("checking minors", (1.0 - left / (end - start)).clamp(0.0, 1.0))?;
        if sweeps.prove_after(visited, &options.control)? {
            return decided(None);
        }
        let batch = waiting.split_off(waiting.len().saturating_sub(BATCH));
        visited += batch.len();
        if visited > most_nodes {
            return Ok(None);
        }
        let visits: Vec<Visit> = batch
            .par_iter()
            .with_max_len(1)
            .shared()
            .map(|node| search.visit(node))
            .collect::<Result<_>>()?;
        for visit in visits {
            match visit {
                Visit::Bad(set) => return decided(Some(set)),
                Visit::Leaves(nodes) => waiting.extend(
                    nodes
                        .into_iter()
                        .filter(|node| *node.share.start() <= end && start <= *node.share.end()),
                ),
            }
        }
    }
    decided(None)
}

impl Search<'_> {
    /// Rounding differs between processors, and all shards must divide a node that they share alike.
    fn is_shared(&self, node: &Node) -> bool {
        self.ends.iter().any(|end| node.share.start() < end && end < node.share.end())
    }

    /// Where a node branches.
    fn place(&self, node: &Node, best: Option<usize>) -> usize {
        best.filter(|_| !self.is_shared(node)).unwrap_or(node.free.len() / 2)
    }

    fn visit(&self, node: &Node) -> Result<Visit> {
        let (n, frame, control) = (node.free.len(), &node.frame, &self.inner.control);
        control.check()?;
        if n == 0 || node.set.len() >= frame.most_order {
            return Ok(node.with_verdict(None));
        } else if node.is_whole()
            && frame.most_order < n
            && frame.most_order as f64 * (n as f64).log2() <= LISTED_BITS
        {
            return Ok(node.with_verdict(small_minors(&frame.a, frame.most_order, &self.inner)?));
        } else if let Some(parts) = node.split(self.is_shared(node).then_some(self.given)) {
            return Ok(parts);
        }
        let enclosed = || enclose_complement(&frame.doubles, &node.set, &node.free);
        let Some(s) = (!node.is_singular).then(enclosed).flatten() else {
            return self.visit_exactly(node);
        };
        if let Some(k) = (0..n).find(|&k| s.mid[(k, k)] < -s.radius[(k, k)]) {
            return Ok(node.with_verdict(Some(vec![k])));
        } else if (0..n).any(|k| s.mid[(k, k)] <= CLEAR_PIVOT * s.radius[(k, k)]) {
            return self.visit_exactly(node);
        }

        // The walk of a small node is quicker than a look for D.
        let (best, start) =
            match (n + 6 > self.leaf_order).then(|| scaling::find(&s.mid, &node.start)) {
                Some(Scaling::Promising { left, right })
                    if s.is_definite_between(&left, &right, control)? =>
                {
                    return Ok(node.with_verdict(None));
                }
                Some(Scaling::Lacking { culprit, start }) => (Some(culprit), start),
                _ => (None, node.start.clone()),
            };
        if n > self.leaf_order {
            Ok(Node { start, ..node.clone() }.branch(self.place(node, best), false))
        } else if s.passes_the_walk() {
            Ok(node.with_verdict(None))
        } else {
            self.visit_exactly(node)
        }
    }
}
