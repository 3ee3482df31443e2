//! The proof of a solution of `(ρ I - P) x = b`, wherever it came from.
//!
//! The matrix M of the system has a nonnegative inverse. So if the residual of x is at most r in size, any y with
//! `M y ≥ r` bounds the error of x. Each of the two conditions takes one product.

use matrix_kit::Result;
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::verified::{Enclosure, ROUND_UP};

use super::class_matrix::ClassMatrix;
use super::products::Computed;
use crate::engine::Budget;

/// The matrix M, for every ρ in `shift`. The true one must be above the root of P without the pin.
pub(super) struct Equations<'a, R> {
    pub(super) matrix: &'a ClassMatrix<'a, R>,
    pub(super) shift: &'a Enclosure<R>,
    /// A vertex whose equation is left out, and whose unknown is zero.
    pub(super) pin: Option<usize>,
}

/// What one equation leaves of its right side.
pub(super) struct Residual<R> {
    /// As it was computed.
    pub(super) value: R,
    /// The most that rounding has moved that.
    pub(super) noise: Wide,
    /// A bound on its size, for the true shift and right side.
    pub(super) bound: Wide,
}

/// What the check of a y found.
pub(super) enum Check<R> {
    /// A bound on each entry of `M⁻¹ r`.
    Proved(Vec<Wide>),
    /// `-M y`, with the doubt about each entry.
    Failed(Vec<Computed<R>>),
}

impl<R: Real> Equations<'_, R> {
    /// `-M x` at the middle of the shift, which is zero at the pin.
    fn product(&self, x: &[R], budget: &Budget) -> Result<Vec<Computed<R>>> {
        let mut products = self.matrix.product(&self.shift.middle, x, budget)?;
        if let Some(pin) = self.pin {
            products[pin] = Computed { value: R::default(), noise: Wide::ZERO };
        }
        Ok(products)
    }

    /// `b - M x`.
    pub(super) fn residual(
        &self,
        x: &[R],
        b: &[Enclosure<R>],
        budget: &Budget,
    ) -> Result<impl Iterator<Item = Residual<R>>> {
        let products = self.product(x, budget)?.into_iter();
        Ok(products.zip(b).zip(x).map(|((product, b), x)| {
            let value = b.middle.plus(&product.value);
            // The noise of the product has room for its share of the rounding of this sum.
            let noise = product.noise + b.middle.size() * R::unit(self.matrix.bits);
            let bound = (value.size() + noise + b.radius + self.shift.radius * x.size()) * ROUND_UP;
            Residual { value, noise, bound }
        }))
    }

    /// Checks that `M y ≥ r`, for a nonnegative r.
    pub(super) fn check(&self, y: &[R], r: &[Wide], budget: &Budget) -> Result<Check<R>> {
        let mut products = self.product(y, budget)?;
        let mut holds = true;
        for (i, product) in products.iter_mut().enumerate() {
            product.noise += self.shift.radius * y[i].size();
            let image = -product.value.to_wide();
            holds &= self.pin == Some(i) || image >= (r[i] + product.noise) * ROUND_UP;
        }
        Ok(match holds {
            true => Check::Proved(y.iter().map(|y| y.size() * ROUND_UP).collect()),
            false => Check::Failed(products),
        })
    }
}
