//! The entry points.

use matrix_kit::engine::linalg::to_rationals_with;
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::ArrayRef2;

use crate::echelon::Echelon;
use crate::reduction::reduce;
use crate::{Cell, Witness, witness};

/// The proved verdict on a point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    /// All its maximal minors have one sign or vanish, and it lies in this cell.
    Nonnegative(Cell),
    /// Two have opposite signs.
    Mixed(Witness),
}

/// Whether all maximal minors of a matrix with independent rows have one sign, or vanish.
///
/// # Errors
/// [`Error::Argument`] if the rows are dependent, or [`Error::NotFinite`].
///
/// # Complexity
/// O(k² n) exact operations. If the first k columns are a basis, all but those of the echelon form are on balls. If
/// not, a witness may take n times as many.
///
/// ```
/// use tn_positroid::{Outcome, check, ndarray::array};
///
/// let Outcome::Mixed(witness) = check(&array![[1, 0, 1], [0, 1, 1]])? else { panic!() };
/// assert_eq!((witness.positive(), witness.negative()), (&[0, 1][..], &[1, 2][..]));
/// # Ok::<(), tn_positroid::Error>(())
/// ```
pub fn check<T: Exact>(a: &ArrayRef2<T>) -> Result<Outcome> {
    check_with(a, &Control::new())
}

/// [`check`] under a [`Control`].
pub fn check_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Outcome> {
    decide(&to_rationals_with(a, control)?, control)
}

fn decide(a: &ArrayRef2<Rational>, control: &Control) -> Result<Outcome> {
    control.check()?;
    let dependent = Error::Argument { name: "the rows", expected: "linearly independent" };
    let point = Echelon::new(a, control)?.ok_or(dependent)?;
    let is_rectangle = !point.paths.is_empty() && point.pivots.last() == Some(&(a.nrows() - 1));
    let found = match is_rectangle {
        true => by_total_nonnegativity(&point, control)?,
        false => match reduce(&point, control)? {
            Ok(cell) => Ok(cell),
            Err(fault) => Err(witness::sets(&point, fault, control)?),
        },
    };
    Ok(match found {
        Ok(cell) => Outcome::Nonnegative(cell),
        Err(sets) => Outcome::Mixed(Witness::of_sets(a, sets, control)?),
    })
}

/// If the first k columns are a basis, the minors of the sums over paths are just the maximal minors.
fn by_total_nonnegativity(
    point: &Echelon,
    control: &Control,
) -> Result<Result<Cell, [Vec<usize>; 2]>> {
    let (k, width) = point.paths.dim();
    Ok(match tn_signs::positive_pattern(&tn_core::reverse(&point.paths), control)? {
        tn_core::Outcome::Tn(white) => Ok(Cell {
            n: k + width,
            rows: white.rows().into_iter().map(|row| row.to_vec()).collect(),
        }),
        tn_core::Outcome::NotTn(minor) => {
            let kept = (0..k).filter(|i| !minor.rows().contains(&(k - 1 - i)));
            Err([point.pivots.clone(), kept.chain(minor.cols().iter().map(|j| k + j)).collect()])
        }
    })
}
