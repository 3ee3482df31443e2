//! The methods of Griffin and Tsatsomeros for the assignment problem, as they describe them.
//!
//! They are sure to work only for *off-diagonal full* (ODF) matrices with no zero in their own
//! first row and column, which the definition forgets to ask. Elsewhere they break down or
//! build a wrong matrix, so each result carries the verdict of the paper's PMFRONT. For an answer in
//! every case, use [`solve`](crate::solve()).
//!
//! ```
//! use pmap::{ndarray::array, paper};
//!
//! let a = array![[-6, 3, -9, 4], [-6, -5, 3, 6], [3, -3, 6, -7], [1, 1, -1, -3]];
//! assert_eq!(paper::odf_violation(&a)?, None);
//! let built = paper::pm2mat(&pmap::minors(&a)?, &paper::Options::new())?.unwrap();
//! assert_eq!(built.residual(), 0.0);
//! # Ok::<(), pmap::Error>(())
//! ```

mod join;
mod odf;

use matrix_kit::{BigRational, Control, Error, Result};
use ndarray::Array2;
use num_complex::Complex64;

use join::{border, join};

pub use odf::{Condition, Violation, effective_odf_violation, odf_violation};

use crate::balance::Balance;
use crate::residual::{self, Errors};
use crate::{Table, TableOptions, float};
use principal_minors::engine::scalar::{Scalar, times};

/// In doubles, a pivot this small beside the size of the entries counts as zero.
const ZERO_PIVOT: f64 = 1e-10;

/// `BigRational`, `f64` or [`Complex64`].
pub trait Field: sealed::Field {}

mod sealed {
    use super::{Array2, Result, Scalar, Table, TableOptions};

    pub trait Field: Scalar {
        fn minors(a: &Array2<Self>, options: &TableOptions) -> Result<Table<Self>>;
    }
}

macro_rules! fields {
    ($($field:ty => $minors:path),*) => {$(
        impl Field for $field {}

        impl sealed::Field for $field {
            fn minors(a: &Array2<Self>, options: &TableOptions) -> Result<Table<Self>> {
                $minors(a, options)
            }
        }
    )*};
}
fields!(BigRational => crate::minors_with, f64 => float::minors_with, Complex64 => float::minors_with);

/// The choices that the paper leaves open.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options<T> {
    /// What stands in for a pivot of zero (Section 3.2.4). The default is 13/7, which is unlikely
    /// to make an entry vanish by accident.
    pub pseudo_pivot: T,
    /// Whether the first row is made as large as the first column (Section 3.2.5), where the field
    /// has the root for it. The default is yes.
    pub deskew: bool,
    /// Whether [`pm2mat`] keeps its [`levels`](Reconstruction::levels). The default is no.
    pub keep_levels: bool,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl<T: Field> Default for Options<T> {
    fn default() -> Self {
        let whole = |k: usize| (0..k).fold(T::zero(), |sum, _| sum + T::one());
        Self {
            pseudo_pivot: whole(13) / whole(7),
            deskew: true,
            keep_levels: false,
            control: Control::new(),
        }
    }
}

impl<T: Field> Options<T> {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_pseudo_pivot(pseudo_pivot: T);
        with_deskew(deskew: bool);
        with_keep_levels(keep_levels: bool);
        with_control(control: Control);
    }
}

/// A matrix that one of the paper's methods built, with how far it is from the table.
#[derive(Clone, Debug, PartialEq)]
pub struct Reconstruction<T> {
    matrix: Array2<T>,
    levels: Vec<Vec<Array2<T>>>,
    residual: f64,
}

impl<T> Reconstruction<T> {
    /// The matrix if its [`residual`](Self::residual) is within `tolerance`: the paper's PMFRONT.
    pub fn verified(&self, tolerance: f64) -> Option<&Array2<T>> {
        (self.residual <= tolerance).then_some(&self.matrix)
    }

    /// As [`Solution::residual`](crate::Solution::residual). In exact arithmetic it is zero only if
    /// every minor is right.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// If they were kept, the 2^k matrices of each level k, before deskewing.
    pub fn levels(&self) -> &[Vec<Array2<T>>] {
        &self.levels
    }
}

