//! The vertices as vectors `±ε_p ± ε_q`, `±ε_p` and `±2ε_p` with the same inner products.
//!
//! Those are the roots of types A to D, and finding them proves the form non-negative. A new vertex
//! shares one of the two coordinates of any earlier neighbour. What that leaves of its row names its
//! other coordinate, so four comparisons of rows place it. Only the first four coordinates allow a
//! choice, which bounds the backtracking.

use matrix_kit::engine::memory::in_huge_pages;
use matrix_kit::{Control, Result};

use super::lattice::{Lattice, Root};
use super::{UNIT, Vertex};
use crate::form::{Form, Word, flip, ones, sign_in};

#[derive(Debug, Default)]
pub(super) struct Embedding {
    pub(super) lattice: Lattice,
    /// After a failure, the attempt that placed the most vertices.
    pub(super) longest: Lattice,
    words: usize,
    /// For each coordinate, its sign in each placed vertex. Spare rows are zero.
    coordinates: Vec<Word>,
    placed: Vec<u64>,
    /// For each placed vertex, the number of its root.
    places: Vec<usize>,
    /// Roots still to try, each after so many others.
    choices: Vec<(usize, Root)>,
}

impl Embedding {
    pub(super) fn start(&mut self, form: &Form) {
        self.keep(0);
        self.words = form.words;
        self.placed.resize(form.words, 0);
        self.places.resize(form.n, 0);
        if self.coordinates.len() < (form.n + 2) * form.words {
            self.coordinates = in_huge_pages(vec![[0; 2]; (form.n + 2) * form.words]);
        }
    }

    /// Whether the vertices, each of which is joined to an earlier one, have an embedding.
    pub(super) fn find(
        &mut self,
        form: &Form,
        order: &[Vertex],
        control: &Control,
    ) -> Result<bool> {
        self.longest.roots.clear();
        let middles = [UNIT, 2 * UNIT, UNIT / 2];
        for &middle in &middles[..if form.norms.is_empty() { 1 } else { 3 }] {
            self.keep(0);
            self.lattice.middle = middle;
            loop {
                let count = self.lattice.roots.len();
                let Some(&vertex) = order.get(count) else {
                    self.choices.clear();
                    return Ok(true);
                };
                if count % 256 == 255 {
                    control.report("placing the roots", count as f64 / order.len() as f64)?;
                }
                self.propose(form, vertex);
                let choice = self.choices.pop();
                if choice.is_none_or(|(after, _)| after < count) && count > self.longest.roots.len()
                {
                    self.longest.copy(&self.lattice);
                }
                let Some((after, root)) = choice else { break };
                self.keep(after);
                self.toggle(root);
                self.places[root.vertex] = after;
                self.lattice.push(root);
            }
        }
        Ok(false)
    }

    /// Takes back all but the first roots.
    fn keep(&mut self, count: usize) {
        while self.lattice.roots.len() > count {
            let root = self.lattice.pop();
            self.toggle(root);
        }
    }

    fn toggle(&mut self, root: Root) {
        flip(&mut self.placed, root.vertex);
        for (p, coefficient) in root.terms() {
            let word = &mut self.coordinates[p * self.words + root.vertex / 64];
            word[usize::from(coefficient < 0)] ^= 1 << (root.vertex % 64);
        }
    }

    fn coordinate(&self, p: usize) -> &[Word] {
        &self.coordinates[p * self.words..][..self.words]
    }

    /// The first placed vertex at which a row is not this sum of two coordinates with their signs.
    fn mismatch(&self, row: &[Word], terms: [(usize, i8); 2]) -> Option<usize> {
        let [(x, s), (y, t)] = terms.map(|(p, sign)| (self.coordinate(p), usize::from(sign < 0)));
        let words = row.iter().zip(&self.placed).zip(x.iter().zip(y));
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

    /// Adds each root that the vertex can be to the choices.
    fn propose(&mut self, form: &Form, Vertex { index: vertex, norm }: Vertex) {
        let (row, count, fresh) =
            (form.row(vertex), self.lattice.roots.len(), self.lattice.dimension);
        let (size, has_second) = match self.lattice.middle {
            middle if norm == middle => (1, true),
            middle if 2 * norm == middle => (1, false),
            middle if norm == 2 * middle => (2, false),
            _ => return,
        };
        let Some(u) = ones(form.neighbours(vertex).zip(&self.placed).map(|(x, y)| x & y)).next()
        else {
            let second = if has_second { (1, -1) } else { (0, 0) };
            return self.choices.push((0, Root { vertex, first: (0, size), second }));
        };
        let neighbour = self.lattice.roots[self.places[u]];
        // The two coordinates of the first root are alike.
        for (p, coefficient) in neighbour.terms().take(if count == 1 { 1 } else { 2 }) {
            let first = (p, sign_in(row, u) * coefficient.signum());
            let seconds = match self.mismatch(row, [first, (fresh, 1)]) {
                None if has_second => [Some((fresh, -first.1)), None],
                // Two roots on one axis would be parallel.
                None => [(!self.lattice.has_root_on(p)).then_some((0, 0)), None],
                Some(w) if has_second => {
                    let rest =
                        (sign_in(row, w) - first.1 * sign_in(self.coordinate(p), w)).signum();
                    let Root { first: x, second: y, .. } = self.lattice.roots[self.places[w]];
                    let fits = |second: &(usize, i8)| {
                        second.1 != 0
                            && second.0 != p
                            && self.mismatch(row, [first, *second]).is_none()
                    };
                    [x, y]
                        .map(|(q, coefficient)| Some((q, rest * coefficient.signum())).filter(fits))
                }
                Some(_) => continue,
            };
            let roots = seconds.into_iter().flatten().map(|second| Root {
                vertex,
                first: (p, size * first.1),
                second,
            });
            self.choices.extend(roots.map(|root| (count, root)));
        }
    }
}
