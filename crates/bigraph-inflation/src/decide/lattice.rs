//! The lattice that embedded roots span.
//!
//! Each coordinate after the first came with a root `±(ε_p - ε_q)`. Those form a tree, which spans
//! the vectors with sum zero. One more root, of the least nonzero sum, spans the rest.

use super::vertex::{Vertex, product};
use crate::column::Column;
use crate::signs::Signs;
use crate::{Diagram, Letter};

/// A vertex as a sum of two coordinates with their coefficients. The second may be zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub(super) vertex: usize,
    pub(super) first: (usize, i8),
    pub(super) second: (usize, i8),
}

impl Root {
    pub(super) fn terms(self) -> impl Iterator<Item = (usize, i8)> {
        [self.first, self.second].into_iter().filter(|term| term.1 != 0)
    }

    /// The sign of its coefficient of a coordinate.
    pub(super) fn sign_at(self, p: usize) -> i8 {
        self.terms().find(|term| term.0 == p).map_or(0, |term| term.1.signum())
    }

    fn sum(self) -> i8 {
        self.first.1 + self.second.1
    }

    fn dot(self, x: &[i128]) -> i128 {
        self.terms().map(|(p, coefficient)| i128::from(coefficient) * x[p]).sum()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lattice {
    pub(super) roots: Vec<Root>,
    pub(super) dimension: usize,
    /// The squared length of the roots with two coordinates, in the form's own scale.
    pub(super) middle: i64,
    /// The numbers of the roots that brought the coordinates after the first.
    tree: Vec<usize>,
    /// The coordinates that are a root's only one.
    axes: Vec<usize>,
}

impl Lattice {
    pub(super) fn copy(&mut self, other: &Self) {
        self.roots.clone_from(&other.roots);
        self.tree.clone_from(&other.tree);
        (self.dimension, self.middle) = (other.dimension, other.middle);
    }

    pub(super) fn push(&mut self, root: Root) {
        if root.second.1 == 0 {
            self.axes.push(root.first.0);
        } else if root.second.0 > self.tree.len() {
            self.tree.push(self.roots.len());
        }
        self.roots.push(root);
        self.dimension = self.tree.len() + 1;
    }

    pub(super) fn pop(&mut self) -> Root {
        let root = self.roots.pop().expect("there is a root to take back");
        self.axes.pop_if(|_| root.second.1 == 0);
        self.tree.pop_if(|last| *last == self.roots.len());
        self.dimension = self.tree.len() + 1;
        root
    }

    pub(super) fn has_root_on(&self, p: usize) -> bool {
        self.axes.contains(&p)
    }

    /// The root that completes the tree to a basis: a short one, else a long one, else any.
    fn extra(&self) -> Option<Root> {
        let unbalanced = self.roots.iter().copied().filter(|root| root.sum() != 0);
        unbalanced.min_by_key(|root| (root.sum().abs(), root.second.1.abs()))
    }

    /// The family, before the small ones get their usual names.
    fn letter(&self) -> Letter {
        match self.extra() {
            None => Letter::A,
            Some(root) if root.second.1 != 0 => Letter::D,
            Some(root) if root.sum().abs() == 1 => Letter::B,
            Some(_) => Letter::C,
        }
    }

    pub(super) fn diagram(&self) -> Diagram {
        let (letter, rank) = match (self.letter(), self.dimension) {
            (Letter::A, m) => (Letter::A, m - 1),
            (Letter::C, 2) => (Letter::B, 2),
            (Letter::D, 3) => (Letter::A, 3),
            other => other,
        };
        Diagram { letter, rank }
    }

    /// A vector of the lattice as a combination of the basis vertices, by flows along the tree.
    fn express(&self, extra: Option<Root>, mut x: Vec<i128>) -> Column {
        let mut column = Column::new();
        if let Some(root) = extra {
            let count = x.iter().sum::<i128>() / i128::from(root.sum());
            root.terms().for_each(|(p, coefficient)| x[p] -= count * i128::from(coefficient));
            column.push((root.vertex, count.into()));
        }
        for Root { vertex, first: (p, _), second: (q, sign) } in
            self.tree.iter().rev().map(|&k| self.roots[k])
        {
            if x[q] != 0 {
                x[p] += x[q];
                column.push((vertex, (x[q] * i128::from(sign)).into()));
            }
        }
        column
    }

    fn express_terms(
        &self,
        extra: Option<Root>,
        terms: impl IntoIterator<Item = (usize, i8)>,
    ) -> Column {
        let mut x = vec![0; self.dimension];
        terms.into_iter().for_each(|(p, coefficient)| x[p] += i128::from(coefficient));
        self.express(extra, x)
    }

    /// The simple roots, in the order of the diagram.
    pub(crate) fn simple_roots(&self) -> impl Iterator<Item = Column> {
        let (extra, letter, diagram, last) =
            (self.extra(), self.letter(), self.diagram(), self.dimension - 1);
        (0..diagram.rank).map(move |k| {
            let k = if letter != diagram.letter && k < 2 { 1 - k } else { k };
            let terms = match letter {
                _ if k < last => [(k, 1), (k + 1, -1)],
                Letter::B => [(k, 1), (k, 0)],
                Letter::C => [(k, 2), (k, 0)],
                _ => [(k, 1), (k - 1, 1)],
            };
            self.express_terms(extra, terms)
        })
    }

    /// Each vertex outside the basis, less its expression in the basis.
    pub(crate) fn radical(&self) -> impl Iterator<Item = Column> {
        let extra = self.extra();
        let is_dependent = move |&(k, root): &(usize, &Root)| {
            self.tree.binary_search(&k).is_err()
                && extra.is_none_or(|extra| extra.vertex != root.vertex)
        };
        self.roots
            .iter()
            .enumerate()
            .filter(is_dependent)
            .map(move |(_, root)| self.relation(extra, *root, 1))
    }

    fn relation(&self, extra: Option<Root>, root: Root, factor: i128) -> Column {
        let mut column =
            self.express_terms(extra, root.terms().map(|(p, coefficient)| (p, -coefficient)));
        column.push((root.vertex, 1.into()));
        column.iter_mut().for_each(|entry| entry.1 *= &factor.into());
        column
    }

    /// A vector of negative value, given that the form is indefinite on these roots and the next
    /// vertex v. It is v less its projection, or plus a radical vector that is not orthogonal to it.
    /// No number here passes 2^14 n³.
    pub(super) fn negative_vector(&self, form: &impl Signs, order: &[Vertex]) -> Column {
        let (v, m, extra) = (order[self.roots.len()], self.dimension as i128, self.extra());
        // The projection times m * middle, in coordinates, has these products with the roots.
        let wanted = |k: usize| 2 * m * i128::from(product(form, order[k], v));
        let mut x = vec![0; self.dimension];
        for &k in &self.tree {
            let Root { first: (p, _), second: (q, sign), .. } = self.roots[k];
            x[q] = x[p] + i128::from(sign) * wanted(k);
        }
        let number = |root: Root| self.roots.iter().position(|other| other.vertex == root.vertex);
        let shift = match extra.zip(extra.and_then(number)) {
            Some((root, k)) => (wanted(k) - root.dot(&x)) / i128::from(root.sum()),
            None => -x.iter().sum::<i128>() / m,
        };
        x.iter_mut().for_each(|x| *x += shift);
        let mut excesses =
            self.roots.iter().enumerate().map(|(k, &root)| (root, wanted(k) - root.dot(&x)));
        let (mut column, weight) = match excesses.find(|&(_, excess)| excess != 0) {
            Some((root, excess)) => (
                self.relation(
                    extra,
                    root,
                    -excess.signum() * (1 + m * i128::from(v.norm) / excess.abs()),
                ),
                1,
            ),
            // Twice any integer vector of the span is in the lattice.
            None => (
                self.express(extra, x.iter().map(|x| -2 * x).collect()),
                2 * m * i128::from(self.middle),
            ),
        };
        column.push((v.index, weight.into()));
        column
    }
}
