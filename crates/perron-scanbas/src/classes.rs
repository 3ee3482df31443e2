//! The Frobenius normal form and the reduced graph.

use std::borrow::Cow;
use std::collections::HashSet;

use matrix_kit::engine::memory::in_huge_pages;

use crate::components::components_of;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::sparse::group;

/// The classes of a matrix, in an order that makes it block lower triangular.
#[derive(Debug)]
pub(crate) struct Classes {
    /// For each vertex, its class and its place in that.
    pub(crate) of: Vec<[u32; 2]>,
    starts: Vec<usize>,
    pub(crate) members: Vec<u32>,
    /// The arcs `[from, to]` of the reduced graph, ordered by `to`, and where each `to` starts.
    pub(crate) arcs: Vec<[u32; 2]>,
    arc_starts: Vec<usize>,
}

impl Classes {
    pub(crate) fn new(p: &SparseMatrix) -> Self {
        let (class, count) = components_of(p);
        let (starts, members) = group(count, class.iter().map(|&c| c as usize));
        let (mut of, mut arcs) = (in_huge_pages(vec![[0; 2]; p.n()]), Vec::new());
        for (k, &v) in members.iter().enumerate() {
            let c = class[v as usize];
            of[v as usize] = [c, (k - starts[c as usize]) as u32];
            if count > 1 {
                let leaving = p.successors(v as usize).filter(|&j| class[j] != c);
                arcs.extend(leaving.map(|j| [c, class[j]]));
            }
        }
        let (_, order) = group(count, arcs.iter().map(|arc| arc[1] as usize));
        let mut arcs: Vec<[u32; 2]> = order.into_iter().map(|k| arcs[k as usize]).collect();
        arcs.dedup();
        let arc_starts = group(count, arcs.iter().map(|arc| arc[1] as usize)).0;
        Self { of, starts, members, arcs, arc_starts }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn members(&self, class: usize) -> &[u32] {
        &self.members[self.starts[class]..self.starts[class + 1]]
    }

    #[inline]
    pub(crate) fn class_of(&self, vertex: usize) -> usize {
        self.of[vertex][0] as usize
    }

    /// Which member of its class a vertex is.
    pub(crate) fn place_of(&self, vertex: usize) -> usize {
        self.of[vertex][1] as usize
    }

    /// The diagonal block of a class.
    pub(crate) fn block<'a>(&self, p: &'a SparseMatrix, class: usize) -> Cow<'a, SparseMatrix> {
        if self.len() == 1 {
            return Cow::Borrowed(p);
        }
        Cow::Owned(p.restricted(self.members(class), |j| {
            Some(self.of[j]).filter(|of| of[0] as usize == class).map(|of| of[1])
        }))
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

/// The gcd of the lengths of the cycles of an irreducible matrix, or 0 if it has none.
pub(crate) fn period(block: &SparseMatrix) -> usize {
    let (mut depths, mut queue, mut period) = (vec![u32::MAX; block.n()], vec![0], 0);
    depths[0] = 0;
    let mut next = 0;
    while let Some(&i) = queue.get(next).filter(|_| period != 1) {
        for j in block.successors(i) {
            if depths[j] == u32::MAX {
                depths[j] = depths[i] + 1;
                queue.push(j);
            }
            let mut gap = (depths[i] + 1).abs_diff(depths[j]);
            while gap != 0 {
                (period, gap) = (gap, period % gap);
            }
        }
        next += 1;
    }
    period as usize
}
