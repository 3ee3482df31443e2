//! Starts for the fit, where noise blurs the choice between the two roots of each triangle.
//!
//! Write a pair of entries as `a_ij = ρ e^θ` and `a_ji = ρ e^-θ`, where ρ² is their known product. The two cycles of
//! a triangle then add up to `2 ρρρ cosh(θ_ij + θ_jk - θ_ik)`. So each triangle reads a sum of three *tilts* θ, but
//! for its sign. That is a linear system with noise and unknown signs, which is decoded as a code would be.
//!
//! A Kalman filter takes the triangles one by one, and a beam keeps the likeliest signs. The filter's covariance does
//! not depend on those, so it is computed once.

mod filter;
mod model;
mod surfaces;

use std::f64::consts::{PI, TAU};

use matrix_kit::engine::num::Random;
use matrix_kit::{Control, Result};
use ndarray::Array2;
use num_complex::Complex64;
use principal_minors::engine::scalar::wrapped;

use filter::{Filter, Step};
pub(super) use model::Model;
use model::Reading;

/// Signs that cost this much more than the best are dropped.
const MOST_EXCESS: f64 = 50.0;

/// If even the best cost this much for each triangle, the right signs are lost or the noise is larger than was said.
const HOPELESS: f64 = 4.0;

/// A miss of many standard deviations costs only this many times its logarithm, as the model is rough.
const TAIL: f64 = 6.0;

/// The beam is narrowed until its steps touch no more tilts than this.
const MOST_WORK: usize = 1 << 29;

/// The tilts for some signs, and how unlikely those are.
struct Path {
    tilts: Vec<Complex64>,
    cost: f64,
}

/// One more sign for a path, with the miss that it leaves.
struct Move<'a> {
    path: &'a Path,
    miss: Complex64,
    cost: f64,
}

/// Up to `most` matrices, the likeliest first, from a beam of at most this width. Chance varies the order of the
/// triangles. An entry that the triangles leave free is real, or equal to its mirror in a symmetric matrix.
pub(crate) fn starts(
    model: &Model,
    width: usize,
    most: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<Array2<Complex64>>> {
    let edges = model.edges.len();
    let mut filter = Filter::new(model, random, control)?;
    let steps = filter.read_all(model, random, control)?;
    let width = width.min(1 + MOST_WORK / (1 + edges * steps.len()));
    control.afford(
        "the choices of the cycles",
        (2 * width * edges * size_of::<Complex64>()) as u128,
    )?;

    let mut beam = vec![Path { tilts: vec![Complex64::ZERO; edges], cost: 0.0 }];
    let mut has_forked = false;
    for (count, step) in steps.iter().enumerate() {
        control.report("weighing the cycles", count as f64 / steps.len() as f64)?;
        let mut moves = Vec::new();
        beam.iter().for_each(|path| path.add_moves(model, step, &mut moves));
        // The transpose has the opposite signs, so the first choice is free.
        if moves.len() > 1 && !std::mem::replace(&mut has_forked, true) {
            moves.truncate(1);
        }
        moves.sort_by(|x, y| x.cost.total_cmp(&y.cost));
        if moves[0].cost > 2.0 * MOST_EXCESS + HOPELESS * count as f64 {
            return Ok(Vec::new());
        }
        let limit = moves[0].cost + MOST_EXCESS;
        let kept = moves.partition_point(|next| next.cost <= limit).clamp(1, width);
        beam = moves[..kept].iter().map(|next| next.taken(step)).collect();
    }

    beam.truncate(most);
    for (edge, gain) in filter.fix_free_edges(control)? {
        for Path { tilts, .. } in &mut beam {
            let turn = wrapped(model.edges[edge].plain_phase - tilts[edge].im, PI);
            tilts.iter_mut().zip(&gain).for_each(|(tilt, gain)| tilt.im += gain * turn);
        }
    }
    Ok(beam.iter().map(|path| model.matrix(&path.tilts)).collect())
}

impl Path {
    fn add_moves<'a>(&'a self, model: &Model, step: &Step, moves: &mut Vec<Move<'a>>) {
        let face = &model.faces[step.face];
        let [first, second, third] = face.sides.map(|side| self.tilts[side]);
        let predicted = first + second - third;
        let weighed = |miss: Complex64| {
            // A phase that is hardly known yet is as likely to be anything.
            let square = miss.re.powi(2) / step.variance
                + miss.im.powi(2) * (step.variance.recip() - 1.0).max(0.0);
            Move { path: self, miss, cost: self.cost + TAIL * (square / TAIL).ln_1p() }
        };
        match face.reading {
            Reading::Below(bound) => {
                moves.push(weighed((predicted.re.abs() - bound).max(0.0).into()));
            }
            Reading::Near { value, is_ambiguous, .. } => {
                let reduced = |z: Complex64| Complex64::new(z.re, wrapped(z.im, TAU));
                let [one, other] = [value, -value].map(|value| weighed(reduced(value - predicted)));
                if is_ambiguous {
                    moves.extend([one, other]);
                } else {
                    moves.push(if one.cost <= other.cost { one } else { other });
                }
            }
        }
    }
}

impl Move<'_> {
    fn taken(&self, step: &Step) -> Path {
        let mut tilts = self.path.tilts.clone();
        tilts.iter_mut().zip(&step.gain).for_each(|(tilt, gain)| *tilt += gain * self.miss);
        Path { tilts, cost: self.cost }
    }
}
