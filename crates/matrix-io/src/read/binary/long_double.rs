//! NumPy's long doubles. A file gives only their size, and 16 bytes hold one of three formats,
//! depending on the machine that wrote them. So the format is found from the bytes.

use std::collections::HashSet;

use matrix_kit::{Control, Exact, Integer, Rational};

use crate::error::quoted;
use crate::number::Precision;
use crate::values::Values;
use crate::{Error, Matrix, Number, Result};

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    /// The 80 bits of x86, and then padding, which may hold anything.
    X87,
    /// IEEE quadruple precision, as on ARM and RISC-V under Linux.
    Quad,
    /// The sum of two doubles, as on POWER.
    Pair,
}

const BIAS: i64 = 16_383;

/// The two doubles of a pair.
fn halves(bits: u128) -> [f64; 2] {
    [bits as u64, (bits >> 64) as u64].map(f64::from_bits)
}

impl Encoding {
    const ALL: [Self; 3] = [Self::X87, Self::Quad, Self::Pair];

    fn name(self) -> &'static str {
        match self {
            Self::X87 => "x87",
            Self::Quad => "binary128",
            Self::Pair => "double-double",
        }
    }

    fn precision(self) -> Precision {
        match self {
            Self::X87 => Precision::new(64, 1 - BIAS),
            Self::Quad => Precision::new(113, 1 - BIAS),
            Self::Pair => Precision::new(106, -969),
        }
    }

    /// The sign with the biased exponent, and the significand with its leading bit.
    fn fields(self, bits: u128) -> (u16, u128) {
        if self == Self::X87 {
            return ((bits >> 64) as u16, bits & u128::from(u64::MAX));
        }
        let head = (bits >> 112) as u16;
        (head, bits & ((1 << 112) - 1) | u128::from(head << 1 != 0) << 112)
    }

    /// Whether a program could have left these bits.
    fn is_well_formed(self, bits: u128) -> bool {
        let ([high, low], (head, significand)) = (halves(bits), self.fields(bits));
        match self {
            Self::X87 => significand >> 63 == u128::from(head << 1 != 0),
            Self::Quad => true,
            Self::Pair => {
                low == 0.0
                    || !high.is_finite()
                    || high + low == high && (low.is_normal() || high.abs() < 1e-250)
            }
        }
    }

    /// About the bytes of the exact value.
    fn bytes(self, bits: u128) -> u128 {
        let exponent = match self {
            Self::Pair => 1024,
            _ if self.fields(bits).1 == 0 => 0,
            _ => i64::from(self.fields(bits).0 & 0x7fff) - BIAS,
        };
        128 + u128::from(exponent.unsigned_abs()) / 8
    }

    /// The value, if it is finite.
    fn value(self, bits: u128) -> Option<Rational> {
        if self == Self::Pair {
            let [high, low] = halves(bits);
            return Some(high.to_exact()? + low.to_exact()?);
        }
        let (head, significand) = self.fields(bits);
        let (exponent, places) = (i64::from(head & 0x7fff), self.precision().bits() - 1);
        if significand == 0 && exponent == 0 {
            return Some(0.into());
        }
        let limbs = [significand as u64, (significand >> 64) as u64];
        let whole = Rational::from(Integer::from_limbs(head >> 15 == 1, &limbs));
        (exponent < 0x7fff && significand >> places == u128::from(exponent > 0))
            .then(|| whole.times_power_of_two(exponent.max(1) - BIAS - places))
    }
}

/// The numbers of a file, of 12 or 16 bytes each.
#[derive(Clone, Copy)]
pub(super) struct LongDoubles<'a> {
    pub(super) data: &'a [u8],
    pub(super) size: usize,
    pub(super) big_endian: bool,
}

