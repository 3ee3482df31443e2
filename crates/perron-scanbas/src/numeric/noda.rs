//! Inverse iteration at the upper bound (Noda), with iterative solves. It suits a class of a few
//! large communities, which is slow to mix and fills in.

use std::borrow::Cow;

use markov_gth::engine::{Budget, ClassMatrix, Shifted, WIDE_BITS, best_pin, krylov};
use matrix_kit::Result;
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::{Enclosure, LOST};

use super::newton;
use crate::pair::{Checked, Pair};

const MOST_STEPS: usize = 40;

/// The shift stays this many times the rounding of a ratio above the upper bound.
const CLEARANCE: f64 = 30.0;

/// The pair, from a nonnegative vector that is positive at `pin`, or `None` if that fails.
pub(super) fn noda(
    p: &SparseMatrix,
    start: &[f64],
    pin: usize,
    budget: &Budget,
) -> Result<Option<Pair<Wide>>> {
    let matrix = ClassMatrix::<Wide>::new(Cow::Borrowed(p), WIDE_BITS, None);
    let mut x: Vec<Wide> = start.iter().map(|&x| x.into()).collect();
    let ratios = matrix.ratios(&vec![Wide::ONE; p.n()], budget)?;
    if !x.iter().all(Wide::is_positive) {
        // The ratio where x is largest is a fair guess at the root.
        let top = best_pin(&x, &x);
        let guess = matrix.product(&Wide::ZERO, &x, budget)?[top].value / x[top];
        let pivots = krylov::pivots(&matrix, &guess, Some(pin))
            .or_else(|| krylov::pivots(&matrix, &(ratios.bounds[1] + ratios.noise), Some(pin)));
        let Some(pivots) = pivots else { return Ok(None) };
        x[pin] = x[pin].max(x[top] * 1e-100);
        // The sweeps fill in long tails, and settle them while that is quick.
        let mut width = LOST;
        loop {
            krylov::sweep(p, &pivots, &vec![Wide::ZERO; p.n()], &mut x, budget)?;
            let earlier = std::mem::replace(&mut width, matrix.ratios(&x, budget)?.width());
            if width * 4.0 > earlier {
                break;
            }
        }
    }

    let (mut earlier, mut high, mut steps) = ([LOST; 2], ratios.bounds[1], 0);
    let checked = loop {
        let checked = Checked::new(&matrix, x, budget)?;
        let ratios = checked.ratios();
        high = high.min(ratios.bounds[1]);
        let stalled = ratios.width() * 2.0 > earlier[0] && ratios.width() < ratios.noise * 1e6;
        if ratios.are_tight() || stalled || steps == MOST_STEPS {
            break checked;
        }
        (earlier, steps) = ([earlier[1], ratios.width()], steps + 1);

        let shift = high + ratios.noise * CLEARANCE;
        let Some(next) = krylov::solve(&matrix, &shift, None, checked.vector(), budget)? else {
            break checked;
        };
        // The exact solution is at least the first term of its series.
        x = checked.into_vector();
        for ((x, next), &diagonal) in x.iter_mut().zip(next).zip(&matrix.diagonal) {
            *x = next.max(*x / (shift - diagonal));
        }
    };

    let (noise, tight) = (checked.ratios().noise, checked.ratios().are_tight());
    let pin = busiest_vertex(p, high + noise * CLEARANCE, checked.vector(), budget)?.unwrap_or(pin);
    let stiffness = matrix.diagonal.iter().fold(Wide::ZERO, |size, &x| size.max(-x));
    let mut pair = checked.into_pair(pin, stiffness, None);
    if tight {
        return Ok(Some(pair));
    }
    let system = Shifted::new(matrix, Enclosure::between(&pair.bounds), Some(pin), budget)?;
    let close = newton::refine(&system, &mut pair, budget)?
        || pair.bounds[1] - pair.bounds[0] <= noise * 1e3;
    Ok(close.then_some(pair))
}

/// The best pin, from one step of inverse iteration on the left.
fn busiest_vertex(
    p: &SparseMatrix,
    shift: Wide,
    x: &[Wide],
    budget: &Budget,
) -> Result<Option<usize>> {
    let transposed = ClassMatrix::<Wide>::new(Cow::Owned(p.transposed()), WIDE_BITS, None);
    let left = krylov::solve(&transposed, &shift, None, &vec![Wide::ONE; p.n()], budget)?;
    Ok(left.map(|left| best_pin(x, &left)))
}
