//! What a [`System`] asks of a class, answered in enclosures.

use std::borrow::Cow;
use std::sync::Arc;

use markov_gth::engine::{
    Budget, CLASS_ERROR, ClassMatrix, Scalar, Shifted, Solver, WIDE_BITS, WORK_LIMIT, fills_in,
};
use matrix_kit::engine::num::{Long, Real, Wide};
use matrix_kit::engine::sparse::Side;
use matrix_kit::engine::verified::{Enclosure, ROUND_UP, ULP};
use matrix_kit::{Error, Result};

use super::chain::{self, ChainSolver};
use crate::form::NormalForm;
use crate::pair::Pair;
use crate::system::{Method, PerronVector, System};

/// A type of number in which the pair of a class can be had.
pub(crate) trait Precision: Real {
    /// The pair of a basic class with more than one vertex, with its error.
    fn pair(form: &NormalForm, class: usize, bits: u32, budget: &Budget)
    -> Result<Arc<Pair<Self>>>;
}

impl Precision for Wide {
    fn pair(form: &NormalForm, class: usize, _: u32, budget: &Budget) -> Result<Arc<Pair<Wide>>> {
        let known = form.pairs.wide.get(class);
        let mut pair = match (known, form.sums) {
            (Some(pair), _) if pair.error.is_some() => return Ok(pair),
            (Some(pair), _) => Pair::clone(&pair),
            (None, None) => Pair::of(&form.block(class), WORK_LIMIT, budget.control)?,
            (None, Some(Side::Rows)) => {
                chain::null_pair(vec![Wide::ONE; form.classes.members(class).len()], 0.0)
            }
            (None, Some(Side::Columns)) => stationary(form, class, budget)?,
        };
        if pair.error.is_none() {
            pair.prove(&form.block(class), WIDE_BITS, budget)?;
        }
        Ok(form.pairs.wide.keep(class, pair))
    }
}

impl Precision for Long {
    fn pair(
        form: &NormalForm,
        class: usize,
        bits: u32,
        budget: &Budget,
    ) -> Result<Arc<Pair<Long>>> {
        let known = form.pairs.long.get(class);
        let start = match known {
            Some(pair) if pair.vector[0].bits() >= bits => return Ok(pair),
            Some(pair) => pair.at(bits),
            None => Wide::pair(form, class, WIDE_BITS, budget)?.at(bits),
        };
        if start.error == Some(Wide::ZERO) {
            return Ok(Arc::new(start));
        }
        let block = form.working_block(class);
        let mut pair = start.refined(&block, bits, budget)?;
        pair.prove(&block, bits, budget)?;
        Ok(form.pairs.long.keep(class, pair))
    }
}

/// By elimination, unless that would fill in and an iteration proves its result.
fn stationary(form: &NormalForm, class: usize, budget: &Budget) -> Result<Pair<Wide>> {
    let block = form.block(class);
    let eliminate =
        || chain::stationary(&block, &form.plan(class, &block, budget.control)?, budget);
    if !fills_in(&block) {
        return eliminate();
    }
    let brief = Budget::SECOND + 1000 * block.cols.len() as u64;
    match chain::iterate(&block, brief, budget.control) {
        Ok(pair) if pair.error <= Some(CLASS_ERROR.into()) => return Ok(pair),
        Err(error @ (Error::Cancelled | Error::TimedOut)) => return Err(error),
        _ => {}
    }
    match eliminate() {
        Err(Error::TooLarge { .. }) => chain::iterate(&block, WORK_LIMIT, budget.control),
        result => result,
    }
}

/// The root of the working matrix, which is the greatest of those of the basic classes.
pub(crate) fn enclose_root<R: Precision>(
    form: &NormalForm,
    bits: u32,
    budget: &Budget,
) -> Result<Enclosure<R>> {
    let zero = Enclosure::exactly(R::of_wide(Wide::ZERO, bits));
    if form.sums.is_some() {
        return Ok(zero);
    }
    let mut greatest: Option<Enclosure<R>> = None;
    for class in (0..form.classes.len()).filter(|&class| form.basic[class]) {
        let own = match *form.classes.members(class) {
            [i] => {
                form.p.find(i as usize, i as usize).map_or(zero.clone(), |k| zero.entry(&form.p, k))
            }
            _ => Enclosure::between(&R::pair(form, class, bits, budget)?.bounds),
        };
        greatest = Some(greatest.map_or(own.clone(), |greatest| greatest.greater(own)));
    }
    Ok(greatest.unwrap_or(zero))
}

impl<R: Precision> Method for Enclosure<R> {
    fn perron_vector(system: &System<Self>, class: usize) -> Result<PerronVector<Self>> {
        let pair = R::pair(system.form, class, system.root.middle.bits(), system.budget)?;
        let error = pair.error.expect("a pair comes with its error") * ROUND_UP;
        let entry = |x: &R| Enclosure { middle: x.clone(), radius: x.size() * error };
        Ok(PerronVector {
            entries: pair.vector.iter().map(entry).collect(),
            pin: pair.pin,
            solver: None,
        })
    }

    fn pivot(system: &System<Self>, vertex: usize) -> Self {
        let (form, root) = (system.form, &system.root);
        if form.sums.is_some() && root.middle.bits() == WIDE_BITS {
            let leak = Wide::from(form.leaks()[vertex]);
            return Self { middle: R::of_wide(leak, WIDE_BITS), radius: leak * (2.0 * ULP) };
        }
        let p = form.working_matrix();
        p.find(vertex, vertex).map_or(root.clone(), |k| root.clone() - root.entry(p, k))
    }

    fn solver<'a>(
        system: &System<'a, Self>,
        class: usize,
        pin: Option<usize>,
    ) -> Result<Box<dyn Solver<Self> + 'a>> {
        let (form, budget, bits) = (system.form, system.budget, system.root.middle.bits());
        if let Some(side) = form.sums.filter(|_| bits == WIDE_BITS) {
            let block = form.block(class);
            if !fills_in(&block) {
                let members = form.classes.members(class).iter();
                let leaks: Vec<f64> = members.map(|&i| form.leaks()[i as usize]).collect();
                let plan = form.plan(class, &block, budget.control)?;
                return Ok(Box::new(ChainSolver::new(&block, side, &plan, &leaks, pin, budget)?));
            }
        }
        let block: Cow<'a, _> = form.working_block(class);
        Ok(Box::new(match pin {
            // Where roots only tie within a tolerance, each basic class keeps its own.
            Some(_) => R::pair(form, class, bits, budget)?.pinned(block, bits, budget)?,
            None => Shifted::new(
                ClassMatrix::new(block, bits, None),
                system.root.clone(),
                None,
                budget,
            )?,
        }))
    }

    fn precise_one(system: &System<Self>) -> Self {
        Self::exactly(R::of_wide(Wide::ONE, system.root.middle.bits()))
    }
}
