//! Nodes that doubles cannot judge.

use std::cmp::Ordering;

use matrix_kit::engine::linalg::submatrix;
use matrix_kit::{Integer, Rational, Result};
use ndarray::Array2;
use num_traits::{One, Zero};
use principal_minors::engine::walk::{self, Integers};

use super::Search;
use super::node::{Node, Visit};
use crate::tree;

impl Search<'_> {
    /// A small node is walked. A larger one starts afresh from its exact complement. If it has none, or just
    /// did that, it branches by exact signs.
    pub(super) fn visit_exactly(&self, node: &Node) -> Result<Visit> {
        let (n, (integers, rest)) = (node.free.len(), self.eliminated(node)?);
        if tree::vanishes(&rest) {
            return Ok(node.with_verdict(None));
        } else if !node.is_singular && !node.is_whole() {
            return Ok(Visit::Leaves(vec![node.reframed(complement(&rest), &self.inner)?]));
        } else if n <= self.leaf_order {
            return Ok(node.with_verdict(tree::search_below(&integers, &rest, &self.inner)?));
        }
        let signs = Vec::from_iter((0..n).map(|k| rest.single(&integers, k).sign()));
        if let Some(k) = signs.iter().position(|&sign| self.inner.rejects(sign)) {
            return Ok(node.with_verdict(Some(vec![k])));
        }
        // Either choice leaves a child that doubles have a better chance with.
        let wanted = if node.is_singular { Ordering::Greater } else { Ordering::Equal };
        let place = self.place(node, signs.iter().position(|&sign| sign == wanted));
        Ok(node.branch(place, signs[place].is_eq()))
    }

    /// What fraction-free elimination of its set leaves.
    fn eliminated(&self, node: &Node) -> Result<(Integers, walk::Node<Integers>)> {
        let indices = Vec::from_iter(node.free.iter().chain(node.set.iter().rev()).copied());
        let (integers, mut rest) = Integers::start(&submatrix(&node.frame.a, &indices, &indices))?;
        for k in (node.free.len()..indices.len()).rev() {
            self.inner.control.check()?;
            rest = rest.include(&integers, k, k);
        }
        Ok((integers, rest))
    }
}

/// The Schur complement with each row times a positive number. It is the entries over the last pivot.
fn complement(rest: &walk::Node<Integers>) -> Array2<Rational> {
    let n = rest.free;
    let divisor = |i: usize| {
        let common = (0..n).fold(Integer::zero(), |common, j| common.gcd(rest.entry(i, j)));
        let size = common.max(Integer::one());
        if rest.state.pivot.sign().is_lt() { -size } else { size }
    };
    let divisors = Vec::from_iter((0..n).map(divisor));
    Array2::from_shape_fn((n, n), |(i, j)| (rest.entry(i, j).clone() / &divisors[i]).into())
}
