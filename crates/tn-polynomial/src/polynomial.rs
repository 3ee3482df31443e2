//! Polynomials in named variables, with rational coefficients.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt;
use std::sync::Arc;

use matrix_kit::engine::linalg::to_rational_vec;
use matrix_kit::{Control, Error, Exact, Rational, Result};
use num_traits::{One, Zero};

/// No polynomial is read with a higher degree.
pub(crate) const MOST_DEGREE: u64 = 1_000_000;

/// Positive powers of variables, by name.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Monomial(pub(crate) Vec<(Arc<str>, u32)>);

impl Monomial {
    pub(crate) fn power(name: &Arc<str>, exponent: u32) -> Self {
        Self(Vec::from_iter((exponent > 0).then(|| (Arc::clone(name), exponent))))
    }

    pub(crate) fn degree(&self) -> u64 {
        self.0.iter().map(|&(_, exponent)| u64::from(exponent)).sum()
    }

    fn times(&self, other: &Self) -> Self {
        let mut powers = self.0.clone();
        for (name, exponent) in &other.0 {
            match powers.binary_search_by(|(own, _)| own.cmp(name)) {
                Ok(place) => powers[place].1 += exponent,
                Err(place) => powers.insert(place, (Arc::clone(name), *exponent)),
            }
        }
        Self(powers)
    }
}

impl fmt::Display for Monomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |(name, exponent): &(Arc<str>, u32)| {
            if *exponent == 1 { name.to_string() } else { format!("{name}^{exponent}") }
        };
        match self.0.as_slice() {
            [] => f.write_str("1"),
            powers => f.write_str(&Vec::from_iter(powers.iter().map(power)).join("*")),
        }
    }
}

/// A polynomial in any variables, with rational coefficients. Its default is zero.
///
/// ```
/// let p: tn_polynomial::Polynomial = "(1 + x)**2/2 - y".parse()?;
/// assert_eq!(p.to_string(), "1/2 + x + 1/2*x^2 - y");
/// # Ok::<(), tn_polynomial::ParseError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial {
    /// No coefficient is zero.
    pub(crate) terms: BTreeMap<Monomial, Rational>,
}

impl Polynomial {
    /// The polynomial in `x` with these coefficients, constant first.
    ///
    /// ```
    /// let p = tn_polynomial::Polynomial::from_coefficients(&[1, 0, 4])?;
    /// assert_eq!(p.to_string(), "1 + 4*x^2");
    /// # Ok::<(), tn_polynomial::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotFinite`].
    pub fn from_coefficients<T: Exact>(coefficients: &[T]) -> Result<Self> {
        let (x, mut sum) = (Arc::from("x"), Self::default());
        for (coefficient, exponent) in to_rational_vec(coefficients)?.into_iter().zip(0..) {
            sum.add_term(Monomial::power(&x, exponent), coefficient);
        }
        Ok(sum)
    }

    /// The same with `x + c` for each variable x.
    ///
    /// ```
    /// let p: tn_polynomial::Polynomial = "x*y".parse()?;
    /// assert_eq!(p.shifted(&1)?.to_string(), "1 + x + x*y + y");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotFinite`], or [`Error::TooLarge`].
    pub fn shifted(&self, c: &impl Exact) -> Result<Self> {
        self.shifted_with(c, &Control::new())
    }

