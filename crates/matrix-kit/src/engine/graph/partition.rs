//! The vertices of a sparse matrix, by class.

use std::borrow::Cow;

use super::components;
use super::large_component::components_of;
use crate::engine::memory::filled;
use crate::engine::sparse::{SparseMatrix, group};

/// The classes of a matrix, in an order that makes it block lower triangular.
#[derive(Debug)]
pub struct Partition {
    /// For each vertex, its class and its place in that.
    pub of: Vec<[u32; 2]>,
    starts: Vec<usize>,
    /// Those of all classes, each in ascending order.
    pub members: Vec<u32>,
}

impl Partition {
    pub fn new(p: &SparseMatrix) -> Self {
        let (class, count) = components_of(p);
        Self::numbered(&class, count)
    }

    /// The classes that are left when some vertices lose the arcs that start at them.
    pub fn stopped_at(p: &SparseMatrix, is_stopped: &[bool]) -> Self {
        let successors = |v: usize| p.successors(v).filter(move |_| !is_stopped[v]);
        let (class, count) = components(p.n(), successors);
        Self::numbered(&class, count)
    }

    fn numbered(class: &[u32], count: usize) -> Self {
        let (starts, members) = group(count, class.iter().map(|&c| c as usize));
        let mut of = filled([0; 2], class.len());
        for (k, &v) in members.iter().enumerate() {
            let c = class[v as usize];
            of[v as usize] = [c, (k - starts[c as usize]) as u32];
        }
        Self { of, starts, members }
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn members(&self, class: usize) -> &[u32] {
        &self.members[self.starts[class]..self.starts[class + 1]]
    }

    #[inline]
    pub fn class_of(&self, vertex: usize) -> usize {
        self.of[vertex][0] as usize
    }

    /// Which member of its class a vertex is.
    #[inline]
    pub fn place_of(&self, vertex: usize) -> usize {
        self.of[vertex][1] as usize
    }

    /// The diagonal block of a class.
    pub fn block<'a>(&self, p: &'a SparseMatrix, class: usize) -> Cow<'a, SparseMatrix> {
        if self.count() == 1 {
            return Cow::Borrowed(p);
        }
        Cow::Owned(p.restricted(self.members(class), |j| {
            Some(self.of[j]).filter(|of| of[0] as usize == class).map(|of| of[1])
        }))
    }
}

/// The gcd of the lengths of the cycles of an irreducible matrix, or 0 if it has none.
pub fn period(block: &SparseMatrix) -> usize {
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
