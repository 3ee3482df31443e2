//! A diagonal similarity that brings a matrix into the range of the filter.

/// A row and its column are left alone if their largest entries differ by at most so many bits.
const SLACK: i64 = 2;

/// Shifts that make the largest `exponent(i, j) + shifts[j] - shifts[i]` about the same in each row
/// as in its column, by Osborne's iteration. A zero entry has no exponent. Any shifts would be
/// sound, so the iteration may stop early.
pub(crate) fn balance(n: usize, exponent: impl Fn(usize, usize) -> Option<i64>) -> Vec<i64> {
    let mut shifts = vec![0; n];
    for _ in 0..n * n {
        let mut moved = false;
        for i in 0..n {
            let shifted = |i: usize, j: usize| Some(exponent(i, j)? + shifts[j] - shifts[i]);
            let others = || (0..n).filter(|&j| j != i);
            // Below the diagonal entry, which has exponent 0, smaller is no better.
            let row = others().filter_map(|j| shifted(i, j)).fold(0, i64::max);
            let col = others().filter_map(|j| shifted(j, i)).fold(0, i64::max);
            if (row - col).abs() > SLACK {
                shifts[i] += (row - col) / 2;
                moved = true;
            }
        }
        if !moved {
            break;
        }
    }
    shifts
}
