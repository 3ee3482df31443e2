//! A large table, in blocks that each fit a cache and go to one thread.
//!
//! A lift above the blocks costs a pass over memory. But those indices can be eliminated in any order, so
//! one that needs no lift goes first.

use bytemuck::{Pod, cast_slice_mut};
use matrix_kit::Result;
use num_traits::Zero;
use rayon::prelude::*;

use super::kernel::{GRAIN_BITS, Kernel, first_line, room};
use super::lanes::Lanes;
use crate::walk::Meter;

/// The two matrices that the elimination of an index leaves.
struct Branch<V> {
    index: usize,
    without: Vec<V>,
    schur: Vec<V>,
    /// That of the minors with the index.
    scale: V,
    shift: V,
}

impl<L: Lanes<Vector = V>, V: Pod + Send + Sync> Kernel<L> {
    /// As [`fill`](Self::fill). Each bit of a block's place stands for one of the last indices. If there are
    /// `lifts` of the lanes, they are undone as soon as the minors are final.
    pub(super) fn fill_in_parallel(
        self,
        a: &[V],
        order: usize,
        scale: V,
        blocks: &mut [&mut [V]],
        lifts: Option<&[V; 3]>,
        meter: &Meter,
    ) -> Result<()> {
        if let [out] = blocks {
            let len = room(order - 1) << L::BITS;
            let mut scratch = vec![L::Number::zero(); len + 8];
            let offset = first_line(&scratch);
            self.fill(a, order, order, scale, out, cast_slice_mut(&mut scratch[offset..][..len]));
            lifts.inspect(|shifts| self.correct_lanes(out, shifts));
            return meter.add("computing minors", 1 << GRAIN_BITS);
        }
        meter.add("computing minors", 0)?;
        let (last, first) = (order - 1, GRAIN_BITS - L::BITS);
        let mut branches = (first..order).rev().map(|index| self.branch(a, order, index, scale));
        let branch = branches
            .find(|branch| !self.is_lift(branch.shift))
            .unwrap_or_else(|| self.branch(a, order, last, scale));

        let mut halves = [Vec::new(), Vec::new()];
        for (place, block) in blocks.iter_mut().enumerate() {
            halves[place >> (branch.index - first) & 1].push(&mut **block);
        }
        let ([mut lower, mut upper], is_lifted) = (halves, self.is_lift(branch.shift));
        let below = lifts.filter(|_| !is_lifted);
        let (without, with) = rayon::join(
            || self.fill_in_parallel(&branch.without, last, scale, &mut lower, below, meter),
            || self.fill_in_parallel(&branch.schur, last, branch.scale, &mut upper, below, meter),
        );
        without.and(with)?;
        if is_lifted {
            lower.into_par_iter().zip(upper).for_each(|(lower, upper)| {
                self.lanes.enabled(
                    #[inline(always)]
                    || self.correct(lower, upper, branch.shift),
                );
                if let Some(shifts) = lifts {
                    self.correct_lanes(lower, shifts);
                    self.correct_lanes(upper, shifts);
                }
            });
        }
        Ok(())
    }

    fn branch(self, a: &[V], order: usize, index: usize, scale: V) -> Branch<V> {
        let on = |indices: &[usize]| {
            let rows = indices.iter().map(|i| &a[i * order..]);
            Vec::from_iter(rows.flat_map(|row| indices.iter().map(|&j| row[j])))
        };
        let (last, moved) = (order - 1, (0..order).filter(|&k| k != index).chain([index]));
        let indices = Vec::from_iter(moved);
        let (a, without, mut schur) =
            (on(&indices), on(&indices[..last]), vec![V::zeroed(); last * last]);
        let (scale, shift) = self.lanes.enabled(
            #[inline(always)]
            || {
                let (pivot, shift) = self.eliminate(&a, order, last, None, &mut schur);
                (self.lanes.mul(scale, pivot), shift)
            },
        );
        Branch { index, without, schur, scale, shift }
    }
}
