//! The fields in which the assignment problem is solved.

use std::f64::consts::TAU;
use std::fmt::Debug;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::ops::Neg;

use matrix_kit::engine::num::FieldOperators;
use matrix_kit::{BigRational, Exact, Rational};
use ndarray::{Array2, s};
use num_complex::Complex64;
use num_traits::Zero;

/// The steps of a [key](Scalar::key) in an angle of 1.
pub(crate) const TURN_PER_RADIAN: f64 = u64::MAX as f64 / TAU;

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

    /// The number, if this is the field of fractions.
    fn rational(&self) -> Option<&Rational> {
        None
    }

    /// A place on a circle of 2⁶⁴, which equal numbers share. For doubles that are not zero, it is the sum of
    /// the two parts of the logarithm, as an angle. So close ones have close keys.
    fn key(&self) -> u64;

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

    fn rational(&self) -> Option<&Rational> {
        Some(self)
    }

    fn key(&self) -> u64 {
        hash(self)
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

    fn key(&self) -> u64 {
        hash(self)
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

    fn key(&self) -> u64 {
        Complex64::from(self).key()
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

    fn key(&self) -> u64 {
        let angle = 0.5 * self.norm_sqr().ln() + self.arg();
        (angle * TURN_PER_RADIAN) as i128 as u64
    }
}

/// The same in every run.
pub(crate) fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// The product of some values.
pub(crate) fn times<F: Scalar, const N: usize>(factors: [&F; N]) -> F {
    factors.into_iter().cloned().reduce(|product, x| product * x).unwrap_or_else(F::one)
}

/// Multiplies column k by a factor, and divides row k by it.
pub(crate) fn rescale<F: Scalar>(a: &mut Array2<F>, k: usize, factor: &F) {
    let inverse = F::one() / factor.clone();
    for i in (0..a.nrows()).filter(|&i| i != k) {
        (a[[i, k]], a[[k, i]]) = (times([&a[[i, k]], factor]), times([&a[[k, i]], &inverse]));
    }
}

/// Gauss-Jordan elimination of the square part of `a`, with partial pivoting. Returns its
/// determinant, and stops if that is zero.
fn eliminate<F: Scalar>(a: &mut Array2<F>) -> F {
    let (n, mut determinant) = (a.nrows(), F::one());
    for k in 0..n {
        let best = (k..n).max_by(|&i, &j| a[[i, k]].magnitude().total_cmp(&a[[j, k]].magnitude()));
        let Some(best) = best.filter(|&i| !a[[i, k]].is_zero()) else { return F::zero() };
        (0..a.ncols()).for_each(|j| a.swap((k, j), (best, j)));
        determinant = determinant * if best == k { a[[k, k]].clone() } else { -a[[k, k]].clone() };
        let inverse = F::one() / a[[k, k]].clone();
        let row = a.row(k).map(|x| times([x, &inverse]));
        for mut other in a.rows_mut() {
            let factor = other[k].clone();
            other.zip_mut_with(&row, |x, y| *x = x.clone() - times([&factor, y]));
        }
        a.row_mut(k).assign(&row);
    }
    determinant
}

pub(crate) fn determinant<F: Scalar>(mut a: Array2<F>) -> F {
    eliminate(&mut a)
}

pub(crate) fn inverse<F: Scalar>(a: &Array2<F>) -> Option<Array2<F>> {
    let n = a.nrows();
    let mut both = ndarray::concatenate![ndarray::Axis(1), a.view(), Array2::eye(n)];
    (!eliminate(&mut both).is_zero()).then(|| both.slice(s![.., n..]).to_owned())
}
