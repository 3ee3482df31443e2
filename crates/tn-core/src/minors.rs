//! Index sets, and the classes of minors of a matrix (Adm and Garloff, Section 2.1).
//!
//! Each class is listed for a shape `(rows, cols)`, smallest order first.
//!
//! ```
//! use tn_core::minors;
//!
//! assert_eq!(minors::all((3, 3)).count(), 19);
//! assert_eq!(minors::initial((5, 7)).count(), 5 * 7);
//! assert_eq!(minors::dispersion(&[0, 1, 4]), 2);
//! ```

use itertools::{Itertools, iproduct};

use crate::Minor;

/// The increasing lists of `size` indices below `len`, in lexicographic order.
///
/// ```
/// assert_eq!(tn_core::minors::index_sets(4, 2).count(), 6);
/// ```
pub fn index_sets(len: usize, size: usize) -> impl Iterator<Item = Vec<usize>> + Clone {
    (0..len).combinations(size.min(len.saturating_add(1)))
}

/// The number of indices that an increasing list skips between its first and its last.
///
/// ```
/// assert_eq!(tn_core::minors::dispersion(&[0, 1, 4]), 2);
/// ```
pub fn dispersion(set: &[usize]) -> usize {
    set.windows(2).map(|pair| pair[1].saturating_sub(pair[0]).saturating_sub(1)).sum()
}

/// Whether two increasing lists have the same length, and `first` is nowhere greater than
/// `second`: the partial order of Goodearl and Lenagan.
///
/// ```
/// assert!(tn_core::minors::precedes(&[0, 2], &[1, 3]));
/// ```
pub fn precedes(first: &[usize], second: &[usize]) -> bool {
    first.len() == second.len() && first.iter().zip(second).all(|(i, j)| i <= j)
}

/// The minors of one order, by rows and then by columns.
///
/// ```
/// assert_eq!(tn_core::minors::of_order((3, 3), 2).count(), 9);
/// ```
pub fn of_order((m, n): (usize, usize), order: usize) -> impl Iterator<Item = Minor> {
    iproduct!(index_sets(m, order), index_sets(n, order)).map(|(rows, cols)| Minor { rows, cols })
}

/// Every minor but the empty one.
///
/// ```
/// assert_eq!(tn_core::minors::all((3, 3)).count(), 19);
/// ```
pub fn all((m, n): (usize, usize)) -> impl Iterator<Item = Minor> {
    (1..=m.min(n)).flat_map(move |order| of_order((m, n), order))
}

/// The minors whose rows and columns have no gap.
///
/// ```
/// assert_eq!(tn_core::minors::contiguous((3, 3)).count(), 14);
/// ```
pub fn contiguous((m, n): (usize, usize)) -> impl Iterator<Item = Minor> {
    let blocks = move |k| iproduct!(0..=m - k, 0..=n - k).map(move |(i, j)| Minor::block(i, j, k));
    (1..=m.min(n)).flat_map(blocks)
}

/// The contiguous minors that touch the first row or the first column: one for each entry.
///
/// ```
/// assert_eq!(tn_core::minors::initial((3, 3)).count(), 9);
/// ```
pub fn initial((m, n): (usize, usize)) -> impl Iterator<Item = Minor> {
    (1..=m.min(n)).flat_map(move |k| {
        let starts = (0..=n - k).map(|j| (0, j)).chain((1..=m - k).map(|i| (i, 0)));
        starts.map(move |(i, j)| Minor::block(i, j, k))
    })
}

/// The minors in the first rows or in the first columns.
///
/// ```
/// assert_eq!(tn_core::minors::quasi_initial((2, 2)).count(), 4);
/// ```
pub fn quasi_initial((m, n): (usize, usize)) -> impl Iterator<Item = Minor> {
    (1..=m.min(n)).flat_map(move |k| {
        let top = index_sets(n, k).map(move |cols| Minor { rows: (0..k).collect(), cols });
        let left = index_sets(m, k).map(move |rows| Minor { rows, cols: (0..k).collect() });
        top.chain(left.skip(1))
    })
}

/// The minors that fill the top right or the bottom left corner.
///
/// ```
/// assert_eq!(tn_core::minors::corner((3, 3)).count(), 5);
/// ```
pub fn corner((m, n): (usize, usize)) -> impl Iterator<Item = Minor> {
    (1..=m.min(n)).flat_map(move |k| [Minor::block(0, n - k, k), Minor::block(m - k, 0, k)]).dedup()
}
