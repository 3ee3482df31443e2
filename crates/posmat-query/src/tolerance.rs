//! A tolerance that a verdict is about, and that therefore keeps its exact value.

use std::fmt;
use std::str::FromStr;

use matrix_kit::{Exact, Rational};
use serde::Deserialize;

use crate::{Error, Result};

/// A decimal, or the quotient of two, that is not negative. It prints as it was written.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(try_from = "Requested")]
pub struct Tolerance {
    value: Rational,
    text: String,
}

/// In a request, a number stands for its shortest decimal.
#[derive(Deserialize)]
#[serde(untagged)]
enum Requested {
    Number(f64),
    Text(String),
}

impl Tolerance {
    pub fn value(&self) -> &Rational {
        &self.value
    }
}

/// The exact value of a text that Rust reads as a double, unless that is no finite number.
pub fn exact_decimal(text: &str) -> Option<Rational> {
    text.parse::<f64>().ok()?;
    matrix_io::parse(format!("[{text}]").as_bytes()).ok()?.get(0, 0)?.to_exact()
}

impl FromStr for Tolerance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let quotient = || exact_decimal(above.trim())?.checked_div(&exact_decimal(below.trim())?);
        match quotient() {
            Some(value) if value.sign().is_ge() => Ok(Self { value, text: text.trim().into() }),
            _ => Err(Error::request("the tolerance must be finite, and not negative")),
        }
    }
}

impl TryFrom<Requested> for Tolerance {
    type Error = Error;

    fn try_from(given: Requested) -> Result<Self> {
        match given {
            Requested::Number(0.0) => Ok(Self::default()),
            Requested::Number(x @ 1e-4..1e15) => x.to_string().parse(),
            Requested::Number(x) => format!("{x:e}").parse(),
            Requested::Text(text) => text.parse(),
        }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.text.is_empty() { "0" } else { &self.text })
    }
}
