//! A quick look at the graph of a class, to choose between iteration and elimination.

use matrix_kit::engine::sparse::SparseMatrix;

/// An iteration needs a step for each level of a breadth-first search, so more than this is slow.
const MOST_LEVELS: usize = 100;

/// The operations of an elimination that cost as much as a typical iteration, for each entry.
const OPERATIONS_PER_ENTRY: f64 = 3000.0;

/// A chain needs one elimination where a root needs several, so its fronts may be this much wider.
const CHAIN_PATIENCE: f64 = 3.0;

/// Whether a class of a Markov chain should be iterated before it is eliminated.
pub fn fills_in(p: &SparseMatrix) -> bool {
    shape(p, CHAIN_PATIENCE) == Shape::Expanding
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Like a path or a grid: slow to mix, and cheap to eliminate.
    Long,
    /// Cheap enough to eliminate, and perhaps quick to mix.
    Compact,
    /// Like a random graph: elimination would fill it in.
    Expanding,
}

/// Each level of a breadth-first search separates the graph, so the widest shows about how large
/// a dense matrix elimination would meet. `patience` widens what counts as narrow.
pub fn shape(p: &SparseMatrix, patience: f64) -> Shape {
    let n = p.n();
    let like_a_grid = 4.0 * (n as f64).sqrt();
    let affordable = (OPERATIONS_PER_ENTRY * p.cols.len() as f64).cbrt().max(300.0);
    let widest = (patience * affordable).max(like_a_grid) as usize;
    if n <= MOST_LEVELS {
        return Shape::Compact;
    }
    // A tree has wide levels, but no fill. With so few arcs, the search goes on to count its cycles.
    let may_be_tree = p.cols.len() <= 3 * n + widest;
    let mut parents = vec![u32::MAX; n];
    parents[0] = 0;
    let (mut level, mut levels, mut found) = (vec![0], 0, 1);
    let (mut is_wide, mut extra_arcs) = (false, 0);
    while (found < n || is_wide) && !level.is_empty() {
        let mut next = Vec::new();
        for i in level {
            for j in p.successors(i) {
                if parents[j] == u32::MAX {
                    parents[j] = i as u32;
                    next.push(j);
                } else if j != i && j != parents[i] as usize {
                    extra_arcs += 1;
                }
            }
        }
        is_wide |= next.len() > widest;
        if is_wide && (!may_be_tree || extra_arcs > widest) {
            return Shape::Expanding;
        }
        (levels, found) = (levels + 1, found + next.len());
        level = next;
    }
    if levels > MOST_LEVELS { Shape::Long } else { Shape::Compact }
}

/// The nanoseconds that the densest part of an elimination may take, judged by the same search, with no ordering.
pub fn likely_elimination_cost(p: &SparseMatrix) -> f64 {
    let mut parents = vec![u32::MAX; p.n()];
    parents[0] = 0;
    let (mut level, mut found, mut widest, mut extra_arcs) = (vec![0], 1, 0, 0);
    while found < p.n() && !level.is_empty() {
        let mut next = Vec::new();
        for (i, j) in level.into_iter().flat_map(|i| p.successors(i).map(move |j| (i, j))) {
            if parents[j] == u32::MAX {
                parents[j] = i as u32;
                next.push(j);
            } else if j != i && j != parents[i] as usize {
                extra_arcs += 1;
            }
        }
        (found, widest) = (found + next.len(), widest.max(next.len()));
        level = next;
    }
    // Only cycles fill in.
    0.15 * (widest.min(extra_arcs) as f64).powi(3)
}
