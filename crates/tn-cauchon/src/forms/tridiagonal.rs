//! Tridiagonal matrices, given by their three diagonals (Adm and Garloff, Theorem 5.7).
//!
//! Each test takes O(n) exact operations. Each gives [`Error::Size`] unless the outer diagonals
//! are one shorter than the main one, and [`Error::NotFinite`] for such an entry.
//!
//! ```
//! use tn_cauchon::tridiagonal;
//!
//! assert!(tridiagonal::is_nonsingular_tn(&[1, 1], &[2, 2, 2], &[1, 1])?);
//! assert_eq!(tridiagonal::check(&[1, 1], &[1, 1, 1], &[1, 1])?.witness().unwrap().rows(), [0, 1, 2]);
//! # Ok::<(), tn_cauchon::Error>(())
//! ```

use std::cmp::Ordering;

use matrix_kit::Rational;
use num_traits::{One, Zero};
use tn_core::{Error, Exact, Minor, Result, Verdict};

use super::Sufficient;

struct Bands {
    diagonal: Vec<Rational>,
    /// For each place on the diagonal, the product of the entries that link it to the one before.
    links: Vec<Rational>,
    negative_entry: Option<(Minor, Rational)>,
}

impl Bands {
    fn new<T: Exact>(below: &[T], diagonal: &[T], above: &[T]) -> Result<Self> {
        let (what, expected) = ("entries beside the diagonal", diagonal.len().saturating_sub(1));
        if let Some(found) = [below.len(), above.len()].into_iter().find(|&len| len != expected) {
            return Err(Error::Size { what, expected, found });
        }
        let mut negative_entry = None;
        let mut read = |x: &T, row: usize, col: usize| {
            let x = x.to_exact().ok_or(Error::NotFinite { row, col })?;
            if x.sign().is_lt() && negative_entry.is_none() {
                negative_entry = Some((Minor::new([row], [col])?, x.clone()));
            }
            Ok::<_, Error>(x)
        };
        let (mut entries, mut links) = (Vec::new(), vec![Rational::zero()]);
        for (k, x) in diagonal.iter().enumerate() {
            entries.push(read(x, k, k)?);
            if k < expected {
                links.push(read(&above[k], k, k + 1)? * read(&below[k], k + 1, k)?);
            }
        }
        Ok(Self { diagonal: entries, links, negative_entry })
    }

    /// The leading principal minors of the part from `start` on.
    fn leading_minors(&self, start: usize) -> impl Iterator<Item = Rational> {
        let entries = self.diagonal[start..].iter().zip(&self.links[start..]);
        entries.scan((Rational::zero(), Rational::one()), |(before, last), (entry, link)| {
            let next = entry * &*last - link * &*before;
            *before = std::mem::replace(last, next.clone());
            Some(next)
        })
    }

    /// Whether it is nonnegative, with leading minors that are positive but for the last `spare`,
    /// which may be zero.
    fn is_positive_but(&self, spare: usize) -> bool {
        let fits = |(k, minor): (usize, Rational)| match minor.sign() {
            Ordering::Equal => k + spare >= self.diagonal.len(),
            sign => sign.is_gt(),
        };
        self.negative_entry.is_none() && self.leading_minors(0).enumerate().all(fits)
    }
}

/// Whether the matrix is TN.
///
/// It splits into blocks where an entry beside the diagonal is zero. Within a block a leading minor
/// of zero makes the next one negative, so there the condition of [`sufficient`] is necessary too.
///
/// ```
/// assert!(!tn_cauchon::tridiagonal::check(&[1, 1], &[1, 1, 1], &[1, 1])?.holds());
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn check<T: Exact>(below: &[T], diagonal: &[T], above: &[T]) -> Result<Verdict> {
    let bands = Bands::new(below, diagonal, above)?;
    if bands.negative_entry.is_some() {
        return Ok(tn_signs::by_criterion(bands.negative_entry));
    }
    for start in (0..diagonal.len()).filter(|&k| bands.links[k].is_zero()) {
        let block =
            (start..diagonal.len()).take_while(|&k| k == start || !bands.links[k].is_zero());
        if let Some((end, value)) =
            block.zip(bands.leading_minors(start)).find(|x| x.1.sign().is_lt())
        {
            return Ok(tn_signs::by_criterion(Some((
                Minor::new(start..=end, start..=end)?,
                value,
            ))));
        }
    }
    Ok(tn_signs::by_criterion(None))
}

/// The sufficient condition of Theorem 5.7 (a) for being TN: no entry is negative, the last two
/// leading principal minors are nonnegative, and the others are positive.
///
/// ```
/// assert_eq!(tn_cauchon::tridiagonal::sufficient(&[1], &[1, 1], &[1])?, tn_cauchon::Sufficient::Proved);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn sufficient<T: Exact>(below: &[T], diagonal: &[T], above: &[T]) -> Result<Sufficient> {
    Ok(Sufficient::when(Bands::new(below, diagonal, above)?.is_positive_but(2)))
}

/// Whether the matrix is nonsingular and TN, by Theorem 5.7 (b): no entry is negative, and the
/// leading principal minors are positive.
///
/// ```
/// assert!(tn_cauchon::tridiagonal::is_nonsingular_tn(&[1, 1], &[2, 2, 2], &[1, 1])?);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn is_nonsingular_tn<T: Exact>(below: &[T], diagonal: &[T], above: &[T]) -> Result<bool> {
    Ok(Bands::new(below, diagonal, above)?.is_positive_but(0))
}
