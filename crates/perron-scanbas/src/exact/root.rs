//! The Perron root of a class as an exact number.

use std::cmp::Ordering;

use markov_gth::engine::Budget;
use matrix_kit::engine::num;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Exact, Integer, Rational, Result};
use num_traits::{One, Zero};

use super::Polynomial;
use super::characteristic::characteristic;

/// The largest real root of a monic polynomial. It is simple, it is the only root above `low`, which
/// is no root, and it is at most `high`. A rational root has a linear polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub(super) polynomial: Polynomial,
    pub(super) low: Rational,
    pub(super) high: Rational,
}

impl Root {
    pub(crate) fn of_rational(x: Rational) -> Self {
        Self {
            polynomial: Polynomial::new(vec![-&x, Rational::one()]),
            low: &x - Rational::one(),
            high: x,
        }
    }

    pub(crate) fn rational(&self) -> Option<Rational> {
        (self.polynomial.coefficients().len() == 2).then(|| -&self.polynomial.coefficients()[0])
    }

    /// The root of an irreducible block, which lies within the bounds or on one.
    ///
    /// Every other eigenvalue has a smaller real part. So the coefficients about a point above the
    /// root are all positive, and about a point just below it they change sign once.
    pub(super) fn of_block(
        block: &SparseMatrix,
        bounds: [f64; 2],
        budget: &Budget,
    ) -> Result<Self> {
        let (n, (scaled, denominator)) = (block.n(), characteristic(block, budget)?);
        let scale = Rational::from(denominator);
        let unscaled = |(k, c): (usize, &Integer)| {
            let coefficient = Rational::from(c.clone()) / scale.pow((n - k) as u32);
            budget.spend(1, &coefficient).map(|()| coefficient)
        };
        let coefficients = scaled.coefficients().iter().enumerate().map(unscaled);
        let polynomial = Polynomial::new(coefficients.collect::<Result<_>>()?);
        let [low, high] = bounds.map(|x| x.to_exact().unwrap_or_default());
        let mut root = Self { polynomial, low, high };
        loop {
            let value = root.polynomial.at(&root.low);
            budget.spend(1 + n.pow(2) / 8, &value)?;
            match variations_above(&root.polynomial, &root.low) {
                // The root is its lower bound.
                0 if value.is_zero() => return Ok(Self::of_rational(root.low)),
                0 | 1 if !value.is_zero() => return root.narrowed(&scaled, &scale, budget),
                _ => {}
            }
            let middle = root.middle();
            if variations_above(&root.polynomial, &middle) == 0 {
                root.high = middle;
            } else {
                root.low = middle;
            }
        }
    }

    /// The same root as a fraction, or else between two neighbouring multiples of `1 / scale`. Its
    /// product with `scale` is the largest root of `scaled`, and so an integer if it is rational.
    ///
    /// Newton's method comes down to it from above. No step passes it, since `p'/p` is the sum of
    /// `1 / (x - λ)` over the eigenvalues, and each of those terms has a positive real part.
    fn narrowed(
        mut self,
        scaled: &num::Polynomial<Integer>,
        scale: &Rational,
        budget: &Budget,
    ) -> Result<Self> {
        let terms = scaled.coefficients().iter().enumerate().skip(1);
        let slope = num::Polynomial::new(terms.map(|(k, c)| c * Integer::from(k)).collect());
        let mut x = floor(&(&self.high * scale)).numer();
        loop {
            let point = Rational::from(x.clone()) / scale;
            if point <= self.low {
                return Ok(self);
            }
            let value = scaled.at(&x);
            budget.spend(2, &Rational::from(value.clone()))?;
            match value.sign() {
                Ordering::Less => return Ok(Self { low: point, ..self }),
                Ordering::Equal => return Ok(Self::of_rational(point)),
                Ordering::Greater => self.high = point,
            }
            let step = (value / slope.at(&x)).max(Integer::one());
            x = x - step;
        }
    }

    pub(super) fn middle(&self) -> Rational {
        (&self.low + &self.high).times_power_of_two(-1)
    }

    pub(super) fn bisect(&mut self) {
        let middle = self.middle();
        if self.polynomial.at(&middle).sign().is_lt() {
            self.low = middle;
        } else {
            self.high = middle;
        }
    }

    /// Whether it is a root of a monic divisor of its polynomial.
    pub(super) fn is_root_of(&self, divisor: &Polynomial) -> bool {
        divisor.at(&self.low).sign().is_lt()
    }

    /// Compares two roots. They are equal just if both are roots of the gcd, since each is then its
    /// largest. Otherwise their intervals come apart.
    pub(super) fn compare(&mut self, other: &mut Self, budget: &Budget) -> Result<Ordering> {
        if let (Some(x), Some(y)) = (self.rational(), other.rational()) {
            return Ok(x.cmp(&y));
        }
        let degree =
            self.polynomial.coefficients().len().min(other.polynomial.coefficients().len());
        // The coefficients of Euclid's algorithm grow to about the degree times their size.
        budget.spend(degree.saturating_pow(3) / 4, &self.polynomial.at(&Rational::from(3)))?;
        let common = self.polynomial.gcd_with(&other.polynomial, false, budget.control)?.0;
        if self.is_root_of(&common) && other.is_root_of(&common) {
            (self.polynomial, other.polynomial) = (common.clone(), common);
            return Ok(Ordering::Equal);
        }
        while self.low < other.high && other.low < self.high {
            budget.spend(
                self.polynomial.coefficients().len() + other.polynomial.coefficients().len(),
                &self.polynomial.at(&self.low),
            )?;
            self.bisect();
            other.bisect();
        }
        Ok(self.low.cmp(&other.low))
    }
}

/// The changes of sign in the coefficients about t. By Descartes' rule, they bound the roots above
/// t, and have their parity.
fn variations_above(polynomial: &Polynomial, t: &Rational) -> usize {
    let mut coefficients = polynomial.about(t);
    coefficients.retain(|c| !c.is_zero());
    coefficients.windows(2).filter(|pair| pair[0].sign() != pair[1].sign()).count()
}

pub(super) fn floor(x: &Rational) -> Rational {
    let (quotient, rest) =
        x.numer().checked_div_rem(&x.denom()).expect("a denominator is positive");
    (quotient - Integer::from(rest.sign().is_lt())).into()
}
