//! The Cauchon algorithm, in exact arithmetic.

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{
    ExactLine, eliminate_neighbours, square, to_big, to_rationals, to_rationals_with,
};
use ndarray::{Array2, ArrayRef2};
use num_traits::Zero;
use tn_core::{BigRational, Control, Error, Exact, Result};

/// The Cauchon reduction `Ã` of any matrix. `A` is TN exactly if `Ã` is nonnegative and its zeros
/// form a Cauchon diagram.
///
/// # Errors
/// [`NotFinite`](Error::NotFinite).
///
/// # Complexity
/// m²n/2 exact operations. The entries are
/// quotients of minors and can be huge: for the signs alone, [`check`](crate::check) is far faster.
///
/// # Reference
/// Adm and Garloff, Algorithm 3.2, with its pivots in row k + 1. Symmetric input takes the way of
/// [`reduce_symmetric`].
///
/// ```
/// use tn_cauchon::{ndarray::array, reduce};
///
/// let reduced = reduce(&array![[1, 2, 3], [1, 3, 5], [1, 3, 6]])?;
/// assert_eq!(reduced.row(0).to_string(), "[1/3, 1/5, 3]");
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn reduce<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    reduce_with(a, &Control::new())
}

/// [`reduce`] under a [`Control`].
pub fn reduce_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Array2<BigRational>> {
    Ok(to_big(&reduced(&to_rationals_with(a, control)?, control)?))
}

/// [`reduce`] for a matrix that must be symmetric, by the shortened algorithm: it computes the lower
/// triangle, in n³/3 steps, and mirrors it.
///
/// That needs a nonzero pivot on the diagonal of each row with anything to its left, as every TN
/// matrix has. Without one, the full algorithm runs.
///
/// # Errors
/// [`NotSquare`](Error::NotSquare), [`Entry`](Error::Entry) or [`NotFinite`](Error::NotFinite).
///
/// # Reference
/// Adm and Garloff, the end of Section 3.2.
///
/// ```
/// use tn_cauchon::ndarray::array;
///
/// assert_eq!(tn_cauchon::reduce_symmetric(&array![[2, 1], [1, 2]])?.row(0).to_string(), "[3/2, 1]");
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn reduce_symmetric<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    let (a, _) = (to_rationals(a)?, square(a)?);
    match a.indexed_iter().find(|&((i, j), x)| *x != a[[j, i]]) {
        Some(((row, col), _)) => {
            Err(Error::Entry { row, col, expected: "equal to its mirror image" })
        }
        None => Ok(to_big(&reduced(&a, &Control::new())?)),
    }
}

pub(crate) fn reduced(a: &ArrayRef2<Rational>, control: &Control) -> Result<Array2<Rational>> {
    if a.nrows() > a.ncols() {
        return Ok(reduced(&a.t(), control)?.reversed_axes());
    }
    if a.t() == a.view()
        && let Some(reduced) = condensed(a, true, control)?
    {
        return Ok(reduced);
    }
    Ok(condensed(a, false, control)?.expect("only the shortened algorithm gives up"))
}

/// Algorithm 3.2. If `shortened`, it gives up at a row that lacks its pivot on the diagonal.
fn condensed(
    a: &ArrayRef2<Rational>,
    shortened: bool,
    control: &Control,
) -> Result<Option<Array2<Rational>>> {
    let mut reduced = Array2::default(a.dim());
    let mut lines: Vec<ExactLine> = a.columns().into_iter().map(ExactLine::new).collect();
    for i in (0..a.nrows()).rev() {
        control.report("reducing exactly", 1.0 - (i + 1) as f64 / a.nrows() as f64)?;
        if shortened {
            lines.truncate(i + 1);
        }
        let live: Vec<usize> =
            (0..lines.len()).rev().filter(|&j| lines[j].sign().is_ne()).collect();
        if shortened && live.first().is_some_and(|&j| j != i) {
            return Ok(None);
        }
        for &j in &live {
            reduced[[i, j]] = lines[j].pivot();
            if shortened {
                reduced[[j, i]] = lines[j].pivot();
            }
        }
        eliminate_neighbours(&mut lines, &live, control)?;
    }
    Ok(Some(reduced))
}

/// The same matrix as [`reduce`], by one step for each entry, in plain fractions.
///
/// # Errors
/// [`NotFinite`](Error::NotFinite).
///
/// # Complexity
/// m²n²/4 exact operations. It is the reference for the condensed form.
///
/// # Reference
/// Adm and Garloff, Algorithm 3.1.
///
/// ```
/// use tn_cauchon::ndarray::array;
///
/// assert_eq!(tn_cauchon::reduce_by_entries(&array![[2, 1], [1, 2]])?.row(0).to_string(), "[3/2, 1]");
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn reduce_by_entries<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    let mut a = to_rationals(a)?;
    let (m, n) = a.dim();
    for (s, t) in (0..m).rev().flat_map(|s| (0..n).rev().map(move |t| (s, t))) {
        if a[[s, t]].is_zero() {
            continue;
        }
        for (i, j) in ndarray::indices((s, t)) {
            let step = &a[[i, t]] * &a[[s, j]] / &a[[s, t]];
            a[[i, j]] -= &step;
        }
    }
    Ok(to_big(&a))
}
