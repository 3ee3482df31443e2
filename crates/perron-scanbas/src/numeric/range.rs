//! Classes whose entries are near the ends of the range of a double, or far apart on the diagonal.

use matrix_kit::engine::{binary_exponent, times_power_of_two};
use matrix_kit::{Control, Error, Result};

use super::root::{Estimate, estimate_directly};
use crate::Sparse;

/// A class whose largest entry is beyond 2 to plus or minus this power is scaled.
const MODERATE: i64 = 300;

/// A class is stiff if a negative diagonal entry is this many times the size of some row.
const STIFFNESS: f64 = 1e4;

/// Narrowing takes about 128 estimates, so a class with more entries than this goes without.
const MOST_NARROWED: usize = 20_000;

/// Proved bounds on the root of a class, and its vector.
pub(crate) fn estimate(p: &Sparse, period: usize, control: &Control) -> Result<Estimate> {
    let largest =
        binary_exponent(p.weights.iter().fold(f64::MIN_POSITIVE, |top, x| top.max(x.abs())));
    let scaled = (largest.abs() > MODERATE).then(|| scaled(p, -largest));
    let Some(scaled) = scaled.flatten() else { return narrowed(p, period, control) };
    let found = narrowed(&scaled, period, control)?;
    // Scaling is exact unless it underflows, and one step outwards covers that.
    let [low, high] = found.bounds.map(|x| times_power_of_two(x, largest));
    Ok(Estimate { bounds: [low.next_down(), high.next_up()], ..found })
}

/// The class times a power of two, if that is exact.
fn scaled(p: &Sparse, exponent: i64) -> Option<Sparse> {
    let mut scaled = p.clone();
    scaled.weights.iter_mut().for_each(|x| *x = times_power_of_two(*x, exponent));
    scaled.weights.iter().all(|x| x.is_normal()).then_some(scaled)
}

/// The doubles in order, as integers.
fn key(x: f64) -> i128 {
    if x < 0.0 { -i128::from((-x).to_bits()) } else { x.abs().to_bits().into() }
}

fn of_key(key: i128) -> f64 {
    f64::from_bits(key.unsigned_abs() as u64).copysign(key as f64)
}

/// The estimate, improved if the class is stiff. Lifting its diagonal then swamps the other rows.
///
/// Let N be the class without its diagonal, and D the diagonal of `λ - P`. If D is positive, the root
/// is below λ exactly if that of `D⁻¹ N` is below 1. That matrix needs no lift.
fn narrowed(p: &Sparse, period: usize, control: &Control) -> Result<Estimate> {
    let mut found = estimate_directly(p, period, control)?;
    if p.weights.len() > MOST_NARROWED {
        return Ok(found);
    }
    let on_diagonal = |i: usize| p.row(i).filter(move |&k| p.cols[k] as usize == i);
    let diagonal =
        Vec::from_iter((0..p.n()).map(|i| on_diagonal(i).map(|k| p.weights[k]).sum::<f64>()));
    let least_row = (0..p.n())
        .map(|i| p.weights[p.row(i)].iter().map(|x| x.abs()).sum())
        .fold(f64::INFINITY, f64::min);
    if diagonal.iter().all(|&x| -x < STIFFNESS * least_row) {
        return Ok(found);
    }
    let test = |shift: f64| {
        let arcs = (0..p.n()).flat_map(|i| p.row(i).map(move |k| (i, p.cols[k] as usize, k)));
        let arcs = arcs
            .filter(|(i, j, _)| i != j)
            .map(|(i, j, k)| (i, j, p.weights[k] / (shift - diagonal[i])));
        let arcs = Vec::from_iter(arcs);
        // Beside three roundings of its own, a weight has that of the diagonal entry, magnified by
        // the cancellation. The root moves no more, relatively, than the weights do.
        let error = diagonal
            .iter()
            .map(|x| 4.0 * f64::EPSILON * (1.0 + x.abs() / (shift - x)))
            .fold(0.0, f64::max);
        if error > 0.25 || !arcs.iter().all(|arc| arc.2.is_normal() && arc.2 > 0.0) {
            return Ok(None);
        }
        match estimate_directly(&Sparse::new(p.n(), arcs)?, 2, control) {
            Ok(Estimate { bounds: [low, high], vector }) => {
                Ok(Some(Estimate { bounds: [low * (1.0 - error), high * (1.0 + error)], vector }))
            }
            Err(Error::NotConverged { .. } | Error::Range { .. }) => Ok(None),
            Err(error) => Err(error),
        }
    };
    // The root is at least each diagonal entry, and a double is within one step of its entry.
    let top = diagonal.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    found.bounds[0] = found.bounds[0].max(top.next_down());
    for side in [1, 0] {
        let (mut proved, mut open) = (key(found.bounds[side]), key(found.bounds[1 - side]));
        while proved.abs_diff(open) > 1 {
            let middle = proved.midpoint(open);
            let holds = |ratio: Estimate| {
                if side == 1 { ratio.bounds[1] < 1.0 } else { ratio.bounds[0] > 1.0 }
            };
            *(if test(of_key(middle))?.is_some_and(holds) { &mut proved } else { &mut open }) =
                middle;
        }
        found.bounds[side] = of_key(proved);
    }
    let balanced = test(found.bounds[1])?.filter(|ratio| ratio.bounds[0] > 1.0 - 1e-10);
    Ok(Estimate { vector: balanced.map_or(found.vector, |ratio| ratio.vector), ..found })
}
