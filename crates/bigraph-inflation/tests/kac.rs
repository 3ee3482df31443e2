//! All connected generalized Cartan matrices that are finite, affine or hyperbolic, up to rank 10.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use bigraph_inflation::{CartanKind, analyse, cartan_type};
use ndarray::Array2;

const EDGES: [(i8, i8); 8] = [(1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (2, 2), (1, 4), (4, 1)];

/// It is the same for isomorphic diagrams. If two others shared it, a count would come out too low.
fn fingerprint(a: &Array2<i8>) -> Vec<u64> {
    let mut colours = vec![0; a.nrows()];
    for _ in 0..a.nrows() {
        let colour = |i: usize| {
            let mut around =
                Vec::from_iter((0..a.nrows()).map(|j| (a[[i, j]], a[[j, i]], colours[j])));
            let mut hasher = DefaultHasher::new();
            around.sort_unstable();
            around.hash(&mut hasher);
            hasher.finish()
        };
        colours = (0..a.nrows()).map(colour).collect();
    }
    colours.sort_unstable();
    colours
}

/// The ways to join a new vertex by so many more edges, to the vertices from `first` on.
fn extensions(a: &Array2<i8>, first: usize, edges: usize, found: &mut Vec<Array2<i8>>) {
    let last = a.nrows() - 1;
    for j in (first..last).filter(|_| edges > 0) {
        // From rank 4 on, an edge of the last kinds is affine, and so in no proper part but itself.
        for &(x, y) in &EDGES[..if last < 3 { 8 } else { 5 }] {
            let mut joined = a.clone();
            (joined[[last, j]], joined[[j, last]]) = (-x, -y);
            extensions(&joined, j + 1, edges - 1, found);
            found.push(joined);
        }
    }
}

#[test]
fn the_counts_are_those_of_kac_and_carbone() {
    let mut tame = vec![Array2::from_elem((1, 1), 2i8)];
    let (mut hyperbolic, mut names) = (BTreeMap::new(), Vec::new());
    for n in 2..=10 {
        let (mut candidates, mut next) = (Vec::new(), BTreeMap::new());
        for a in &tame {
            let padded = Array2::from_shape_fn((n, n), |(i, j)| {
                a.get((i, j)).copied().unwrap_or(2 * i8::from(i == j))
            });
            extensions(&padded, 0, if n <= 5 { 3 } else { 2 }, &mut candidates);
        }
        for a in candidates {
            let found = cartan_type(&a).unwrap().unwrap();
            match found.kind() {
                CartanKind::Finite | CartanKind::Affine => {
                    _ = next.insert(fingerprint(&a), (a, found))
                }
                CartanKind::Hyperbolic if n > 2 => {
                    _ = hyperbolic.insert(fingerprint(&a), analyse(&a).is_ok())
                }
                _ => {}
            }
        }
        let affine = next.values().filter(|(_, found)| found.kind() == CartanKind::Affine);
        names.extend(affine.map(|(_, found)| found.name().unwrap().to_owned()));
        tame = next.into_values().map(|(a, _)| a).collect();
    }
    assert_eq!(
        (hyperbolic.len(), hyperbolic.values().filter(|&&has_form| has_form).count()),
        (238, 142)
    );
    assert_eq!((names.len(), BTreeSet::from_iter(&names).len()), (61, 61), "{names:?}");
}
