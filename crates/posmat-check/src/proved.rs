//! What was proved, and of which matrix. No text of the file is ever shown as it stands.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use serde_json::Value;

use crate::error::{Result, fail};
use crate::json::Fields;
use crate::matrix::Matrix;

/// What the prover may say that it did to its input. The checker cannot know, and only repeats it.
const ADJUSTMENTS: [(&str, &str); 9] = [
    ("snapped", "its entries were replaced by simple fractions nearby"),
    ("reordered", "its columns were matched to its rows by their labels"),
    ("hankel", "it is the Hankel matrix of the given terms"),
    ("toeplitz", "it is the Toeplitz matrix of the given terms"),
    ("real", "each complex entry x + iy became the block [x -y; y x], which doubles the rank"),
    ("filled", "its missing entries were filled in"),
    ("averaged", "it is the mean of the input and its transpose"),
    ("shifted", "a tolerance was added to its diagonal"),
    ("rounded", "the coefficients of its form were rounded to integers"),
];

/// So many rows and columns are shown, and so many bits of an entry.
const MOST_SHOWN: usize = 8;
const MOST_BITS: u64 = 256;

/// A claim whose evidence has been checked. It displays as the claim and its matrix.
#[derive(Debug)]
pub struct Proved {
    pub(crate) question: String,
    pub(crate) holds: bool,
    pub(crate) claim: String,
    pub(crate) adjustments: Vec<&'static str>,
    pub(crate) matrix: Matrix,
}

pub(crate) fn adjustments(file: &Value) -> Result<Vec<&'static str>> {
    let words = |name: &Value| match ADJUSTMENTS.iter().find(|(known, _)| name == known) {
        Some(&(_, words)) => Ok(words),
        None => fail("an adjustment is unknown"),
    };
    file.list("adjustments")?.iter().map(words).collect()
}

/// A fraction as it stands, or as a decimal if its denominator is a power of ten.
pub(crate) fn number(x: &BigRational) -> String {
    let below = x.denom().to_string();
    let places = below.len() - 1;
    if places == 0 || below.trim_end_matches('0') != "1" {
        return x.to_string();
    }
    let digits = x.numer().abs().to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, part) = digits.split_at(digits.len() - places);
    format!("{}{whole}.{part}", if x.is_negative() { "-" } else { "" })
}

impl Proved {
    /// The question, as the command `posmat` names it.
    pub fn question(&self) -> &str {
        &self.question
    }

    /// Its answer.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// The numbers of rows and columns of the matrix.
    pub fn shape(&self) -> (usize, usize) {
        self.matrix.shape()
    }

    /// The row and the column of each entry that is not zero, from 0, and its value, which is not reduced.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, BigRational)> {
        let value = |x: &BigInt| BigRational::new_raw(x.clone(), self.matrix.denominator.clone());
        self.matrix.entries().map(move |(i, j, x)| (i, j, value(x)))
    }

    fn entry(&self, i: usize, j: usize) -> String {
        let (above, below) = (self.matrix.at(i, j), &self.matrix.denominator);
        if above.is_zero() {
            return "0".into();
        }
        // A long gcd would take longer than the check.
        let is_cheap = above.bits().max(below.bits()) <= 64 * MOST_BITS;
        let value = is_cheap.then(|| BigRational::new(above.clone(), below.clone()));
        let short = value.filter(|x| x.numer().bits() + x.denom().bits() <= MOST_BITS);
        short.map_or("(long)".into(), |x| x.to_string())
    }
}

impl fmt::Display for Proved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, cols) = self.shape();
        let part = if rows.max(cols) > MOST_SHOWN { ", which begins" } else { "" };
        write!(
            f,
            "Proved: {}.\nThe matrix is the {rows} x {cols} one in the proof file{part}:",
            self.claim
        )?;
        let row = |i: usize| Vec::from_iter((0..cols.min(MOST_SHOWN)).map(|j| self.entry(i, j)));
        let corner = Vec::from_iter((0..rows.min(MOST_SHOWN)).map(row));
        let width = corner.iter().flatten().map(String::len).max().unwrap_or(0);
        for row in corner {
            writeln!(f)?;
            row.iter().try_for_each(|entry| write!(f, "  {entry:>width$}"))?;
        }
        for words in &self.adjustments {
            write!(f, "\nThe file says that this is not the input as given: {words}.")?;
        }
        Ok(())
    }
}
