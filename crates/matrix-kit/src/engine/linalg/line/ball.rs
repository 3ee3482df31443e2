//! Lines of balls, in the fastest form that the processor allows.

use std::borrow::Cow;

use super::Line;
use crate::ball::packed::PackedLine;
#[cfg(target_arch = "x86_64")]
use crate::ball::wide::WideLine;
use crate::{Ball, Rational};

/// A line of balls. Lines that meet must come from the same constructor, at the same precision.
#[derive(Clone, Debug)]
pub struct BallLine(Form);

#[derive(Clone, Debug)]
enum Form {
    Packed(PackedLine),
    #[cfg(target_arch = "x86_64")]
    Wide(WideLine),
}

/// Evaluates an expression on the line inside.
macro_rules! inside {
    ($form:expr, $line:ident => $value:expr) => {
        match $form {
            Form::Packed($line) => $value,
            #[cfg(target_arch = "x86_64")]
            Form::Wide($line) => $value,
        }
    };
}

impl BallLine {
    /// Balls of at least `precision` bits around the entries.
    pub fn new<'a>(entries: impl IntoIterator<Item = &'a Rational>, precision: u32) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(support) = WideLine::support(precision) {
            return Self(Form::Wide(WideLine::new(support, entries)));
        }
        Self::portable(entries, precision)
    }

    /// The same without vector instructions.
    pub fn portable<'a>(entries: impl IntoIterator<Item = &'a Rational>, precision: u32) -> Self {
        Self(Form::Packed(PackedLine::new(entries, precision)))
    }

    /// The bits that a ball of this precision has on average, with its top limb half full.
    pub fn typical_bits(precision: u32) -> i64 {
        64 * crate::ball::limbs_for(precision) as i64 - 32
    }

    /// The last entry.
    pub fn pivot(&self) -> Cow<'_, Ball> {
        match &self.0 {
            Form::Packed(line) => Cow::Owned(line.pivot()),
            #[cfg(target_arch = "x86_64")]
            Form::Wide(line) => Cow::Borrowed(line.pivot()),
        }
    }
}

impl Line for BallLine {
    fn pop(&mut self) {
        inside!(&mut self.0, line => line.pop());
    }

    fn eliminate(&mut self, other: &Self) {
        match (&mut self.0, &other.0) {
            (Form::Packed(x), Form::Packed(y)) => x.eliminate(y),
            #[cfg(target_arch = "x86_64")]
            (Form::Wide(x), Form::Wide(y)) => x.eliminate(y),
            #[cfg(target_arch = "x86_64")]
            _ => unreachable!("lines that meet have the same form"),
        }
    }

    fn cost(&self) -> usize {
        inside!(&self.0, line => line.cost())
    }
}
