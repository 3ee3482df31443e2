//! The truncated Stieltjes moment problem.

use tn_signs::sequence::{coefficients, moment_terms};

use crate::{BigRational, Control, Exact, Result, exact_terms};

/// The proved answer of [`moments`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Moments {
    holds: bool,
    terms: usize,
}

impl Moments {
    /// Whether some measure on [0, ∞) has all the terms as its first moments.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// The length of the longest start that has such a measure. The term with this index is the first that fails.
    pub fn terms(&self) -> usize {
        self.terms
    }
}

#[cfg(feature = "serde")]
matrix_kit::serialize_as!(Moments, |x| {
    holds: x.holds(),
    terms: x.terms(),
});

/// Whether these are the moments of order 0, 1, 2, ... of a measure on [0, ∞).
///
/// ```
/// // The first four allow only the point mass at 1.
/// assert_eq!(tn_sequence::moments(&[1, 1, 1, 1, 2])?.terms(), 4);
/// # Ok::<(), tn_sequence::Error>(())
/// ```
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
pub fn moments<T: Exact>(terms: &[T]) -> Result<Moments> {
    moments_with(terms, &Control::new())
}

/// [`moments`] under a [`Control`].
pub fn moments_with<T: Exact>(terms: &[T], control: &Control) -> Result<Moments> {
    let count = moment_terms(&exact_terms(terms, control)?, control)?;
    Ok(Moments { holds: count == terms.len(), terms: count })
}

/// The coefficients of the continued fraction `a0 / (1 - a1 t / (1 - a2 t / ...))` of the series with these
/// terms. There is one for each term, up to the first that is not positive. They can be far longer than
/// the terms, and then cost far more than [`moments`].
///
/// ```
/// let found = tn_sequence::s_fraction(&[1, 1, 2, 6, 24])?;
/// assert_eq!(Vec::from_iter(found.iter().map(ToString::to_string)), ["1", "1", "1", "2", "2"]);
/// # Ok::<(), tn_sequence::Error>(())
/// ```
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
pub fn s_fraction<T: Exact>(terms: &[T]) -> Result<Vec<BigRational>> {
    s_fraction_with(terms, &Control::new())
}

/// [`s_fraction`] under a [`Control`].
pub fn s_fraction_with<T: Exact>(terms: &[T], control: &Control) -> Result<Vec<BigRational>> {
    let (found, _) = coefficients(&exact_terms(terms, control)?, usize::MAX, control)?;
    Ok(found.iter().map(BigRational::from).collect())
}
