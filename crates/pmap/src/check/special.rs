//! Classes whose P-test takes polynomial time.

use matrix_kit::engine::linalg::{clear_denominators, rank};
use matrix_kit::{Integer, Rational, Result};
use ndarray::{ArrayRef2, ArrayView2};
use num_traits::{One, Zero};

use super::shortcuts::Decision;
use super::{CheckOptions, Proof};

/// Decides a matrix that is of Hessenberg form or totally nonnegative.
pub(super) fn decide(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Decision>> {
    let is_upper =
        |a: &ArrayView2<Rational>| a.indexed_iter().all(|((i, j), x)| i <= j + 1 || x.is_zero());
    if let Some(upper) = [a.view(), a.t()].into_iter().find(is_upper) {
        return Ok(Some(Decision {
            bad_set: contiguous(&upper, options)?,
            proof: Proof::Hessenberg,
        }));
    }
    let (n, control) = (a.nrows(), &options.control);
    if a.iter().any(|x| x.sign().is_lt())
        || !tn_core::engine::check(a, &tn_core::Options::new().with_control(control.clone()))?
            .holds()
    {
        return Ok(None);
    }
    // A nonsingular one has positive principal minors.
    let bad_set = (!options.p0 && rank(a, control)? < n).then(|| (0..n).collect());
    Ok(Some(Decision { bad_set, proof: Proof::TotallyNonnegative }))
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
