//! Branch and bound on the tree of Schur complements.
//!
//! A matrix is a P-matrix just if a pivot is positive, and both the matrix without that index and its
//! complement are. A node is cut off where `D S + Sᵀ D` is positive definite for a positive diagonal D.

mod enclosure;
mod scaling;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use faer::Mat;
use matrix_kit::engine::graph::blocks;
use matrix_kit::engine::linalg::{determinant, rank, submatrix};
use matrix_kit::{Integer, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::CheckOptions;
use super::shortcuts::small_minors;
use super::tree::{self, MOST_WALKED};
use crate::walk::Integers;
use enclosure::Enclosure;

pub(super) use enclosure::scaled_doubles;

/// A node of at most this order is walked, unless it is cut off.
pub(super) const LEAF_ORDER: usize = 24;

/// So many nodes are visited side by side, whatever the threads.
const BATCH: usize = 16;

/// Up to 2 to this power of sets are checked one by one, where the rank bounds their size.
const LISTED_BITS: f64 = 22.0;

/// The unions of `set`, whose minor is positive, with the nonempty subsets of `free`.
#[derive(Clone)]
struct Node {
    set: Vec<usize>,
    free: Vec<usize>,
    /// For each free index, the similarity that served its parent.
    roots: Vec<f64>,
    /// Its part of the way from 0 to 1, for shards and progress.
    share: RangeInclusive<f64>,
}

enum Visit {
    /// It passes if these do.
    Leaves(Vec<Node>),
    Bad(Vec<usize>),
}

impl Node {
    /// The node that also has `pivot`, and keeps the free indices in these places.
    fn child(&self, pivot: Option<usize>, places: impl Iterator<Item = usize>) -> Self {
        let (free, roots) = places.map(|k| (self.free[k], self.roots[k])).unzip();
        let set = self.set.iter().copied().chain(pivot.map(|k| self.free[k])).collect();
        Self { set, free, roots, share: self.share.clone() }
    }

    fn divided_among(&self, mut children: Vec<Self>) -> Visit {
        let (start, end, count) = (*self.share.start(), *self.share.end(), children.len());
        let mark = |k: usize| {
            if k == count { end } else { end.min(start + (end - start) * k as f64 / count as f64) }
        };
        children.iter_mut().enumerate().for_each(|(k, child)| child.share = mark(k)..=mark(k + 1));
        Visit::Leaves(children)
    }

    /// The place must hold a positive pivot.
    fn branch(&self, place: usize) -> Visit {
        let others = || (0..self.free.len()).filter(|&k| k != place);
        self.divided_among(vec![self.child(None, others()), self.child(Some(place), others())])
    }

    /// The verdict of a test of its complement.
    fn with_verdict(&self, bad_places: Option<Vec<usize>>) -> Visit {
        bad_places.map_or(Visit::Leaves(Vec::new()), |places| {
            Visit::Bad(
                self.set.iter().copied().chain(places.iter().map(|&k| self.free[k])).collect(),
            )
        })
    }
}

struct Search<'a> {
    a: &'a ArrayRef2<Rational>,
    doubles: Mat<f64>,
    /// No larger minor needs a look.
    most_order: usize,
    leaf_order: usize,
    /// Where the shard starts and ends.
    ends: [f64; 2],
    /// Those for the work inside a node, which has no shard and reports no progress.
    inner: CheckOptions,
}

/// A set whose minor has the wrong sign, unless the shard has none.
pub(super) fn run(
    a: &ArrayRef2<Rational>,
    leaf_order: usize,
    options: &CheckOptions,
) -> Result<Option<Vec<usize>>> {
    let n = a.nrows();
    if n <= leaf_order {
        return tree::search(a, options);
    }
    let most_order = if options.p0 { rank(a, &options.control)? } else { n };
    if most_order < n && most_order as f64 * (n as f64).log2() <= LISTED_BITS {
        return small_minors(a, most_order.max(1), options);
    } else if n <= MOST_WALKED && options.p0 && a.diag().iter().any(Zero::is_zero) {
        return tree::search(a, options);
    }

    let inner = options.clone().with_shard(None).with_control(options.control.silent());
    let (part, parts) = options.shard.unwrap_or((0, 1));
    let [start, end] = [part, part + 1].map(|k| f64::from(k) / f64::from(parts));
    let search =
        Search { a, doubles: scaled_doubles(a), most_order, leaf_order, ends: [start, end], inner };
    let within = |x: &f64| x.clamp(start, end);
    let mut waiting = vec![Node {
        set: Vec::new(),
        free: (0..n).collect(),
        roots: vec![1.0; n],
        share: 0.0..=1.0,
    }];
    while !waiting.is_empty() {
        let left: f64 =
            waiting.iter().map(|node| within(node.share.end()) - within(node.share.start())).sum();
        options.control.report("checking minors", (1.0 - left / (end - start)).clamp(0.0, 1.0))?;
        let batch = waiting.split_off(waiting.len().saturating_sub(BATCH));
        let visits: Vec<Visit> = batch
            .par_iter()
            .with_max_len(1)
            .map(|node| search.visit(node))
            .collect::<Result<_>>()?;
        for visit in visits {
            match visit {
                Visit::Bad(mut set) => {
                    set.sort_unstable();
                    return Ok(Some(set));
                }
                Visit::Leaves(nodes) => waiting.extend(
                    nodes
                        .into_iter()
                        .filter(|node| *node.share.start() <= end && start <= *node.share.end()),
                ),
            }
        }
    }
    Ok(None)
}

