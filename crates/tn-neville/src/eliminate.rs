//! Neville elimination and complete Neville elimination (Adm and Garloff, Section 4.1).

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{to_big, to_rationals, to_rationals_with};
use ndarray::{Array2, ArrayRef2};
use tn_core::{BigRational, Control, Exact, Result};

use crate::rows::Rows;

/// The record of an elimination. Its tables have the shape of the matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Elimination {
    upper: Array2<BigRational>,
    pivots: Array2<BigRational>,
    multipliers: Array2<BigRational>,
    exchanged: bool,
}

impl Elimination {
    /// The upper triangular matrix `U` that the elimination of the rows ends with.
    pub fn upper(&self) -> &Array2<BigRational> {
        &self.upper
    }

    /// At each place, the entry that stood there when its column was cleared. Above the diagonal
    /// that is from the elimination of `U^T`, or zero if the elimination was not complete.
    pub fn pivots(&self) -> &Array2<BigRational> {
        &self.pivots
    }

    /// At each place off the diagonal, the multiple of its neighbour that cleared it.
    pub fn multipliers(&self) -> &Array2<BigRational> {
        &self.multipliers
    }

    /// Whether any rows or columns had to change places.
    pub fn exchanged(&self) -> bool {
        self.exchanged
    }
}

/// [`Elimination`] in the working type.
pub(crate) struct Tables {
    upper: Array2<Rational>,
    pub(crate) pivots: Array2<Rational>,
    pub(crate) multipliers: Array2<Rational>,
    exchanged: bool,
}

impl Tables {
    pub(crate) fn of_rows(a: &ArrayRef2<Rational>, control: &Control) -> Result<Self> {
        let [mut upper, mut pivots, mut multipliers] = [(); 3].map(|()| Array2::default(a.dim()));
        let (mut rows, mut exchanged) = (Rows::new(a, control), false);
        for k in 0..a.nrows().min(a.ncols()) {
            exchanged |= !rows.lines.is_sorted_by_key(|line| line.sign().is_eq());
            rows.lines.sort_by_key(|line| line.sign().is_eq());
            for (i, line) in (k..).zip(&rows.lines[..rows.leading()]) {
                pivots[[i, k]] = line.pivot();
                if i > k {
                    multipliers[[i, k]] = &pivots[[i, k]] / &pivots[[i - 1, k]];
                }
            }
            upper.row_mut(k).assign(&rows.first());
            rows.step()?;
            rows.lines.remove(0);
        }
        Ok(Self { upper, pivots, multipliers, exchanged })
    }

    pub(crate) fn complete(a: &ArrayRef2<Rational>, control: &Control) -> Result<Self> {
        let mut tables = Self::of_rows(a, control)?;
        let columns = Self::of_rows(&tables.upper.t(), control)?;
        for (i, j) in ndarray::indices(a.dim()).into_iter().filter(|(i, j)| i < j) {
            tables.pivots[[i, j]] = columns.pivots[[j, i]].clone();
            tables.multipliers[[i, j]] = columns.multipliers[[j, i]].clone();
        }
        tables.exchanged |= columns.exchanged;
        Ok(tables)
    }

    fn finish(self) -> Elimination {
        let [upper, pivots, multipliers] =
            [self.upper, self.pivots, self.multipliers].map(|table| to_big(&table));
        Elimination { upper, pivots, multipliers, exchanged: self.exchanged }
    }
}

/// Neville elimination of any matrix. Before a column is cleared, the rows with a zero in it move
/// to the bottom, in their order.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// n³/3 exact operations, on quotients of minors.
///
/// # Reference
/// Adm and Garloff, Section 4.1.
///
/// ```
/// let elimination = tn_neville::eliminate(&tn_neville::ndarray::array![[2, 1], [3, 4]])?;
/// assert_eq!(elimination.multipliers()[[1, 0]].to_string(), "3/2");
/// assert_eq!(elimination.pivots()[[1, 1]].to_string(), "5/2");
/// # Ok::<(), tn_neville::Error>(())
/// ```
pub fn eliminate<T: Exact>(a: &ArrayRef2<T>) -> Result<Elimination> {
    eliminate_with(a, &Control::new())
}

/// [`eliminate`] under a [`Control`].
pub fn eliminate_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Elimination> {
    Ok(Tables::of_rows(&to_rationals_with(a, control)?, control)?.finish())
}

/// Complete Neville elimination: [`eliminate`] on `A`, and then on `U^T`.
///
/// A nonsingular matrix is TN exactly if nothing is exchanged and no pivot is negative
/// (Adm and Garloff, Theorem 4.1). For other matrices that is false: use [`check`](crate::check).
///
/// ```
/// use tn_neville::ndarray::array;
///
/// assert_eq!(tn_neville::eliminate_completely(&array![[2, 1], [3, 4]])?.multipliers().row(0).to_string(), "[0, 1/2]");
/// # Ok::<(), tn_neville::Error>(())
/// ```
pub fn eliminate_completely<T: Exact>(a: &ArrayRef2<T>) -> Result<Elimination> {
    eliminate_completely_with(a, &Control::new())
}

/// [`eliminate_completely`] under a [`Control`].
pub fn eliminate_completely_with<T: Exact>(
    a: &ArrayRef2<T>,
    control: &Control,
) -> Result<Elimination> {
    Ok(Tables::complete(&to_rationals_with(a, control)?, control)?.finish())
}

/// Modified Neville elimination, which clears each column in every row but the first, and never
/// exchanges rows. Column k of the result is column k as it stands just before it is cleared.
///
/// On `(A^#)^T` for a TP matrix `A` it gives the Cauchon reduction of `A`, reflected in the same way.
/// For other TN matrices that holds only as a limit of TP ones: as run here, it can fail.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Reference
/// Adm and Garloff, Section 4.2 and Theorem 4.2.
///
/// ```
/// use tn_neville::ndarray::array;
///
/// assert_eq!(tn_neville::eliminate_modified(&array![[2, 1], [3, 4]])?.row(1).to_string(), "[3, 5/2]");
/// # Ok::<(), tn_neville::Error>(())
/// ```
pub fn eliminate_modified<T: Exact>(a: &ArrayRef2<T>) -> Result<Array2<BigRational>> {
    let control = Control::new();
    let (mut rows, mut pivots) = (Rows::new(&to_rationals(a)?, &control), Array2::default(a.dim()));
    for mut column in pivots.columns_mut() {
        column.iter_mut().zip(&rows.lines).for_each(|(x, line)| *x = line.pivot().into());
        rows.step()?;
    }
    Ok(pivots)
}
