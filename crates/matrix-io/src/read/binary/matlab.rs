//! MATLAB's files of versions 5 to 7, as MathWorks' "MAT-File Format" describes them. The crates for
//! them leave out sparse matrices.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::ZlibDecoder;

use super::array::{Kind, Layout, word};
use crate::number::Precision;
use crate::read::choose;
use crate::sparse::Triples;
use crate::{Error, Format, Matrix, Options, Result, limits};

const HEADER: usize = 128;
const ARRAY: u64 = 14;
const COMPRESSED: u64 = 15;
const SPARSE_CLASS: u64 = 5;
const SINGLE_CLASS: u64 = 7;

/// The class, the shape and the name of a variable lie in this many bytes.
const HEADING: u64 = 1024;

fn damaged() -> Error {
    Error::Content("the MATLAB file is damaged or cut short".into())
}

/// Version 4 has no signature. It starts with a type below 5000, two sizes, a flag and a length.
fn is_version_4(bytes: &[u8]) -> bool {
    let fits = |big: bool| {
        let field = |k: usize| word(&bytes[4 * k..][..4], big);
        field(0) < 5000 && field(0) % 10 < 3 && field(3) < 2 && (1..256).contains(&field(4))
    };
    bytes.len() > 20 && (fits(false) || fits(true))
}

pub(super) fn recognises(bytes: &[u8]) -> bool {
    matches!(bytes.get(124..HEADER), Some([0, 1 | 2, b'I', b'M'] | [1 | 2, 0, b'M', b'I']))
        || is_version_4(bytes)
}

/// A run of tagged elements.
struct Elements<'a> {
    rest: &'a [u8],
    big: bool,
}

impl<'a> Elements<'a> {
    fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..len).ok_or_else(damaged)
    }

    /// The type and the data of the next element.
    fn next(&mut self) -> Result<(u64, &'a [u8])> {
        let (tag, second) = (word(self.take(4)?, self.big), self.take(4)?);
        if tag >> 16 != 0 {
            return Ok((tag & 0xffff, second.get(..tag as usize >> 16).ok_or_else(damaged)?));
        }
        let data = self.take(word(second, self.big) as usize)?;
        if tag != COMPRESSED {
            self.take((data.len().wrapping_neg() % 8).min(self.rest.len()))?;
        }
        Ok((tag, data))
    }

    fn indices(&mut self) -> Result<Vec<usize>> {
        let (5 | 6, data) = self.next()? else { return Err(damaged()) };
        Ok(data.chunks_exact(4).map(|index| word(index, self.big) as usize).collect())
    }

    fn numbers(&mut self) -> Result<(Layout, &'a [u8])> {
        let (tag, data) = self.next()?;
        let (kind, size) = match tag {
            1 | 3 | 5 => (Kind::Signed, 1 << (tag / 2)),
            2 | 4 | 6 => (Kind::Unsigned, 1 << (tag / 2 - 1)),
            7 => (Kind::Float, 4),
            9 => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            _ => return Err(damaged()),
        };
        Ok((Layout { kind, size, big_endian: self.big }, data))
    }
}

/// What an array says about itself before its numbers.
struct Heading {
    class: u64,
    complex: bool,
    logical: bool,
    shape: Vec<usize>,
    name: String,
}

impl Heading {
    /// `None` for text, cells, structures and objects.
    fn read(elements: &mut Elements) -> Result<Option<Self>> {
        let flags = *elements.indices()?.first().ok_or_else(damaged)? as u64;
        if !(SPARSE_CLASS..=15).contains(&(flags & 0xff)) {
            return Ok(None);
        }
        let (complex, logical) = (flags & 0x800 != 0, flags & 0x200 != 0);
        let shape = elements.indices()?;
        let name = String::from_utf8_lossy(elements.next()?.1).into_owned();
        Ok((!name.is_empty()).then_some(Self {
            class: flags & 0xff,
            complex,
            logical,
            shape,
            name,
        }))
    }
}