impl LongDoubles<'_> {
    fn len(self) -> usize {
        self.data.len() / self.size
    }

    /// The bits of a number, with the larger double of a pair in the low half.
    fn bits(self, k: usize, encoding: Encoding) -> u128 {
        let (cell, mut bytes) = (&self.data[k * self.size..][..self.size], [0; 16]);
        bytes[..self.size].copy_from_slice(cell);
        if self.big_endian {
            let width = if encoding == Encoding::Pair { 8 } else { self.size };
            bytes[..self.size].chunks_mut(width).for_each(<[u8]>::reverse);
        }
        u128::from_le_bytes(bytes)
    }

    /// Whether three different numbers are x87's between 2^-128 and 2^128. The digits of another
    /// format look like one of those once in 2^8, while old padding often looks like a number.
    fn has_x87_exponents(self) -> bool {
        let mut seen = HashSet::new();
        (0..self.len()).map(|k| Encoding::X87.fields(self.bits(k, Encoding::X87))).any(
            |(head, significand)| {
                (i64::from(head & 0x7fff) - BIAS).abs() < 128
                    && seen.insert((head, significand))
                    && seen.len() == 3
            },
        )
    }

    /// Whether the numbers make sense in an encoding. x87 with little in its padding is well formed
    /// as binary128 too, but then nothing is above the subnormal range.
    fn fits(self, encoding: Encoding) -> bool {
        let mut numbers = (0..self.len()).map(|k| self.bits(k, encoding));
        numbers.clone().all(|bits| encoding.is_well_formed(bits))
            && (encoding != Encoding::Quad || numbers.any(|bits| encoding.fields(bits).0 << 1 != 0))
    }

    /// The only encoding that fits, or any of several that agree.
    fn encoding(self, named: Option<&str>) -> Result<Encoding> {
        let possible = Encoding::ALL[..if self.size == 16 { 3 } else { 1 }].iter().copied();
        let names = Vec::from_iter(possible.clone().map(Encoding::name)).join(" or ");
        if let Some(name) = named {
            let unknown =
                || format!("--encoding must be {names} for this file, not {}", quoted(name));
            let found = possible.into_iter().find(|kind| name.eq_ignore_ascii_case(kind.name()));
            return found.ok_or_else(|| Error::Content(unknown()));
        }
        let all = || 0..self.len();

        let value = |k: usize, kind: Encoding| kind.value(self.bits(k, kind));
        match Vec::from_iter(possible.filter(|&kind| self.fits(kind)))[..] {
            [Encoding::X87, ..] if self.has_x87_exponents() => Ok(Encoding::X87),
            [first, ref others @ ..]
                if others.iter().all(|&kind| all().all(|k| value(k, kind) == value(k, first))) =>
            {
                Ok(first)
            }
            _ => Err(Error::Content(format!(
                "the format of these long doubles is not clear from their bytes: say --encoding \
                 {names}, for a file from x86, ARM or POWER"
            ))),
        }
    }

    /// The matrix with `parts` numbers in each entry, which are all that there are.
    pub(super) fn matrix(
        self,
        parts: usize,
        (rows, cols): (usize, usize),
        by_columns: bool,
        named: Option<&str>,
    ) -> Result<Matrix> {
        let encoding = self.encoding(named)?;
        let bytes = (0..self.len()).map(|k| encoding.bytes(self.bits(k, encoding)));
        Control::new().afford("the matrix", bytes.sum())?;
        let mut numbers = vec![Vec::new(); parts];
        let (mut rounded, mut widened) = (false, true);
        for (row, col) in ndarray::indices((rows, cols)) {
            let place = if by_columns { col * rows + row } else { row * cols + col };
            for (part, numbers) in numbers.iter_mut().enumerate() {
                let x = encoding.value(self.bits(place * parts + part, encoding));
                let x = x.ok_or(matrix_kit::Error::NotFinite { row, col })?;
                rounded |= !x.is_integer();
                widened = widened && x.to_f64().to_exact().as_ref() == Some(&x);
                numbers.push(Number::from(x));
            }
        }
        // Doubles that were only widened keep their own rounding error.
        let mut values = numbers.into_iter().map(|part| match widened {
            true => Values::Floats(part.iter().map(Number::to_f64).collect()),
            false => Values::Numbers(part),
        });
        let note = format!("the long doubles were read as {}", encoding.name());
        Ok(Matrix {
            shape: (rows, cols),
            real: values.next().unwrap_or_default(),
            imaginary: values.next(),
            rounded,
            precision: if widened { Precision::default() } else { encoding.precision() },
            notes: Vec::from_iter(named.is_none().then_some(note)),
            ..Matrix::default()
        })
    }
}
