//! The restoration algorithm, which undoes the reduction.

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{to_big, to_rationals_with};
use ndarray::{Array2, ArrayRef2, Zip};
use num_traits::{One, Zero};
use tn_core::{BigRational, Control, Error, Exact, Outcome, Result};

use crate::reduce::reduced;

/// The matrix whose [reduction](crate::reduce) is `reduced`. It is TN if `reduced` is a nonnegative
/// Cauchon matrix, and TP if that is positive.
///
/// # Errors
/// [`Error::NotFinite`].
///
/// # Complexity
/// m²n/2 exact operations.
///
/// # Reference
/// Adm and Garloff, Section 4.2.
///
/// ```
/// let pascal = tn_cauchon::restore(&tn_cauchon::ndarray::Array2::<u8>::ones((3, 3)))?;
/// assert_eq!(pascal.row(0).to_string(), "[6, 3, 1]");
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn restore<T: Exact>(reduced: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    restore_with(reduced, &Control::new())
}

/// [`restore`] under a [`Control`].
pub fn restore_with<T: Exact>(
    reduced: &ArrayRef2<T>,
    control: &Control,
) -> Result<Array2<BigRational>> {
    Ok(to_big(&restored(to_rationals_with(reduced, control)?.into_owned(), control)?))
}

fn restored(mut a: Array2<Rational>, control: &Control) -> Result<Array2<Rational>> {
    for k in 1..a.nrows() {
        let live: Vec<usize> = (0..a.ncols()).rev().filter(|&j| !a[[k, j]].is_zero()).collect();
        for pair in live.windows(2) {
            control.report("restoring", k as f64 / a.nrows() as f64)?;
            let (right, j) = (pair[0], pair[1]);
            let ratio = &a[[k, j]] / &a[[k, right]];
            for i in 0..k {
                let step = &ratio * &a[[i, right]];
                a[[i, j]] += &step;
            }
        }
    }
    Ok(a)
}

/// A TP matrix whose entries are within `tolerance` of those of the TN matrix `a`.
///
/// The zeros of the reduction are replaced by powers of a small ε, and the result is restored.
///
/// # Errors
/// [`Error::Argument`] unless the tolerance is positive, or [`Error::NotFinite`].
///
/// # Reference
/// Adm and Garloff, Section 4.2. Powers that merely increase are not enough: see the source.
///
/// ```
/// use tn_cauchon::{Options, check_with, ndarray::Array2, nearby_tp};
///
/// let near_identity = nearby_tp(&Array2::<u8>::eye(4), &0.001)?.ok().unwrap();
/// assert!(check_with(&near_identity, &Options::new().with_strict(true))?.holds());
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn nearby_tp<T: Exact>(
    a: &ArrayRef2<T>,
    tolerance: &impl Exact,
) -> Result<Outcome<Array2<BigRational>>> {
    nearby_tp_with(a, tolerance, &Control::new())
}

/// [`nearby_tp`] under a [`Control`].
pub fn nearby_tp_with<T: Exact>(
    a: &ArrayRef2<T>,
    tolerance: &impl Exact,
    control: &Control,
) -> Result<Outcome<Array2<BigRational>>> {
    let tolerance = tolerance.to_exact().filter(|x| x.sign().is_gt());
    let tolerance =
        tolerance.ok_or(Error::Argument { name: "the tolerance", expected: "positive" })?;
    let a = to_rationals_with(a, control)?;
    tn_signs::positive_pattern(&a, control)?.try_map(|_| {
        let reduced = reduced(&a, control)?;
        let (powers, mut bits) = (powers(&reduced), 1);
        loop {
            let filled = Zip::from(&reduced).and(&powers).map_collect(|x, &power| match power {
                0 => x.clone(),
                _ => Rational::one().times_power_of_two(-bits * power),
            });
            let near = restored(filled, control)?;
            if Zip::from(&near).and(&a).all(|x, y| (x - y).abs() <= tolerance) {
                return Ok(to_big(&near));
            }
            bits *= 2;
        }
    })
}

/// The power of ε for each zero of a Cauchon matrix, and 0 elsewhere.
///
/// A restored entry is a sum over staircase paths. Each corner that divides lies below one corner
/// that multiplies, and right of another. If it is a zero, one of those two is a zero as well: the
/// left one if its row starts with zeros up to there, and else the upper one. So each zero gets a
/// power above the sum of the two that it may have to outweigh, and every new path tends to 0.
fn powers(reduced: &ArrayRef2<Rational>) -> Array2<i64> {
    let (mut powers, mut below) = (Array2::zeros(reduced.dim()), vec![0; reduced.ncols()]);
    for i in (0..reduced.nrows()).rev() {
        let (leading, mut right) = (reduced.row(i).iter().take_while(|x| x.is_zero()).count(), 0);
        for j in (0..reduced.ncols()).rev().filter(|&j| reduced[[i, j]].is_zero()) {
            powers[[i, j]] = 1 + right + below[j];
            *(if j < leading { &mut right } else { &mut below[j] }) = powers[[i, j]];
        }
    }
    powers
}
