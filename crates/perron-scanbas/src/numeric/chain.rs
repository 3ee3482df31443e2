//! The classes of a matrix with equal sums, by the elimination that never subtracts.
//!
//! Such a matrix is a Markov chain, or the transpose of one, up to a shift and a factor. Only the
//! entries off the diagonal are read.

use std::sync::Arc;

use markov_gth::engine::stationary::{Jumps, eliminate};
use markov_gth::engine::{
    Budget, DATA_ERROR, Diagonal, Factors, Plan, Solver, WIDE_BITS, best_pin, elimination_cost,
};
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::parallel;
use matrix_kit::engine::sparse::{Side, SparseMatrix};
use matrix_kit::engine::verified::{Enclosure, ROUND_UP};
use matrix_kit::{Control, Error, Result};

use crate::pair::Pair;

/// The factors of the system of one class, and the error of a solution.
pub(super) struct ChainSolver<R> {
    factors: Factors<R>,
    side: Side,
    pin: Option<usize>,
    error: f64,
}

impl<R: Real> ChainSolver<R> {
    /// `leaks` has the rate at which the chain leaves the class, from each vertex.
    pub(super) fn new(
        p: &SparseMatrix,
        side: Side,
        plan: &Arc<Plan>,
        leaks: &[f64],
        pin: Option<usize>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut slacks = leaks.to_vec();
        if let Some(pin) = pin {
            // A step to the pin now leaves the chain, and the pin itself stands alone.
            let to_pin = p.sums(side, |i, j| i != j && side.other().line(i, j) == pin);
            slacks.iter_mut().zip(to_pin).for_each(|(slack, rate)| *slack += rate);
            slacks[pin] = slacks.iter().copied().fold(0.0, f64::max);
        }
        budget.pay(elimination_cost::<R>(plan, WIDE_BITS))?;
        let number = |x: f64| R::of_wide(x.into(), WIDE_BITS);
        let pin_row = pin.map_or(0..0, |pin| p.row(pin));
        let weight = |k: usize| {
            let pinned = pin.is_some_and(|pin| pin_row.contains(&k) || p.cols[k] as usize == pin);
            number(if pinned { 0.0 } else { p.weights[k] })
        };
        let slacks: Vec<R> = slacks.iter().map(|&slack| number(slack)).collect();
        let factors = Factors::new(plan, p, &weight, Diagonal::Slack(&slacks), budget.control)?;
        let factors = factors.ok_or(Error::Singular)?;
        Ok(Self { factors, side, pin, error: plan.error_bound(DATA_ERROR) })
    }

    fn apply(&self, b: &[R]) -> Vec<R> {
        match self.side {
            Side::Rows => self.factors.solve(b),
            Side::Columns => self.factors.solve_transposed(b),
        }
    }
}

impl<R: Real> Solver<Enclosure<R>> for ChainSolver<R> {
    fn solve(&mut self, b: &mut [Enclosure<R>], budget: &Budget) -> Result<()> {
        budget.control.check()?;
        if let Some(pin) = self.pin {
            b[pin] = Enclosure::default();
        }
        let middles: Vec<R> = b.iter().map(|b| b.middle.clone()).collect();
        let doubt =
            |b: &Enclosure<R>| R::of_wide(b.radius + b.middle.size() * self.error, WIDE_BITS);
        let doubts: Vec<R> = b.iter().map(doubt).collect();
        let (middles, radii) = parallel::join(|| self.apply(&middles), || self.apply(&doubts));
        for ((b, middle), radius) in b.iter_mut().zip(middles).zip(radii) {
            *b = Enclosure { middle, radius: radius.size() * ((1.0 + self.error) * ROUND_UP) };
        }
        Ok(())
    }
}

/// The stationary vector of a closed class whose columns have equal sums.
pub(super) fn stationary(
    p: &SparseMatrix,
    plan: &Arc<Plan>,
    budget: &Budget,
) -> Result<Pair<Wide>> {
    budget.pay(elimination_cost::<Wide>(plan, WIDE_BITS))?;
    let vector = eliminate(p, plan, budget.control)?;
    Ok(Pair { pin: best_pin(&vector, &vector), ..null_pair(vector, plan.error_bound(DATA_ERROR)) })
}

/// The same by iteration.
pub(super) fn iterate(p: &SparseMatrix, limit: u64, control: &Control) -> Result<Pair<Wide>> {
    let jumps = Jumps::new(p, control)?;
    let mut pair = Pair::of(&jumps.probabilities, limit, control)?;
    if pair.error.is_none() {
        pair.prove(&jumps.probabilities, WIDE_BITS, &Budget::new(limit / 2, control))?;
    }
    let error = pair.error.map(|error| (error + Jumps::ERROR.into()) * ROUND_UP);
    Ok(Pair { pin: pair.pin, error, ..null_pair(jumps.times(&pair.vector), 0.0) })
}

/// The pair of a generator, whose root is zero.
pub(super) fn null_pair(vector: Vec<Wide>, error: f64) -> Pair<Wide> {
    let error = Some(error.into());
    Pair { bounds: [Wide::ZERO; 2], vector, pin: 0, error, stiffness: Wide::ZERO, plan: None }
}
