//! Exact products of numbers `a + √b`, with fractions a and b. They stay factored, so that they stay short.
//!
//! Each is kept as `r (1 + u) (1 + v) ...`, where r is the square root of a fraction, and u, v, ... are irrational
//! square roots, each from another quadratic field. As `1 + u = u (1 + 1/u)`, each u can be i or below 1 in size.
//!
//! That form is unique. For if such a product is a square root, each `(1 + u) / (1 - u)` is a root of unity, as the
//! conjugates show. Then u is i or ±1/√-3, and their angles of 45° and 30° add up to no multiple of a right angle.

use std::f64::consts::{FRAC_PI_2, LN_2, PI};
use std::ops::{Div, Mul};

use matrix_kit::Rational;
use num_complex::Complex64;
use num_traits::{One, Zero};
use principal_minors::engine::scalar::Scalar;

/// A square root of a fraction that is not zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Root {
    square: Rational,
    /// Whether it is negative, or a negative multiple of i.
    is_negated: bool,
}

/// The logarithm of the size of a fraction, which may be beyond the range of doubles.
fn log_size(x: &Rational) -> f64 {
    let exponent = x.rough_log2();
    x.times_power_of_two(-exponent).to_f64().abs().ln() + LN_2 * exponent as f64
}

impl Root {
    pub(crate) fn square(&self) -> &Rational {
        &self.square
    }

    fn of_fraction(x: &Rational) -> Self {
        Self { square: x * x, is_negated: x.sign().is_lt() }
    }

    fn is_imaginary(&self) -> bool {
        self.square.sign().is_lt()
    }

    fn negated(&self) -> Self {
        Self { square: self.square.clone(), is_negated: !self.is_negated }
    }

    fn times(&self, other: &Self) -> Self {
        let has_i_squared = self.is_imaginary() && other.is_imaginary();
        let is_negated = self.is_negated ^ other.is_negated ^ has_i_squared;
        Self { square: &self.square * &other.square, is_negated }
    }

    fn inverse(&self) -> Self {
        let is_negated = self.is_negated ^ self.is_imaginary();
        Self { square: Rational::one() / &self.square, is_negated }
    }

    fn fraction(&self) -> Option<Rational> {
        self.square.root().map(|root| if self.is_negated { -root } else { root })
    }

    /// Their product if it is rational, which is if they lie in one field.
    pub(crate) fn rational_product(&self, other: &Self) -> Option<Rational> {
        self.times(other).fraction()
    }

    /// That of `1 + u`, which is `(1 + u) (1 - u)`.
    pub(crate) fn binomial_norm(&self) -> Rational {
        Rational::one() - &self.square
    }

    fn ln(&self) -> Complex64 {
        let angle = FRAC_PI_2 * f64::from(self.is_imaginary()) + PI * f64::from(self.is_negated);
        Complex64::new(0.5 * log_size(&self.square), angle)
    }

