//! The numbers that vectors are computed in.

use matrix_kit::engine::num::{FieldOperators, FromRational, Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::{Enclosure, ROUND_UP, ULP};
use matrix_kit::{Rational, Result};

use super::Budget;

/// A difference this small beside its terms is zero, when ranks are decided. The radius still covers it.
const CANCELLED: f64 = 1e-9;

/// A value in 53 bits, and a bound on its distance from the number.
pub struct Rounded {
    pub value: Wide,
    pub radius: Wide,
}

/// Rationals, polynomials in the root, or enclosures.
pub trait Scalar: FieldOperators + Send + Sync + 'static {
    const EXACT: bool;

    /// Another number, at the precision of this one.
    fn like(&self, x: Rational) -> Self;

    /// An entry of a matrix, at the precision of this number.
    fn entry(&self, p: &SparseMatrix, k: usize) -> Self {
        self.like(p.exact(k))
    }

    /// The value, if it is plainly rational.
    fn rational(&self) -> Option<Rational> {
        None
    }

    fn rounded(&self) -> Rounded;

    /// Whether it is zero without any test. If not, it may still be zero.
    fn is_blank(&self) -> bool {
        self.is_zero()
    }

    /// Whether it is proved negative.
    fn is_negative(&self) -> bool {
        let Rounded { value, radius } = self.rounded();
        value < -radius
    }

    fn greater(self, other: Self) -> Self {
        if (self.clone() - other.clone()).is_negative() { other } else { self }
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

impl Scalar for Rational {
    const EXACT: bool = true;

    fn like(&self, x: Rational) -> Self {
        x
    }

    fn rational(&self) -> Option<Rational> {
        Some(self.clone())
    }

    fn rounded(&self) -> Rounded {
        let value = Wide::of_rational(self, 53);
        Rounded { value, radius: value.abs() * ULP }
    }

    fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    fn cost(&self) -> u64 {
        let limbs = self.bits() as u64 / 64;
        if self.is_integer() { 50 + limbs * limbs } else { 150 + 300 * limbs + 3 * limbs * limbs }
    }
}

impl<R: Real> Scalar for Enclosure<R> {
    const EXACT: bool = false;

    fn like(&self, x: Rational) -> Self {
        Self::of_result(R::of_rational(&x, self.middle.bits()), Wide::ZERO)
    }

    #[inline]
    fn entry(&self, p: &SparseMatrix, k: usize) -> Self {
        let middle: R = p.real(k, self.middle.bits());
        if p.is_double(k) {
            return Self::exactly(middle);
        }
        let inherited = R::unit(middle.bits()) * middle.size() * 2.0;
        Self::of_result(middle, inherited)
    }

    #[inline]
    fn rounded(&self) -> Rounded {
        let value = self.middle.to_wide();
        Rounded { value, radius: (self.radius + value.abs() * ULP) * ROUND_UP }
    }

    fn greater(self, other: Self) -> Self {
        let radius = self.radius.max(other.radius);
        Self { middle: if self.middle < other.middle { other.middle } else { self.middle }, radius }
    }

    fn cost(&self) -> u64 {
        20 + R::cost(self.middle.bits())
    }

    /// A difference that may be zero, or nearly is, gets the middle zero.
    fn cancel(self, other: Self) -> Self {
        let negligible = self.middle.size() * CANCELLED;
        let difference = self - other;
        let size = difference.middle.size();
        if size > negligible.max(difference.radius) {
            return difference;
        }
        Self::of_result(R::default(), size + difference.radius)
    }
}

/// The system `(ρ I - P) x = b` of one class. If it has a pin, the equation of that vertex is left
/// out and its unknown is zero, which makes the system of a basic class regular.
pub trait Solver<F> {
    /// Replaces b by x.
    fn solve(&mut self, b: &mut [F], budget: &Budget) -> Result<()>;
}
