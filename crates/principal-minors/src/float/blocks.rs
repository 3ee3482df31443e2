//! A large table, in blocks that each fit a cache and go to one thread.
//!
//! A lift above the blocks costs a pass over memory. But those indices can be eliminated in any order, so
//! one that needs no lift goes first.

use bytemuck::{Pod, cast_slice_mut};
use matrix_kit::Result;
use matrix_kit::engine::parallel;
use matrix_kit::engine::parallel::prelude::*;
use num_traits::Zero;

use super::kernel::{GRAIN_BITS, Growth, Kernel, Scale, first_line, room};
use super::lanes::Lanes;
use crate::walk::Meter;

/// The two matrices that the elimination of an index leaves.
struct Branch<V> {
    index: usize,
    without: Vec<V>,
    schur: Vec<V>,
    weights: Vec<f64>,
    /// That of the minors with the index.
    scale: Scale<V>,
    shift: V,
    growth: Growth<V>,
}

impl<L: Lanes<Vector = V>, V: Pod + Send + Sync> Kernel<L> {
    /// As [`fill`](Self::fill). Each bit of a block's place stands for one of the last indices. If there are
    /// `lifts` of the lanes, they are undone as soon as the minors are final.
    pub(super) fn fill_in_parallel(
        self,
        a: &[V],
        weights: &[f64],
        scale: Scale<V>,
        blocks: &mut [&mut [V]],
        lifts: Option<&[V; 3]>,
        meter: &Meter,
    ) -> Result<Growth<V>> {
        let order = weights.len();
        if let [out] = blocks {
            let len = room(order - 1) << L::BITS;
            let mut scratch = vec![L::Number::zero(); len + 8];
            let offset = first_line(&scratch);
            let growth =
                self.fill(a, weights, scale, out, cast_slice_mut(&mut scratch[offset..][..len]));
            lifts.inspect(|shifts| self.correct_lanes(out, shifts));
            return meter.add("computing minors", 1 << GRAIN_BITS).map(|()| growth);
        }
        meter.add("computing minors", 0)?;
        let (last, first) = (order - 1, GRAIN_BITS - L::BITS);
        let mut branches = (first..order).rev().map(|index| self.branch(a, weights, index, scale));
        let branch = branches
            .find(|branch| !self.is_lift(branch.shift))
            .unwrap_or_else(|| self.branch(a, weights, last, scale));

        let mut halves = [Vec::new(), Vec::new()];
        for (place, block) in blocks.iter_mut().enumerate() {
            halves[place >> (branch.index - first) & 1].push(&mut **block);
        }
        let ([mut lower, mut upper], is_lifted) = (halves, self.is_lift(branch.shift));
        let below = lifts.filter(|_| !is_lifted);
        let (without, with) = parallel::join(
            || {
                self.fill_in_parallel(
                    &branch.without,
                    &branch.weights,
                    scale,
                    &mut lower,
                    below,
                    meter,
                )
            },
            || {
                self.fill_in_parallel(
                    &branch.schur,
                    &branch.weights,
                    branch.scale,
                    &mut upper,
                    below,
                    meter,
                )
            },
        );
        let growth = self.lanes.larger(self.lanes.larger(branch.growth, without?), with?);
        if is_lifted {
            lower.into_par_iter().zip(upper).shared().for_each(|(lower, upper)| {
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
        Ok(growth)
    }

    fn branch(self, a: &[V], weights: &[f64], index: usize, scale: Scale<V>) -> Branch<V> {
        let order = weights.len();
        let on = |indices: &[usize]| {
            let rows = indices.iter().map(|i| &a[i * order..]);
            Vec::from_iter(rows.flat_map(|row| indices.iter().map(|&j| row[j])))
        };
        let (last, moved) = (order - 1, (0..order).filter(|&k| k != index).chain([index]));
        let indices = Vec::from_iter(moved);
        let (a, without, mut schur) =
            (on(&indices), on(&indices[..last]), vec![V::zeroed(); last * last]);
        let mut growth = V::zeroed();
        let (scale, shift) = self.lanes.enabled(
            #[inline(always)]
            || {
                let step = self.eliminate(&a, order, last, None, &mut schur);
                (self.after(scale, step, weights[index], &mut growth), step.shift)
            },
        );
        let weights = indices[..last].iter().map(|&i| weights[i]).collect();
        Branch { index, without, schur, weights, scale, shift, growth }
    }
}
