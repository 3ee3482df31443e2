//! The components of a large graph, most of which is often one component.
//!
//! A depth-first search waits for memory at every arc. The large component is found instead by a few
//! sweeps through the rows in order, and the search then sees it as a star.

use super::components;
use crate::engine::sparse::SparseMatrix;

/// A smaller graph fits in the cache.
const LEAST_VERTICES: usize = 1 << 16;

/// A graph that needs more sweeps is long and thin, and the search is quick on it.
const MOST_SWEEPS: usize = 32;

struct Set(Vec<u64>);

impl Set {
    fn of(n: usize, members: &[usize]) -> Self {
        let mut set = Self(vec![0; n.div_ceil(64)]);
        members.iter().for_each(|&v| set.insert(v));
        set
    }

    fn contains(&self, v: usize) -> bool {
        self.0[v / 64] >> (v % 64) & 1 == 1
    }

    fn insert(&mut self, v: usize) {
        self.0[v / 64] |= 1 << (v % 64);
    }

    /// The members in one word that another set lacks.
    fn beyond(&self, other: &Self, word: usize) -> impl Iterator<Item = usize> + use<> {
        let mut rest = self.0[word] & !other.0[word];
        (0..rest.count_ones()).map(move |_| {
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            64 * word + bit
        })
    }
}

/// The component of a vertex, if few sweeps find it.
fn component_of(p: &SparseMatrix, hub: usize) -> Option<Set> {
    let [mut reached, mut expanded, mut returning] =
        [&[hub][..], &[], &[hub]].map(|v| Set::of(p.n(), v));
    // The sweeps go up and down by turns, since arcs that run against a sweep are slow to follow.
    let last = reached.0.len() - 1;
    let words =
        |sweep: usize| (0..=last).map(move |k| if sweep.is_multiple_of(2) { k } else { last - k });
    // Forwards: all that the hub reaches.
    (0..MOST_SWEEPS).find(|&sweep| {
        for word in words(sweep) {
            for v in reached.beyond(&expanded, word) {
                expanded.insert(v);
                p.successors(v).for_each(|w| reached.insert(w));
            }
        }
        reached.0 == expanded.0
    })?;
    // Backwards: those of them that reach the hub.
    (0..MOST_SWEEPS).find(|&sweep| {
        let mut settled = true;
        for word in words(sweep) {
            for v in reached.beyond(&returning, word) {
                if p.successors(v).any(|w| returning.contains(w)) {
                    returning.insert(v);
                    settled = false;
                }
            }
        }
        settled
    })?;
    Some(returning)
}

/// As [`components`].
pub(super) fn components_of(p: &SparseMatrix) -> (Vec<u32>, usize) {
    let hub = (0..p.n()).max_by_key(|&v| p.row(v).len()).unwrap_or(0);
    let Some(large) = (p.n() >= LEAST_VERTICES).then(|| component_of(p, hub)).flatten() else {
        return components(p.n(), |v| p.successors(v));
    };
    let members = || (0..p.n()).filter(|&v| large.contains(v));
    let exits = members().flat_map(|v| p.successors(v)).filter(|&w| !large.contains(w));
    let (spokes, back) = (Vec::from_iter(members().chain(exits).map(|v| v as u32)), [hub as u32]);
    components(p.n(), |v| {
        let arcs = match large.contains(v) {
            true if v == hub => &spokes,
            true => &back[..],
            false => &p.cols[p.row(v)],
        };
        arcs.iter().map(|&w| w as usize)
    })
}

#[cfg(test)]
mod tests {
    use crate::engine::num::Random;

    use super::*;

    #[test]
    fn sweeps_agree_with_the_search() {
        let (n, mut random) = (LEAST_VERTICES + 5, Random::new(2));
        let p = SparseMatrix::new(
            n,
            (0..3 * n).map(|_| (random.below(n), random.below(n), 1)),
            &crate::Control::new(),
        )
        .unwrap();
        let hub = (0..n).max_by_key(|&v| p.row(v).len()).unwrap();
        assert!(component_of(&p, hub).is_some());
        let ((fast, count), (plain, expected)) =
            (components_of(&p), components(n, |v| p.successors(v)));
        assert_eq!(count, expected);
        let pairs: std::collections::HashSet<_> = fast.iter().zip(&plain).collect();
        assert_eq!(pairs.len(), count);
        assert!((0..n).all(|v| p.successors(v).all(|w| fast[w] <= fast[v])));
    }
}
