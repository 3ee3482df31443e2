//! Exact arithmetic with an irrational root, without factoring its polynomial.
//!
//! Numbers are polynomials in the root, modulo a polynomial that has it as a root. When a number
//! shares a factor with that, the root belongs to just one side, and the other is dropped.

use std::ops::{Add, Div, Mul, Sub};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use markov_gth::engine::{Rounded, Scalar};
use matrix_kit::Rational;
use num_traits::{One, Zero};

use super::{Polynomial, Root};

#[derive(Clone, Default)]
pub(crate) struct Algebraic {
    value: Polynomial,
    /// A constant needs none.
    root: Option<Arc<Mutex<Root>>>,
}

impl Algebraic {
    pub(crate) fn root(root: Root) -> Self {
        Self {
            value: Polynomial::new(vec![Rational::zero(), Rational::one()]),
            root: Some(Arc::new(Mutex::new(root))),
        }
    }

    fn lock(&self) -> Option<MutexGuard<'_, Root>> {
        let root = self.root.as_ref().filter(|_| self.value.coefficients().len() > 1)?;
        Some(root.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The inverse, if `invert` asks for it, or `None` if it is zero.
    fn split(&self, invert: bool) -> Option<Polynomial> {
        let Some(mut root) = self.lock() else {
            return self
                .value
                .coefficients()
                .first()
                .map(|c| Polynomial::new(vec![Rational::one() / c]));
        };
        loop {
            let (common, inverse) = self.value.gcd(&root.polynomial, invert);
            if common.coefficients().len() == 1 {
                return Some(inverse);
            } else if root.is_root_of(&common) {
                root.polynomial = common;
                return None;
            }
            root.polynomial = root.polynomial.clone().divide(&common).0;
        }
    }

    fn combine(
        self,
        other: Self,
        operation: impl FnOnce(Polynomial, &Polynomial) -> Polynomial,
    ) -> Self {
        let result =
            Self { value: operation(self.value, &other.value), root: self.root.or(other.root) };
        let reduced = result.lock().map(|root| result.value.clone().divide(&root.polynomial).1);
        Self { value: reduced.unwrap_or(result.value), root: result.root }
    }
}

macro_rules! operations {
    ($($trait:ident $method:ident |$x:ident, $y:ident| $value:expr;)*) => {$(
        impl $trait for Algebraic {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.combine(other, |$x, $y| $value)
            }
        }
    )*};
}
operations! {
    Add add |x, y| x.plus_multiple(&Rational::one(), 0, y);
    Sub sub |x, y| x.plus_multiple(&-Rational::one(), 0, y);
    Mul mul |x, y| x.times(y);
}

impl Div for Algebraic {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.mul(Self {
            value: other.split(true).expect("the divisor is not zero"),
            root: other.root,
        })
    }
}

impl Zero for Algebraic {
    fn zero() -> Self {
        Self::default()
    }

    fn is_zero(&self) -> bool {
        self.split(false).is_none()
    }
}

impl One for Algebraic {
    fn one() -> Self {
        Self::zero().like(Rational::one())
    }
}

impl Scalar for Algebraic {
    const EXACT: bool = true;

    fn like(&self, x: Rational) -> Self {
        Self { value: Polynomial::new(vec![x]), root: None }
    }

    /// Narrows the root until the value cannot move by 2^-60 of itself within its interval.
    fn rounded(&self) -> Rounded {
        let slope = Polynomial::new(
            self.value
                .coefficients()
                .iter()
                .enumerate()
                .skip(1)
                .map(|(k, c)| c.abs() * Rational::from(k))
                .collect(),
        );
        for round in 0.. {
            let Some(root) = self.lock() else { break };
            let (value, reach) = (self.value.at(&root.low), root.low.abs().max(root.high.abs()));
            if (slope.at(&reach) * (&root.high - &root.low)).times_power_of_two(60) <= value.abs() {
                return value.rounded();
            }
            drop(root);
            if round == 0 && self.is_zero() {
                return Rational::zero().rounded();
            }
            self.lock().into_iter().for_each(|mut root| (0..32).for_each(|_| root.bisect()));
        }
        self.value.coefficients().first().cloned().unwrap_or_default().rounded()
    }

    fn is_blank(&self) -> bool {
        self.value.coefficients().is_empty()
    }

    fn cost(&self) -> u64 {
        200 + 8
            * self.value.coefficients().len() as u64
            * self.value.coefficients().iter().map(Scalar::cost).sum::<u64>()
    }
}