    /// That of `1 + u`, without cancellation.
    fn binomial_ln(&self) -> Complex64 {
        let (own, norm) = (self.ln().re, self.binomial_norm());
        if self.is_imaginary() {
            let angle = own.exp().atan();
            return Complex64::new(
                0.5 * log_size(&norm),
                if self.is_negated { -angle } else { angle },
            );
        }
        let of_sum = own.max(0.0) + (-own.abs()).exp().ln_1p();
        if self.is_negated { Self::of_fraction(&norm).ln() - of_sum } else { of_sum.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Surd {
    scale: Root,
    /// The u of each factor `1 + u`, in order.
    binomials: Vec<Root>,
}

impl Surd {
    /// `a + √b` and `a - √b`. Neither may be zero, nor may b.
    pub(crate) fn plus_and_minus(a: Rational, b: Rational) -> [Self; 2] {
        let root = Root { square: b, is_negated: false };
        [root.clone(), root.negated()].map(|root| match root.fraction() {
            Some(fraction) => Self::from(&a + fraction),
            None if a.is_zero() => Self { scale: root, binomials: Vec::new() },
            None => {
                let mut surd = Self::from(a.clone());
                surd.push_binomial(root.times(&surd.scale.inverse()));
                surd
            }
        })
    }

    pub(crate) fn binomials(&self) -> &[Root] {
        &self.binomials
    }

    /// All that it is made of.
    pub(crate) fn roots(&self) -> impl Iterator<Item = &Root> {
        self.binomials.iter().chain([&self.scale])
    }

    /// The product of each factor with its conjugate, up to its sign.
    pub(crate) fn norm(&self) -> Rational {
        self.binomials.iter().map(Root::binomial_norm).product::<Rational>() * &self.scale.square
    }

    /// Its imaginary part may be off by any multiple of 2π.
    pub(crate) fn ln(&self) -> Complex64 {
        self.binomials.iter().map(Root::binomial_ln).sum::<Complex64>() + self.scale.ln()
    }

    pub(crate) fn to_complex(&self) -> Complex64 {
        let z = self.ln().exp();
        if self.roots().any(Root::is_imaginary) { z } else { z.re.into() }
    }

    /// Multiplies it by `1 + u`, for a field of which it has no binomial.
    fn push_binomial(&mut self, u: Root) {
        // The order puts i before -i.
        let inverse = u.inverse();
        if (u.square.abs(), u.is_negated) < (inverse.square.abs(), inverse.is_negated) {
            self.binomials.push(u);
        } else {
            self.scale = self.scale.times(&u);
            self.binomials.push(inverse);
        }
    }

    /// Multiplies it by `1 + v`, and leaves the binomials out of order.
    fn take_binomial(&mut self, v: Root) {
        let product = |(place, u): (usize, &Root)| Some((place, u.rational_product(&v)?));
        let Some((place, uv)) = self.binomials.iter().enumerate().find_map(product) else {
            return self.push_binomial(v);
        };
        // (1 + u) (1 + v) = whole + multiple u.
        let u = self.binomials.swap_remove(place);
        let whole = Rational::one() + &uv;
        let multiple = Rational::one() + uv / &u.square;
        if whole.is_zero() {
            self.scale = self.scale.times(&u.times(&Root::of_fraction(&multiple)));
            return;
        }
        self.scale = self.scale.times(&Root::of_fraction(&whole));
        if !multiple.is_zero() {
            self.push_binomial(u.times(&Root::of_fraction(&(multiple / whole))));
        }
    }
}

impl From<Rational> for Surd {
    fn from(x: Rational) -> Self {
        Self { scale: Root::of_fraction(&x), binomials: Vec::new() }
    }
}

impl One for Surd {
    fn one() -> Self {
        Rational::one().into()
    }
}

impl Mul for Surd {
    type Output = Self;
    fn mul(mut self, other: Self) -> Self {
        self.scale = self.scale.times(&other.scale);
        other.binomials.into_iter().for_each(|v| self.take_binomial(v));
        self.binomials.sort_unstable();
        self
    }
}

impl Div for Surd {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        // The inverse of 1 + u is 1 - u over the norm.
        let norms: Rational = other.binomials.iter().map(Root::binomial_norm).product();
        let scale = other.scale.times(&Root::of_fraction(&norms)).inverse();
        self.mul(Self { scale, binomials: other.binomials.iter().map(Root::negated).collect() })
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;

    /// A small one and its conjugate, each with its value in doubles. The fields are few, and include dependent ones.
    pub(in super::super) fn conjugates(random: &mut Random) -> [(Surd, Complex64); 2] {
        let a = random.between(-3, 3);
        let b = [-1, -3, 2, 3, 6, 5, -7][random.below(7)] * random.between(1, 2).pow(2);
        let [plus, minus] = Surd::plus_and_minus(a.into(), b.into());
        let root = Complex64::from(b as f64).sqrt();
        [(plus, a as f64 + root), (minus, a as f64 - root)]
    }

    #[test]
    fn products_agree_with_doubles_and_are_equal_just_if_those_are() {
        let mut random = Random::new(1);
        let products = Vec::from_iter((0..1500).map(|round| {
            (0..2 + round % 3).fold((Surd::one(), Complex64::ONE), |(surd, double), _| {
                let [(x, y), _] = conjugates(&mut random);
                if random.below(2) == 0 { (surd * x, double * y) } else { (surd / x, double / y) }
            })
        }));
        let mut equal = 0;
        for (k, (surd, double)) in products.iter().enumerate() {
            assert!((surd.to_complex() / double - 1.0).norm() < 1e-13, "{surd:?}");
            for (other, other_double) in &products[..k] {
                assert_eq!(surd == other, (double / other_double - 1.0).norm() < 1e-11);
                equal += usize::from(surd == other);
            }
        }
        assert!(equal > 10, "{equal}");
    }
}
