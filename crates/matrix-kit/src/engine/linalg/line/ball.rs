//! Lines of balls, in the fastest form that the processor allows.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::Line;

#[cfg(target_arch = "x86_64")]
use crate::ball::lanes::Ifma;
use crate::ball::lanes::{Emulated, Fused, Integers, LaneLine, suffices};
use crate::ball::packed::PackedLine;
use crate::{Ball, Rational};

#[cfg(target_arch = "x86_64")]
type Doubles = pulp::x86::V3;
#[cfg(target_arch = "aarch64")]
type Doubles = pulp::aarch64::Neon;
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
type Doubles = pulp::Scalar;

fn doubles() -> Option<Doubles> {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    return Doubles::try_new();
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    None
}

/// The code that works on a line of balls. Where the processor or the precision rules one out, the
/// next in this list is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// The code of `Ifma` without its instructions. It is for tests.
    Emulated,
    /// Eight lanes of integers, on the 52-bit multiplier of AVX-512.
    Ifma,
    /// Lanes of doubles, on AVX2 or NEON.
    Fused,
    /// One ball at a time.
    Scalar,
}

static FORCED: OnceLock<Kernel> = OnceLock::new();

impl Kernel {
    pub const ALL: [Self; 4] = [Self::Emulated, Self::Ifma, Self::Fused, Self::Scalar];

    /// Makes it that of the whole process, for a benchmark. Only a call before any line is made counts.
    pub fn force(self) {
        FORCED.get_or_init(|| self);
    }
}

/// A line of balls. Lines that meet must have the same kernel and precision.
#[derive(Clone, Debug)]
pub struct BallLine(Form);

#[derive(Clone, Debug)]
enum Form {
    Emulated(LaneLine<Integers<Emulated>>),
    #[cfg(target_arch = "x86_64")]
    Ifma(LaneLine<Integers<Ifma>>),
    Fused(LaneLine<Fused<Doubles>>),
    Scalar(PackedLine),
}

/// Evaluates an expression on the line inside.
macro_rules! inside {
    ($form:expr, $line:ident => $value:expr) => {
        match $form {
            Form::Emulated($line) => $value,
            #[cfg(target_arch = "x86_64")]
            Form::Ifma($line) => $value,
            Form::Fused($line) => $value,
            Form::Scalar($line) => $value,
        }
    };
}

impl Form {
    fn new(kernel: Kernel, entries: &[&Rational], precision: u32) -> Self {
        if kernel == Kernel::Emulated && suffices(Integers(Emulated), precision) {
            return Self::Emulated(LaneLine::new(Integers(Emulated), entries, precision));
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(radix) = Ifma::detect().map(Integers)
            && kernel == Kernel::Ifma
            && suffices(radix, precision)
        {
            return Self::Ifma(LaneLine::new(radix, entries, precision));
        }
        let simd = doubles().filter(|_| kernel != Kernel::Scalar);
        match simd.and_then(|simd| Fused::choices(simd).find(|&radix| suffices(radix, precision))) {
            Some(radix) => Self::Fused(LaneLine::new(radix, entries, precision)),
            None => Self::Scalar(PackedLine::new(entries.iter().copied(), precision)),
        }
    }
}

impl BallLine {
    /// Balls of at least `precision` bits around the entries.
    pub fn new<'a>(entries: impl IntoIterator<Item = &'a Rational>, precision: u32) -> Self {
        Self::with_kernel(*FORCED.get_or_init(|| Kernel::Ifma), entries, precision)
    }

    /// The same with a choice.
    pub fn with_kernel<'a>(
        kernel: Kernel,
        entries: impl IntoIterator<Item = &'a Rational>,
        precision: u32,
    ) -> Self {
        Self(Form::new(kernel, &Vec::from_iter(entries), precision))
    }

    /// The bits that a ball of this precision has on average, with its top limb half full.
    pub fn typical_bits(precision: u32) -> i64 {
        64 * crate::ball::limbs_for(precision) as i64 - 32
    }

    /// The last entry.
    pub fn pivot(&self) -> Cow<'_, Ball> {
        inside!(&self.0, line => line.pivot())
    }
}

impl Line for BallLine {
    fn pop(&mut self) {
        inside!(&mut self.0, line => line.pop());
    }

    fn eliminate(&mut self, other: &Self) {
        match (&mut self.0, &other.0) {
            (Form::Emulated(x), Form::Emulated(y)) => x.eliminate(y),
            #[cfg(target_arch = "x86_64")]
            (Form::Ifma(x), Form::Ifma(y)) => x.eliminate(y),
            (Form::Fused(x), Form::Fused(y)) => x.eliminate(y),
            (Form::Scalar(x), Form::Scalar(y)) => x.eliminate(y),
            _ => unreachable!("lines that meet have the same form"),
        }
    }

    fn forget_all_but(&mut self, len: usize) {
        inside!(&mut self.0, line => line.forget_all_but(len));
    }

    fn cost(&self) -> usize {
        inside!(&self.0, line => line.cost())
    }
}
