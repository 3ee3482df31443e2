//! A class in floating point: the choice of method.

use std::sync::Arc;

use matrix_kit::engine::num::{FromRational, Wide};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::{SparseMatrix, Sum};
use matrix_kit::{Control, Error, Rational, Result};

use super::{Block, Bounded, Number, iterated};
use crate::Vector;
use crate::engine::{
    Band, Budget, DATA_ERROR, Diagonal, Factors, Plan, WIDE_BITS, WORK_LIMIT, elimination_cost,
    fills_in, likely_elimination_cost, stationary, sweeps, within_budget,
};
use crate::vector::Entries;

/// Sweeps are tried where an elimination is likely to cost this many of them.
const WORTH_SWEEPS: f64 = 150.0;

/// They may then take this many times that cost, and this many times that of an elimination in doubles, where only
/// one with wide exponents would do.
const PATIENCE: f64 = 4.0;
const WIDENING: u64 = 30;

/// It is `None` if it proves no bound that is good enough.
type Attempt<T> = Result<Option<T>>;

/// The ways to solve one class.
struct Ways<'a, T> {
    /// With the nanoseconds that each system may take.
    sweep: &'a dyn Fn(u64) -> Attempt<T>,
    /// In more bits, if need be.
    iterate: &'a dyn Fn(&Budget) -> Attempt<T>,
    /// With whether it may use wide exponents.
    eliminate: &'a dyn Fn(&Arc<Plan>, bool) -> Attempt<T>,
}

/// An iteration that gives up is no error.
fn attempted<T>(outcome: Attempt<T>) -> Attempt<T> {
    match within_budget(outcome) {
        Err(Error::NotConverged { .. } | Error::TooLarge { .. }) => Ok(None),
        outcome => outcome.map(Option::flatten),
    }
}

impl<T> Ways<'_, T> {
    /// Takes them in the order of their likely costs.
    fn cheapest(&self, rates: &SparseMatrix, systems: usize, control: &Control) -> Result<T> {
        let likely = likely_elimination_cost(rates) / systems.max(1) as f64;
        let sweeps_first = likely > WORTH_SWEEPS * sweeps::cost(rates) as f64;
        let most = Budget::SECOND + 10_000 * rates.cols.len() as u64;
        if sweeps_first
            && let Some(found) = attempted((self.sweep)(most.min((PATIENCE * likely) as u64)))?
        {
            return Ok(found);
        }
        let iterate = |work: u64| {
            attempted((self.iterate)(&Budget::new(work.saturating_mul(systems as u64), control)))
        };
        let fills_in = fills_in(rates);
        if fills_in && let Some(found) = iterate(most)? {
            return Ok(found);
        }
        match self.by_elimination(rates, systems, !sweeps_first, control) {
            Err(Error::TooLarge { .. }) if fills_in => iterate(10 * WORK_LIMIT)?
                .ok_or(Error::NotConverged { what: "a class that is too large to eliminate" }),
            result => result,
        }
    }

    fn by_elimination(
        &self,
        rates: &SparseMatrix,
        systems: usize,
        may_sweep: bool,
        control: &Control,
    ) -> Result<T> {
        let plan = Arc::new(Plan::new(rates, false, control)?);
        let work = WIDENING * elimination_cost::<Wide>(&plan, WIDE_BITS) / systems.max(1) as u64;
        if may_sweep && work > Budget::SECOND {
            if let Some(found) = (self.eliminate)(&plan, false)? {
                return Ok(found);
            } else if let Some(found) = attempted((self.sweep)(work))? {
                return Ok(found);
            }
        }
        (self.eliminate)(&plan, true)?.ok_or(Error::Singular)
    }
}

/// The solutions of a class that is not closed, and their error.
type Solutions = (Vec<Vec<Wide>>, f64);

fn eliminate(
    (rates, leaks): (&SparseMatrix, &[Wide]),
    sides: &[&mut Vec<Wide>],
    plan: &Arc<Plan>,
    may_widen: bool,
    control: &Control,
) -> Result<Option<Solutions>> {
    let weight = |entry: usize| Wide::rate(rates, entry);
    let factors =
        Factors::widening_if(may_widen, plan, rates, &weight, Diagonal::Slack(leaks), control)?;
    let Some(factors) = factors else { return Ok(None) };
    let solve = |side: &&mut Vec<Wide>| control.check().map(|()| factors.solve(side));
    let per_task = 1 + 10_000 / plan.entries();
    let solutions =
        sides.par_iter().with_min_len(per_task).shared().map(solve).collect::<Result<_>>()?;
    Ok(Some((solutions, plan.error_bound(DATA_ERROR))))
}

/// The rate at which each member leaves, within five roundings.
fn outflows(block: &Block) -> Vec<f64> {
    let p = &block.chain.p;
    let leaving =
        |state: usize| p.arcs(state).filter(move |&(to, _)| to != state).map(|(_, entry)| entry);
    block.members().iter().map(|&state| Wide::total(p, leaving(state as usize)).to_f64()).collect()
}

fn sweep(
    block: &Block,
    rates: &SparseMatrix,
    sides: &[&mut Vec<Wide>],
    work: u64,
) -> Result<Option<Solutions>> {
    let (outflows, control) = (outflows(block), block.chain.control());
    let solve =
        |side: &&mut Vec<Wide>| sweeps::solve(rates, &outflows, side, &Budget::new(work, control));
    let found: Vec<_> =
        sides.par_iter().with_max_len(1).shared().map(solve).collect::<Result<_>>()?;
    let found = Option::<Vec<_>>::from_iter(found).map(|found| found.into_iter().unzip());
    Ok(found.map(|(solutions, errors): (_, Vec<f64>)| {
        (solutions, errors.into_iter().fold(0.0, f64::max))
    }))
}

impl Number for Wide {
    fn of(x: &Rational) -> Self {
        Self::of_rational(x, WIDE_BITS)
    }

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
        let sweep = |work: u64| {
            let found = sweeps::solve(
                &rates.transposed(),
                &outflows(block),
                &[],
                &Budget::new(work, control),
            )?;
            Ok(found.map(|(values, error)| Bounded { values, error }))
        };
        let eliminate = |plan: &Arc<Plan>, may_widen: bool| {
            let values = stationary::eliminate_widening_if(may_widen, &rates, plan, control)?;
            Ok(values.map(|values| Bounded { values, error: plan.error_bound(DATA_ERROR) }))
        };
        let iterate = |budget: &Budget| iterated::stationary(block, &rates, budget);
        Ways { sweep: &sweep, iterate: &iterate, eliminate: &eliminate }
            .cheapest(&rates, 1, control)
    }

    fn solve(block: &Block, sides: &mut [&mut Vec<Self>]) -> Result<f64> {
        let rates = block.rates();
        let leaks: Vec<Wide> = (0..rates.n()).map(|place| block.leak(place)).collect();
        if let Some(reach) = Band::reach(&rates) {
            let band = Band::new(&rates, reach, leaks, block.chain.control())?;
            sides.iter_mut().for_each(|side| band.solve(side));
            return Ok(band.error_bound());
        }
        let control = block.chain.control();
        let ways = Ways {
            sweep: &|work| sweep(block, &rates, sides, work),
            iterate: &|budget| iterated::solve(block, sides, budget),
            eliminate: &|plan, may_widen| {
                eliminate((&rates, &leaks), sides, plan, may_widen, control)
            },
        };
        let (solutions, error) = ways.cheapest(&rates, sides.len(), control)?;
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
