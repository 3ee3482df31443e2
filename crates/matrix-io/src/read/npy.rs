//! NumPy's `.npy` files. The header is read here, since the crates for it need to be told the type
//! beforehand, or allocate what the header declares.

use std::borrow::Cow;

use ndarray::{Array2, ShapeBuilder};

use crate::error::quoted;
use crate::values::Values;
use crate::{Error, Format, Matrix, Number, Result};

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

fn damaged(what: &str) -> Error {
    Error::Content(format!("the .npy file is damaged: {what}"))
}

/// The header and the data.
fn split(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = bytes.get(8..)?.split_at_checked(if bytes[6] == 1 { 2 } else { 4 })?;
    let (header, data) = rest.split_at_checked(word(length, false) as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}

/// What follows a key of the header's dictionary.
fn field<'a>(header: &'a str, key: &str) -> Result<&'a str> {
    let value = header.split_once(key).and_then(|(_, rest)| rest.split_once(':'));
    Ok(value.ok_or_else(|| damaged(&format!("its header has no {key}")))?.1.trim_start())
}

/// An unsigned integer of up to eight bytes.
#[inline]
pub(super) fn word(bytes: &[u8], big_endian: bool) -> u64 {
    let append = |high: u64, &byte: &u8| high << 8 | u64::from(byte);
    if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
}

/// A binary floating-point number of two, four or eight bytes.
#[inline]
pub(super) fn float(bytes: &[u8], big_endian: bool) -> f64 {
    let bits = word(bytes, big_endian);
    match bytes.len() {
        8 => f64::from_bits(bits),
        4 => f32::from_bits(bits as u32).into(),
        _ if bits & 0x7c00 == 0x7c00 => f64::NAN,
        _ => {
            f64::from(f32::from_bits(((bits & 0x8000) << 16 | (bits & 0x7fff) << 13) as u32))
                * 2f64.powi(112)
        }
    }
}

pub(super) fn parse(bytes: Cow<[u8]>) -> Result<Matrix> {
    let (header, data) = split(&bytes).ok_or_else(|| damaged("its header is cut short"))?;
    let by_columns = field(header, "fortran_order")?.starts_with("True");
    let sides =
        field(header, "shape")?.trim_start_matches('(').split(')').next().unwrap_or_default();
    let sides = sides
        .split(',')
        .map(|side| side.trim().trim_end_matches('L'))
        .filter(|side| !side.is_empty());
    let sides: Vec<usize> = sides
        .map(str::parse)
        .collect::<Result<_, _>>()
        .map_err(|_| damaged("its shape is unreadable"))?;
    let (rows, cols) = match sides[..] {
        [] => (1, 1),
        [len] => (len, 1),
        [rows, cols] => (rows, cols),
        _ => {
            return Err(Error::Content(format!(
                "expected a matrix, found an array of shape {sides:?}"
            )));
        }
    };

    let descr = field(header, "descr")?;
    let name = descr
        .strip_prefix(['\'', '"'])
        .and_then(|rest| rest.split(['\'', '"']).next())
        .unwrap_or("a record");
    let (big, mut code) =
        (name.starts_with('>'), name.trim_start_matches(['<', '>', '|', '=']).chars());
    let (kind, size) = match (code.next(), code.as_str().parse()) {
        (Some(kind @ 'b'), Ok(size @ 1))
        | (Some(kind @ ('i' | 'u')), Ok(size @ (1 | 2 | 4 | 8)))
        | (Some(kind @ 'f'), Ok(size @ (2 | 4 | 8)))
        | (Some(kind @ 'c'), Ok(size @ (8 | 16))) => (kind, size),
        _ => {
            let advice = "save integers, or doubles with a.astype(float)";
            return Err(Error::Content(format!(
                "cannot read the NumPy type {}: {advice}",
                quoted(name)
            )));
        }
    };
    if rows.checked_mul(cols).and_then(|len| len.checked_mul(size)) != Some(data.len()) {
        return Err(damaged(&format!("{rows} x {cols} entries do not take {} bytes", data.len())));
    }
    if data.is_empty() {
        return Err(Error::Content("expected a matrix, found no numbers".into()));
    }
    if kind == 'b' && data.iter().any(|&byte| byte > 1) {
        return Err(damaged("a boolean is neither 0 nor 1"));
    }

    let cell = |k: usize| {
        let k = if by_columns { k % cols * rows + k / cols } else { k };
        &data[k * size..][..size]
    };
    let doubles = |offset: usize, width: usize| {
        let values =
            data.chunks_exact(size).map(|cell| float(&cell[offset..][..width], big)).collect();
        Matrix::from_floats(
            Array2::from_shape_vec((rows, cols).set_f(by_columns), values).expect("the size fits"),
        )
    };
    let integers = |real| Matrix { shape: (rows, cols), real, ..Matrix::default() };
    let matrix = match kind {
        'f' => doubles(0, size)?,
        'c' => doubles(0, size / 2)?.with_imaginary(doubles(size / 2, size / 2)?),
        'i' | 'b' if size == 1 && !by_columns => {
            // The file's own buffer is reused.
            let (start, mut bytes) = (bytes.len() - data.len(), bytes.into_owned());
            bytes.drain(..start);
            integers(Values::Small(bytes.into_iter().map(|byte| byte as i8).collect()))
        }
        _ => integers((0..rows * cols).map(|k| integer(cell(k), kind == 'i', big)).collect()),
    };
    Ok(Matrix { list: sides.len() == 1, format: Some(Format::Npy), ..matrix })
}

/// An integer of up to eight bytes.
#[inline]
pub(super) fn integer(bytes: &[u8], signed: bool, big_endian: bool) -> Number {
    let (bits, spare) = (word(bytes, big_endian), 64 - 8 * bytes.len());
    if signed { Number::from((bits << spare) as i64 >> spare) } else { Number::unsigned(bits) }
}
