//! Singular matrices as limits of totally positive ones.
//!
//! Each zero of the Cauchon reduction becomes a power of an infinitesimal ε. Since the reductions to
//! tridiagonal form never subtract, the leading term of each number is all that they need.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul};

use matrix_kit::Ball;
use ndarray::{Array2, ArrayRef2};

use crate::Scaled;
use crate::transform::Weight;

/// `size · ε^order`, or zero.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leading {
    size: Scaled,
    order: i64,
}

impl Leading {
    /// A number that does not depend on ε.
    pub(crate) fn constant(size: Scaled) -> Self {
        Self { size, order: 0 }
    }

    /// The same, but ε in place of zero.
    pub(crate) fn positive(size: Scaled) -> Self {
        if size.is_zero() { Self { size: Scaled::ONE, order: 1 } } else { Self::constant(size) }
    }
}

impl Add for Leading {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        match self.order.cmp(&other.order) {
            _ if self.is_zero() => other,
            _ if other.is_zero() => self,
            Ordering::Less => self,
            Ordering::Greater => other,
            Ordering::Equal => Self { size: self.size + other.size, ..self },
        }
    }
}

impl Mul for Leading {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let size = self.size * other.size;
        Self { size, order: if size.is_zero() { 0 } else { self.order + other.order } }
    }
}

impl Div for Leading {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let size = self.size / other.size;
        Self { size, order: if size.is_zero() { 0 } else { self.order - other.order } }
    }
}

impl Weight for Leading {
    const ONE: Self = Self { size: Scaled::ONE, order: 0 };

    fn is_zero(self) -> bool {
        self.size.is_zero()
    }

    fn limit(self) -> Scaled {
        debug_assert!(self.order >= 0, "the terms of a trace are bounded");
        if self.order > 0 { Scaled::ZERO } else { self.size }
    }
}

/// The table of factors of a TP matrix that tends to the TN matrix with these Neville pivots.
///
/// An entry of the matrix is a sum over staircases, whose corners are in turn factors and divisors.
/// Each divisor has one factor to its right and one below it. A zero pivot has only zeros to its right
/// or only zeros below it, and the orders grow along those. So every staircase with a zero vanishes.
pub(crate) fn nearby_table(pivots: &ArrayRef2<Ball>) -> Array2<Leading> {
    let mut nearby = pivots.map(|pivot| Leading::constant(Scaled::from_ball(pivot)));
    for mut line in nearby.rows_mut() {
        raise_last_zeros(line.iter_mut());
    }
    for mut line in nearby.columns_mut() {
        raise_last_zeros(line.iter_mut());
    }
    nearby.iter_mut().filter(|pivot| pivot.is_zero()).for_each(|pivot| pivot.size = Scaled::ONE);
    Array2::from_shape_fn(nearby.dim(), |(i, j)| match i.cmp(&j) {
        Ordering::Equal => nearby[[i, j]],
        Ordering::Greater => nearby[[i, j]] / nearby[[i - 1, j]],
        Ordering::Less => nearby[[i, j]] / nearby[[i, j - 1]],
    })
}

/// Adds its place, from 1, to the order of each zero that only zeros follow.
fn raise_last_zeros<'a>(
    line: impl DoubleEndedIterator<Item = &'a mut Leading> + ExactSizeIterator,
) {
    for (place, pivot) in line.enumerate().rev().take_while(|(_, pivot)| pivot.is_zero()) {
        pivot.order += place as i64 + 1;
    }
}