    /// [`shifted`](Self::shifted) under a [`Control`].
    pub fn shifted_with(&self, c: &impl Exact, control: &Control) -> Result<Self> {
        let c = c.to_exact().ok_or(Error::NotFinite { row: 0, col: 0 })?;
        if c.is_zero() {
            return Ok(self.clone());
        }
        let mut sum = Self::default();
        for (monomial, coefficient) in self.terms.iter().rev() {
            let count = monomial
                .0
                .iter()
                .fold(1u128, |count, power| count.saturating_mul(u128::from(power.1) + 1));
            let bytes = 256 + u128::from(monomial.degree()) * (c.bits() as u128 + 1) / 4;
            control.afford("the shifted polynomial", count.saturating_mul(bytes))?;
            let mut product = Self::term(Monomial::default(), coefficient.clone());
            for (name, exponent) in &monomial.0 {
                // The binomial theorem, from the highest power down.
                let (mut power, mut weight) = (Self::default(), Rational::one());
                for k in (0..=*exponent).rev() {
                    control.check()?;
                    power.add_term(Monomial::power(name, k), weight.clone());
                    weight = weight * &c * Rational::from(k) / Rational::from(exponent - k + 1);
                }
                product = product.times(&power, control)?;
            }
            sum.add(product);
        }
        Ok(sum)
    }

    /// Adds a coefficient times these powers of variables.
    ///
    /// # Errors
    /// [`Error::Argument`] if its degree is above a million.
    #[doc(hidden)]
    pub fn add_product(&mut self, coefficient: Rational, powers: &[(String, u64)]) -> Result<()> {
        if powers.iter().fold(0u64, |sum, power| sum.saturating_add(power.1)) > MOST_DEGREE {
            return Err(Error::Argument { name: "a degree", expected: "at most 1000000" });
        }
        let times = |product: Monomial, (name, exponent): &(String, u64)| {
            product.times(&Monomial::power(&name.as_str().into(), *exponent as u32))
        };
        self.add_term(powers.iter().fold(Monomial::default(), times), coefficient);
        Ok(())
    }

    pub(crate) fn term(monomial: Monomial, coefficient: Rational) -> Self {
        let mut term = Self::default();
        term.add_term(monomial, coefficient);
        term
    }

    pub(crate) fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.terms.entry(monomial) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(place) => _ = place.insert(coefficient),
            Entry::Occupied(mut place) => {
                *place.get_mut() += &coefficient;
                if place.get().is_zero() {
                    place.remove();
                }
            }
        }
    }

    pub(crate) fn add(&mut self, other: Self) {
        other
            .terms
            .into_iter()
            .for_each(|(monomial, coefficient)| self.add_term(monomial, coefficient));
    }

    pub(crate) fn negated(mut self) -> Self {
        self.terms.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
        self
    }

    pub(crate) fn times(&self, other: &Self, control: &Control) -> Result<Self> {
        let mut product = Self::default();
        for (monomial, coefficient) in &self.terms {
            control.check()?;
            other.terms.iter().for_each(|(other, factor)| {
                product.add_term(monomial.times(other), coefficient * factor)
            });
        }
        Ok(product)
    }

    pub(crate) fn degree(&self) -> u64 {
        self.terms.keys().map(Monomial::degree).max().unwrap_or(0)
    }

    /// Its value, if it has no variable.
    pub(crate) fn constant(&self) -> Option<Rational> {
        (self.degree() == 0).then(|| self.at_one())
    }

    /// Its value where every variable is 1.
    pub(crate) fn at_one(&self) -> Rational {
        self.terms.values().cloned().sum()
    }

    /// Its first negative term, by degree.
    pub(crate) fn negative_term(&self) -> Option<(&Monomial, &Rational)> {
        self.terms
            .iter()
            .filter(|(_, coefficient)| coefficient.sign().is_lt())
            .min_by_key(|(monomial, _)| monomial.degree())
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, (monomial, coefficient)) in self.terms.iter().enumerate() {
            let signs = if place == 0 { ["", "-"] } else { [" + ", " - "] };
            let (sign, size) = (signs[usize::from(coefficient.sign().is_lt())], coefficient.abs());
            match (monomial.0.is_empty(), size.is_one()) {
                (true, _) => write!(f, "{sign}{size}")?,
                (false, true) => write!(f, "{sign}{monomial}")?,
                (false, false) => write!(f, "{sign}{size}*{monomial}")?,
            }
        }
        if self.terms.is_empty() { f.write_str("0") } else { Ok(()) }
    }
}
