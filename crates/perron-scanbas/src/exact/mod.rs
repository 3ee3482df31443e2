//! Which classes have the largest root, with proof.

mod algebraic;
mod characteristic;
mod method;
mod root;

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::Arc;

use markov_gth::engine::Plan;
use matrix_kit::{Error, Exact, Rational, Result};
use num_traits::Zero;

pub(crate) use algebraic::Algebraic;
pub(crate) use root::Root;

use crate::classes::Classes;
use markov_gth::engine::markowitz;
use markov_gth::engine::{Budget, within_budget};
use matrix_kit::engine::sparse::Side;
use matrix_kit::engine::sparse::SparseMatrix;

type Polynomial = matrix_kit::engine::num::Polynomial<Rational>;

/// A lone basic class up to this order gets its polynomial, just to see if its root is rational.
const SMALL_CLASS: usize = 24;

/// What that may cost. No verdict needs it, and many unlike denominators make it very long.
const SMALL_CLASS_LIMIT: u64 = Budget::SECOND / 20;

/// Of the classes whose bounds reach the top, those with the largest root, and that root unless it
/// is not known exactly. It gives [`Budget::SPENT`] if the proof is too costly.
pub(crate) fn largest(
    p: &SparseMatrix,
    classes: &Classes,
    candidates: &[(usize, [f64; 2])],
    thorough: bool,
    budget: &Budget,
) -> Result<(Vec<usize>, Option<Root>)> {
    if let [(class, bounds)] = *candidates {
        let by_polynomial = thorough || classes.members(class).len() <= SMALL_CLASS;
        // A rational eigenvalue of an integer matrix is an integer.
        if !by_polynomial && bounds[1].floor() < bounds[0] && p.has_integers() {
            return Ok((vec![class], None));
        }
        let block = classes.block(p, class);
        let small_budget = Budget::new(SMALL_CLASS_LIMIT, budget.control);
        let budget = if by_polynomial && !thorough { &small_budget } else { budget };
        let root = within_budget(exact_root(&block, bounds, by_polynomial, budget))?;
        return Ok((vec![class], root.flatten()));
    }
    // Equal blocks tie at once, and a graph often has many.
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for &(class, bounds) in candidates {
        let block = classes.block(p, class);
        let key: Vec<_> = (0..block.n())
            .flat_map(|i| block.row(i).map(move |k| (i, k)))
            .map(|(i, k)| (i, block.cols[k], block.exact(k)))
            .collect();
        let place = *places.entry(key).or_insert(groups.len());
        if place == groups.len() {
            groups.push((Vec::new(), block, bounds));
        }
        groups[place].0.push(class);
    }
    let (mut basic, mut best, alone) = (Vec::new(), None::<Root>, groups.len() == 1);
    for (members, block, bounds) in groups {
        let Some(mut root) = within_budget(exact_root(&block, bounds, true, budget))?.flatten()
        else {
            return if alone { Ok((members, None)) } else { Err(Budget::SPENT) };
        };
        match best.as_mut().map_or(Ok(Ordering::Less), |best| best.compare(&mut root, budget))? {
            Ordering::Less => (basic, best) = (members, Some(root)),
            Ordering::Equal => basic.extend(members),
            Ordering::Greater => {}
        }
    }
    Ok((basic, best))
}

/// The root if it is plainly rational, or if `by_polynomial` allows that way.
fn exact_root(
    block: &SparseMatrix,
    bounds: [f64; 2],
    by_polynomial: bool,
    budget: &Budget,
) -> Result<Option<Root>> {
    let rational = match common_sum(block) {
        None if block.n() > SMALL_CLASS => {
            within_budget(checked_guess(block, bounds, budget))?.flatten()
        }
        sum => sum,
    };
    match rational {
        Some(root) => Ok(Some(Root::of_rational(root))),
        None => by_polynomial.then(|| Root::of_block(block, bounds, budget)).transpose(),
    }
}

/// The sum of every row, or of every column, if they agree.
fn common_sum(block: &SparseMatrix) -> Option<Rational> {
    let mut sides = [Side::Rows, Side::Columns].into_iter();
    sides.find_map(|side| block.equal_sums(side, None)).map(|sums| sums.sum)
}

/// The multiple of one over the common denominator that lies in the bounds, if it has a positive
/// eigenvector.
fn checked_guess(
    block: &SparseMatrix,
    bounds: [f64; 2],
    budget: &Budget,
) -> Result<Option<Rational>> {
    let mut scale = Rational::from(1);
    for k in (0..block.cols.len()).filter(|&k| block.weights[k].fract() != 0.0) {
        scale *= &Rational::from((block.exact(k) * &scale).denom());
        if scale.to_f64() * (bounds[1] - bounds[0]) > 1.0 {
            return Ok(None);
        }
    }
    let [low, high] = bounds.map(|x| x.to_exact().unwrap_or_default());
    let guess = root::floor(&(high * &scale)) / scale;
    if guess < low {
        return Ok(None);
    }
    let plan = || Plan::new(block, false, budget.control).map(Arc::new);
    let operations = markowitz::operations(block, plan)?;
    let vector = match method::pinned_vector(block, &guess, operations, budget) {
        Err(Error::Singular) => return Ok(None),
        vector => vector?.entries,
    };
    let residual = |i: usize| {
        block.row(i).map(|k| block.exact(k) * &vector[block.cols[k] as usize]).sum::<Rational>()
            - &guess * &vector[i]
    };
    Ok((0..block.n()).all(|i| vector[i].sign().is_gt() && residual(i).is_zero()).then_some(guess))
}
