//! Polynomials over the rationals.

use matrix_kit::engine::{
    Prime, characteristic_bits, characteristic_polynomial, common_denominator,
};
use matrix_kit::{Integer, Rational, Result};
use ndarray::Array2;
use num_traits::{One, Zero};

use crate::Sparse;
use crate::budget::Budget;

/// The coefficients, lowest first. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Polynomial(pub(super) Vec<Rational>);

impl Polynomial {
    pub(super) fn new(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub(super) fn at(&self, x: &Rational) -> Rational {
        self.0.iter().rev().fold(Rational::zero(), |high, c| high * x + c)
    }

    /// The changes of sign in its coefficients about t. By Descartes' rule, they bound its roots
    /// above t, and have their parity.
    pub(super) fn variations_above(&self, t: &Rational) -> usize {
        let mut c = self.0.clone();
        for k in (0..c.len()).flat_map(|done| (done + 1..self.0.len()).rev()) {
            let carried = &c[k] * t;
            c[k - 1] += &carried;
        }
        c.retain(|c| !c.is_zero());
        c.windows(2).filter(|pair| pair[0].sign() != pair[1].sign()).count()
    }

    /// `self + factor x^shift other`.
    pub(super) fn plus(mut self, factor: &Rational, shift: usize, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len() + shift), Rational::zero());
        self.0[shift..].iter_mut().zip(&other.0).for_each(|(sum, c)| *sum += &(factor * c));
        Self::new(self.0)
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        self.0.iter().enumerate().fold(Self::default(), |sum, (k, c)| sum.plus(c, k, other))
    }

    /// The quotient and the remainder, by a polynomial that is not zero.
    pub(super) fn divide(mut self, divisor: &Self) -> (Self, Self) {
        let mut quotient = vec![Rational::zero(); self.0.len()];
        while let Some(shift) = self.0.len().checked_sub(divisor.0.len()) {
            quotient[shift] = &self.0[self.0.len() - 1] / &divisor.0[divisor.0.len() - 1];
            self = self.plus(&-&quotient[shift], shift, divisor);
        }
        (Self::new(quotient), self)
    }

    /// The monic gcd with a monic `modulus`. If `invert`, also the u with `u self = gcd` modulo that.
    pub(super) fn gcd(&self, modulus: &Self, invert: bool) -> (Self, Self) {
        let mut before = (modulus.clone(), Self::default());
        let mut last = (self.clone(), Self::new(vec![invert.into()]));
        while let Some(scale) = last.0.0.last().map(|lead| Rational::one() / lead) {
            let monic = (
                Self::default().plus(&scale, 0, &last.0),
                Self::default().plus(&scale, 0, &last.1),
            );
            let (quotient, remainder) = before.0.divide(&monic.0);
            last = (remainder, before.1.plus(&-Rational::one(), 0, &quotient.times(&monic.1)));
            before = monic;
        }
        before
    }

    /// The characteristic polynomial, and the common denominator of the entries.
    pub(super) fn characteristic(p: &Sparse, budget: &Budget) -> Result<(Self, Integer)> {
        let n = p.n();
        budget.pay((n as u64).saturating_pow(3).saturating_mul(10))?;
        let mut a = Array2::<Rational>::default((n, n));
        (0..n).for_each(|i| p.row(i).for_each(|k| a[[i, p.cols[k] as usize]] += &p.exact(k)));
        let denominator = common_denominator(&a);
        let a = a.map(|x| x.numer() * (&denominator / x.denom()));
        let bits = characteristic_bits(&a);
        budget.pay((bits / Prime::BITS).saturating_mul(10 * (n.pow(3) / 4 + bits / 8)) as u64)?;
        let scaled = characteristic_polynomial(&a, bits, budget.control)?;
        let coefficient =
            |k: usize| Rational::new(scaled[k].clone(), denominator.pow((n - k) as u32));
        Ok((Self((0..=n).filter_map(coefficient).collect()), denominator))
    }
}
