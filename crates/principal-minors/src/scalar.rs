//! The fields in which the assignment problem is solved.

use std::fmt::Debug;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::ops::Neg;

use matrix_kit::engine::linalg::gauss;
use matrix_kit::engine::num::FieldOperators;
use matrix_kit::{BigRational, Exact, Rational};
use ndarray::Array2;
use num_complex::Complex64;
use num_traits::Zero;

/// A field, or its likeness in doubles. It cannot be named outside this crate.
pub trait Scalar: FieldOperators + Neg<Output = Self> + Debug + PartialEq + Send + Sync {
    const EXACT: bool;

    /// About the absolute value. It is zero only for zero.
    fn magnitude(&self) -> f64;

    /// A square root, if the field has one.
    fn root(&self) -> Option<Self>;

    /// A root of any degree, if one is at hand.
    fn root_of_degree(self, degree: u64) -> Option<Self> {
        match degree {
            1 => Some(self),
            2 => self.root(),
            _ => None,
        }
    }

    /// The absolute value. A field without them returns the number itself.
    fn modulus(&self) -> Self {
        self.clone()
    }

    /// The product with a double. An exact field, which never asks, returns the number itself.
    fn scaled(self, _factor: f64) -> Self {
        self
    }

    fn half(self) -> Self {
        self / (Self::one() + Self::one())
    }
}

impl Scalar for Rational {
    const EXACT: bool = true;

    fn magnitude(&self) -> f64 {
        if self.is_zero() { 0.0 } else { self.to_f64().abs().clamp(f64::MIN_POSITIVE, f64::MAX) }
    }

    fn root(&self) -> Option<Self> {
        Self::new(self.numer().exact_sqrt()?, self.denom().exact_sqrt()?)
    }

    fn modulus(&self) -> Self {
        self.abs()
    }
}

impl Scalar for BigRational {
    const EXACT: bool = true;

    fn magnitude(&self) -> f64 {
        self.to_exact().map_or(f64::NAN, |x| x.magnitude())
    }

    fn root(&self) -> Option<Self> {
        self.to_exact()?.root().map(Into::into)
    }

    fn modulus(&self) -> Self {
        num_traits::Signed::abs(self)
    }
}

impl Scalar for f64 {
    const EXACT: bool = false;

    fn scaled(self, factor: f64) -> Self {
        self * factor
    }

    #[inline(always)]
    fn magnitude(&self) -> f64 {
        self.abs()
    }

    fn root(&self) -> Option<Self> {
        (*self >= 0.0).then(|| self.sqrt())
    }

    fn modulus(&self) -> Self {
        self.abs()
    }
}

impl Scalar for Complex64 {
    const EXACT: bool = false;

    fn scaled(self, factor: f64) -> Self {
        self * factor
    }

    #[inline(always)]
    fn magnitude(&self) -> f64 {
        self.l1_norm()
    }

    fn root(&self) -> Option<Self> {
        Some(self.sqrt())
    }

    /// It is real if it can be.
    fn root_of_degree(self, degree: u64) -> Option<Self> {
        let root = |z: Self| if degree == 1 { z } else { z.powf((degree as f64).recip()) };
        Some(if degree % 2 == 1 && self.re < 0.0 { -root(-self) } else { root(self) })
    }

    fn modulus(&self) -> Self {
        self.norm().into()
    }
}

/// The same in every run.
pub fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// The nearest to zero of the numbers that differ from an angle by whole periods.
pub fn wrapped(angle: f64, period: f64) -> f64 {
    angle - period * (angle / period).round()
}

/// The product of some values.
pub fn times<F: Scalar, const N: usize>(factors: [&F; N]) -> F {
    factors.into_iter().cloned().reduce(|product, x| product * x).unwrap_or_else(F::one)
}

/// Multiplies column k by a factor, and divides row k by it.
pub fn rescale<F: Scalar>(a: &mut Array2<F>, k: usize, factor: &F) {
    let inverse = F::one() / factor.clone();
    for i in (0..a.nrows()).filter(|&i| i != k) {
        (a[[i, k]], a[[k, i]]) = (times([&a[[i, k]], factor]), times([&a[[k, i]], &inverse]));
    }
}

/// The largest entry is the best pivot.
fn merit<F: Scalar>(x: &F) -> Option<f64> {
    Some(x.magnitude()).filter(|&size| size != 0.0)
}

pub fn determinant<F: Scalar>(mut a: Array2<F>) -> F {
    let mut product = F::one();
    for k in 0..a.nrows() {
        let Some(pivot) = gauss::step(&mut a, k, &F::one(), merit) else { return F::zero() };
        product = product * if pivot.is_swapped { -pivot.value } else { pivot.value };
    }
    product
}

pub fn inverse<F: Scalar>(a: &Array2<F>) -> Option<Array2<F>> {
    gauss::inverse(a, [F::zero(), F::one()], merit, &|| true)
}
