//! A class in floating point: the choice of method.

use std::sync::Arc;

use matrix_kit::engine::num::Wide;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::{SparseMatrix, Sum};
use matrix_kit::{Error, Result};

use super::{Block, Bounded, Number, iterated};
use crate::Vector;
use crate::engine::{
    Band, Budget, DATA_ERROR, Diagonal, Factors, Plan, WORK_LIMIT, fills_in, stationary,
    within_budget,
};
use crate::vector::Entries;

/// The result of the elimination, unless that would fill in and an iteration proves its own.
fn iterate_or_eliminate<T>(
    block: &Block,
    rates: &SparseMatrix,
    systems: usize,
    iterate: impl Fn(&Budget) -> Result<Option<T>>,
    eliminate: impl FnOnce() -> Result<T>,
) -> Result<T> {
    if !fills_in(rates) {
        return eliminate();
    }
    let attempt = |work: u64| {
        let budget = Budget::new(work.saturating_mul(systems as u64), block.chain.control());
        match within_budget(iterate(&budget)) {
            Err(Error::NotConverged { .. } | Error::TooLarge { .. }) => Ok(None),
            outcome => outcome.map(Option::flatten),
        }
    };
    if let Some(found) = attempt(Budget::SECOND + 10_000 * rates.cols.len() as u64)? {
        return Ok(found);
    }
    match eliminate() {
        Err(Error::TooLarge { .. }) => attempt(10 * WORK_LIMIT)?
            .ok_or(Error::NotConverged { what: "a class that is too large to eliminate" }),
        result => result,
    }
}

/// The solutions of a class that is not closed, and their error.
fn eliminate(
    block: &Block,
    rates: &SparseMatrix,
    leaks: &[Wide],
    sides: &[&mut Vec<Wide>],
) -> Result<(Vec<Vec<Wide>>, f64)> {
    let control = block.chain.control();
    let plan = Arc::new(Plan::new(rates, false, control)?);
    let weight = |entry: usize| Wide::rate(rates, entry);
    let factors = Factors::new(&plan, rates, &weight, Diagonal::Slack(leaks), control)?;
    let factors = factors.ok_or(Error::Singular)?;
    let solve = |side: &&mut Vec<Wide>| control.check().map(|()| factors.solve(side));
    let per_task = 1 + 10_000 / plan.entries();
    let solutions =
        sides.par_iter().with_min_len(per_task).shared().map(solve).collect::<Result<_>>()?;
    Ok((solutions, plan.error_bound(DATA_ERROR)))
}

impl Number for Wide {
    fn rate(p: &SparseMatrix, entry: usize) -> Self {
        p.weights[entry].into()
    }

    fn total(p: &SparseMatrix, entries: impl Iterator<Item = usize>) -> Self {
        let mut sum = Sum::default();
        entries.for_each(|entry| sum.add(p.weights[entry]));
        sum.value().into()
    }

    fn stationary(block: &Block) -> Result<Bounded<Self>> {
        let (rates, control) = (block.rates(), block.chain.control());
        if let Some(reach) = Band::reach(&rates) {
            let (values, error) = stationary::eliminate_band(&rates, reach, control)?;
            return Ok(Bounded { values, error });
        }
        let eliminate = || {
            let plan = Arc::new(Plan::new(&rates, false, control)?);
            let values = stationary::eliminate(&rates, &plan, control)?;
            Ok(Bounded { values, error: plan.error_bound(DATA_ERROR) })
        };
        let iterate = |budget: &Budget| iterated::stationary(block, &rates, budget);
        iterate_or_eliminate(block, &rates, 1, iterate, eliminate)
    }

    fn solve(block: &Block, sides: &mut [&mut Vec<Self>]) -> Result<f64> {
        let rates = block.rates();
        let leaks: Vec<Wide> = (0..rates.n()).map(|place| block.leak(place)).collect();
        if let Some(reach) = Band::reach(&rates) {
            let band = Band::new(&rates, reach, &leaks, block.chain.control())?;
            sides.iter_mut().for_each(|side| band.solve(side));
            return Ok(band.error_bound());
        }
        let (solutions, error) = iterate_or_eliminate(
            block,
            &rates,
            sides.len(),
            |budget| iterated::solve(block, sides, budget),
            || eliminate(block, &rates, &leaks, sides),
        )?;
        for (side, solution) in sides.iter_mut().zip(solutions) {
            **side = solution;
        }
        Ok(error)
    }

    fn vector(values: Vec<Self>, error: f64) -> Vector {
        // The factor covers the divisions by `1 - error`.
        let error = (error * (1.001 + 2.0 * error)).exp_m1();
        Vector { entries: Entries::Rounded(values), infinite: Vec::new(), error }
    }
}
