//! The vertices as vectors `±ε_p ± ε_q`, `±ε_p` and `±2ε_p` with the same inner products.
//!
//! Those are the roots of types A to D, and finding them proves the form non-negative. A new vertex
//! shares one of the two coordinates of any earlier neighbour. What that leaves of its row names its
//! other coordinate, so four comparisons of rows place it. Only the first four coordinates allow a
//! choice, which bounds the backtracking.

use matrix_kit::{Control, Result};

use super::coordinates::{Coordinates, Embeddable};
use super::lattice::{Lattice, Root};
use super::vertex::{UNIT, Vertex};

#[derive(Debug, Default)]
pub(super) struct Embedding<F: Embeddable> {
    pub(super) lattice: Lattice,
    /// After a failure, the attempt that placed the most vertices.
    pub(super) longest: Lattice,
    coordinates: F::Coordinates,
    /// For each placed vertex, the number of its root.
    places: Vec<usize>,
    /// Roots still to try, each after so many others.
    choices: Vec<(usize, Root)>,
}

impl<F: Embeddable> Embedding<F> {
    pub(super) fn start(&mut self, form: &F) {
        self.keep(0);
        self.coordinates.start(form);
        self.places.resize(form.n(), 0);
    }

    /// Whether the vertices, each of which is joined to an earlier one, have an embedding.
    pub(super) fn find(&mut self, form: &F, order: &[Vertex], control: &Control) -> Result<bool> {
        self.longest.roots.clear();
        let middles = [UNIT, 2 * UNIT, UNIT / 2];
        for &middle in &middles[..if form.norms().is_empty() { 1 } else { 3 }] {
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
                self.coordinates.toggle(root);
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
            self.coordinates.toggle(root);
        }
    }

    /// Adds each root that the vertex can be to the choices.
    fn propose(&mut self, form: &F, Vertex { index: vertex, norm }: Vertex) {
        let (count, fresh) = (self.lattice.roots.len(), self.lattice.dimension);
        let (size, has_second) = match self.lattice.middle {
            middle if norm == middle => (1, true),
            middle if 2 * norm == middle => (1, false),
            middle if norm == 2 * middle => (2, false),
            _ => return,
        };
        let Some(u) = self.coordinates.placed_neighbour(form, vertex) else {
            let second = if has_second { (1, -1) } else { (0, 0) };
            return self.choices.push((0, Root { vertex, first: (0, size), second }));
        };
        let neighbour = self.lattice.roots[self.places[u]];
        // The two coordinates of the first root are alike.
        for (p, coefficient) in neighbour.terms().take(if count == 1 { 1 } else { 2 }) {
            let first = (p, form.sign(vertex, u) * coefficient.signum());
            let seconds = match self.coordinates.mismatch(form, vertex, [first, (fresh, 1)]) {
                None if has_second => [Some((fresh, -first.1)), None],
                // Two roots on one axis would be parallel.
                None => [(!self.lattice.has_root_on(p)).then_some((0, 0)), None],
                Some(w) if has_second => {
                    let other = self.lattice.roots[self.places[w]];
                    let rest = (form.sign(vertex, w) - first.1 * other.sign_at(p)).signum();
                    let fits = |second: &(usize, i8)| {
                        second.1 != 0
                            && second.0 != p
                            && self.coordinates.mismatch(form, vertex, [first, *second]).is_none()
                    };
                    [other.first, other.second]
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
