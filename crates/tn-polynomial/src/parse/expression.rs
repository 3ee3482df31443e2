//! Sums, products and powers, expanded as they are read.

use matrix_kit::{Control, Rational};
use num_traits::One;

use super::ParseError;
use super::tokens::{Kind, Token};
use crate::Polynomial;
use crate::polynomial::{MOST_DEGREE, Monomial};

const MOST_DEPTH: usize = 100;

/// A text may cost so many products of small terms, and some more for each of its bytes.
const MOST_WORK: u64 = 4_000_000;
const WORK_PER_BYTE: u64 = 100;

type Parsed<T> = Result<T, ParseError>;

/// The expanding that is left to one input. Once its [`Control`] stops it, every product is an error.
pub struct Work<'a> {
    left: u64,
    control: &'a Control,
}

impl<'a> Work<'a> {
    /// All of it.
    pub fn new(control: &'a Control) -> Self {
        Self { left: MOST_WORK, control }
    }
}

/// What a space between two factors does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spaces {
    Multiply,
    EndAnEntry,
    AreInDoubt,
}

pub(super) struct Reader<'a, 'c> {
    text: &'a str,
    /// The last is the end of the text.
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    work: &'a mut Work<'c>,
    spaces: Spaces,
}

impl<'a, 'c> Reader<'a, 'c> {
    pub(super) fn new(
        text: &'a str,
        tokens: Vec<Token>,
        spaces: Spaces,
        work: &'a mut Work<'c>,
    ) -> Self {
        work.left += WORK_PER_BYTE * text.len() as u64;
        Self { text, tokens, next: 0, depth: 0, work, spaces }
    }

    pub(super) fn peek(&self) -> &Token {
        &self.tokens[self.next]
    }

    pub(super) fn sign(&self) -> Option<char> {
        if let Kind::Sign(sign) = self.peek().kind { Some(sign) } else { None }
    }

    /// Takes the next token if it is one of these signs.
    pub(super) fn take(&mut self, signs: &str) -> Option<char> {
        self.sign().filter(|&sign| signs.contains(sign)).inspect(|_| self.next += 1)
    }

    pub(super) fn error(&self, message: impl Into<String>) -> ParseError {
        ParseError::new(self.text, self.peek().place, message)
    }

    /// Whether a space puts the next token in another entry, as in `[1 x]` and `[1 -x]`.
    pub(super) fn starts_entry(&self) -> bool {
        let is_start = match self.sign() {
            Some('-' | '+') => !self.tokens[self.next + 1].follows_space,
            sign => matches!(sign, None | Some('(')),
        };
        self.spaces == Spaces::EndAnEntry
            && self.depth == 0
            && self.peek().follows_space
            && is_start
    }

    pub(super) fn sum(&mut self) -> Parsed<Polynomial> {
        let mut sum = self.product()?;
        while matches!(self.sign(), Some('+' | '-')) && !self.starts_entry() {
            sum.add(self.product()?);
        }
        Ok(sum)
    }

    fn product(&mut self) -> Parsed<Polynomial> {
        let mut product = self.power()?;
        while !self.starts_entry() {
            let factor = if self.take("/").is_some() {
                let inverse = self
                    .power()?
                    .constant()
                    .and_then(|divisor| Rational::one().checked_div(&divisor));
                Polynomial::term(
                    Monomial::default(),
                    inverse.ok_or_else(|| {
                        self.error("the divisor before this must be a number other than zero")
                    })?,
                )
            } else if self.take("*").is_some() {
                self.power()?
            } else if matches!(self.peek().kind, Kind::Name(_) | Kind::Sign('(')) {
                if self.spaces == Spaces::AreInDoubt && self.depth == 0 && self.peek().follows_space
                {
                    return Err(self.error("expected * or a comma"));
                }
                self.power()?
            } else {
                break;
            };
            product = self.multiply(&product, &factor)?;
        }
        Ok(product)
    }

    /// A power, with any signs before it. A line may end after an operator.
    fn power(&mut self) -> Parsed<Polynomial> {
        let mut is_negative = false;
        while let Some(sign) = self.take("+-\n") {
            is_negative ^= sign == '-';
        }
        let mut value = self.atom()?;
        if self.take("^").is_some() {
            let place = self.next;
            let exponent = self.nested(Self::power)?.constant().filter(Rational::is_integer);
            let exponent =
                exponent.and_then(|exponent| u64::try_from(exponent.numer().to_i64()?).ok());
            let Some(exponent) = exponent.filter(|&exponent| exponent <= MOST_DEGREE) else {
                self.next = place;
                return Err(self
                    .error(format!("an exponent must be a whole number from 0 to {MOST_DEGREE}")));
            };
            value = self.raise(&value, exponent)?;
        }
        Ok(if is_negative { value.negated() } else { value })
    }

    fn atom(&mut self) -> Parsed<Polynomial> {
        let value = match &self.peek().kind {
            Kind::Number(value) => Polynomial::term(Monomial::default(), value.clone()),
            Kind::Name(name) => Polynomial::term(Monomial::power(name, 1), Rational::one()),
            Kind::Sign('(') => {
                self.next += 1;
                let value = self.nested(Self::sum)?;
                return self
                    .take(")")
                    .map(|_| value)
                    .ok_or_else(|| self.error("expected an operator or )"));
            }
            Kind::Sign(_) => return Err(self.error("expected a number, a variable or (")),
        };
        self.next += 1;
        Ok(value)
    }

    fn nested(&mut self, read: fn(&mut Self) -> Parsed<Polynomial>) -> Parsed<Polynomial> {
        if self.depth == MOST_DEPTH {
            return Err(self.error("the expression is nested too deeply"));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn raise(&mut self, base: &Polynomial, exponent: u64) -> Parsed<Polynomial> {
        let mut power = Polynomial::term(Monomial::default(), Rational::one());
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, base)?;
            }
        }
        Ok(power)
    }

    fn multiply(&mut self, left: &Polynomial, right: &Polynomial) -> Parsed<Polynomial> {
        let size = |p: &Polynomial| -> u64 {
            let each = |(monomial, coefficient): (&Monomial, &Rational)| {
                1 + monomial.0.len() / 4 + coefficient.bits() / 512
            };
            p.terms.iter().map(each).sum::<usize>() as u64
        };
        if left.degree() + right.degree() > MOST_DEGREE {
            return Err(self.error(format!("the degree is above {MOST_DEGREE}")));
        }
        let work_left = self.work.left.checked_sub(size(left).saturating_mul(size(right)));
        self.work.left =
            work_left.ok_or_else(|| self.error("the expression is too large to expand"))?;
        left.times(right, self.work.control).map_err(|stop| self.error(stop.to_string()))
    }
}
