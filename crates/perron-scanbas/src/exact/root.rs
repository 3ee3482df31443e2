//! The Perron root of a class as an exact number.

use std::cmp::Ordering;

use markov_gth::engine::Budget;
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

    /// The root of an irreducible block, within bounds that exclude it strictly.
    ///
    /// Every other eigenvalue has a smaller real part. So the coefficients about a point above the
    /// root are all positive, and about a point just below it they change sign once.
    pub(super) fn of_block(
        block: &SparseMatrix,
        bounds: [f64; 2],
        budget: &Budget,
    ) -> Result<Self> {
        let (polynomial, denominator) = characteristic(block, budget)?;
        let [low, high] = bounds.map(|x| x.to_exact().unwrap_or_default());
        let mut root = Self { polynomial, low, high };
        let pay = |root: &Self, count| budget.spend(count, &root.polynomial.at(&root.low));
        while pay(&root, block.n().pow(2) / 8)
            .map(|()| variations_above(&root.polynomial, &root.low))?
            > 1
            || root.polynomial.at(&root.low).is_zero()
        {
            let middle = root.middle();
            if variations_above(&root.polynomial, &middle) == 0 {
                root.high = middle;
            } else {
                root.low = middle;
            }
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
        let common = self.polynomial.gcd(&other.polynomial, false).0;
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
