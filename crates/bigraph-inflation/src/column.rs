//! Sparse integer vectors.

use matrix_kit::Integer;
use num_traits::Zero;

/// An integer vector, as a sum of vertices with their coefficients.
pub(crate) type Column = Vec<(usize, Integer)>;

/// The multiple of a nonzero vector whose entries are coprime, and whose first is positive.
pub(crate) fn primitive(mut column: Column) -> Column {
    column.retain(|entry| !entry.1.is_zero());
    column.sort_by_key(|entry| entry.0);
    let common = column.iter().fold(column[0].1.abs(), |common, entry| common.gcd(&entry.1));
    let common = if column[0].1.sign().is_lt() { -common } else { common };
    column.into_iter().map(|(v, x)| (v, x / &common)).collect()
}
