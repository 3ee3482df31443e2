//! The P and P0 tests.

use matrix_kit::engine::graph::blocks;
use matrix_kit::engine::linalg::{square, submatrix, to_rationals_with};
use matrix_kit::{Error, Exact, Rational, Result};
use ndarray::ArrayRef2;
use num_traits::Zero;

use crate::search::LEAF_ORDER;
use crate::shortcuts::{Decision, small_minors};
use crate::{
    CheckOptions, Proof, Verdict, Witness, definite, search, shortcuts, special, tree, witness,
};

/// Whether every principal minor of `a` is positive.
///
/// Cheap conclusive steps come first: small minors, a split into irreducible blocks, and for each
/// block definiteness and diagonal dominance. What is left of a large block is searched by branch and
/// bound. Small parts are walked in vector lanes, with a rigorous radius beside each double, and
/// exactly where that cannot decide.
///
/// # Errors
/// [`Error::NotSquare`], [`Error::NotFinite`], or [`Error::Argument`] if the order is above 64
/// and the test is to be [exhaustive](CheckOptions::exhaustive).
///
/// # Complexity
/// O(n³) if a shortcut decides, and at worst O(2ⁿ) time in O(n³) memory. The problem is co-NP-complete.
///
/// ```
/// let a = p_matrix::ndarray::array![[1, 3, 0], [0, 1, 3], [3, 0, 1]];
/// assert!(p_matrix::check(&a)?.holds());
/// # Ok::<(), p_matrix::Error>(())
/// ```
pub fn check<T: Exact>(a: &ArrayRef2<T>) -> Result<Verdict> {
    check_with(a, &CheckOptions::new())
}

/// [`check`] with [`CheckOptions`].
pub fn check_with<T: Exact>(a: &ArrayRef2<T>, options: &CheckOptions) -> Result<Verdict> {
    if let Some((index, len)) = options.shard.filter(|(part, parts)| part >= parts) {
        return Err(Error::Index { index: index as usize, len: len as usize });
    }
    square(a)?;
    decide(&to_rationals_with(a, &options.control)?, options)
}

fn decide(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Verdict> {
    let (mut decision, open) = by_shortcuts(a, options)?;
    for block in open {
        let part = submatrix(a, &block, &block);
        let (found, proof) = if is_walked(block.len(), options) {
            (tree::search(&part, options)?, Proof::Exhaustive)
        } else {
            (search::run(&part, options)?, Proof::Search)
        };
        decision =
            Decision { bad_set: found.map(|set| set.iter().map(|&k| block[k]).collect()), proof };
        if decision.bad_set.is_some() {
            break;
        }
    }
    verdict(a, decision, options)
}

/// Whether a block that no shortcut decides is walked. If not, it is searched.
fn is_walked(order: usize, options: &CheckOptions) -> bool {
    options.exhaustive || order <= LEAF_ORDER
}

/// The number of shards that suits an open block of this order. More will do for more machines.
#[doc(hidden)]
pub fn suited_shards(order: usize, options: &CheckOptions) -> u32 {
    /// So many minors of a walk take a few seconds.
    const WALKED_BITS: usize = 31;
    /// The time of a search is not known beforehand, and each of its shards repeats the shortcuts.
    const MOST_SEARCH_BITS: usize = 4;
    let bits = order.saturating_sub(WALKED_BITS);
    match is_walked(order, options) {
        true => 1 << bits.min(u32::BITS as usize - 1),
        false => 1 << (bits / 4).min(MOST_SEARCH_BITS),
    }
}

/// What the shortcuts of the P-test leave to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Screening {
    /// They decided it.
    Decided(Verdict),
    /// The matrix passes exactly if its principal submatrices on these sets do. [`check`] takes them
    /// in this order, and stops at the first witness.
    Open(Vec<Vec<usize>>),
}

/// The shortcuts of [`check`] alone, for a caller who spreads the rest over many machines. A
/// search that ends within its first few nodes counts as one, since every shard would repeat those.
///
/// # Errors
/// As [`check`].
///
/// ```
/// let a = p_matrix::ndarray::array![[2, 1], [1, 2]];
/// assert!(matches!(p_matrix::screen(&a)?, p_matrix::Screening::Decided(verdict) if verdict.holds()));
/// # Ok::<(), p_matrix::Error>(())
/// ```
pub fn screen<T: Exact>(a: &ArrayRef2<T>) -> Result<Screening> {
    screen_with(a, &CheckOptions::new())
}

