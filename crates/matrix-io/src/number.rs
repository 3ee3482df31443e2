//! One entry of a file, and how it is spelled.

use std::fmt;

use matrix_kit::{Exact, Integer, Rational};

use crate::error::quoted;

/// The most digits in one number.
const MAX_DIGITS: usize = 1_000_000;

/// The largest power of ten after an `e`.
const MAX_EXPONENT: i32 = 100_000;

/// A decimal with this many significant digits is taken to be rounded.
const ROUNDED_DIGITS: usize = 15;

/// A real number with an exact value. It takes 16 bytes, and allocates only for a fraction or for
/// more than 19 digits.
#[derive(Clone, Debug)]
pub struct Number(Repr);

#[derive(Clone, Debug)]
enum Repr {
    /// `digits * 10^exponent`, with its sign.
    Decimal {
        negative: bool,
        exponent: i32,
        digits: u64,
    },
    Big(Box<Rational>),
    /// Finite.
    Float(f64),
}

impl Number {
    /// Reads an integer, a decimal or a quotient of two, or says what is wrong with it.
    #[inline]
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let number = match text.split_once('/') {
            None => Self::decimal(text),
            Some((above, below)) => Self::decimal(above).and_then(|above| {
                let quotient = above.value().checked_div(&Self::decimal(below)?.value());
                quotient.map(Self::from).ok_or(Problem::DivisionByZero)
            }),
        };
        number.map_err(|problem| problem.describe(text))
    }

    /// Whether it is a long decimal when spelled as `text`, and not just a padded integer.
    pub(crate) fn looks_rounded(&self, text: &str) -> bool {
        if text.len() <= ROUNDED_DIGITS || !text.contains(['.', 'e', 'E']) || text.contains('/') {
            return false;
        }
        let digits = text
            .split(['e', 'E'])
            .next()
            .unwrap_or_default()
            .trim_start_matches(['-', '+', '0', '.']);
        let digits =
            if self.value().is_integer() { digits.trim_end_matches(['0', '.']) } else { digits };
        digits.bytes().filter(u8::is_ascii_digit).count() >= ROUNDED_DIGITS
    }

    pub(crate) fn float(x: f64) -> Self {
        Self(Repr::Float(x))
    }

    pub(crate) fn unsigned(digits: u64) -> Self {
        Self(Repr::Decimal { negative: false, exponent: 0, digits })
    }

    /// The double that it is, if it came from one.
    pub fn as_float(&self) -> Option<f64> {
        if let Repr::Float(x) = self.0 { Some(x) } else { None }
    }

    /// The nearest double, which is infinite or zero outside their range.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            Repr::Float(x) => x,
            Repr::Big(ref value) => value.to_f64(),
            Repr::Decimal { negative, exponent, digits } => {
                // With both operands exact, there is only one rounding.
                let power = 10u64.checked_pow(exponent.unsigned_abs()).filter(|_| digits < 1 << 53);
                let size = match power {
                    Some(power) if exponent < 0 => digits as f64 / power as f64,
                    Some(power) => digits as f64 * power as f64,
                    None => format!("{digits}e{exponent}").parse().expect("it is a decimal"),
                };
                if negative { -size } else { size }
            }
        }
    }

    fn decimal(text: &str) -> Result<Self, Problem> {
        let negative = text.starts_with('-');
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, rest) = split_digits(unsigned);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        let count = whole.len() + fraction.len();
        let power = match rest.strip_prefix(['e', 'E']) {
            _ if count == 0 => return Err(Problem::NotANumber),
            None if rest.is_empty() => 0,
            None => return Err(Problem::NotANumber),
            Some(power) => exponent(power)?,
        };
        if count > MAX_DIGITS {
            return Err(Problem::Digits);
        }
        let exponent = power - fraction.len() as i32;
        let append = |sum: u64, digit: u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
        Ok(match whole.bytes().chain(fraction.bytes()).try_fold(0, append) {
            Some(digits) => Self(Repr::Decimal { negative, exponent, digits }),
            None => {
                let digits = Integer::from_digits(&[whole, fraction].concat());
                scaled(negative, digits.ok_or(Problem::NotANumber)?, exponent).into()
            }
        })
    }

    pub(crate) fn value(&self) -> Rational {
        match self.0 {
            Repr::Decimal { negative, exponent, digits } => {
                scaled(negative, digits.into(), exponent)
            }
            Repr::Big(ref value) => Rational::clone(value),
            Repr::Float(x) => x.to_exact().expect("it is finite"),
        }
    }

    /// About the bytes that its exact value takes beyond those that it takes now.
    pub(crate) fn unpacked_bytes(&self) -> u128 {
        match self.0 {
            Repr::Decimal { exponent, .. } => u128::from(exponent.unsigned_abs()) / 2,
            Repr::Big(_) | Repr::Float(_) => 0,
        }
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn exponent(text: &str) -> Result<i32, Problem> {
    let (digits, rest) = split_digits(text.strip_prefix(['-', '+']).unwrap_or(text));
    if digits.is_empty() || !rest.is_empty() {
        return Err(Problem::NotANumber);
    }
    let power = text.parse().ok().filter(|power| (-MAX_EXPONENT..=MAX_EXPONENT).contains(power));
    power.ok_or(Problem::Exponent)
}

fn scaled(negative: bool, digits: Integer, exponent: i32) -> Rational {
    let value = Rational::from(if negative { -digits } else { digits });
    let power = || Rational::from(10).pow(exponent.unsigned_abs());
    match exponent {
        0 => value,
        1.. => value * power(),
        _ => value / power(),
    }
}

enum Problem {
    NotANumber,
    DivisionByZero,
    Digits,
    Exponent,
}

impl Problem {
    fn describe(self, text: &str) -> String {
        let found = quoted(text);
        let word = text.trim_start_matches(['-', '+']).to_ascii_lowercase();
        match self {
            _ if text.is_empty() => "expected a number, found an empty cell".into(),
            _ if ["nan", "na", "inf", "infinity"].contains(&word.as_str()) => {
                format!("expected a finite number, found {found}")
            }
            Self::NotANumber => format!("expected a number, found {found}"),
            Self::DivisionByZero => format!("{found} divides by zero"),
            Self::Digits => format!("{found} has more than {MAX_DIGITS} digits"),
            Self::Exponent => format!("the exponent of {found} is beyond ±{MAX_EXPONENT}"),
        }
    }
}

impl Exact for Number {
    #[inline]
    fn to_double(&self) -> Option<f64> {
        Some(self.to_f64())
    }

    fn to_exact(&self) -> Option<Rational> {
        Some(self.value())
    }

    #[inline]
    fn to_small(&self) -> Option<i64> {
        match self.0 {
            Repr::Decimal { negative, exponent, digits } => {
                let power = 10u64.checked_pow(exponent.unsigned_abs());
                let size = match exponent {
                    _ if digits == 0 => 0,
                    0.. => digits.checked_mul(power?)?,
                    _ => power.filter(|power| digits % power == 0).map(|power| digits / power)?,
                };
                i64::try_from(if negative { -i128::from(size) } else { size.into() }).ok()
            }
            Repr::Big(ref value) => value.to_small(),
            Repr::Float(x) => x.to_small(),
        }
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(x: i64) -> Self {
        Self(Repr::Decimal { negative: x < 0, exponent: 0, digits: x.unsigned_abs() })
    }
}

impl From<Rational> for Number {
    fn from(x: Rational) -> Self {
        x.to_small().map_or_else(|| Self(Repr::Big(Box::new(x))), Self::from)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.value() == other.value()
    }
}

/// An integer, a fraction in lowest terms, or for a double the shortest decimal that gives it.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.as_float(), self.to_small()) {
            (_, Some(small)) => small.fmt(f),
            (Some(x), _) => write!(f, "{x:?}"),
            _ => self.value().fmt(f),
        }
    }
}
