//! Matrix Market files. The crates for them either round the entries or make the matrix dense.

use rayon::prelude::*;

use crate::error::quoted;
use crate::sparse::Triples;
use crate::{Error, Format, Matrix, Number, Result};

/// A thread takes this many bytes at a time.
const CHUNK: usize = 1 << 20;

pub(super) fn has_banner(text: &str) -> bool {
    let start = text.trim_start().trim_start_matches('%').get(..12);
    text.trim_start().starts_with('%')
        && start.is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

struct Header {
    coordinate: bool,
    /// The numbers in a value: none for a pattern, and two if it is complex.
    parts: usize,
    symmetry: Symmetry,
    shape: (usize, usize),
}

fn is_data(line: &&str) -> bool {
    !matches!(line.trim_ascii_start().as_bytes(), [] | [b'%', ..])
}

/// The header, the number of entries that it declares, and the rest of the text.
fn header(text: &str) -> Result<(Header, u128, &str)> {
    let mut lines = text.trim_start().split(['\n', '\r']);
    let banner = lines.next().unwrap_or_default();
    let mut words = banner.split_whitespace().skip(1);
    let mut choose = |choices: &[&str]| {
        let word = words.next().unwrap_or(&banner[banner.len()..]);
        let error = || {
            Error::at(
                text,
                word,
                format!("expected {}, found {}", choices.join(" or "), quoted(word)),
            )
        };
        choices.iter().position(|choice| word.eq_ignore_ascii_case(choice)).ok_or_else(error)
    };
    choose(&["matrix"])?;
    let coordinate = choose(&["array", "coordinate"])? == 1;
    let parts = [1, 1, 1, 2, 0][choose(
        &["real", "double", "integer", "complex", "pattern"][..4 + usize::from(coordinate)],
    )?];
    let symmetries = [Symmetry::General, Symmetry::Symmetric, Symmetry::Skew, Symmetry::Hermitian];
    let symmetry = symmetries[choose(&["general", "symmetric", "skew-symmetric", "hermitian"])?];

    let line = lines.find(is_data).unwrap_or(&text[text.len()..]);
    let sizes: Option<Vec<u64>> = line.split_whitespace().map(|word| word.parse().ok()).collect();
    let (rows, cols, count) = match (coordinate, sizes.as_deref()) {
        (true, Some(&[rows, cols, count])) => (rows, cols, Some(count.into())),
        (false, Some(&[rows, cols])) => (rows, cols, None),
        _ => {
            let sizes = if coordinate { "rows, columns and entries" } else { "rows and columns" };
            return Err(Error::at(text, line, format!("expected the numbers of {sizes}")));
        }
    };
    if rows.min(cols) == 0
        || rows.max(cols) >= u32::MAX.into()
        || symmetry != Symmetry::General && rows != cols
    {
        return Err(Error::at(
            text,
            line,
            format!("cannot read a {rows} x {cols} matrix of this kind"),
        ));
    }
    let (m, n) = (u128::from(rows), u128::from(cols));
    let count = count.unwrap_or(match symmetry {
        Symmetry::General => m * n,
        Symmetry::Skew => n * (n - 1) / 2,
        _ => n * (n + 1) / 2,
    });
    let rest = &text[line.as_ptr() as usize - text.as_ptr() as usize + line.len()..];
    Ok((Header { coordinate, parts, symmetry, shape: (rows as usize, cols as usize) }, count, rest))
}

/// The text in pieces that end with a line.
fn chunks(mut rest: &str) -> Vec<&str> {
    let next = || {
        let tail = rest.as_bytes().get(CHUNK..).unwrap_or_default();
        let chunk;
        (chunk, rest) = rest.split_at(
            tail.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |k| CHUNK + k),
        );
        (!chunk.is_empty()).then_some(chunk)
    };
    std::iter::from_fn(next).collect()
}

fn entries(text: &str, chunk: &str, header: &Header) -> Result<Triples> {
    let mut triples = Triples::default();
    for line in chunk.lines().filter(is_data) {
        let mut words = line.split_ascii_whitespace();
        let mut word = || {
            words
                .next()
                .ok_or_else(|| Error::at(text, &line[line.len()..], "expected another number"))
        };
        let mut index = |len: usize| {
            let word = word()?;
            let index =
                word.parse::<u32>().ok().filter(|&index| (1..=len).contains(&(index as usize)));
            index.map(|k| k - 1).ok_or_else(|| {
                Error::at(
                    text,
                    word,
                    format!("expected an index from 1 to {len}, found {}", quoted(word)),
                )
            })
        };
        let place = if header.coordinate {
            [index(header.shape.0)?, index(header.shape.1)?]
        } else {
            [0; 2]
        };
        let real = if header.parts > 0 { triples.number(text, word()?)? } else { Number::from(1) };
        if header.parts == 2 {
            let part = triples.number(text, word()?)?;
            triples.imaginary.push(part);
        }
        if let Some(extra) = words.next() {
            return Err(Error::at(
                text,
                extra,
                format!("expected the end of the line, found {}", quoted(extra)),
            ));
        }
        triples.places.push(place);
        triples.real.push(real);
    }
    Ok(triples)
}

pub(super) fn parse(text: &str) -> Result<Matrix> {
    let (header, declared, rest) = header(text)?;
    let pieces: Vec<Result<Triples>> =
        chunks(rest).into_par_iter().map(|chunk| entries(text, chunk, &header)).collect();
    let mut triples = Triples::default();
    pieces.into_iter().try_for_each(|piece| piece.map(|piece| triples.append(piece)))?;
    let found = triples.places.len();
    if found as u128 != declared {
        let extra = rest.lines().filter(is_data).nth(declared.min(found as u128) as usize);
        let message = format!("the header declares {declared} entries, but there are {found}");
        return Err(Error::at(text, extra.unwrap_or(&text[text.trim_end().len()..]), message));
    }
    let (rows, cols, symmetry) = (header.shape.0 as u32, header.shape.1 as u32, header.symmetry);
    if !header.coordinate {
        let first = |j: u32| {
            if symmetry == Symmetry::General {
                0
            } else {
                j + u32::from(symmetry == Symmetry::Skew)
            }
        };
        triples.places = (0..cols).flat_map(|j| (first(j)..rows).map(move |i| [i, j])).collect();
    }
    if symmetry != Symmetry::General {
        triples.mirror([symmetry == Symmetry::Skew, symmetry != Symmetry::Symmetric]);
    }
    Ok(triples.finish(header.shape, Format::MatrixMarket))
}
