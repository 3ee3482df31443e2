//! Bad sets: each is confirmed by its exact minor, however it was found.

use faer::Mat;
use matrix_kit::engine::linalg::{cofactor_signs, determinant, submatrix};
use matrix_kit::{Rational, Result};
use ndarray::ArrayRef2;

use crate::enclosure::scaled_doubles;
use crate::propose::complement::enclose_complement;
use crate::propose::greedy;
use crate::{CheckOptions, Witness};

/// The witness of a set that a step has proved bad.
///
/// # Panics
/// If its minor refutes nothing. That would be a fault of the step, and must not pass for an answer.
pub(crate) fn of_set(
    a: &ArrayRef2<Rational>,
    indices: Vec<usize>,
    options: &CheckOptions,
) -> Result<Witness> {
    let value = determinant(&submatrix(a, &indices, &indices), &options.control)?;
    assert!(options.rejects(value.sign()), "the minor of a witness refutes the claim");
    Ok(Witness { indices, value: value.into() })
}

fn is_bad(a: &ArrayRef2<Rational>, set: &[usize], options: &CheckOptions) -> Result<bool> {
    Ok(options.rejects(determinant(&submatrix(a, set, set), &options.control.silent())?.sign()))
}

/// A bad set, if a greedy look proposes one.
pub(crate) fn find_greedily(
    a: &ArrayRef2<Rational>,
    options: &CheckOptions,
) -> Result<Option<Vec<usize>>> {
    greedy::find(a, &|set| is_bad(a, set, options), options)
}

/// Drops indices from a bad set, until it would not stay bad without any.
pub(crate) fn shrunk(
    a: &ArrayRef2<Rational>,
    mut set: Vec<usize>,
    options: &CheckOptions,
) -> Result<Vec<usize>> {
    while set.len() > 1 {
        let Some(kept) = smaller_part(&submatrix(a, &set, &set), options)? else { break };
        set = kept.iter().map(|&k| set[k]).collect();
    }
    Ok(set)
}

/// A bad set with fewer indices than a matrix whose determinant is bad, unless none of them can be left out.
fn smaller_part(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Vec<usize>>> {
    let (n, doubles) = (a.nrows(), scaled_doubles(a));
    // A negative entry of the inverse shows a positive minor beside a negative determinant.
    if has_negative_inverse_diagonal(&doubles) {
        return Ok(None);
    }
    let proposed = greedy::proposed_part(doubles);
    if (1..n).contains(&proposed.len()) && is_bad(a, &proposed, options)? {
        return Ok(Some(proposed));
    }
    let signs = cofactor_signs(a, &options.control.silent())?;
    let Some(spare) = signs.iter().rposition(|&sign| options.rejects(sign)) else {
        return Ok(None);
    };
    for leading in greedy::leading_parts(n) {
        if is_bad(a, &leading, options)? {
            return Ok(Some(leading));
        }
    }
    Ok(Some((0..n).filter(|&k| k != spare).collect()))
}

/// Whether each diagonal entry of the inverse of `a` is proved to be negative.
fn has_negative_inverse_diagonal(a: &Mat<f64>) -> bool {
    // The complement of A in [A I; I 0] is minus the inverse.
    let n = a.nrows();
    let bordered = Mat::from_fn(2 * n, 2 * n, |i, j| match i.max(j) < n {
        true => a[(i, j)],
        false => f64::from(i.abs_diff(j) == n),
    });
    let [set, free] = [0..n, n..2 * n].map(Vec::from_iter);
    enclose_complement(&bordered, &set, &free)
        .is_some_and(|s| (0..n).all(|k| s.mid[(k, k)] > s.radius[(k, k)]))
}
