//! A quick look at the graph of a class, to choose between iteration and elimination.

use crate::Sparse;

/// An iteration needs a step for each level of a breadth-first search, so more than this is slow.
const MOST_LEVELS: usize = 100;

/// The operations of an elimination that cost as much as a typical iteration, for each entry.
const OPERATIONS_PER_ENTRY: f64 = 3000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    /// Like a path or a grid: slow to mix, and cheap to eliminate.
    Long,
    /// Cheap enough to eliminate, and perhaps quick to mix.
    Compact,
    /// Like a random graph: elimination would fill it in.
    Expanding,
}

/// Each level of a breadth-first search separates the graph, so the widest shows about how large
/// a dense matrix elimination would meet. `patience` widens what counts as narrow.
pub(crate) fn shape(p: &Sparse, patience: f64) -> Shape {
    let n = p.n();
    let like_a_grid = 4.0 * (n as f64).sqrt();
    let affordable = (OPERATIONS_PER_ENTRY * p.cols.len() as f64).cbrt().max(300.0);
    let widest = (patience * affordable).max(like_a_grid) as usize;
    if n <= MOST_LEVELS {
        return Shape::Compact;
    }
    let mut seen = vec![false; n];
    seen[0] = true;
    let (mut level, mut levels, mut found) = (vec![0], 0, 1);
    while found < n && !level.is_empty() {
        let mut next = Vec::new();
        for j in level.into_iter().flat_map(|i| p.successors(i)) {
            if !std::mem::replace(&mut seen[j], true) {
                next.push(j);
            }
        }
        if next.len() > widest {
            return Shape::Expanding;
        }
        (levels, found) = (levels + 1, found + next.len());
        level = next;
    }
    if levels > MOST_LEVELS { Shape::Long } else { Shape::Compact }
}
