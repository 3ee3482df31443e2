//! The Frobenius normal form and the reduced graph.

use std::collections::HashSet;
use std::ops::Deref;

use matrix_kit::engine::graph::Partition;
use matrix_kit::engine::sparse::{SparseMatrix, group};

/// The classes of a matrix, with the arcs between them.
#[derive(Debug)]
pub(crate) struct Classes {
    partition: Partition,
    /// The arcs `[from, to]` of the reduced graph, ordered by `to`, and where each `to` starts.
    pub(crate) arcs: Vec<[u32; 2]>,
    arc_starts: Vec<usize>,
}

impl Deref for Classes {
    type Target = Partition;
    fn deref(&self) -> &Partition {
        &self.partition
    }
}

impl Classes {
    pub(crate) fn new(p: &SparseMatrix) -> Self {
        let partition = Partition::new(p);
        let (count, mut arcs) = (partition.count(), Vec::new());
        for &v in partition.members.iter().take_while(|_| count > 1) {
            let from = partition.of[v as usize][0];
            let ends = p.successors(v as usize).map(|j| partition.of[j][0]);
            arcs.extend(ends.filter(|&to| to != from).map(|to| [from, to]));
        }
        let (_, order) = group(count, arcs.iter().map(|arc| arc[1] as usize));
        let mut arcs: Vec<[u32; 2]> = order.into_iter().map(|k| arcs[k as usize]).collect();
        arcs.dedup();
        let arc_starts = group(count, arcs.iter().map(|arc| arc[1] as usize)).0;
        Self { partition, arcs, arc_starts }
    }

    pub(crate) fn len(&self) -> usize {
        self.count()
    }

    /// The classes with an arc to this one. All come after it.
    pub(crate) fn sources(&self, class: usize) -> impl Iterator<Item = usize> {
        self.arcs[self.arc_starts[class]..self.arc_starts[class + 1]]
            .iter()
            .map(|arc| arc[0] as usize)
    }

    /// The classes with access to any of these, in order.
    pub(crate) fn upstream(&self, classes: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut seen = HashSet::new();
        let mut found: Vec<usize> = classes.into_iter().filter(|&c| seen.insert(c)).collect();
        let mut next = 0;
        while let Some(&class) = found.get(next) {
            found.extend(self.sources(class).filter(|&c| seen.insert(c)));
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// For each class, the most basic classes on a path that ends there.
    pub(crate) fn levels(&self, basic: &[bool]) -> Vec<u32> {
        let mut levels = vec![0; self.len()];
        for class in (0..self.len()).rev() {
            levels[class] =
                u32::from(basic[class]) + self.sources(class).map(|c| levels[c]).max().unwrap_or(0);
        }
        levels
    }

    /// For each class, the most basic classes on a path from it to `target`, or 0 if there is none.
    pub(crate) fn distances_to(&self, target: usize, basic: &[bool]) -> Vec<usize> {
        let mut distances = vec![0; self.len()];
        for class in self.upstream([target]) {
            distances[class] += usize::from(basic[class]);
            for source in self.sources(class) {
                distances[source] = distances[source].max(distances[class]);
            }
        }
        distances
    }
}
