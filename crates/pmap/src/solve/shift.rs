//! The small minors of `(A + D)^-1`, from all minors of `A`.

use std::collections::HashMap;

use principal_minors::engine::scalar::times;

use super::table_entry::TableEntry;
use crate::Table;

/// The minors of `A + D` that leave out at most four indices, by the bits of those.
///
/// A minor of `A + D` is a sum over its subsets. The indices are summed out one at a time, and few
/// branches leave one out, so the whole takes about ten steps for each minor of the table.
pub(super) fn complementary_minors<T: TableEntry>(table: &Table<T>, d: &[T]) -> HashMap<usize, T> {
    let (mut minors, values) = (HashMap::new(), table.values());
    let mut scratch = vec![T::zero(); values.len()];
    descend((&T::one(), values), d, 0, &mut scratch, &mut minors);
    minors
}

/// `table` is the entry of the empty set, and those of the other sets of the indices of `d`.
fn descend<T: TableEntry>(
    (empty, table): (&T, &[T]),
    d: &[T],
    left_out: usize,
    scratch: &mut [T],
    minors: &mut HashMap<usize, T>,
) {
    let Some((last, d)) = d.split_last() else {
        minors.insert(left_out, empty.clone());
        return;
    };
    let (without, with) = table.split_at(table.len() / 2);
    if left_out.count_ones() < 4 {
        descend((empty, without), d, left_out | 1 << d.len(), scratch, minors);
    }
    let (sums, scratch) = scratch.split_at_mut(without.len());
    for (sum, (x, y)) in sums.iter_mut().zip(without.iter().zip(&with[1..])) {
        *sum = times([x, last]) + y.clone();
    }
    descend((&(times([empty, last]) + with[0].clone()), sums), d, left_out, scratch, minors);
}
