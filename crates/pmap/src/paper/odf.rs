//! The three conditions of Definition 2.3.

use std::fmt;

use matrix_kit::engine::linalg::{square, to_rationals};
use matrix_kit::{Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2, s};
use num_traits::Zero;

/// Above this order the tree is too large to search.
const MOST_ROWS: usize = 20;

/// A part of the definition of an off-diagonal full matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Condition {
    /// Every Schur complement of the tree exists.
    Pivots,
    /// (a) No matrix of the tree has a zero off its diagonal.
    Entries,
    /// (b) None splits into two parts of two or more indices with rank at most 1 both ways.
    Ranks,
    /// (c) Only one dot similarity of each complement R makes `L - R` of rank 1.
    Uniqueness,
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Pivots => "a pivot is zero",
            Self::Entries => "(a) an entry off the diagonal is zero",
            Self::Ranks => "(b) a split has rank 1 both ways",
            Self::Uniqueness => "(c) two dot similarities give rank 1",
        })
    }
}

/// The earliest condition that fails, and where.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Violation {
    condition: Condition,
    level: usize,
    eliminated: Vec<usize>,
}

impl Violation {
    /// The condition.
    pub fn condition(&self) -> Condition {
        self.condition
    }

    /// The level of the matrix at fault: the number of first indices that it lacks.
    pub fn level(&self) -> usize {
        self.level
    }

    /// Those of them that were eliminated, and not just deleted.
    pub fn eliminated(&self) -> &[usize] {
        &self.eliminated
    }
}

/// Why `a` is not off-diagonal full, or `None` if it is. It takes O(n³ 2ⁿ) exact operations.
///
/// # Errors
/// [`Error::NotSquare`], [`Error::NotFinite`], or [`Error::Argument`] above n = 20.
///
/// ```
/// use pmap::ndarray::array;
///
/// assert!(pmap::paper::odf_violation(&array![[1, 0, 1], [1, 2, 1], [1, 3, 5]])?.is_some());
/// # Ok::<(), pmap::Error>(())
/// ```
pub fn odf_violation<T: Exact>(a: &ArrayRef2<T>) -> Result<Option<Violation>> {
    effective_odf_violation(a, &0)
}

/// The same for *effectively* ODF (Section 3.2.4): a pivot of zero is replaced by `pseudo_pivot`.
///
/// ```
/// use pmap::ndarray::array;
///
/// assert!(pmap::paper::effective_odf_violation(&array![[1, 0, 1], [1, 2, 1], [1, 3, 5]], &1)?.is_some());
/// # Ok::<(), pmap::Error>(())
/// ```
pub fn effective_odf_violation<T: Exact>(
    a: &ArrayRef2<T>,
    pseudo_pivot: &impl Exact,
) -> Result<Option<Violation>> {
    if square(a)? > MOST_ROWS {
        return Err(Error::Argument { name: "the order of the matrix", expected: "at most 20" });
    }
    let lift = pseudo_pivot
        .to_exact()
        .ok_or(Error::Argument { name: "the pseudo-pivot", expected: "finite" })?;
    Ok(visit(&to_rationals(a)?, &lift, 0, &[]))
}

fn visit(
    c: &ArrayRef2<Rational>,
    lift: &Rational,
    level: usize,
    eliminated: &[usize],
) -> Option<Violation> {
    let (m, at) =
        (c.nrows(), |condition| Violation { condition, level, eliminated: eliminated.to_vec() });
    if m < 2 {
        return None;
    }
    let pivot = if c[[0, 0]].is_zero() { lift } else { &c[[0, 0]] };
    if pivot.is_zero() {
        return Some(at(Condition::Pivots));
    }
    let l = c.slice(s![1.., 1..]);
    let x = Array2::from_shape_fn(l.dim(), |(i, j)| &c[[i + 1, 0]] * &c[[0, j + 1]] / pivot);
    let r = l.to_owned() - x.clone();
    let below = [
        visit(&l, lift, level + 1, eliminated),
        visit(&r, lift, level + 1, &[eliminated, &[level]].concat()),
    ];
    let below = below.into_iter().flatten().min();
    let full = below.as_ref().is_none_or(|violation| violation.condition > Condition::Entries);
    let own = if level > 0 && c.indexed_iter().any(|((i, j), x)| i != j && x.is_zero()) {
        Some(Condition::Entries)
    } else if level > 0 && has_cut(c) {
        Some(Condition::Ranks)
    } else {
        (full && m >= 4 && has_twin(&l, &r, &mut x.clone(), (0, 1), false))
            .then_some(Condition::Uniqueness)
    };
    below.into_iter().chain(own.map(at)).min()
}

/// For a matrix with no zero off its diagonal.
fn has_cut(c: &ArrayRef2<Rational>) -> bool {
    let m = c.nrows();
    let rank_one = |rows: &[usize], cols: &[usize]| {
        rows.iter().all(|&i| {
            cols.iter().all(|&j| {
                &c[[i, j]] * &c[[rows[0], cols[0]]] == &c[[i, cols[0]]] * &c[[rows[0], j]]
            })
        })
    };
    (0..1usize << (m - 1)).filter(|mask| (2..m - 1).contains(&(mask.count_ones() as usize))).any(
        |mask| {
            let (first, second): (Vec<usize>, Vec<usize>) =
                (0..m).partition(|i| mask >> i & 1 == 1);
            rank_one(&first, &second) && rank_one(&second, &first)
        },
    )
}

/// Whether the entries of `x = L - R` from `(j, k)` on can take their roots so that it keeps rank 1,
/// and some root so far is not the given one.
fn has_twin(
    l: &ArrayRef2<Rational>,
    r: &ArrayRef2<Rational>,
    x: &mut Array2<Rational>,
    (j, k): (usize, usize),
    changed: bool,
) -> bool {
    if k == l.nrows() {
        let Some(((p, q), pivot)) = x.indexed_iter().find(|(_, x)| !x.is_zero()) else {
            return false;
        };
        return changed
            && x.indexed_iter().all(|((i, j), entry)| entry * pivot == &x[[i, q]] * &x[[p, j]]);
    }
    // One root of equation (3.7) is 1, so the other is their product.
    let other = &l[[j, k]] * &r[[k, j]] / &l[[k, j]];
    let twin = (other != r[[j, k]]).then(|| (other.clone(), &r[[j, k]] * &r[[k, j]] / other, true));
    [(r[[j, k]].clone(), r[[k, j]].clone(), false)].into_iter().chain(twin).any(
        |(above, below, moved)| {
            (x[[j, k]], x[[k, j]]) = (&l[[j, k]] - above, &l[[k, j]] - below);
            let fits = |i: usize| {
                [(j, k), (k, j)]
                    .iter()
                    .all(|&(j, k)| &x[[j, k]] * &x[[i, i]] == &x[[j, i]] * &x[[i, k]])
            };
            (0..j).all(fits)
                && has_twin(
                    l,
                    r,
                    x,
                    if j + 1 < k { (j + 1, k) } else { (0, k + 1) },
                    changed || moved,
                )
        },
    )
}
