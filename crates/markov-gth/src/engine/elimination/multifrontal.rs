//! The walk over the tree of fronts: fill each from the matrix and its children, and eliminate it.

use matrix_kit::Control;
use matrix_kit::engine::memory::in_huge_pages;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::{SparseMatrix, transpose_square};

use super::Plan;
use super::front::{Entry, Pivoting, Shape, Stop};

/// A matrix to eliminate, in numbers of type T.
pub(super) struct Multifrontal<'a, T, W> {
    pub(super) plan: &'a Plan,
    pub(super) pattern: &'a SparseMatrix,
    /// The weight of an entry, from its number.
    pub(super) weight: W,
    /// For each vertex, its slack or its entry of `-M`, as the pivoting needs.
    pub(super) diagonal: &'a [T],
    pub(super) pivoting: Pivoting,
    pub(super) control: &'a Control,
}

impl<T: Entry, W: Fn(usize) -> T + Sync> Multifrontal<'_, T, W> {
    /// For each front, the rows of its pivots, and then the multipliers of each row below.
    pub(super) fn factor(&self) -> Result<Vec<Vec<T>>, Stop> {
        let mut blocks = vec![Vec::new(); self.plan.fronts.len()];

        // Whole subtrees go to the threads.
        let (mut tasks, mut rest, mut taken) = (Vec::new(), &mut blocks[..], 0);
        for subtree in &self.plan.subtrees {
            let (head, tail) = rest.split_at_mut(subtree.end - taken);
            tasks.push((subtree.clone(), &mut head[subtree.start - taken..]));
            (rest, taken) = (tail, subtree.end);
        }
        let outcomes = tasks.into_par_iter().with_max_len(1).shared().map(|(subtree, blocks)| {
            subtree.clone().try_for_each(|number| self.work_on(number, blocks, subtree.start))
        });
        // The first failure in order counts, whichever thread met one first.
        outcomes.collect::<Vec<_>>().into_iter().collect::<Result<(), Stop>>()?;

        for number in 0..blocks.len() {
            if blocks[number].is_empty() {
                self.work_on(number, &mut blocks, 0)?;
            }
        }
        Ok(blocks)
    }

    /// Fills and eliminates a front. `blocks` starts at front number `offset`.
    fn work_on(&self, number: usize, blocks: &mut [Vec<T>], offset: usize) -> Result<(), Stop> {
        let shape = self.plan.fronts[number].shape;
        if number % 4096 == 4095 || shape.rows() > 256 {
            self.control
                .report("eliminating a class", number as f64 / self.plan.fronts.len() as f64)?;
        }
        let mut block = self.own_entries(number);
        for child in self.plan.children(number) {
            self.take_from_child(child, &mut blocks[child - offset], &mut block, shape);
        }
        T::eliminate(&mut block, shape, self.pivoting, self.control)?;
        blocks[number - offset] = block;
        Ok(())
    }

    /// A front with the entries of the matrix that no earlier one has taken.
    fn own_entries(&self, number: usize) -> Vec<T> {
        let front = &self.plan.fronts[number];
        let width = front.shape.width();
        let mut block = in_huge_pages(vec![T::default(); front.shape.len()]);
        if self.plan.dense {
            block.par_chunks_mut(width).enumerate().with_min_len(128).shared().for_each(
                |(i, row)| {
                    for entry in self.pattern.row(i) {
                        row[self.pattern.cols[entry] as usize] = (self.weight)(entry);
                    }
                    row[i] = T::default();
                },
            );
            if self.plan.transposed {
                transpose_square(&mut block, front.shape.rows(), width);
            }
        }
        for arrival in &self.plan.arrivals[front.arrivals.clone()] {
            block[arrival.slot as usize] = (self.weight)(arrival.entry as usize);
        }
        for k in 0..front.shape.pivots {
            let col = if self.pivoting == Pivoting::RowSum { width - 1 } else { k };
            block[k * width + col] =
                self.diagonal[self.plan.order[front.first + k] as usize].clone();
        }
        block
    }

    /// Adds what is left of a child's rows to its parent, and shrinks the child to its factors.
    fn take_from_child(&self, child: usize, own: &mut Vec<T>, parent: &mut [T], shape: Shape) {
        let front = &self.plan.fronts[child];
        let (pivots, width) = (front.shape.pivots, front.shape.width());
        let places = &self.plan.in_parent[front.below()];
        for (row, &place) in own[pivots * width..].chunks_exact(width).zip(places) {
            let target = &mut parent[place as usize * shape.width()..][..shape.width()];
            for (x, &col) in row[pivots..].iter().zip(places) {
                target[col as usize].add(x);
            }
            target[shape.width() - 1].add(&row[width - 1]);
        }

        let mut kept = Vec::with_capacity(front.shape.kept_len());
        kept.extend_from_slice(&own[..pivots * width]);
        for row in own[pivots * width..].chunks_exact(width) {
            kept.extend_from_slice(&row[..pivots]);
        }
        *own = kept;
    }
}
