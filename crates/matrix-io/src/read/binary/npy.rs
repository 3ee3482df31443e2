//! NumPy's `.npy` files. The header is read here, since the crates for it need to be told the type
//! beforehand, or allocate what the header declares.

use std::borrow::Cow;

use matrix_kit::Control;
use matrix_kit::engine::memory::room_for;

use super::array::{Kind, Layout, word};
use super::long_double::LongDoubles;

use crate::error::quoted;
use crate::values::Values;
use crate::{Error, Format, Matrix, Options, Result};

fn damaged(what: &str) -> Error {
    Error::Content(format!("the .npy file is damaged: {what}"))
}

/// The header and the data.
fn split(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = bytes.get(8..)?.split_at_checked(if bytes[6] == 1 { 2 } else { 4 })?;
    let (header, data) = rest.split_at_checked(word(length, false) as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}

/// The bytes after the header.
pub(super) fn data(bytes: &[u8]) -> &[u8] {
    split(bytes).map_or(&[], |(_, data)| data)
}

/// What follows a key of the header's dictionary.
fn field<'a>(header: &'a str, key: &str) -> Result<&'a str> {
    let value = header.split_once(key).and_then(|(_, rest)| rest.split_once(':'));
    Ok(value.ok_or_else(|| damaged(&format!("its header has no {key}")))?.1.trim_start())
}

/// An array whose data has the length that its header says.
pub(super) struct Array<'a> {
    pub(super) shape: (usize, usize),
    is_list: bool,
    by_columns: bool,
    /// NumPy's letter for the type, and the bytes of an entry.
    pub(super) kind: char,
    size: usize,
    big: bool,
    data: &'a [u8],
}

pub(super) fn array(bytes: &[u8]) -> Result<Array<'_>> {
    let (header, data) = split(bytes).ok_or_else(|| damaged("its header is cut short"))?;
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
        _ => return Err(Error::not_a_matrix(&sides)),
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
        | (Some(kind @ 'f'), Ok(size @ (2 | 4 | 8 | 12 | 16)))
        | (Some(kind @ 'c'), Ok(size @ (8 | 16 | 24 | 32))) => (kind, size),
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
    Ok(Array { shape: (rows, cols), is_list: sides.len() == 1, by_columns, kind, size, big, data })
}

/// The entries of an array, if they are integers that are not negative, and fit the type.
pub(super) fn indices<T: TryFrom<u64>>(bytes: &[u8]) -> Result<Option<Vec<T>>> {
    let Array { kind: kind @ ('i' | 'u'), size, big, data, .. } = array(bytes)? else {
        return Ok(None);
    };
    Control::new().afford("the indices", (data.len() / size * size_of::<T>()) as u128)?;
    let most = u64::MAX >> (64 - 8 * size + usize::from(kind == 'i'));
    let mut all = room_for(data.len() / size);
    for index in data.chunks_exact(size).map(|cell| word(cell, big)) {
        match T::try_from(index) {
            Ok(fitting) if index <= most => all.push(fitting),
            _ => return Ok(None),
        }
    }
    Ok(Some(all))
}

pub(super) fn parse(bytes: Cow<[u8]>, options: &Options) -> Result<Matrix> {
    let Array { shape: (rows, cols), is_list, by_columns, kind, size, big, data } = array(&bytes)?;
    if data.is_empty() {
        return Err(Error::Content("expected a matrix, found no numbers".into()));
    }
    if kind == 'b' && data.iter().any(|&byte| byte > 1) {
        return Err(damaged("a boolean is neither 0 nor 1"));
    }

    let parts = 1 + usize::from(kind == 'c');
    let number = match kind {
        'i' => Kind::Signed,
        'u' | 'b' => Kind::Unsigned,
        _ => Kind::Float,
    };
    let layout = Layout { kind: number, size: size / parts, big_endian: big };
    let part = |offset: usize| layout.matrix(&data[offset..], size, (rows, cols), by_columns);
    let matrix =
        match kind {
            _ if size / parts > 8 => LongDoubles { data, size: size / parts, big_endian: big }
                .matrix(parts, (rows, cols), by_columns, options.encoding.as_deref())?,
            'c' => part(0)?.with_imaginary(part(size / 2)?),
            'i' | 'b' if size == 1 && !by_columns => {
                // The file's own buffer is reused.
                let (start, mut bytes) = (bytes.len() - data.len(), bytes.into_owned());
                bytes.drain(..start);
                let real = Values::Small(bytes.into_iter().map(|byte| byte as i8).collect());
                Matrix { shape: (rows, cols), real, ..Matrix::default() }
            }
            _ => part(0)?,
        };
    Ok(Matrix { list: is_list, format: Some(Format::Npy), ..matrix })
}
