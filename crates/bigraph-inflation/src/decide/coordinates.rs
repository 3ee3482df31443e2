//! The placed vertices, by the coordinates of their roots: in rows of bits, or in lists.

use std::fmt::Debug;

use matrix_kit::engine::memory::in_huge_pages;

use super::lattice::Root;
use crate::form::{Form, Word, flip, ones};
use crate::signs::Signs;
use crate::sparse_form::SparseForm;

/// A form with a way to hold an embedding of it.
pub(crate) trait Embeddable: Signs + Sized {
    type Coordinates: Coordinates<Self>;
}

impl Embeddable for Form {
    type Coordinates = DenseCoordinates;
}

impl Embeddable for SparseForm {
    type Coordinates = SparseCoordinates;
}

pub(crate) trait Coordinates<F>: Debug + Default {
    /// Makes room for a form, while nothing is placed.
    fn start(&mut self, form: &F);

    /// Places a root, or takes back the last one.
    fn toggle(&mut self, root: Root);

    /// The first neighbour of a vertex that is placed.
    fn placed_neighbour(&self, form: &F, vertex: usize) -> Option<usize>;

    /// A placed vertex at which the row of a vertex is not this sum of two coordinates with their signs.
    fn mismatch(&self, form: &F, vertex: usize, terms: [(usize, i8); 2]) -> Option<usize>;
}

#[derive(Debug, Default)]
pub(crate) struct DenseCoordinates {
    words: usize,
    /// For each coordinate, its sign in each placed vertex. Spare rows are zero.
    signs: Vec<Word>,
    placed: Vec<u64>,
}

impl Coordinates<Form> for DenseCoordinates {
    fn start(&mut self, form: &Form) {
        self.words = form.words;
        self.placed.resize(form.words, 0);
        if self.signs.len() < (form.n + 2) * form.words {
            self.signs = in_huge_pages(vec![[0; 2]; (form.n + 2) * form.words]);
        }
    }

    #[inline]
    fn toggle(&mut self, root: Root) {
        flip(&mut self.placed, root.vertex);
        for (p, coefficient) in root.terms() {
            let word = &mut self.signs[p * self.words + root.vertex / 64];
            word[usize::from(coefficient < 0)] ^= 1 << (root.vertex % 64);
        }
    }

    #[inline]
    fn placed_neighbour(&self, form: &Form, vertex: usize) -> Option<usize> {
        ones(form.neighbours(vertex).zip(&self.placed).map(|(x, y)| x & y)).next()
    }

    #[inline]
    fn mismatch(&self, form: &Form, vertex: usize, terms: [(usize, i8); 2]) -> Option<usize> {
        let [(x, s), (y, t)] = terms
            .map(|(p, sign)| (&self.signs[p * self.words..][..self.words], usize::from(sign < 0)));
        let words = form.row(vertex).iter().zip(&self.placed).zip(x.iter().zip(y));
        let differences = words.map(|((own, placed), (x, y))| {
            let ([p, m], [q, w]) = ([x[s], x[1 - s]], [y[t], y[1 - t]]);
            let sum = [p & !w | q & !m, m & !q | w & !p];
            ((own[0] & placed) ^ sum[0]) | ((own[1] & placed) ^ sum[1]) | p & q | m & w
        });
        differences
            .enumerate()
            .find(|&(_, bits)| bits != 0)
            .map(|(k, bits)| 64 * k + bits.trailing_zeros() as usize)
    }
}

#[derive(Debug, Default)]
pub(crate) struct SparseCoordinates {
    /// For each coordinate, the placed vertices that have it.
    holders: Vec<Vec<usize>>,
    roots: Vec<Option<Root>>,
}

impl Coordinates<SparseForm> for SparseCoordinates {
    fn start(&mut self, form: &SparseForm) {
        self.holders.resize(form.n() + 2, Vec::new());
        self.roots.resize(form.n(), None);
    }

    fn toggle(&mut self, root: Root) {
        let was_placed = self.roots[root.vertex].is_some();
        self.roots[root.vertex] = (!was_placed).then_some(root);
        for (p, _) in root.terms() {
            if was_placed {
                self.holders[p].pop();
            } else {
                self.holders[p].push(root.vertex);
            }
        }
    }

    fn placed_neighbour(&self, form: &SparseForm, vertex: usize) -> Option<usize> {
        form.joined_to(vertex).find(|&w| self.roots[w].is_some())
    }

    /// Nearly every holder that fits is a neighbour, so the search is as short as the row.
    fn mismatch(&self, form: &SparseForm, vertex: usize, terms: [(usize, i8); 2]) -> Option<usize> {
        let holders = terms.iter().flat_map(|&(p, _)| &self.holders[p]).copied();
        let differs = |root: Root| {
            terms.iter().map(|&(p, sign)| sign * root.sign_at(p)).sum::<i8>()
                != form.sign(vertex, root.vertex)
        };
        holders.chain(form.joined_to(vertex)).find(|&w| self.roots[w].is_some_and(differs))
    }
}