/// [`screen`] with [`CheckOptions`], whose shard it ignores.
pub fn screen_with<T: Exact>(a: &ArrayRef2<T>, options: &CheckOptions) -> Result<Screening> {
    let (_, a) = (square(a)?, to_rationals_with(a, &options.control)?);
    let (mut decision, mut open) = by_shortcuts(&a, options)?;
    while let Some(block) = open.first().filter(|block| !is_walked(block.len(), options))
        && let Some(found) = search::run_briefly(&submatrix(&a, block, block), options)?
    {
        let bad_set = found.bad_set.map(|set| set.iter().map(|&k| block[k]).collect());
        decision = Decision { bad_set, ..found };
        open.drain(..if decision.bad_set.is_some() { open.len() } else { 1 });
    }
    Ok(if open.is_empty() {
        Screening::Decided(verdict(&a, decision, options)?)
    } else {
        Screening::Open(open)
    })
}

fn verdict(
    a: &ArrayRef2<Rational>,
    Decision { bad_set, proof }: Decision,
    options: &CheckOptions,
) -> Result<Verdict> {
    let to_witness = |indices: Vec<usize>| {
        let indices = match proof {
            // Such a set is the support of a kernel vector, and the block has no other. So its minor is
            // zero, and each smaller block is definite.
            Proof::Symmetric
                if !options.p0
                    && definite::is_singular_semidefinite(
                        &submatrix(a, &indices, &indices),
                        options,
                    )? =>
            {
                return Ok(Witness { indices, value: Zero::zero() });
            }
            // These take the sets in an order in which each comes after its subsets.
            Proof::SmallMinors | Proof::Hessenberg => indices,
            // So does the walk, but a later shard has not seen those.
            Proof::Exhaustive if options.shard.is_none_or(|(part, _)| part == 0) => indices,
            _ => witness::shrunk(a, indices, options)?,
        };
        witness::of_set(a, indices, options)
    };
    Ok(Verdict { witness: bad_set.map(to_witness).transpose()?, proof })
}

/// What is decided, and the irreducible blocks that are left. Each principal minor is a product of
/// principal minors of those blocks.
fn by_shortcuts(
    a: &ArrayRef2<Rational>,
    options: &CheckOptions,
) -> Result<(Decision, Vec<Vec<usize>>)> {
    if options.exhaustive {
        return Ok((
            Decision { bad_set: None, proof: Proof::Exhaustive },
            vec![(0..a.nrows()).collect()],
        ));
    }
    for order in [1, 2] {
        if let found @ Some(_) = small_minors(a, order, options)? {
            return Ok((Decision { bad_set: found, proof: Proof::SmallMinors }, Vec::new()));
        }
    }
    let mut proof = if a.nrows() <= 2 { Proof::SmallMinors } else { Proof::Blocks };
    let mut open = blocks(a.nrows(), |i, j| !a[[i, j]].is_zero());
    open.retain(|block| block.len() > 2);
    open.sort_by_key(Vec::len);

    type Step = fn(&ArrayRef2<Rational>, &CheckOptions) -> Result<Option<Decision>>;
    let larger_minors: Step = |a, options| {
        // These cost little beside the walk, which would reach the last of them at its very end.
        let order = if a.nrows() > tree::MOST_WALKED { 2 } else { (a.nrows() / 8).clamp(2, 4) };
        Ok(small_minors(a, order, options)?
            .map(|set| Decision { bad_set: Some(set), proof: Proof::SmallMinors }))
    };
    let before_the_search: Step = |a, options| {
        if a.nrows() <= LEAF_ORDER {
            return Ok(None);
        }
        if let decision @ Some(_) = special::decide(a, options)? {
            return Ok(decision);
        }
        Ok(witness::find_greedily(a, options)?
            .map(|set| Decision { bad_set: Some(set), proof: Proof::Greedy }))
    };
    let steps = [shortcuts::clear_cases, before_the_search, shortcuts::decide, larger_minors];
    for step in steps {
        for block in std::mem::take(&mut open) {
            match step(&submatrix(a, &block, &block), options)? {
                Some(Decision { bad_set: Some(set), proof }) => {
                    let bad_set = Some(set.iter().map(|&k| block[k]).collect());
                    return Ok((Decision { bad_set, proof }, Vec::new()));
                }
                Some(passed) => proof = proof.max(passed.proof),
                None => open.push(block),
            }
        }
    }
    Ok((Decision { bad_set: None, proof }, open))
}
