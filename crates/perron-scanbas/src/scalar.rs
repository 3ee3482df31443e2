//! The three kinds of number that vectors are computed in, and what exact ones may cost.

use std::cell::Cell;
use std::ops::{Div, Sub};

use matrix_kit::{Control, Error, Exact, Rational, Result};
use num_traits::{One, Zero};

use crate::Sparse;

/// In doubles, a difference this small beside its terms is zero, when ranks are decided.
const CANCELLED: f64 = 1e-9;

/// Rationals, polynomials in the root, or doubles.
pub(crate) trait Scalar:
    Clone + Send + Sync + 'static + Zero + One + Sub<Output = Self> + Div<Output = Self>
{
    const EXACT: bool;

    fn of(x: Rational) -> Self;

    fn entry(p: &Sparse, k: usize) -> Self {
        Self::of(p.exact(k))
    }

    fn of_double(x: f64) -> Self {
        Self::of(x.to_exact().unwrap_or_default())
    }

    /// The value, if it is plainly rational.
    fn rational(&self) -> Option<Rational> {
        None
    }

    /// A double close to it, with the right sign.
    fn double(&self) -> f64;

    /// Whether it is zero without any test. If not, it may still be zero.
    fn is_blank(&self) -> bool {
        self.is_zero()
    }

    fn is_negative(&self) -> bool {
        self.double() < 0.0
    }

    /// About how many nanoseconds an operation on it takes.
    fn cost(&self) -> u64;

    /// The difference, where it matters whether that is zero.
    fn cancel(self, other: Self) -> Self {
        self - other
    }

    /// Adds a product.
    fn accumulate(&mut self, a: &Self, b: &Self) {
        if !a.is_blank() && !b.is_blank() {
            *self = std::mem::replace(self, Self::zero()) + a.clone() * b.clone();
        }
    }
}

impl Scalar for f64 {
    const EXACT: bool = false;

    fn of(x: Rational) -> Self {
        x.to_f64()
    }

    fn entry(p: &Sparse, k: usize) -> Self {
        p.weights[k]
    }

    fn of_double(x: f64) -> Self {
        x
    }

    fn double(&self) -> f64 {
        *self
    }

    fn cost(&self) -> u64 {
        10
    }

    fn cancel(self, other: Self) -> Self {
        if (self - other).abs() <= CANCELLED * self.abs() { 0.0 } else { self - other }
    }
}

impl Scalar for Rational {
    const EXACT: bool = true;

    fn of(x: Rational) -> Self {
        x
    }

    fn rational(&self) -> Option<Rational> {
        Some(self.clone())
    }

    fn double(&self) -> f64 {
        self.to_f64()
    }

    fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    fn cost(&self) -> u64 {
        let limbs = self.bits() as u64 / 64;
        if self.is_integer() { 50 + limbs * limbs } else { 150 + 300 * limbs + 3 * limbs * limbs }
    }
}

/// The work that may still be done before another way is taken.
pub(crate) struct Budget<'a> {
    left: Cell<u64>,
    pub(crate) control: &'a Control,
}

impl<'a> Budget<'a> {
    /// The error of a spent budget, which never reaches the caller.
    pub(crate) const SPENT: Error = Error::TooLarge { what: "exact arithmetic", bytes: u128::MAX };

    pub(crate) fn new(nanoseconds: u64, control: &'a Control) -> Self {
        Self { left: Cell::new(nanoseconds), control }
    }

    /// Pays for `count` operations on numbers like `x`.
    pub(crate) fn spend(&self, count: usize, x: &impl Scalar) -> Result<()> {
        let left = self
            .left
            .get()
            .checked_sub(x.cost().saturating_mul(count as u64))
            .ok_or(Self::SPENT)?;
        // The clock is read about once a millisecond.
        if self.left.replace(left) >> 20 != left >> 20 { self.control.check() } else { Ok(()) }
    }
}

/// The result, or `None` if the budget ran out.
pub(crate) fn within_budget<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error == Budget::SPENT => Ok(None),
        result => result.map(Some),
    }
}
