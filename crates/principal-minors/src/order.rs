//! Binary order (Griffin and Tsatsomeros, Definition 3.4): {0}, {1}, {0,1}, {2}, {0,2}, ...

use std::ops::Range;

use matrix_kit::engine::parallel::prelude::*;

/// The position of a set in a full table, counted from 0: the sum of `2^i` over the set, less 1.
/// It is `None` for an empty set, a repeated index or one above 127. The paper's V2IDX.
///
/// ```
/// assert_eq!(principal_minors::position(&[0, 2, 3]), Some(12));
/// assert_eq!(principal_minors::index_set(12), [0, 2, 3]);
/// ```
pub fn position(set: &[usize]) -> Option<u128> {
    let add = |mask: u128, &i: &usize| (i < 128 && mask >> i & 1 == 0).then(|| mask | 1 << i);
    set.iter().try_fold(0, add)?.checked_sub(1)
}

/// The set at a position of a full table: the inverse of [`position`], and the paper's IDX2V.
///
/// ```
/// assert_eq!(principal_minors::index_set(principal_minors::position(&[0, 2]).unwrap()), [0, 2]);
/// ```
pub fn index_set(position: u128) -> Vec<usize> {
    position.checked_add(1).map_or_else(|| vec![128], members)
}

/// The set whose members are the bits of `mask`.
pub fn members(mask: u128) -> Vec<usize> {
    (0..128 - mask.leading_zeros() as usize).filter(|i| mask >> i & 1 == 1).collect()
}

/// The number of nonempty sets of at most `max_order` out of `n` indices, or `u128::MAX` if more.
pub fn count(n: usize, max_order: usize) -> u128 {
    if max_order >= n && n < 128 {
        return (1 << n) - 1;
    }
    let add = |(sum, choose): (u128, u128), k: usize| {
        let choose = choose.checked_mul((n - k) as u128)? / (k as u128 + 1);
        Some((sum.checked_add(choose)?, choose))
    };
    (0..max_order.min(n)).try_fold((0, 1), add).map_or(u128::MAX, |(sum, _)| sum)
}

/// The set that follows an increasing one, among those of at most `max_order` indices.
#[inline]
pub fn advance(set: &mut Vec<usize>, max_order: usize) {
    let from = if set.len() < max_order { 0 } else { set[0] };
    let run = set.iter().zip(from..).take_while(|(i, expected)| *i == expected).count();
    set.splice(..run, [from + run]);
}

/// In a full table, the sets of a segment differ only in so many first indices.
pub const SEGMENT_BITS: usize = 6;
pub const SEGMENT: usize = 1 << SEGMENT_BITS;

/// The segments that one thread takes at least.
const SEGMENTS_IN_TASK: usize = 1 << 10;

/// The positions of each segment of a table. The first lacks the empty set.
pub fn segments(len: usize) -> impl IndexedParallelIterator<Item = Range<usize>> {
    let positions = move |k: usize| (k * SEGMENT).saturating_sub(1)..len.min((k + 1) * SEGMENT - 1);
    (0..(len + 1).div_ceil(SEGMENT))
        .into_par_iter()
        .with_min_len(SEGMENTS_IN_TASK)
        .shared()
        .map(positions)
}
