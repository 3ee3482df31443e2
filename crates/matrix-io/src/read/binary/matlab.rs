//! MATLAB's files of versions 5 to 7, as MathWorks' "MAT-File Format" describes them. The crates for
//! them leave out sparse matrices.

use std::borrow::Cow;
use std::io::{ErrorKind, Read};
use std::ops::Range;

use flate2::read::ZlibDecoder;

use super::array::{Kind, Layout, word};
use super::unpack::out_of_memory;
use crate::number::Precision;
use crate::read::choice::{DEEPEST_FIELD, Variable, choose_variable};
use crate::sparse::Triples;
use crate::{Error, Format, Matrix, Options, Result, limits};

const HEADER: usize = 128;
const ARRAY: u64 = 14;
const COMPRESSED: u64 = 15;
const CELL_CLASS: u64 = 1;
const STRUCT_CLASS: u64 = 2;
const OBJECT_CLASS: u64 = 3;
const SPARSE_CLASS: u64 = 5;
const SINGLE_CLASS: u64 = 7;
/// Tables and other objects of newer classes, which have no shape before their name.
const OPAQUE_CLASS: u64 = 17;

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
#[derive(Clone, Copy)]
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
    /// `None` for text and functions.
    fn read(elements: &mut Elements) -> Result<Option<Self>> {
        let flags = *elements.indices()?.first().ok_or_else(damaged)? as u64;
        let mut class = flags & 0xff;
        if !matches!(class, CELL_CLASS..=OBJECT_CLASS | SPARSE_CLASS..=15 | OPAQUE_CLASS) {
            return Ok(None);
        }
        let (complex, logical) = (flags & 0x800 != 0, flags & 0x200 != 0);
        let shape = if class == OPAQUE_CLASS { Vec::new() } else { elements.indices()? };
        let name = String::from_utf8_lossy(elements.next()?.1).into_owned();
        // Octave gives a sparse logical matrix the class of a dense one. Its indices show what it is.
        if logical
            && elements.rest.get(..4).is_some_and(|tag| word(tag, elements.big) & 0xffff == 5)
        {
            class = SPARSE_CLASS;
        }
        Ok(Some(Self { class, complex, logical, shape, name }))
    }

    fn is_scalar(&self) -> bool {
        self.shape.iter().all(|&side| side == 1)
    }

    fn is_numeric(&self) -> bool {
        (SPARSE_CLASS..=15).contains(&self.class)
    }

    /// Whether it is one struct, whose fields can be named.
    fn has_fields(&self) -> bool {
        self.class == STRUCT_CLASS && self.is_scalar()
    }
}

/// The numeric fields of a struct, however deep, each with its place in `whole`.
fn fields(
    whole: &[u8],
    mut elements: Elements,
    path: &str,
    depth: usize,
    skipped: &mut Vec<String>,
) -> Result<Vec<Variable<Range<usize>>>> {
    let width = elements.indices()?.first().copied().ok_or_else(damaged)?;
    let (names, mut found) = (elements.next()?.1, Vec::new());
    for name in names.chunks(width.max(1)) {
        let name = String::from_utf8_lossy(name.split(|&byte| byte == 0).next().unwrap_or(name));
        let (name, (_, data)) = (format!("{path}.{name:.64}"), elements.next()?);
        let mut inside = Elements { rest: data, ..elements };
        // An empty field has no heading.
        match if data.is_empty() { None } else { Heading::read(&mut inside)? } {
            Some(heading) if heading.is_numeric() => {
                let start = data.as_ptr() as usize - whole.as_ptr() as usize;
                let (is_scalar, content) = (heading.is_scalar(), start..start + data.len());
                found.push(Variable { name, is_scalar, is_minor: true, content });
            }
            Some(heading) if heading.has_fields() && depth < DEEPEST_FIELD => {
                found.extend(fields(whole, inside, &name, depth + 1, skipped)?);
            }
            Some(_) => skipped.push(name),
            None => {}
        }
    }
    Ok(found)
}

/// An element of the file, and the part of its content that is meant, if not all.
type Place<'a> = ((u64, &'a [u8]), Option<Range<usize>>);

/// The variables with numbers. A struct that cannot hold the wanted one is not unpacked.
fn variables<'a>(
    mut elements: Elements<'a>,
    wanted: Option<&str>,
    skipped: &mut Vec<String>,
) -> Result<Vec<Variable<Place<'a>>>> {
    let (big, mut found) = (elements.big, Vec::new());
    while !elements.rest.is_empty() {
        let element @ (ARRAY | COMPRESSED, _) = elements.next()? else { return Err(damaged()) };
        let heading = Heading::read(&mut Elements { rest: &content(element, big, HEADING)?, big })?;
        let Some(heading) = heading.filter(|heading| !heading.name.is_empty()) else { continue };
        let (is_scalar, name) = (heading.is_scalar(), heading.name.clone());
        if heading.is_numeric() {
            found.push(Variable { name, is_scalar, is_minor: false, content: (element, None) });
        } else if !heading.has_fields() {
            skipped.push(name);
        } else if wanted.is_none_or(|wanted| wanted.starts_with(&name)) {
            let listed = content(element, big, u64::MAX).and_then(|whole| {
                let mut inside = Elements { rest: &whole, big };
                Heading::read(&mut inside)?;
                fields(&whole, inside, &name, 1, skipped)
            });
            // A struct that was not asked for must not keep the other variables from being read.
            let listed = if wanted.is_some() { listed? } else { listed.unwrap_or_default() };
            for Variable { name, is_scalar, is_minor, content } in listed {
                found.push(Variable {
                    name,
                    is_scalar,
                    is_minor,
                    content: (element, Some(content)),
                });
            }
        }
    }
    Ok(found)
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
    match stream.take(most.min(declared + 1)).read_to_end(&mut bytes) {
        Ok(_) => Ok(bytes.into()),
        Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(out_of_memory(bytes.len())),
        Err(_) => Err(damaged()),
    }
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
    let (wanted, mut skipped) = (options.variable.as_deref(), Vec::new());
    let variables = variables(Elements { rest: &bytes[HEADER..], big }, wanted, &mut skipped)?;
    let ((element, part), notes) = choose_variable(variables, &skipped, wanted)?;
    let whole = content(element, big, u64::MAX)?;
    let mut elements = Elements { rest: &whole[part.unwrap_or(0..whole.len())], big };
    let heading = Heading::read(&mut elements)?.ok_or_else(damaged)?;
    let shape = match heading.shape[..] {
        [rows, cols] if rows.max(cols) <= limits::SIDE => (rows, cols),
        _ => return Err(Error::not_a_matrix(&heading.shape)),
    };
    let read = if heading.class == SPARSE_CLASS { sparse } else { dense };
    let precision = Precision::of_bytes(if heading.class == SINGLE_CLASS { 4 } else { 8 });
    let mut matrix = read(&mut elements, &heading, shape)?;
    matrix.notes.extend(notes);
    Ok(Matrix { format: Some(Format::Matlab), precision, ..matrix })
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
