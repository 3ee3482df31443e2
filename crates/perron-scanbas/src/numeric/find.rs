//! The root and the vector of one class: which method finds them.

use std::borrow::Cow;

use markov_gth::engine::power::{Outcome, QUICK_STEPS, power_method};
use markov_gth::engine::{
    Budget, CLASS_ERROR, ClassMatrix, LONG_BITS, Shape, Shifted, WIDE_BITS, WORK_LIMIT, shape,
    within_budget,
};
use matrix_kit::engine::graph::period;
use matrix_kit::engine::num::{Long, Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::{Enclosure, ULP};
use matrix_kit::{Control, Error, Result};

use super::{newton, noda, search};
use crate::pair::{Pair, enclosing_doubles};

/// The bounds on a root should come this close, beside the root or the lightest row.
const ROOT_WIDTH: f64 = 1e-11;

/// What the analysis needs of a class with more than one vertex.
pub(crate) struct Estimate {
    /// They are proved to enclose its root.
    pub(crate) bounds: [f64; 2],
    /// The size of the negative diagonal entries that the root depends on.
    pub(crate) stiffness: f64,
    pub(crate) pair: Pair<Wide>,
}

fn is_sharp(p: &SparseMatrix, [low, high]: [Wide; 2]) -> bool {
    let row_size = |i: usize| p.weights[p.row(i)].iter().fold(0f64, |size, x| size.max(x.abs()));
    // The sum of a very long row has that much rounding anyway.
    let degree = (0..p.n()).map(|i| p.row(i).len()).max().unwrap_or(0);
    let width = (high - low) * ROOT_WIDTH.max(8.0 * degree as f64 * ULP).recip();
    width <= high.abs() || (0..p.n()).all(|i| width <= row_size(i).into())
}

/// Proved bounds on the root of a class, which are sharp unless that is too costly.
pub(crate) fn estimate(p: &SparseMatrix, control: &Control) -> Result<Estimate> {
    let pair = Pair::of(p, 2 * WORK_LIMIT, control)?;
    let (mut bounds, mut stiffness) = (pair.bounds, pair.stiffness);

    // Beside a huge negative diagonal entry, the root may need more bits.
    let (budget, mut bits) = (Budget::new(10 * Budget::SECOND, control), LONG_BITS);
    let mut finer: Option<Pair<Long>> = None;
    while !is_sharp(p, bounds) {
        let start = finer.map_or_else(|| pair.at(bits), |finer| finer.at(bits));
        let Some(next) = within_budget(start.refined(p, bits, &budget))? else { break };
        let [low, high] = next.wide_bounds();
        bounds = [bounds[0].max(low), bounds[1].min(high)];
        (stiffness, finer, bits) = (next.stiffness, Some(next), 2 * bits);
    }
    Ok(Estimate { bounds: enclosing_doubles(bounds), stiffness: stiffness.to_f64(), pair })
}

impl Pair<Wide> {
    /// Tries the methods from the cheapest on, with about `limit` of work.
    pub(super) fn of(p: &SparseMatrix, limit: u64, control: &Control) -> Result<Self> {
        let shape = shape(p, 1.0);
        let mut unproved = None;
        if shape != Shape::Long {
            let (vector, pin) = match power_method(p, period(p), QUICK_STEPS, control)? {
                // In a stiff class, the search also tells which diagonal entries matter.
                Outcome::Converged(pair)
                    if pair.error.is_some_and(|error| error <= CLASS_ERROR.into())
                        && (shape == Shape::Expanding || is_sharp(p, pair.bounds)) =>
                {
                    return Ok(pair.into());
                }
                Outcome::Converged(pair) => {
                    let start = (pair.vector.iter().map(|x| x.to_f64()).collect(), pair.pin);
                    unproved = Some(Self { error: None, ..pair.into() });
                    start
                }
                Outcome::Slow { vector, pin } => (vector, pin),
            };
            if shape == Shape::Expanding {
                let budget = Budget::new(limit / 3, control);
                let found = within_budget(noda::noda(p, &vector, pin, &budget))?.flatten();
                if let Some(pair) = found.or(unproved.take()) {
                    return Ok(pair);
                }
            }
        }

        let matrix = ClassMatrix::new(Cow::Borrowed(p), WIDE_BITS, None);
        let start = unproved.map_or_else(|| vec![Wide::ONE; p.n()], |pair| pair.vector);
        match search::search(&matrix, start, &Budget::new(limit, control)) {
            Err(Error::TooLarge { .. }) => {}
            result => return result,
        }
        // A multiplication takes about a nanosecond.
        let steps = (limit as usize / 3 / (p.cols.len() + 1000)).clamp(2 * QUICK_STEPS, 1 << 20);
        match power_method(p, period(p), steps, control)? {
            Outcome::Converged(pair) => Ok(pair.into()),
            Outcome::Slow { .. } => Err(Error::NotConverged { what: "the root of a class" }),
        }
    }
}

impl<R: Real> Pair<R> {
    /// The pair to the full precision of its numbers.
    pub(super) fn refined(mut self, p: &SparseMatrix, bits: u32, budget: &Budget) -> Result<Self> {
        budget.control.report("raising the precision", 0.0)?;
        let matrix = ClassMatrix::new(Cow::Borrowed(p), bits, self.plan.clone());
        if matrix.prefers_full_factors() {
            return search::search(&matrix, self.vector, budget);
        }
        let system =
            Shifted::new(matrix, Enclosure::between(&self.bounds), Some(self.pin), budget)?;
        if newton::refine(&system, &mut self, budget)? {
            self.plan = system.matrix.plan.get().cloned();
            return Ok(self);
        }
        search::search(&system.matrix, self.vector, budget)
    }
}
