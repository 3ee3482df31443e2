//! Lacunary sequences, and the tests by n² minors (Adm and Garloff, Section 5.1).
//!
//! The minor in the rows and columns of a lacunary sequence is the product of the reduced entries
//! along it (Proposition 5.2). So the tests are of theoretical interest: they find the signs of the
//! reduction by n² exact determinants, where [`check`](crate::check) needs one elimination.
//!
//! ```
//! use tn_cauchon::{cell, lacunary, ndarray::array};
//!
//! let a = array![[1, 2, 3], [1, 3, 5], [1, 3, 6]];
//! let diagram = cell(&a)?.ok().unwrap();
//! assert_eq!(lacunary::sequence(&diagram, (0, 1))?, [(0, 1), (1, 2)]);
//! assert!(lacunary::check(&a)?.holds());
//! # Ok::<(), tn_cauchon::Error>(())
//! ```

use std::cmp::Ordering;
use std::ops::Range;

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{determinant, square, submatrix, to_rationals, to_rationals_with};
use matrix_kit::engine::parallel::prelude::*;
use ndarray::{Array2, ArrayRef2, s};
use tn_core::{Control, Error, Exact, Options, Outcome, Proof, Result, Verdict, minors};
use tn_signs::{Chains, Signs};

use crate::Diagram;

/// Whether these places are a lacunary sequence of the diagram (Definition 5.1).
///
/// ```
/// let diagram = tn_cauchon::cell(&tn_cauchon::families::pascal(4)?)?.ok().expect("it is TN");
/// assert!(tn_cauchon::lacunary::is_lacunary(&diagram, &[(2, 2), (3, 3)]));
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn is_lacunary(diagram: &Diagram, places: &[(usize, usize)]) -> bool {
    let (m, n) = diagram.white.dim();
    let black = |rows: Range<usize>, cols: Range<usize>| {
        diagram.white.slice(s![rows, cols]).iter().all(|&white| !white)
    };
    let (Some(&(_, first_col)), Some(&last)) = (places.first(), places.last()) else {
        return false;
    };
    let step = |pair: &[(usize, usize)]| {
        let ((i, j), (k, l)) = (pair[0], pair[1]);
        diagram.white[[k, l]]
            && (black(i + 1..k, j + 1..n) || black(i + 1..k, first_col..l))
            && (black(i + 1..m, j + 1..l) || black(0..k, j + 1..l))
    };
    places.is_sorted_by(|p, q| p.0 < q.0 && p.1 < q.1)
        && inside(diagram, last).is_ok()
        && black(last.0 + 1..m, last.1 + 1..n)
        && places.windows(2).all(step)
}

fn inside(diagram: &Diagram, (row, col): (usize, usize)) -> Result<()> {
    let (m, n) = diagram.white.dim();
    let outside = [(row, m), (col, n)].into_iter().find(|(index, len)| index >= len);
    outside.map_or(Ok(()), |(index, len)| Err(Error::Index { index, len }))
}

/// The lacunary sequence that Procedure 5.2 builds from `start`, in any diagram.
///
/// # Errors
/// [`Error::Index`].
///
/// ```
/// let diagram = tn_cauchon::cell(&tn_cauchon::families::pascal(4)?)?.ok().expect("it is TN");
/// assert_eq!(tn_cauchon::lacunary::sequence(&diagram, (1, 2))?, [(1, 2), (2, 3)]);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn sequence(diagram: &Diagram, start: (usize, usize)) -> Result<Vec<(usize, usize)>> {
    inside(diagram, start)?;
    Ok(Chains::new(&diagram.white).from(start).collect())
}

/// The lacunary sequence that Procedure 5.1 builds from `start`, in the diagram of a nonsingular
/// matrix.
///
/// # Errors
/// [`Error::Index`], [`Error::NotSquare`], or [`Error::Singular`] for a black square on the diagonal.
///
/// ```
/// let diagram = tn_cauchon::cell(&tn_cauchon::families::pascal(4)?)?.ok().expect("it is TN");
/// assert_eq!(tn_cauchon::lacunary::nonsingular_sequence(&diagram, (1, 2))?, [(1, 2), (2, 3)]);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn nonsingular_sequence(
    diagram: &Diagram,
    start: (usize, usize),
) -> Result<Vec<(usize, usize)>> {
    inside(diagram, start)?;
    if diagram.rank() < square(&diagram.white)? {
        return Err(Error::Singular);
    }
    Ok(procedure_5_1(&diagram.white, start).collect())
}

fn procedure_5_1(
    white: &ArrayRef2<bool>,
    start: (usize, usize),
) -> impl Iterator<Item = (usize, usize)> {
    let n = white.nrows();
    std::iter::successors(Some(start), move |&(i, j)| {
        let mut by_rows = (i + 1..n).flat_map(|k| (j + 1..n).map(move |l| (k, l)));
        let mut by_cols = (j + 1..n).flat_map(|l| (i + 1..n).map(move |k| (k, l)));
        if j <= i { by_cols.find(|&at| white[at]) } else { by_rows.find(|&at| white[at]) }
    })
}

