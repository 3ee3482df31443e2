//! The bidiagonal factorization of a nonsingular TN matrix (Adm and Garloff, Theorem 4.3).

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{square, to_big, to_rationals, to_rationals_with};
use ndarray::{Array2, ArrayRef2, ArrayViewMut2};
use num_traits::Zero;
use tn_core::{BigRational, Control, Error, Exact, Outcome, Result};

use crate::eliminate::Tables;

/// A nonsingular TN matrix as a product of elementary bidiagonal matrices and a diagonal one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bidiagonal {
    table: Array2<BigRational>,
}

/// One factor of a [`Bidiagonal`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Factor {
    /// The identity with `weight` in row `row` and column `row - 1`.
    Lower {
        /// The row of the weight.
        row: usize,
        /// A positive number.
        weight: BigRational,
    },
    /// The diagonal matrix of these positive numbers.
    Diagonal(Vec<BigRational>),
    /// The identity with `weight` in row `col - 1` and column `col`.
    Upper {
        /// The column of the weight.
        col: usize,
        /// A positive number.
        weight: BigRational,
    },
}

/// The places below the diagonal, in the order in which their factors stand.
fn lower_places(n: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (0..n).flat_map(move |col| (col + 1..n).rev().map(move |row| (row, col)))
}

impl Bidiagonal {
    /// The factorization with this [`table`](Self::table).
    ///
    /// # Errors
    /// [`Error::Entry`] for a negative entry or a zero on the diagonal, [`Error::NotSquare`] or
    /// [`Error::NotFinite`].
    pub fn from_table<T: Exact>(table: &ArrayRef2<T>) -> Result<Self> {
        let (_, table) = (square(table)?, to_rationals(table)?);
        for ((row, col), x) in table.indexed_iter() {
            if x.sign().is_lt() || row == col && x.is_zero() {
                let expected = if row == col { "positive" } else { "nonnegative" };
                return Err(Error::Entry { row, col, expected });
            }
        }
        Ok(Self { table: to_big(&table) })
    }

    /// The [`table`](Self::table), without a copy.
    #[doc(hidden)]
    pub fn into_table(self) -> Array2<BigRational> {
        self.table
    }

    /// The pivots on the diagonal, and elsewhere the Neville multiplier that clears that entry.
    pub fn table(&self) -> &Array2<BigRational> {
        &self.table
    }

    /// The factors from left to right, without those that are the identity.
    pub fn factors(&self) -> Vec<Factor> {
        let n = self.table.nrows();
        let weight =
            |i, j| Some(&self.table[[i, j]]).filter(|x: &&BigRational| !x.is_zero()).cloned();
        let lower = lower_places(n)
            .filter_map(|(row, k)| Some(Factor::Lower { row, weight: weight(row, k)? }));
        let upper = lower_places(n)
            .rev()
            .filter_map(|(col, k)| Some(Factor::Upper { col, weight: weight(k, col)? }));
        lower.chain([Factor::Diagonal(self.table.diag().to_vec())]).chain(upper).collect()
    }

    /// The product of the factors, in O(n³) exact operations.
    pub fn to_matrix(&self) -> Array2<BigRational> {
        fn apply_lower(table: &ArrayRef2<Rational>, mut a: ArrayViewMut2<Rational>) {
            for (row, col) in lower_places(a.nrows()).rev() {
                let added = a.row(row - 1).map(|x| x * &table[[row, col]]);
                a.row_mut(row).zip_mut_with(&added, |x, y| *x += y);
            }
        }
        let table = to_rationals(&self.table).expect("the table was made from such values");
        let mut a = Array2::from_diag(&table.diag());
        apply_lower(&table.t(), a.view_mut().reversed_axes());
        apply_lower(&table, a.view_mut());
        to_big(&a)
    }
}

/// The bidiagonal factorization of a nonsingular TN matrix, or a witness that it is not TN.
///
/// # Errors
/// [`Error::NotFinite`]. For a TN matrix, [`Error::NotSquare`] or [`Error::Singular`].
///
/// # Complexity
/// n³/2 exact operations on quotients of minors, on all cores.
///
/// # Reference
/// Adm and Garloff, Theorem 4.3.
///
/// ```
/// let pascal = tn_neville::families::pascal(4)?;
/// let factors = tn_neville::bidiagonal(&pascal)?.ok().unwrap();
/// assert_eq!(factors.table().row(2).to_string(), "[1, 1, 1, 1]");
/// assert_eq!(factors.to_matrix(), pascal);
/// # Ok::<(), tn_neville::Error>(())
/// ```
pub fn bidiagonal<T: Exact>(a: &ArrayRef2<T>) -> Result<Outcome<Bidiagonal>> {
    bidiagonal_with(a, &Control::new())
}

/// [`bidiagonal`] under a [`Control`].
pub fn bidiagonal_with<T: Exact>(
    a: &ArrayRef2<T>,
    control: &Control,
) -> Result<Outcome<Bidiagonal>> {
    of_rationals(&to_rationals_with(a, control)?, control)
}

fn of_rationals(a: &ArrayRef2<Rational>, control: &Control) -> Result<Outcome<Bidiagonal>> {
    tn_signs::require_nonsingular(a, control)?.try_map(|_| {
        let symmetric = a.t() == a;
        let tables =
            if symmetric { Tables::of_rows(a, control) } else { Tables::complete(a, control) }?;
        let entry = |(i, j): (usize, usize)| {
            let table = if i == j { &tables.pivots } else { &tables.multipliers };
            &table[if symmetric && i < j { [j, i] } else { [i, j] }]
        };
        Ok(Bidiagonal { table: Array2::from_shape_fn(a.dim(), |at| entry(at).into()) })
    })
}
