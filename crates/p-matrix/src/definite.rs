//! A symmetric matrix is a P-matrix just if it is positive definite, and P0 just if it is semidefinite.

use matrix_kit::{Rational, Result};
use ndarray::ArrayRef2;
use psd_cholesky::engine::{self, Dense, Mirror, Outcome, Part};

use crate::CheckOptions;

/// Whether doubles prove a symmetric matrix positive definite.
pub(crate) fn is_clearly_definite(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<bool> {
    engine::is_clearly_definite(&Part::whole(&Dense::new(a, Mirror::Equal)), &options.control)
}

/// That of a symmetric matrix, if it is semidefinite.
fn nullity(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<usize>> {
    Ok(engine::decide(&Part::whole(&Dense::new(a, Mirror::Equal)), &options.control)?.nullity())
}

/// Whether a symmetric matrix passes.
pub(crate) fn passes(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<bool> {
    Ok(nullity(a, options)?.is_some_and(|zeros| zeros == 0 || options.p0))
}

/// Whether a symmetric matrix is semidefinite, and its determinant zero.
pub(crate) fn is_singular_semidefinite(
    a: &ArrayRef2<Rational>,
    options: &CheckOptions,
) -> Result<bool> {
    Ok(nullity(a, options)?.is_some_and(|zeros| zeros > 0))
}

/// A set whose minor has the wrong sign, unless a symmetric matrix passes.
pub(crate) fn bad_set(
    a: &ArrayRef2<Rational>,
    options: &CheckOptions,
) -> Result<Option<Vec<usize>>> {
    let (entries, control) = (Dense::new(a, Mirror::Equal), &options.control);
    Ok(match engine::decide(&Part::whole(&entries), control)? {
        Outcome::Refuted(refutation) => Some(refutation.negative_minor(control)?),
        Outcome::Holds { nulls, .. } if options.p0 || nulls.is_empty() => None,
        // The block on the support of a kernel vector is singular.
        Outcome::Holds { nulls, .. } => {
            Some(nulls[0].first_vector(control)?.iter().map(|&(index, _)| index).collect())
        }
    })
}
