//! The entry points, and the rounds in which proposals meet the proofs.

use faer::Mat;
use matrix_kit::engine::linalg::{square, to_big};
use matrix_kit::{Exact, Result};
use ndarray::{Array2, ArrayRef2};

use crate::candidate::Candidate;
use crate::dense::NOT_CONVERGED;
use crate::problem::{Problem, Role};
use crate::propose::{self, Nearest};
use crate::validity::{is_above_floor, is_semidefinite};
use crate::{Options, Outcome, Repair, distance};

/// The nearest positive definite matrix with the same diagonal.
///
/// The distance is the Frobenius norm of the change, with entry (i, j) divided by `sqrt(a_ii a_jj)`. A
/// matrix that is symmetric within rounding stands for its symmetric part.
///
/// ```
/// let found = psd_nearest::repair(&psd_nearest::ndarray::array![[4, 3], [3, 1]])?;
/// assert!((found.matrix()[[0, 1]] - 2.0).abs() < 1e-7);
/// # Ok::<(), psd_nearest::Error>(())
/// ```
///
/// # Errors
/// [`Entry`](crate::Error::Entry) for a variance that is not positive, and
/// [`NotSymmetric`](crate::Error::NotSymmetric). [`Range`](crate::Error::Range) for a variance beyond
/// 10^±140.
///
/// # Complexity
/// About seven symmetric eigendecompositions.
///
/// # Reference
/// Qi and Sun, A quadratically convergent Newton method for computing the nearest correlation matrix (2006).
pub fn repair<T: Exact>(a: &ArrayRef2<T>) -> Result<Repair> {
    Ok(repair_with(a, &Options::new())?.ok().expect("the diagonal alone is a valid matrix"))
}

/// [`repair`] with [`Options`].
///
/// ```
/// use psd_nearest::{Options, Outcome, ndarray::array, repair_with};
///
/// let options = Options::new().with_fixed(array![[false, true], [false, false]]);
/// assert!(matches!(repair_with(&array![[1, 2], [2, 1]], &options)?, Outcome::Impossible(_)));
/// # Ok::<(), psd_nearest::Error>(())
/// ```
///
/// # Errors
/// Also [`NotConverged`](crate::Error::NotConverged), if the limits allow only matrices at or below the
/// floor, or miss the semidefinite ones by too little for a proof.
pub fn repair_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Outcome> {
    solve(&Problem::new(&a, square(a)?, options)?)
}

fn solve(problem: &Problem) -> Result<Outcome> {
    if let Some(candidate) = without_changes(problem)? {
        return Ok(finish(candidate, None, problem));
    }
    // Without limits beyond the diagonal, there is always a valid matrix.
    let may_be_impossible = problem.options.fixed.is_some() || problem.options.within.is_some();
    let refute = |b: &Mat<f64>| may_be_impossible.then(|| distance::witness(b, problem)).flatten();

    let (mut nearest, mut first_dual) = (Nearest::new(problem), None);
    loop {
        let proposal = match nearest.propose(&refute)? {
            Ok(proposal) => proposal,
            Err(witness) => return Ok(Outcome::Impossible(witness)),
        };
        let candidate = Candidate::new(problem, &|i, j| Some(proposal.matrix[(i, j)]));
        drop(proposal.matrix);
        // The first has the lowest floor, and so gives the best bound.
        let dual = first_dual.get_or_insert(proposal.dual);
        if is_above_floor(&candidate, problem)? {
            return Ok(finish(candidate, Some(dual), problem));
        }
        if !nearest.raise_floor(&candidate.doubles)? {
            return Err(NOT_CONVERGED);
        }
    }
}

/// A valid matrix with all the known entries, if one is found.
fn without_changes(problem: &Problem) -> Result<Option<Candidate>> {
    if !problem.has_missing() {
        let given = Candidate::new(problem, &|_, _| None);
        let is_valid =
            is_above_floor(&given, problem)? || problem.floor == 0.0 && is_semidefinite(problem)?;
        return Ok(is_valid.then_some(given));
    }
    let Some(completion) = propose::completion(problem)? else { return Ok(None) };
    let filled = Candidate::new(problem, &|i, j| {
        (problem.role(i, j) == Role::Missing).then(|| completion[(i, j)])
    });
    Ok(is_above_floor(&filled, problem)?.then_some(filled))
}

fn finish(candidate: Candidate, dual: Option<&Mat<f64>>, problem: &Problem) -> Outcome {
    let high = distance::from_above(&candidate, problem);
    let low = dual.map_or(0.0, |b| distance::from_below(b, high, problem));
    Outcome::Repaired(Repair {
        matrix: Array2::from_shape_fn((problem.n, problem.n), |(i, j)| candidate.doubles[(j, i)]),
        exact: candidate.exact.as_ref().map(|exact| to_big(exact)),
        distance: [low, high].map(|x| x * problem.unit()),
        changes: candidate.changes(problem),
        asymmetry: problem.asymmetry,
    })
}