/// PM2MAT: builds the tree of Schur complements from its leaves up (Section 3.2).
///
/// It gives `None` where it breaks down: on a zero off the diagonal of a matrix of the tree, or on a
/// square root that the field lacks.
///
/// # Errors
/// [`Error::Argument`] unless the table is full and the pseudo-pivot is nonzero.
///
/// # Complexity
/// O(2ⁿ) time and memory.
///
/// ```
/// use pmap::ndarray::array;
///
/// let table = pmap::minors(&array![[2, 1], [3, 4]])?;
/// assert!(pmap::paper::pm2mat(&table, &Default::default())?.is_some());
/// # Ok::<(), pmap::Error>(())
/// ```
pub fn pm2mat<T: Field>(
    table: &Table<T>,
    options: &Options<T>,
) -> Result<Option<Reconstruction<T>>> {
    let (n, lift) = (table.n(), &options.pseudo_pivot);
    if table.max_order() < n || lift.is_zero() {
        let (name, expected) =
            if lift.is_zero() { ("the pseudo-pivot", "nonzero") } else { ("the table", "full") };
        return Err(Error::Argument { name, expected });
    }
    let mut minors: Vec<T> = [T::one()].iter().chain(table.values()).cloned().collect();
    let noise = if T::EXACT { 0.0 } else { ZERO_PIVOT * residual::scale(table) };
    let mut lifted = vec![false; minors.len()];
    for set in 1..minors.len() / 2 {
        let last = 1 << set.ilog2();
        lifted[set] = minors[set].magnitude() <= noise * minors[set - last].magnitude();
        for above in (0..minors.len()).step_by(2 * last).take_while(|_| lifted[set]) {
            minors[above + set] =
                minors[above + set].clone() + times([lift, &minors[above + set - last]]);
        }
    }

    let (mut level, mut levels) = (vec![Array2::zeros((0, 0)); minors.len()], Vec::new());
    for count in (0..n).rev().map(|k| 1 << k) {
        let mut above = Vec::with_capacity(count);
        for set in 0..count {
            options.control.check()?;
            let pivot = minors[count + set].clone() / minors[set].clone();
            let Some(mut a) = join(&pivot, &level[set], &level[count + set]) else {
                return Ok(None);
            };
            if lifted[count + set] {
                a[[0, 0]] = pivot - lift.clone();
            }
            above.push(a);
        }
        level = above;
        levels.extend(options.keep_levels.then(|| level.clone()));
    }
    levels.reverse();
    finish(level.swap_remove(0), levels, table, options)
}

/// FPM2MAT: the same from the minors of order at most 3 (Section 5), and checked against all that
/// the table holds. It also gives `None` on a zero minor of order 1 or 2.
///
/// A Schur complement of a pair is known only on its diagonal. The paper joins a dummy in its
/// place; any border with that diagonal gives the same result, so none is needed.
///
/// # Errors
/// [`Error::Argument`] if the table stops below order 3.
///
/// # Complexity
/// O(n⁴), against the O(n⁵) of the paper.
///
/// ```
/// use pmap::ndarray::array;
///
/// let table = pmap::minors(&array![[2, 1], [3, 4]])?;
/// assert!(pmap::paper::fpm2mat(&table, &Default::default())?.is_some());
/// # Ok::<(), pmap::Error>(())
/// ```
pub fn fpm2mat<T: Field>(
    table: &Table<T>,
    options: &Options<T>,
) -> Result<Option<Reconstruction<T>>> {
    let n = table.n();
    if table.max_order() < n.min(3) {
        return Err(Error::Argument { name: "the table", expected: "given up to order 3" });
    }
    let minor = |set: &[usize]| table.get(set).expect("the set is in the table").clone();
    let pivot = |set: &[usize]| {
        Some(minor(&set[..set.len() - 1])).filter(|x| !x.is_zero()).map(|x| minor(set) / x)
    };
    let complement = |i: usize| {
        (i + 1..n).rev().try_fold(Array2::zeros((0, 0)), |rest: Array2<T>, j| {
            let row =
                (j + 1..n).zip(rest.diag()).map(|(k, x)| Some(x.clone() - pivot(&[i, j, k])?));
            let (row, corner) = (row.collect::<Option<Vec<T>>>()?, pivot(&[i, j])?);
            Some(border(&corner, &row, &vec![corner.clone(); row.len()], &rest))
        })
    };
    let mut a = Array2::zeros((0, 0));
    for i in (0..n).rev() {
        options.control.report("joining levels", 1.0 - i as f64 / n as f64)?;
        let Some(larger) = complement(i).and_then(|right| join(&minor(&[i]), &a, &right)) else {
            return Ok(None);
        };
        a = larger;
    }
    finish(a, Vec::new(), table, options)
}

fn finish<T: Field>(
    mut matrix: Array2<T>,
    levels: Vec<Vec<Array2<T>>>,
    table: &Table<T>,
    options: &Options<T>,
) -> Result<Option<Reconstruction<T>>> {
    for k in (1..matrix.nrows()).filter(|_| options.deskew) {
        let ratio = Some(&matrix[[0, k]])
            .filter(|x| !x.is_zero())
            .map(|x| matrix[[k, 0]].clone() / x.clone());
        if let Some(factor) =
            ratio.and_then(|x| x.modulus().root()).filter(|x| x.magnitude().is_normal())
        {
            principal_minors::engine::scalar::rescale(&mut matrix, k, &factor);
        }
    }
    let asked = TableOptions::new()
        .with_max_order(table.max_order().max(1))
        .with_control(options.control.clone());
    let found = match T::minors(&matrix, &asked) {
        Err(Error::NotFinite { .. } | Error::Range { .. }) => return Ok(None),
        found => found?,
    };
    let balance = Balance::of_table(table);
    let residual = Errors::between(&balance.apply(table), &balance.apply(&found), |x, y| {
        (x.clone() - y.clone()).magnitude()
    })
    .residual();
    let residual = if found == *table { 0.0 } else { residual.max(f64::MIN_POSITIVE) };
    Ok(Some(Reconstruction { matrix, levels, residual }))
}
