//! A large class that mixes quickly. Each function gives `None` if it proves no bound that is good enough.

use std::borrow::Cow;

use matrix_kit::Result;
use matrix_kit::engine::graph::period;
use matrix_kit::engine::num::{Long, Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::{Enclosure, ROUND_UP, ROUNDING};

use super::{Block, Bounded};
use crate::engine::power::{Converged, Outcome, QUICK_STEPS, power_method};
use crate::engine::stationary::Jumps;
use crate::engine::{
    Budget, CLASS_ERROR, ClassMatrix, LONG_BITS, Rounded, Scalar, Shifted, Solver, WIDE_BITS,
};

/// By the power method, or else from the system in which one state has the weight 1.
pub(super) fn stationary(
    block: &Block,
    rates: &SparseMatrix,
    budget: &Budget,
) -> Result<Option<Bounded<Wide>>> {
    let jumps = Jumps::new(&rates.transposed(), budget.control)?;
    let p = &jumps.probabilities;
    let pin = match power_method(p, period(p), QUICK_STEPS, budget.control)? {
        Outcome::Converged(Converged { vector, error: Some(error), .. })
            if error <= CLASS_ERROR.into() =>
        {
            let error = error.to_f64() + Jumps::ERROR;
            return Ok(Some(Bounded { values: jumps.times(&vector), error }));
        }
        Outcome::Converged(Converged { pin, .. }) | Outcome::Slow { pin, .. } => pin,
    };
    drop(jumps);

    let mut inflows = vec![Wide::ZERO; rates.n()];
    for (to, entry) in rates.arcs(pin).filter(|&(to, _)| to != pin) {
        inflows[to] = rates.weights[entry].into();
    }
    let balance = block.generator().transposed();
    Ok(checked(&balance, Some(pin), &inflows, budget)?.map(|mut found| {
        found.values[pin] = Wide::ONE;
        Bounded { error: found.error + 3.0 * ROUNDING, ..found }
    }))
}

/// The solutions of a class that is not closed, and their error.
pub(super) fn solve(
    block: &Block,
    sides: &[&mut Vec<Wide>],
    budget: &Budget,
) -> Result<Option<(Vec<Vec<Wide>>, f64)>> {
    let generator = block.generator();
    let (mut solutions, mut worst) = (Vec::new(), 0f64);
    for side in sides {
        let Some(found) = checked(&generator, None, side, budget)? else { return Ok(None) };
        solutions.push(found.values);
        worst = worst.max(found.error);
    }
    Ok(Some((solutions, worst)))
}

/// The x with `-Q x = b`, in more bits if those of a double prove too little.
fn checked(
    q: &SparseMatrix,
    pin: Option<usize>,
    b: &[Wide],
    budget: &Budget,
) -> Result<Option<Bounded<Wide>>> {
    match checked_in::<Wide>(q, pin, b, WIDE_BITS, budget)? {
        None => checked_in::<Long>(q, pin, b, LONG_BITS, budget),
        found => Ok(found),
    }
}

fn checked_in<R: Real>(
    q: &SparseMatrix,
    pin: Option<usize>,
    b: &[Wide],
    bits: u32,
    budget: &Budget,
) -> Result<Option<Bounded<Wide>>> {
    let exactly = |x: Wide| Enclosure::exactly(R::of_wide(x, bits));
    let matrix = ClassMatrix::new(Cow::Borrowed(q), bits, None);
    let mut x: Vec<Enclosure<R>> = b.iter().copied().map(exactly).collect();
    Shifted::new(matrix, exactly(Wide::ZERO), pin, budget)?.solve(&mut x, budget)?;

    let (mut values, mut error) = (Vec::with_capacity(x.len()), 0f64);
    for (i, Rounded { value, radius }) in x.iter().map(Scalar::rounded).enumerate() {
        if pin != Some(i) {
            if radius >= value * CLASS_ERROR {
                return Ok(None);
            }
            error = error.max((radius / value).to_f64() * ROUND_UP);
        }
        values.push(value);
    }
    Ok(Some(Bounded { values, error }))
}