impl Search<'_> {
    fn visit(&self, node: &Node) -> Result<Visit> {
        let (n, control) = (node.free.len(), &self.inner.control);
        control.check()?;
        if n == 0 || node.set.len() >= self.most_order {
            return Ok(node.with_verdict(None));
        }
        let parts = self.blocks(node);
        if parts.len() > 1 {
            return Ok(node.divided_among(
                parts.into_iter().map(|part| node.child(None, part.into_iter())).collect(),
            ));
        }
        let Some(s) = Enclosure::of_complement(&self.doubles, &node.set, &node.free) else {
            return self.visit_exactly(node);
        };
        if let Some(k) = (0..n).find(|&k| s.mid[(k, k)] < -s.radius[(k, k)]) {
            return Ok(node.with_verdict(Some(vec![k])));
        } else if (0..n).any(|k| s.mid[(k, k)] <= 1e3 * s.radius[(k, k)]) {
            return self.visit_exactly(node);
        }

        // The walk of a small node is quicker than a look for D.
        let scaling = (n + 6 > self.leaf_order).then(|| scaling::find(&s.mid, node.roots.clone()));
        if let Some(found) = scaling.as_ref().filter(|found| found.is_promising)
            && s.is_definite_between(&found.left, &found.right, control)?
        {
            return Ok(node.with_verdict(None));
        }
        match scaling.filter(|_| n > self.leaf_order) {
            Some(found) => {
                let roots =
                    found.left.iter().zip(&found.right).map(|(left, right)| (left / right).sqrt());
                // Rounding differs between processors, and all shards must divide a node that they share alike.
                let is_shared =
                    self.ends.iter().any(|end| node.share.start() < end && end < node.share.end());
                Ok(Node { roots: roots.collect(), ..node.clone() }.branch(if is_shared {
                    n / 2
                } else {
                    found.culprit
                }))
            }
            None if s.passes_the_walk() => Ok(node.with_verdict(None)),
            None => self.visit_exactly(node),
        }
    }

    /// The irreducible blocks of the pattern that the complement has if nothing cancels.
    fn blocks(&self, node: &Node) -> Vec<Vec<usize>> {
        let (indices, n) = ([&node.free[..], &node.set].concat(), node.free.len());
        // A cycle through free indices may pass through the set.
        let all = blocks(indices.len(), |i, j| !self.a[[indices[i], indices[j]]].is_zero());
        let free_part = |block: Vec<usize>| Vec::from_iter(block.into_iter().filter(|&k| k < n));
        all.into_iter().map(free_part).filter(|block| !block.is_empty()).collect()
    }

    /// A node that doubles cannot judge starts afresh from its exact complement.
    fn visit_exactly(&self, node: &Node) -> Result<Visit> {
        if !node.set.is_empty() || node.free.len() < self.a.nrows() {
            return Ok(node.with_verdict(run(
                &self.complement(node)?,
                self.leaf_order,
                &self.inner,
            )?));
        }
        let sign = |k: usize| self.a[[node.free[k], node.free[k]]].sign();
        if let Some(k) = (0..node.free.len()).find(|&k| self.inner.rejects(sign(k))) {
            return Ok(node.with_verdict(Some(vec![k])));
        }
        // From the middle on, as for a shared node that doubles can judge.
        let middle = node.free.len() / 2;
        Ok(match (middle..node.free.len()).chain(0..middle).find(|&k| sign(k).is_gt()) {
            Some(k) => node.branch(k),
            None => self.one_by_one(&mut Vec::new())?.map_or(Visit::Leaves(Vec::new()), Visit::Bad),
        })
    }

    /// The complement with each row times a positive number.
    fn complement(&self, node: &Node) -> Result<Array2<Rational>> {
        // Each minor on the way is positive, since the set grew in this order.
        let indices = Vec::from_iter(node.free.iter().chain(node.set.iter().rev()).copied());
        let (integers, mut rest) = Integers::start(&submatrix(self.a, &indices, &indices))?;
        for k in (node.free.len()..indices.len()).rev() {
            self.inner.control.check()?;
            rest = rest.include(&integers, k, k);
        }
        let n = node.free.len();
        let common = |i: usize| {
            (0..n)
                .fold(Integer::zero(), |common, j| common.gcd(rest.entry(i, j)))
                .max(Integer::one())
        };
        let divisors = Vec::from_iter((0..n).map(common));
        Ok(Array2::from_shape_fn((n, n), |(i, j)| (rest.entry(i, j).clone() / &divisors[i]).into()))
    }

    /// Every set that continues this one, for a matrix that has no pivot and is too large to walk.
    fn one_by_one(&self, set: &mut Vec<usize>) -> Result<Option<Vec<usize>>> {
        for next in set.last().map_or(0, |last| last + 1)..self.a.nrows() {
            set.push(next);
            self.inner.control.check()?;
            if self
                .inner
                .rejects(determinant(&submatrix(self.a, set, set), &self.inner.control)?.sign())
            {
                return Ok(Some(set.clone()));
            } else if set.len() < self.most_order
                && let found @ Some(_) = self.one_by_one(set)?
            {
                return Ok(found);
            }
            set.pop();
        }
        Ok(None)
    }
}
