//! Products with elementary matrices, done on a table of factors in O(n) and without a subtraction.
//!
//! `E_i(x)` is the identity with x at (i, i-1), and `Δ_i(t)` is the identity with t at i-1 and 1/t at i.
//! A table B stands for `F_{n-1} ⋯ F_1 D G_1 ⋯ G_{n-1}`, where `F_k` is the product of the
//! `E_i(B[i, i-k])` for rising i, and `G_k` is the same of the transpose, transposed.

use std::ops::{Add, Div, Mul};

use matrix_kit::{Control, Result};
use ndarray::{ArrayRef2, ArrayViewMut1, ArrayViewMut2, s};

use crate::Scaled;

/// A nonnegative entry of a table. Its default is zero.
pub(crate) trait Weight:
    Copy + Default + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    const ONE: Self;

    fn is_zero(self) -> bool;

    /// The number that it stands for.
    fn limit(self) -> Scaled;
}

impl Weight for Scaled {
    const ONE: Self = Self::ONE;

    #[inline]
    fn is_zero(self) -> bool {
        self.is_zero()
    }

    fn limit(self) -> Self {
        self
    }
}

/// Multiplies on the right by `E_i(x/t) Δ_i(t)`.
///
/// That passes each upper factor of index i by `E_iᵀ(y) E_i(x/t) Δ_i(t) = E_i(x/t') Δ_i(t') E_iᵀ(y/(t t'))`,
/// with `t' = t + xy`, and multiplies those of index i ± 1 by t.
pub(crate) fn multiply<T: Weight>(table: &mut ArrayViewMut2<T>, i: usize, x: T, mut t: T) {
    let scale = |table: &mut ArrayViewMut2<T>, place: [usize; 2], t: T| {
        if let Some(entry) = table.get_mut(place) {
            *entry = *entry * t;
        }
    };
    scale(table, [0, i + 1], t);
    for row in 0..i {
        scale(table, [row.wrapping_sub(1), i - 1], t);
        let y = table[[row, i]];
        if !y.is_zero() {
            let next = t + x * y;
            (table[[row, i]], t) = (y / (t * next), next);
        }
        scale(table, [row + 1, i + 1], t);
    }
    let (above, below) = (table[[i - 1, i - 1]] * t, table[[i, i]]);
    (table[[i - 1, i - 1]], table[[i, i]]) = (above, below / t);
    let (left, right) = table.multi_slice_mut((s![i.., i - 1], s![i + 1.., i]));
    absorb(left, right, x * below / above);
}

/// Takes `E_i(x)` into the lower factors, whose columns i-1 and i these are.
///
/// Each `F_k` passes a factor on to the next by `E_i(a) E_{i+1}(b) E_i(x) = E_{i+1}(bx/s) E_i(s) E_{i+1}(ab/s)`,
/// with `s = a + x`.
fn absorb<T: Weight>(left: ArrayViewMut1<T>, right: ArrayViewMut1<T>, mut x: T) {
    let mut right = right.into_iter();
    for a in left {
        if x.is_zero() {
            return;
        }
        let sum = *a + x;
        if let Some(b) = right.next() {
            let share = *b / sum;
            (x, *b) = (x * share, *a * share);
        }
        *a = sum;
    }
}

/// Multiplies on the right by the lower factors of another table.
pub(crate) fn multiply_by_lower(
    table: &mut ArrayViewMut2<Scaled>,
    other: &ArrayRef2<Scaled>,
    control: &Control,
) -> Result<()> {
    for col in 0..other.ncols() {
        control.check()?;
        for row in (col + 1..other.nrows()).rev().filter(|&row| !other[[row, col]].is_zero()) {
            multiply(table, row, other[[row, col]], Scaled::ONE);
        }
    }
    Ok(())
}
