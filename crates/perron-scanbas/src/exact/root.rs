//! The Perron root of a class as an exact number.

use std::cmp::Ordering;

use matrix_kit::{Exact, Integer, Rational, Result};
use num_traits::{One, Zero};

use super::polynomial::Polynomial;
use crate::Sparse;
use crate::budget::Budget;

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
            polynomial: Polynomial(vec![-&x, Rational::one()]),
            low: &x - Rational::one(),
            high: x,
        }
    }

    pub(crate) fn rational(&self) -> Option<Rational> {
        (self.polynomial.0.len() == 2).then(|| -&self.polynomial.0[0])
    }

    /// The root of an irreducible block, within bounds that exclude it strictly.
    ///
    /// Every other eigenvalue has a smaller real part. So the coefficients about a point above the
    /// root are all positive, and about a point just below it they change sign once.
    pub(super) fn of_block(block: &Sparse, bounds: [f64; 2], budget: &Budget) -> Result<Self> {
        let (polynomial, denominator) = Polynomial::characteristic(block, budget)?;
        let [low, high] = bounds.map(|x| x.to_exact().unwrap_or_default());
        let mut root = Self { polynomial, low, high };
        let pay = |root: &Self, count| budget.spend(count, &root.polynomial.at(&root.low));
        while pay(&root, block.n().pow(2) / 8)
            .map(|()| root.polynomial.variations_above(&root.low))?
            > 1
            || root.polynomial.at(&root.low).is_zero()
        {
            let middle = root.middle();
            let above = root.polynomial.variations_above(&middle) == 0;
            *(if above { &mut root.high } else { &mut root.low }) = middle;
        }
        // A rational root is a multiple of one over the denominator.
        let scale = Rational::from(denominator);
        while (&root.high - &root.low) * &scale >= Rational::one() {
            pay(&root, block.n())?;
            root.bisect();
        }
        let candidate = floor(&(&root.high * &scale)) / scale;
        Ok(if candidate > root.low && root.polynomial.at(&candidate).is_zero() {
            Self::of_rational(candidate)
        } else {
            root
        })
    }

    pub(super) fn middle(&self) -> Rational {
        (&self.low + &self.high).times_power_of_two(-1)
    }

    pub(super) fn bisect(&mut self) {
        let middle = self.middle();
        let below = self.polynomial.at(&middle).sign().is_lt();
        *(if below { &mut self.low } else { &mut self.high }) = middle;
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
        let degree = self.polynomial.0.len().min(other.polynomial.0.len());
        // The coefficients of Euclid's algorithm grow to about the degree times their size.
        budget.spend(degree.saturating_pow(3) / 4, &self.polynomial.at(&Rational::from(3)))?;
        let common = self.polynomial.gcd(&other.polynomial, false).0;
        if self.is_root_of(&common) && other.is_root_of(&common) {
            (self.polynomial, other.polynomial) = (common.clone(), common);
            return Ok(Ordering::Equal);
        }
        while self.low < other.high && other.low < self.high {
            budget.spend(
                self.polynomial.0.len() + other.polynomial.0.len(),
                &self.polynomial.at(&self.low),
            )?;
            self.bisect();
            other.bisect();
        }
        Ok(self.low.cmp(&other.low))
    }
}

pub(super) fn floor(x: &Rational) -> Rational {
    let (quotient, rest) =
        x.numer().checked_div_rem(&x.denom()).expect("a denominator is positive");
    (quotient - Integer::from(rest.sign().is_lt())).into()
}
