//! The modified Neville algorithm (Goodearl and Lenagan, 2.8), move by move.

use matrix_kit::Rational;
use matrix_kit::engine::linalg::to_rationals_with;
use ndarray::{Array1, ArrayRef2};
use num_traits::Zero;
use tn_core::{BigRational, Control, Exact, Outcome, Result};

use crate::Lu;

/// A move on the pair `(L, U)`, which keeps both TN and keeps their product. Rows are counted in
/// `U` as it stands at that moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// Deletes a zero row of `U`, and that column of `L`.
    Delete {
        /// The row.
        row: usize,
    },
    /// Clears an entry of `U` with a multiple of the row above, and adds that multiple of column
    /// `row` of `L` to the column before.
    Subtract {
        /// The row of the entry.
        row: usize,
        /// Its column.
        col: usize,
        /// The multiple, which is positive.
        multiplier: BigRational,
    },
}

/// The moves that lead from `(I, A)` to the factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    moves: Vec<Move>,
    factors: Lu,
}

impl Trace {
    /// The moves, in order.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// Where they end: the same factors as [`lu`](crate::lu()) gives.
    pub fn factors(&self) -> &Lu {
        &self.factors
    }
}

/// The modified Neville algorithm on a TN matrix, or a witness that it is not TN.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// Up to n²/2 moves, of O(n) operations each on plain fractions.
///
/// # Reference
/// Goodearl and Lenagan, Algorithm 2.8.
///
/// ```
/// use tn_lu::{Move, modified_neville, ndarray::array};
///
/// let trace = modified_neville(&array![[0, 0, 0], [1, 0, 1], [1, 0, 1]])?.ok().unwrap();
/// assert_eq!(trace.moves()[0], Move::Delete { row: 0 });
/// assert_eq!(trace.factors().rank(), 1);
/// # Ok::<(), tn_lu::Error>(())
/// ```
pub fn modified_neville<T: Exact>(a: &ArrayRef2<T>) -> Result<Outcome<Trace>> {
    modified_neville_with(a, &Control::new())
}

/// [`modified_neville`] under a [`Control`].
pub fn modified_neville_with<T: Exact>(
    a: &ArrayRef2<T>,
    control: &Control,
) -> Result<Outcome<Trace>> {
    let a = to_rationals_with(a, control)?;
    control
        .afford("the lower factor", (a.nrows() as u128).pow(2) * size_of::<Rational>() as u128)?;
    tn_signs::positive_pattern(&a, control)?.try_map(|_| run(&a, control))
}

/// A column of `L` with its row of `U`, and where they start.
struct Term {
    l: Array1<Rational>,
    u: Array1<Rational>,
    row: usize,
    col: Option<usize>,
}

fn start(u: &Array1<Rational>) -> Option<usize> {
    u.iter().position(|x| !x.is_zero())
}

fn run(a: &ArrayRef2<Rational>, control: &Control) -> Result<Trace> {
    let term = |row: usize| {
        let (l, u) =
            (Array1::from_shape_fn(a.nrows(), |i| (i == row).into()), a.row(row).to_owned());
        Term { col: start(&u), l, u, row }
    };
    let (mut terms, mut moves): (Vec<Term>, _) = ((0..a.nrows()).map(term).collect(), Vec::new());
    loop {
        if let Some(row) = terms.iter().rposition(|term| term.col.is_none()) {
            terms.remove(row);
            moves.push(Move::Delete { row });
            continue;
        }
        // No row of a TN matrix starts left of the row above. Take the last tie of the first column.
        let ties = (1..terms.len()).rev().filter(|&row| terms[row].col == terms[row - 1].col);
        let Some((row, Some(col))) = ties.map(|row| (row, terms[row].col)).min_by_key(|tie| tie.1)
        else {
            break;
        };
        control.report("eliminating exactly", col as f64 / a.ncols() as f64)?;
        let [above, below] = terms.get_disjoint_mut([row - 1, row]).expect("two rows");
        let multiplier = &below.u[col] / &above.u[col];
        below.u.zip_mut_with(&above.u, |x, y| *x -= &(y * &multiplier));
        above.l.zip_mut_with(&below.l, |x, y| *x += &(y * &multiplier));
        below.col = start(&below.u);
        moves.push(Move::Subtract { row, col, multiplier: multiplier.into() });
    }
    let mut factors = Lu::empty(a.dim());
    for Term { l, u, row, col } in terms {
        factors.push((row, col.expect("no zero row is left")), &l.to_vec(), &u.to_vec());
    }
    Ok(Trace { moves, factors: factors.finish() })
}
