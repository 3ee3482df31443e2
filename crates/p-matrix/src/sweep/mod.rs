//! A proof in O(n³) for a matrix whose blocks below the diagonal have low rank, as in a model with few states.
//!
//! The indices are passed in their order. After k of them, each of the 2^k Schur complements is the rest of the
//! matrix plus `P F`, where the few columns of P span the block below. So one enclosure of F can hold them all.
//! If every next pivot in it is positive, step after step, so is every principal minor.
//!
//! Old choices fade. A wider sweep keeps one enclosure for each way to make the last few, and is tighter.

mod family;
mod step;
#[cfg(test)]
mod tests;

use faer::Mat;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Result};
use ndarray::Array2;

use crate::propose::basis::bases;
use family::Family;
use step::Step;

/// Each sweep has so many times the enclosures of the one before.
const WIDENING: usize = 4;

/// A sweep waits until the search has visited so many nodes for each of its enclosures, and so costs less than that did.
const NODES_PER_FAMILY: usize = 4;

/// Enclosures that only blow up do so within fewer indices.
const PROMISING_REACH: usize = 40;

/// No wider sweep is run than one that takes this much memory.
const MOST_BYTES: u128 = 1 << 28;

/// The sweeps of a matrix, from narrow to wide. The default has none.
#[derive(Default)]
pub(super) struct Sweeps {
    /// Those of the matrix and its transpose that have low rank below the diagonal.
    sides: Vec<(Array2<f64>, Vec<Step>)>,
    /// That of the next one.
    width: usize,
    /// The indices that the last one passed.
    farthest: usize,
}

impl Sweeps {
    /// The entries of `a` may each be off by a rounding.
    pub(super) fn new(a: &Mat<f64>) -> Self {
        let sides = [a.as_ref(), a.transpose()].into_iter().filter_map(|side| {
            let side = Array2::from_shape_fn(side.shape(), |at| side[at]);
            let steps = step::steps(&side, bases(&side)?);
            Some((side, steps))
        });
        Self { sides: sides.collect(), width: 1, farthest: 0 }
    }

    /// Runs the sweeps that are due after so many nodes. Returns whether one proved all principal minors positive.
    pub(super) fn prove_after(&mut self, nodes: usize, control: &Control) -> Result<bool> {
        let Some(n) = self.sides.first().map(|(a, _)| a.nrows()) else { return Ok(false) };
        let mut is_due = nodes >= NODES_PER_FAMILY * (self.width - 1);
        while is_due {
            // The families, and twice as many children.
            let bytes = 3 * (self.width * n * n * size_of::<f64>()) as u128;
            if self.width > 1 && bytes > MOST_BYTES || control.allow("the sweep", bytes).is_err() {
                self.sides.clear();
                break;
            }
            let mut farthest = 0;
            for (a, steps) in &self.sides {
                farthest = farthest.max(reach(a, steps, self.width, control)?);
                if farthest == n {
                    return Ok(true);
                }
            }
            // One that came much farther than the last makes the next worth trying at once.
            is_due = farthest >= PROMISING_REACH.max(self.farthest + self.farthest / 4);
            self.farthest = farthest;
            self.width *= WIDENING;
        }
        Ok(false)
    }
}

/// The number of leading indices whose pivots are all shown positive by `width` enclosures, a power of two.
fn reach(a: &Array2<f64>, steps: &[Step], width: usize, control: &Control) -> Result<usize> {
    let mut families = vec![Family::of_matrix(a)];
    for (passed, step) in steps.iter().enumerate() {
        control.check()?;
        let Some(next) = advanced(families, step, width) else { return Ok(passed) };
        families = next;
    }
    Ok(steps.len())
}

/// The families after one more index, unless its pivot is in doubt. The bits of a family's place are its last choices.
fn advanced(families: Vec<Family>, step: &Step, width: usize) -> Option<Vec<Family>> {
    let pairs: Option<Vec<[Family; 2]>> =
        families.into_par_iter().shared().map(|family| family.children(step)).collect();
    let mut children = pairs?.into_flattened();
    if children.len() > width {
        // The oldest choice is forgotten.
        let others = children.split_off(width);
        children
            .par_iter_mut()
            .zip(others)
            .shared()
            .for_each(|(child, other)| child.absorb(&other));
    }
    Some(children)
}