/// The signs of the minors along the sequences that start in one row.
fn row_of_signs<I: Iterator<Item = (usize, usize)>>(
    a: &ArrayRef2<Rational>,
    control: &Control,
    sequence: impl Fn(usize) -> I + Sync,
) -> Result<Vec<Ordering>> {
    let sign = |j| {
        let (rows, cols): (Vec<usize>, Vec<usize>) = sequence(j).unzip();
        Ok(determinant(&submatrix(a, &rows, &cols), control)?.sign())
    };
    (0..a.ncols()).into_par_iter().shared().map(sign).collect()
}

/// Whether every minor of `a` is nonnegative, from one minor for each entry (Theorem 5.4). It goes
/// from the bottom row up, and stops at the first row that breaks the theorem.
///
/// # Errors
/// [`Error::NotFinite`].
///
/// ```
/// use tn_cauchon::ndarray::array;
///
/// assert!(!tn_cauchon::lacunary::check(&array![[1, 1, 0], [1, 1, 1], [0, 1, 1]])?.holds());
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn check<T: Exact>(a: &ArrayRef2<T>) -> Result<Verdict> {
    check_with(a, &Options::new())
}

/// [`check`] with [`Options`].
pub fn check_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Verdict> {
    tn_signs::up_to_order(&to_rationals_with(a, &options.control)?, options, by_minors)
}

fn by_minors(a: &ArrayRef2<Rational>, options: &Options) -> Result<Verdict> {
    let wide = if a.nrows() > a.ncols() { a.t() } else { a.view() };
    let (mut signs, control) = (Signs::new(wide.dim(), options.strict, false), &options.control);
    for i in (0..wide.nrows()).rev() {
        control.report("computing minors", 1.0 - (i + 1) as f64 / wide.nrows() as f64)?;
        let chains = Chains::new(signs.white());
        let row = row_of_signs(&wide, &control.silent(), |j| chains.from((i, j)))?;
        if !row.into_iter().enumerate().rev().all(|(j, sign)| signs.record(i, j, sign)) {
            break;
        }
    }
    tn_signs::verdict_with_witness(a, signs.fault().is_none(), Proof::Lacunary, options)
}

/// Whether `a` is nonsingular and TN, from one minor for each entry (Theorem 5.3).
///
/// # Errors
/// [`Error::NotSquare`] or [`Error::NotFinite`].
///
/// ```
/// assert!(tn_cauchon::lacunary::is_nonsingular_tn(&tn_cauchon::families::pascal(4)?)?);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn is_nonsingular_tn<T: Exact>(a: &ArrayRef2<T>) -> Result<bool> {
    let (n, a) = (square(a)?, to_rationals(a)?);
    let mut white = Array2::from_elem((n, n), false);
    for i in (0..n).rev() {
        let row = row_of_signs(&a, &Control::new(), |j| procedure_5_1(&white, (i, j)))?;
        // Towards the diagonal, a positive entry has a positive neighbour.
        let fits = |j: usize| match (row[j], j.cmp(&i)) {
            (Ordering::Greater, Ordering::Less) => row[j + 1].is_gt(),
            (Ordering::Greater, Ordering::Greater) => white[[i + 1, j]],
            (sign, side) => sign.is_gt() || sign.is_eq() && side.is_ne(),
        };
        if !(0..n).all(fits) {
            return Ok(false);
        }
        white.row_mut(i).iter_mut().zip(row).for_each(|(white, sign)| *white = sign.is_gt());
    }
    Ok(true)
}

/// Whether the TN matrix `a` is TP, from its corner minors alone. In a rectangle those include
/// the largest contiguous minors, between the corners. The witness of a "no" is one that is zero.
///
/// # Errors
/// [`Error::NotFinite`].
///
/// ```
/// assert!(tn_cauchon::lacunary::check_corners(&tn_cauchon::families::pascal(4)?)?.ok().is_some_and(|verdict| verdict.holds()));
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn check_corners<T: Exact>(a: &ArrayRef2<T>) -> Result<Outcome<Verdict>> {
    let (a, options) = (to_rationals(a)?, Options::new().with_strict(true));
    tn_signs::positive_pattern(&a, &options.control)?.try_map(|_| {
        let ((m, n), zero) = (a.dim(), tn_core::BigRational::default());

        let between =
            minors::contiguous((m, n)).filter(|minor| minor.order() == m.min(n) && m != n);
        for minor in minors::corner((m, n)).chain(between) {
            if minor.value(&a)? == zero {
                return tn_signs::verdict(&a, Some(minor), Proof::Criterion, &options);
            }
        }
        Ok(tn_signs::by_criterion(None))
    })
}
