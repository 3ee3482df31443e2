//! The P and P0 tests.

mod balls;
mod shortcuts;
mod tree;
mod verdict;

use matrix_kit::engine::{blocks, determinant, square, submatrix, to_rationals};
use matrix_kit::{Error, Exact, Rational, Result};
use ndarray::ArrayRef2;
use num_traits::Zero;

use shortcuts::{Decision, small_minors};
pub use verdict::{CheckOptions, Proof, Verdict, Witness};

/// Whether every principal minor of `a` is positive.
///
/// Cheap conclusive steps come first: small minors, a split into irreducible blocks, and for each
/// block definiteness and diagonal dominance. What is left is walked in vector lanes, with a
/// rigorous radius beside each double, and exactly where that cannot decide.
///
/// # Errors
/// [`Error::NotSquare`], [`Error::NotFinite`], or [`Error::Argument`] if a block of order above 64
/// would have to be walked.
///
/// # Complexity
/// O(n³) if a shortcut decides, and else O(2ⁿ) time in O(n³) memory. The problem is co-NP-complete.
///
/// ```
/// let a = pmap::ndarray::array![[1, 3, 0], [0, 1, 3], [3, 0, 1]];
/// assert!(pmap::check(&a)?.holds());
/// # Ok::<(), pmap::Error>(())
/// ```
pub fn check<T: Exact>(a: &ArrayRef2<T>) -> Result<Verdict> {
    check_with(a, &CheckOptions::new())
}

/// [`check`] with [`CheckOptions`].
pub fn check_with<T: Exact>(a: &ArrayRef2<T>, options: &CheckOptions) -> Result<Verdict> {
    if let Some((index, len)) = options.shard.filter(|(part, parts)| part >= parts) {
        return Err(Error::Index { index: index as usize, len: len as usize });
    }
    let (_, a) = (square(a)?, to_rationals(a)?);
    let (found, proof) = match options.exhaustive {
        true => (tree::search(&a, options)?, Proof::Exhaustive),
        false => by_blocks(&a, options)?,
    };
    let witness = |indices: Vec<usize>| {
        let value = determinant(&submatrix(&a, &indices, &indices), &options.control)?;
        debug_assert!(options.rejects(value.sign()));
        Ok::<_, Error>(Witness { indices, value: value.into() })
    };
    Ok(Verdict { witness: found.map(witness).transpose()?, proof })
}

/// Each principal minor is a product of principal minors of the irreducible blocks.
fn by_blocks(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Decision> {
    for order in [1, 2] {
        if let found @ Some(_) = small_minors(a, order, options)? {
            return Ok((found, Proof::SmallMinors));
        }
    }
    let mut proof = if a.nrows() <= 2 { Proof::SmallMinors } else { Proof::Blocks };
    let mut open = blocks(a.nrows(), |i, j| !a[[i, j]].is_zero());
    open.retain(|block| block.len() > 2);
    open.sort_by_key(Vec::len);

    type Step = fn(&ArrayRef2<Rational>, &CheckOptions) -> Result<Option<Decision>>;
    let larger_minors: Step = |a, options| {
        // These cost little beside the walk, which would reach the last of them at its very end.
        let order = if a.nrows() > 64 { 2 } else { (a.nrows() / 8).clamp(2, 4) };
        Ok(small_minors(a, order, options)?.map(|set| (Some(set), Proof::SmallMinors)))
    };
    let walk: Step = |a, options| Ok(Some((tree::search(a, options)?, Proof::Exhaustive)));
    for step in [shortcuts::decide, larger_minors, walk] {
        for block in std::mem::take(&mut open) {
            match step(&submatrix(a, &block, &block), options)? {
                Some((Some(set), proof)) => {
                    return Ok((Some(set.iter().map(|&k| block[k]).collect()), proof));
                }
                Some((None, needed)) => proof = proof.max(needed),
                None => open.push(block),
            }
        }
    }
    Ok((None, proof))
}
