//! Green's matrices `c[min(i, j)] d[max(i, j)]`, given by the two sequences (Adm and Garloff,
//! Theorem 5.11).
//!
//! Each function gives [`Error::Size`] if the lengths differ, and [`Error::Argument`] if a term is
//! zero or not finite.
//!
//! ```
//! use tn_cauchon::green;
//!
//! let (c, d) = ([1, 2, 4], [3, 2, 4]);
//! assert!(green::check(&c, &d)?.holds());
//! assert_eq!(green::rank(&c, &d)?, 2);
//! # Ok::<(), tn_cauchon::Error>(())
//! ```

use matrix_kit::Rational;
use ndarray::Array2;
use num_traits::Zero;
use tn_core::{BigRational, Control, Error, Exact, Minor, Result, Verdict};

struct Pair {
    c: Vec<Rational>,
    d: Vec<Rational>,
}

impl Pair {
    fn new<T: Exact>(c: &[T], d: &[T]) -> Result<Self> {
        if c.len() != d.len() {
            return Err(Error::Size { what: "terms in d", expected: c.len(), found: d.len() });
        }
        let read = |terms: &[T]| {
            let nonzero = terms.iter().map(|x| x.to_exact().filter(|x| !x.is_zero()));
            let error = Error::Argument { name: "each term", expected: "finite and not zero" };
            nonzero.collect::<Option<_>>().ok_or(error)
        };
        Ok(Self { c: read(c)?, d: read(d)? })
    }

    fn entry(&self, i: usize, j: usize) -> Rational {
        &self.c[i.min(j)] * &self.d[i.max(j)]
    }

    /// The principal minor in `k - 1` and `k`, which compares their ratios `c / d`.
    fn adjacent_minor(&self, k: usize) -> Rational {
        self.entry(k - 1, k - 1) * self.entry(k, k) - self.entry(k - 1, k).pow(2)
    }
}

/// The matrix itself.
///
/// ```
/// assert_eq!(tn_cauchon::green::matrix(&[1, 2], &[1, 1])?.row(1).to_string(), "[1, 2]");
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn matrix<T: Exact>(c: &[T], d: &[T]) -> Result<Array2<BigRational>> {
    let (pair, n) = (Pair::new(c, d)?, c.len());
    Control::new().afford("the matrix", (n as u128).pow(2) * size_of::<BigRational>() as u128)?;
    Ok(Array2::from_shape_fn((n, n), |(i, j)| pair.entry(i, j).into()))
}

/// Whether the matrix is TN: all terms have one sign, and the ratios `c / d` never decrease. It
/// takes O(n) exact operations.
///
/// ```
/// assert!(tn_cauchon::green::check(&[1, 2, 3], &[1, 1, 1])?.holds());
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn check<T: Exact>(c: &[T], d: &[T]) -> Result<Verdict> {
    let pair = Pair::new(c, d)?;
    for (k, before) in (0..c.len()).map(|k| (k, k.saturating_sub(1))) {
        let adjacent = (k > 0).then(|| (before..=k, before..=k, pair.adjacent_minor(k)));
        let entries = [k, before].map(|i| (i..=i, k..=k, pair.entry(i, k)));
        if let Some((rows, cols, x)) =
            entries.into_iter().chain(adjacent).find(|x| x.2.sign().is_lt())
        {
            return Ok(tn_signs::by_criterion(Some((Minor::new(rows, cols)?, x))));
        }
    }
    Ok(tn_signs::by_criterion(None))
}

/// The rank: one more than the number of times that the ratio `c / d` changes.
///
/// ```
/// assert_eq!(tn_cauchon::green::rank(&[1, 1, 3], &[1, 1, 1])?, 2);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn rank<T: Exact>(c: &[T], d: &[T]) -> Result<usize> {
    let pair = Pair::new(c, d)?;
    Ok((0..c.len()).filter(|&k| k == 0 || !pair.adjacent_minor(k).is_zero()).count())
}
