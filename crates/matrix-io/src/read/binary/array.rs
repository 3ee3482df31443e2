//! Arrays of machine numbers.

use matrix_kit::engine::memory::room_for;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Exact};
use ndarray::{Array2, ShapeBuilder};

use crate::number::Precision;
use crate::{Matrix, Number, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Signed,
    Unsigned,
    Float,
}

/// How one number is stored, in up to eight bytes.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) kind: Kind,
    pub(super) size: usize,
    pub(super) big_endian: bool,
}

/// An unsigned integer of up to eight bytes.
#[inline]
pub(super) fn word(bytes: &[u8], big_endian: bool) -> u64 {
    if let (Ok(&four), false) = (<&[u8; 4]>::try_from(bytes), big_endian) {
        return u32::from_le_bytes(four).into();
    }
    let append = |high: u64, &byte: &u8| high << 8 | u64::from(byte);
    if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
}

impl Layout {
    #[inline]
    fn float(self, bytes: &[u8]) -> f64 {
        let bits = word(&bytes[..self.size], self.big_endian);
        match self.size {
            8 => f64::from_bits(bits),
            4 => f32::from_bits(bits as u32).into(),
            _ if bits & 0x7c00 == 0x7c00 => f64::NAN,
            _ => {
                let single = (bits & 0x8000) << 16 | (bits & 0x7fff) << 13;
                f64::from(f32::from_bits(single as u32)) * 2f64.powi(112)
            }
        }
    }

    /// The number at the start of the bytes, if it is finite.
    #[inline]
    pub(super) fn number(self, bytes: &[u8]) -> Option<Number> {
        let (bits, spare) = (word(&bytes[..self.size], self.big_endian), 64 - 8 * self.size);
        match self.kind {
            Kind::Signed => Some(((bits << spare) as i64 >> spare).into()),
            Kind::Unsigned => Some(Number::unsigned(bits)),
            Kind::Float => Some(self.float(bytes)).filter(|x| x.is_finite()).map(Number::float),
        }
    }

    /// The matrix with an entry every `step` bytes. The caller has checked that there are enough.
    pub(super) fn matrix(
        self,
        data: &[u8],
        step: usize,
        (rows, cols): (usize, usize),
        by_columns: bool,
    ) -> Result<Matrix> {
        let afford = |each: u128| Control::new().afford("the matrix", each * (rows * cols) as u128);
        if self.kind == Kind::Float {
            afford(8)?;
            let mut values = room_for(rows * cols);
            if (step, self.size, self.big_endian) == (8, 8, false) {
                let cells = data.as_chunks::<8>().0.par_iter().with_min_len(1 << 16).shared();
                values.par_extend(cells.map(|&cell| f64::from_le_bytes(cell)));
            } else {
                values.extend(data.chunks(step).map(|cell| self.float(cell)));
            }
            let a = Array2::from_shape_vec((rows, cols).set_f(by_columns), values);
            let matrix = Matrix::from_floats(a.expect("the size fits"))?;
            return Ok(Matrix { precision: Precision::of_bytes(self.size), ..matrix });
        }
        // A growing list may take twice its length, and a small integer takes a byte.
        let is_small = |cell: &[u8]| {
            self.number(cell).and_then(|x| x.to_small()).is_some_and(|x| i8::try_from(x).is_ok())
        };
        afford(24).or_else(
            |error| if data.chunks(step).all(is_small) { afford(2) } else { Err(error) },
        )?;
        let place = |k: usize| if by_columns { k % cols * rows + k / cols } else { k };
        let real = (0..rows * cols).filter_map(|k| self.number(&data[place(k) * step..])).collect();
        Ok(Matrix { shape: (rows, cols), real, ..Matrix::default() })
    }
}
