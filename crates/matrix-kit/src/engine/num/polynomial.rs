//! Polynomials in one variable.

use super::FieldOperators;
use crate::{Control, Result};

/// The coefficients, lowest first. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial<T>(Vec<T>);

impl<T: FieldOperators> Polynomial<T> {
    /// From the coefficients, lowest first.
    pub fn new(mut coefficients: Vec<T>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    /// Lowest first. Zero has none.
    pub fn coefficients(&self) -> &[T] {
        &self.0
    }

    /// Zero has none.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// Its value, by Horner's rule.
    pub fn at(&self, x: &T) -> T {
        self.0.iter().rev().fold(T::zero(), |high, c| high * x.clone() + c.clone())
    }

    /// The coefficients of `p(x + t)`.
    pub fn about(&self, t: &T) -> Vec<T> {
        let mut c = self.0.clone();
        for done in 0..c.len() {
            for k in (done + 1..c.len()).rev() {
                c[k - 1] = c[k].times(t) + c[k - 1].clone();
            }
        }
        c
    }

    /// `self + factor x^shift other`.
    #[must_use]
    pub fn plus_multiple(mut self, factor: &T, shift: usize, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len() + shift), T::zero());
        for (sum, c) in self.0[shift..].iter_mut().zip(&other.0) {
            *sum = std::mem::replace(sum, T::zero()) + factor.times(c);
        }
        Self::new(self.0)
    }

    /// The product.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        self.0
            .iter()
            .enumerate()
            .fold(Self(Vec::new()), |sum, (k, c)| sum.plus_multiple(c, k, other))
    }

    /// The quotient and the remainder. The divisor is not zero, and over the integers it is monic.
    pub fn divide(mut self, divisor: &Self) -> (Self, Self) {
        let mut quotient = vec![T::zero(); self.0.len()];
        while let Some(shift) = self.0.len().checked_sub(divisor.0.len()) {
            quotient[shift] = self.0[self.0.len() - 1].over(&divisor.0[divisor.0.len() - 1]);
            self = self.plus_multiple(&T::zero().minus(&quotient[shift]), shift, divisor);
        }
        (Self::new(quotient), self)
    }

    /// Euclid's algorithm, over a field: the monic gcd with a monic `modulus`. If `invert`, also the
    /// u with `u self = gcd` modulo that.
    pub fn gcd(&self, modulus: &Self, invert: bool) -> (Self, Self) {
        self.gcd_with(modulus, invert, &Control::new()).expect("nothing stops it")
    }

    /// [`gcd`](Self::gcd) with a [`Control`].
    pub fn gcd_with(
        &self,
        modulus: &Self,
        invert: bool,
        control: &Control,
    ) -> Result<(Self, Self)> {
        let zero = || Self(Vec::new());
        // Each remainder is its cofactor times `self`, modulo the modulus.
        let (mut earlier, mut earlier_cofactor) = (modulus.clone(), zero());
        let mut remainder = self.clone();
        let mut cofactor = if invert { Self(vec![T::one()]) } else { zero() };
        while let Some(scale) = remainder.0.last().map(|lead| T::one().over(lead)) {
            control.check()?;
            let monic = zero().plus_multiple(&scale, 0, &remainder);
            let monic_cofactor = zero().plus_multiple(&scale, 0, &cofactor);
            let (quotient, rest) = earlier.divide(&monic);
            let taken = quotient.times(&monic_cofactor);
            cofactor = earlier_cofactor.plus_multiple(&(T::zero() - T::one()), 0, &taken);
            (remainder, earlier, earlier_cofactor) = (rest, monic, monic_cofactor);
        }
        Ok((earlier, earlier_cofactor))
    }
}
