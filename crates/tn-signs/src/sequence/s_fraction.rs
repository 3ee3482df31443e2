//! The continued fraction `a0 / (1 - a1 t / (1 - a2 t / ...))` of the series with some terms.
//!
//! It is Routh's table of 1 and the series at -t. Pivot k is a positive multiple of the contiguous Hankel
//! minor of order `k / 2 + 1` that ends in term k, while the pivots before it are positive.

use std::cmp::Ordering;

use matrix_kit::engine::linalg::Line;
use matrix_kit::{Control, Rational, Result};
use num_traits::One;

use super::routh::{Fault, Table};

/// How the coefficients end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Positive,
    /// The coefficient of this term is the first that is not positive.
    Negative(usize),
    /// Here it is zero. The earlier terms then allow just one measure, with `term / 2` atoms beside zero.
    Zero {
        term: usize,
        /// The first term that is not the moment of that measure, and how it compares with that.
        departure: Option<(usize, Ordering)>,
    },
}

impl Ending {
    /// The first term that no measure with the earlier moments has.
    pub(super) fn first_impossible(self) -> Option<usize> {
        match self {
            Self::Positive => None,
            Self::Negative(term) => Some(term),
            Self::Zero { departure, .. } => departure.map(|(term, _)| term),
        }
    }
}

fn with_table<T>(terms: &[Rational], control: &Control, work: impl FnOnce(Table) -> T) -> T {
    let alternated = terms.iter().enumerate().map(|(k, x)| if k % 2 == 0 { x.clone() } else { -x });
    work(Table {
        upper: &[Rational::one()],
        lower: &Vec::from_iter(alternated),
        len: terms.len(),
        control,
    })
}

pub(super) fn ending(terms: &[Rational], control: &Control) -> Result<Ending> {
    Ok(match with_table(terms, control, |table| table.fault())? {
        None => Ending::Positive,
        Some(Fault::Negative(term)) => Ending::Negative(term),
        Some(Fault::Zero { line, next }) => {
            let departure = |(place, sign): (usize, Ordering)| {
                (line + place, if place % 2 == 0 { sign } else { sign.reverse() })
            };
            Ending::Zero { term: line, departure: next.map(departure) }
        }
    })
}

/// The length of the longest start that holds the first moments of a measure on [0, ∞).
pub fn moment_terms(terms: &[Rational], control: &Control) -> Result<usize> {
    Ok(ending(terms, control)?.first_impossible().unwrap_or(terms.len()))
}

/// The exact coefficients, up to the first that is not positive, and whether those are all. They are
/// fewer if about so many nanoseconds do not reach that far.
pub fn coefficients(
    terms: &[Rational],
    nanoseconds: usize,
    control: &Control,
) -> Result<(Vec<Rational>, bool)> {
    with_table(terms, control, |table| {
        let (mut longest, mut spent, mut len) = (Vec::new(), 0usize, 16);
        loop {
            let start = table.start(len);
            // The coefficient is the pivot over the one that is two lines before it.
            let (mut found, mut pivots) = (Vec::new(), [Rational::one(), Rational::one()]);
            let has_ended = start.walk(start.exact_series().0, |k, line| {
                let pivot = line.pivot();
                found.push(&pivot / &pivots[k % 2]);
                pivots[k % 2] = pivot;
                spent = spent.saturating_add(line.cost());
                (line.sign().is_le() || spent > nanoseconds).then(|| line.sign().is_le())
            })?;
            if found.len() > longest.len() {
                longest = found;
            }
            if has_ended.is_some() || len >= terms.len() {
                let is_whole = has_ended == Some(true) || longest.len() == terms.len();
                return Ok((longest, is_whole));
            }
            len *= 2;
        }
    })
}
