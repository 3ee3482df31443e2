//! What a "no" on rounded data is worth.

use matrix_io::is_rounded_double;
use matrix_kit::engine::num::FromRational;
use matrix_kit::{BigRational, Control, Exact, Rational};
use ndarray::Array2;
use tn_signs::Fragility;

use crate::document::say;
use crate::{Answer, Input, Level, Note, Phrase, Result, Scaled};

/// The change that would undo a minor of a higher order is not computed.
const MOST_ORDER: usize = 64;

/// A computed entry may well be off by this many of its roundings, and a decimal of 15 digits by this much.
const ROUNDINGS: f64 = 10.0;
const DECIMAL_ERROR: f64 = 5e-15;

/// A number to so many digits, without zeros at their end.
pub fn with_digits(x: Scaled, digits: usize) -> String {
    let text = format!("{:.*}", digits - 1, x);
    let (significand, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    match (exponent.parse::<i64>(), text.parse::<f64>()) {
        (Ok(-3..3), Ok(plain)) => plain.to_string(),
        _ => format!("{}e{exponent}", significand.trim_end_matches('0').trim_end_matches('.')),
    }
}

/// An exact number to three digits, such as `-1.85e-9`.
pub fn approximate(x: &BigRational) -> String {
    with_digits(Scaled::of_rational(&x.to_exact().unwrap_or_default(), f64::MANTISSA_DIGITS), 3)
}

impl Input<'_> {
    /// How to get past rounding, as a further sentence. `--snap` leaves short decimals alone.
    pub(crate) fn snap_advice(&self) -> Option<Phrase> {
        self.written
            .is_none()
            .then(|| say!(". {--snap} reads them as the simplest fractions nearby"))
    }

    /// The relative and the absolute change of an entry that its rounding could account for.
    fn explicable_change(&self, control: &Control) -> Result<[f64; 2]> {
        // An entry that was found as a difference has the rounding of the larger ones.
        let of_largest =
            || Ok::<_, crate::Error>((self.rounding * self.largest(control)?).min(f64::MAX));
        Ok(match self.written {
            Some(written) => [written.relative_error(), written.error(0.0)],
            None if self.is_beyond_doubles() => [ROUNDINGS * self.rounding, of_largest()?],
            None => [ROUNDINGS * self.rounding.max(DECIMAL_ERROR), of_largest()?],
        })
    }

    /// Whether its digits come from arithmetic that is more precise than any of the machine's.
    pub(crate) fn is_beyond_doubles(&self) -> bool {
        self.rounding < 1e-20
    }

    /// An answer about this matrix. A "no" rests on the minor with these rows and columns.
    pub(crate) fn answer<R>(
        &self,
        report: R,
        refuting_minor: impl FnOnce(&R) -> Option<[&[usize]; 2]>,
        control: &Control,
    ) -> Result<Answer<R>> {
        let note = match refuting_minor(&report) {
            Some([rows, cols]) => {
                self.rounding_note(rows.len(), || self.submatrix(rows, cols, control), control)?
            }
            None => None,
        };
        Ok(Answer { names: self.names.clone(), notes: Vec::from_iter(note), ..Answer::new(report) })
    }

    /// On rounded data, how much change would undo a wrong minor. It warns if rounding could be that much.
    pub(crate) fn rounding_note(
        &self,
        order: usize,
        entries: impl FnOnce() -> Result<Array2<Rational>>,
        control: &Control,
    ) -> Result<Option<Note>> {
        if self.doubt().is_none() {
            return Ok(None);
        }
        let warning = |change: &str| {
            let doubt = "and that could be why the minor has this sign";
            Some(Note::new(
                Level::Warning,
                match self.snapped {
                    true => say!("the entries were rounded before {--snap}, {}{}", doubt, change),
                    false => {
                        say!("the entries are rounded, {}{}{}", doubt, change, self.snap_advice())
                    }
                },
            ))
        };
        let Some(a) = (order <= MOST_ORDER).then(entries).transpose()? else {
            return Ok(warning(""));
        };
        let may_be_rounded = a.iter().any(|x| !x.is_integer() || is_rounded_double(x.to_f64()));
        let Some(fragility) = Fragility::of(&a, control)? else {
            return Ok(warning("").filter(|_| may_be_rounded));
        };

        let (relative, absolute) = (fragility.relative(), fragility.absolute());
        let change = format!(
            "a relative change of {} in its entries would make it vanish, to first order",
            with_digits(Scaled::of_wide(relative), 2)
        );
        let [most_relative, most_absolute] = self.explicable_change(control)?;
        Ok(if may_be_rounded && relative < most_relative.into() {
            warning(&format!(": {change}"))
        } else if may_be_rounded && absolute < most_absolute.into() {
            let size = with_digits(Scaled::of_wide(absolute), 2);
            warning(&format!(
                ": {change}. So would an absolute one of {size}, which the largest entry would not show"
            ))
        } else {
            Some(Note::new(Level::Remark, format!("rounding does not explain the minor: {change}")))
        })
    }
}
