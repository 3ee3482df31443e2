//! Classes whose P-test takes polynomial time.

use std::cmp::Ordering;

use matrix_kit::engine::linalg::{clear_denominators, determinant, rank, solve};
use matrix_kit::{Integer, Rational, Result};
use ndarray::{Array2, ArrayRef2, ArrayView2};
use num_traits::{One, Zero};

use crate::shortcuts::Decision;
use crate::witness::shrunk;
use crate::{CheckOptions, Proof};

/// Decides a matrix that is of Hessenberg form or totally nonnegative, or whose inverse is.
pub(crate) fn decide(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Decision>> {
    if let Some(upper) = [a.view(), a.t()].into_iter().find(is_hessenberg) {
        return Ok(Some(Decision {
            bad_set: contiguous(&upper, options)?,
            proof: Proof::Hessenberg,
        }));
    }
    if let Some(decision) = by_total_nonnegativity(a, options)? {
        return Ok(Some(decision));
    }
    let semiseparable = [a.view(), a.t()].into_iter().find(is_semiseparable);
    semiseparable.map_or(Ok(None), |a| by_inverse(&a, options))
}

/// Whether it is zero below its subdiagonal.
fn is_hessenberg(a: &ArrayView2<Rational>) -> bool {
    a.indexed_iter().all(|((i, j), x)| i <= j + 1 || x.is_zero())
}

/// Whether each row, left of the diagonal, is a multiple of the one above, as in the inverse of such a matrix.
fn is_semiseparable(a: &ArrayView2<Rational>) -> bool {
    let follows = |i: usize, j: usize| &a[[i + 1, j]] * &a[[i, i]] == &a[[i + 1, i]] * &a[[i, j]];
    (0..a.nrows() - 1).all(|i| !a[[i, i]].is_zero() && (0..i).all(|j| follows(i, j)))
}

/// The inverse of a TN matrix is one too, but for a checkerboard of signs, which changes no principal minor.
fn by_total_nonnegativity(
    a: &ArrayRef2<Rational>,
    options: &CheckOptions,
) -> Result<Option<Decision>> {
    let (n, control) = (a.nrows(), &options.control);
    let has_signs = |is_checkered: bool| {
        let is_negated = |i: usize, j: usize| is_checkered && (i + j) % 2 == 1;
        a.indexed_iter().all(|((i, j), x)| x.is_zero() || x.sign().is_lt() == is_negated(i, j))
    };
    let limits = tn_core::Options::new().with_control(control.clone());
    if !(has_signs(false) || has_signs(true))
        || !tn_signs::check(&a.map(Rational::abs), &limits)?.holds()
    {
        return Ok(None);
    }
    // A nonsingular one has positive principal minors.
    let bad_set = (!options.p0 && rank(a, control)? < n).then(|| (0..n).collect());
    Ok(Some(Decision { bad_set, proof: Proof::TotallyNonnegative }))
}

/// A minor of the inverse is that of the other indices, over the determinant.
fn by_inverse(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Decision>> {
    let (n, control) = (a.nrows(), &options.control);
    let bad_set = match determinant(a, control)?.sign() {
        sign if options.rejects(sign) => Some((0..n).collect()),
        Ordering::Greater => {
            let inverse = solve(a, &Array2::eye(n), control)?;
            debug_assert!(is_hessenberg(&inverse.view()));
            contiguous(&inverse, options)?.map(|set| (0..n).filter(|k| !set.contains(k)).collect())
        }
        _ => return Ok(None),
    };
    let bad_set = bad_set.map(|set| shrunk(a, set, options)).transpose()?;
    Ok(Some(Decision { bad_set, proof: Proof::Hessenberg }))
}

/// The shortest bad interval of an upper Hessenberg matrix. Any principal minor is a product of minors
/// on intervals, and each of those is expanded along its last column.
fn contiguous(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Vec<usize>>> {
    let (n, rows) =
        (a.nrows(), Vec::from_iter(a.rows().into_iter().map(|row| clear_denominators(row).0)));
    let tops = Vec::from_iter((0..n).map(|j| (0..j).find(|&i| !rows[i][j].is_zero()).unwrap_or(j)));
    let mut shortest: Option<Vec<usize>> = None;
    for first in 0..n {
        options.control.report("checking contiguous minors", first as f64 / n as f64)?;
        let mut minors = vec![Integer::one()];
        for last in first..shortest.as_ref().map_or(n, |set| n.min(first + set.len() - 1)) {
            options.control.check()?;
            let mut minor = Integer::zero();
            for i in first.max(tops[last])..=last {
                let earlier = if i > first { minor * &rows[i][i - 1] } else { minor };
                minor = &rows[i][last] * &minors[i - first] - earlier;
            }
            if options.rejects(minor.sign()) {
                shortest = Some((first..=last).collect());
                break;
            }
            minors.push(minor);
        }
    }
    Ok(shortest)
}
