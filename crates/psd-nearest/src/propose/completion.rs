//! The completion of largest determinant.
//!
//! Its inverse K is zero on the missing entries, and minimises `<K, G> - log det K` (Dempster). Newton's
//! method finds that K. If there is no definite completion, `<K, G>` turns negative on the way.

use faer::Mat;
use matrix_kit::Result;

use super::places::{Places, moved};
use crate::dense::{Spectrum, product};
use crate::problem::{Problem, Role, triangle};

const MOST_STEPS: usize = 80;
const MOST_RETREATS: usize = 30;

/// From a Newton decrement whose square is below the first, full steps converge. The second ends them.
const NEAR: f64 = 0.05;
const DONE: f64 = 1e-14;

pub(crate) fn completion(problem: &Problem) -> Result<Option<Mat<f64>>> {
    let (n, control) = (problem.n, &problem.options.control);
    if (0..n).any(|i| problem.scaled(i, i) <= 0.0) {
        return Ok(None);
    }
    let places = Places {
        n,
        list: triangle(n).filter(|&(i, j)| problem.role(i, j) != Role::Missing).collect(),
    };
    let known = places.map(|i, j| problem.scaled(i, j));
    // The value at K and its inverse, if it is definite.
    let at = |k: &[f64]| -> Result<Option<(f64, Mat<f64>)>> {
        control.report("completing", 0.0)?;
        let spectrum = Spectrum::of(&places.dense(k))?;
        Ok((spectrum.values[0] > 0.0).then(|| {
            let root = spectrum.weighted(n, |value| 1.0 / value.sqrt());
            let logarithm: f64 = spectrum.values.iter().map(|value| value.ln()).sum();
            (places.dot(k, &known) - logarithm, product(root.as_ref(), root.transpose()))
        }))
    };
    let between = |outer: &Mat<f64>, h: &[f64]| {
        places.sample(outer, &product(outer.as_ref(), places.dense(h).as_ref()))
    };

    let mut k = places.map(|i, j| if i == j { 1.0 / problem.scaled(i, i) } else { 0.0 });
    let Some((mut value, mut x)) = at(&k)? else { return Ok(None) };
    for _ in 0..MOST_STEPS {
        let gradient = moved(&known, -1.0, &places.map(|i, j| x[(i, j)]));
        // With no entry missing, this would be the exact inverse of the second derivative.
        let inverse = places.dense(&k);
        let direction = places.descend(
            &gradient,
            1e-6,
            &|h| between(&x, h),
            &|r| between(&inverse, r),
            control,
        )?;
        let decrement = -places.dot(&gradient, &direction);
        let mut lengths = (0..MOST_RETREATS).map(|retreats| 0.5f64.powi(retreats as i32));
        (k, value, x) = loop {
            let Some(length) = lengths.next() else { return Ok(Some(x)) };
            let next = moved(&k, length, &direction);
            match at(&next)? {
                Some((lower, x))
                    if decrement < NEAR || lower <= value - 0.1 * length * decrement =>
                {
                    break (next, lower, x);
                }
                _ => {}
            }
        };
        if places.dot(&k, &known) <= 0.0 {
            return Ok(None);
        }
        if decrement < DONE {
            break;
        }
    }
    Ok(Some(x))
}