/// The content of an array, or if it is compressed, at most `most` bytes of that.
fn content((tag, data): (u64, &[u8]), big: bool, most: u64) -> Result<Cow<'_, [u8]>> {
    if tag == ARRAY {
        return Ok(data.into());
    }
    let (mut stream, mut start, mut bytes) = (ZlibDecoder::new(data), [0; 8], Vec::new());
    stream.read_exact(&mut start).map_err(|_| damaged())?;
    let declared = word(&start[4..], big);
    if declared.min(most) > limits::UNPACKED_BYTES {
        let limit = limits::UNPACKED_BYTES;
        return Err(Error::Content(format!("the variable takes more than {limit} bytes")));
    }
    // One byte more makes the decoder reach its checksum.
    stream.take(most.min(declared + 1)).read_to_end(&mut bytes).map_err(|_| damaged())?;
    Ok(bytes.into())
}

pub(super) fn parse(bytes: &[u8], options: &Options) -> Result<Matrix> {
    let big = match bytes.get(124..HEADER) {
        Some(b"\0\x01IM") => false,
        Some(b"\x01\0MI") => true,
        _ => {
            let version = if is_version_4(bytes) { "4" } else { "7.3" };
            return Err(Error::Content(format!(
                "cannot read a MATLAB file of version {version}: save it again with save -v7"
            )));
        }
    };
    let (mut elements, mut variables) = (Elements { rest: &bytes[HEADER..], big }, Vec::new());
    while !elements.rest.is_empty() {
        let element @ (ARRAY | COMPRESSED, _) = elements.next()? else { return Err(damaged()) };
        let heading = Heading::read(&mut Elements { rest: &content(element, big, HEADING)?, big })?;
        variables.extend(heading.map(|heading| (heading.name, element)));
    }
    let names = Vec::from_iter(variables.iter().map(|variable| &*variable.0));
    let element = variables[choose(&names, options.variable.as_deref(), "variable")?].1;
    let mut elements = Elements { rest: &content(element, big, u64::MAX)?, big };
    let heading = Heading::read(&mut elements)?.ok_or_else(damaged)?;
    let shape = match heading.shape[..] {
        [rows, cols] if rows.max(cols) <= limits::SIDE => (rows, cols),
        _ => return Err(Error::not_a_matrix(&heading.shape)),
    };
    let read = if heading.class == SPARSE_CLASS { sparse } else { dense };
    let precision = Precision::of_bytes(if heading.class == SINGLE_CLASS { 4 } else { 8 });
    Ok(Matrix { format: Some(Format::Matlab), precision, ..read(&mut elements, &heading, shape)? })
}

fn dense(elements: &mut Elements, heading: &Heading, shape: (usize, usize)) -> Result<Matrix> {
    let mut part = || {
        let (layout, data) = elements.numbers()?;
        if (shape.0 * shape.1).checked_mul(layout.size) != Some(data.len()) {
            return Err(damaged());
        }
        layout.matrix(data, layout.size, shape, true)
    };
    let real = part()?;
    Ok(if heading.complex { real.with_imaginary(part()?) } else { real })
}

fn sparse(elements: &mut Elements, heading: &Heading, shape: (usize, usize)) -> Result<Matrix> {
    let (rows, starts) = (elements.indices()?, elements.indices()?);
    if starts.len() != shape.1 + 1 || starts[0] != 0 || !starts.is_sorted() {
        return Err(damaged());
    }
    let rows = rows.get(..starts[shape.1]).filter(|rows| rows.iter().all(|&i| i < shape.0));
    let (rows, mut triples) = (rows.ok_or_else(damaged)?, Triples::default());
    for (j, range) in starts.windows(2).enumerate() {
        triples.places.extend(rows[range[0]..range[1]].iter().map(|&i| [i as u32, j as u32]));
    }
    let parts = [&mut triples.real, &mut triples.imaginary];
    for part in parts.into_iter().take(1 + usize::from(heading.complex)) {
        let (mut layout, data) = elements.numbers()?;
        // MATLAB tags the bytes of a logical matrix as doubles.
        if heading.logical && data.len() < layout.size * rows.len() {
            (layout.kind, layout.size) = (Kind::Unsigned, 1);
        }
        let data = data.get(..layout.size * rows.len()).ok_or_else(damaged)?;
        for (cell, place) in data.chunks(layout.size).zip(&triples.places) {
            let [row, col] = place.map(|k| k as usize);
            part.push(layout.number(cell).ok_or(matrix_kit::Error::NotFinite { row, col })?);
        }
    }
    Triples::finish(vec![triples], shape, Format::Matlab)
}
