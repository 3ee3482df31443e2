//! Matrix Market files. The crates for them either round the entries or make the matrix dense.

use std::collections::HashSet;
use std::io::Read;

use matrix_kit::Exact;

use super::{end, lines, offset, pieces};
use crate::conventions::MARKET_EXACT;
use crate::error::quoted;
use crate::number::{self, eight_digits, scan};
use crate::sparse::Triples;
use crate::{Error, Format, Matrix, Number, Result, limits};

/// The text from its banner on, if that is among the comments at its start.
fn from_banner(text: &str) -> Option<&str> {
    let is_banner = |line: &&str| {
        let word = line.trim_start().trim_start_matches('%').trim_start().get(..12);
        word.is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
    };
    let banner = lines(text).take_while(|line| !is_data(line)).find(is_banner)?;
    Some(text[offset(text, banner)..].trim_start_matches([' ', '%']))
}

pub(super) fn has_banner(text: &str) -> bool {
    from_banner(text).is_some()
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

struct Header<'a> {
    coordinate: bool,
    /// The numbers in a value: none for a pattern, and two if it is complex.
    parts: usize,
    symmetry: Symmetry,
    shape: (usize, usize),
    /// The number of entries that it declares.
    count: u128,
    text: &'a str,
}

fn is_data(line: &&str) -> bool {
    !matches!(line.trim_ascii_start().as_bytes(), [] | [b'%', ..])
}

fn header(text: &str) -> Result<Header<'_>> {
    let mut lines = lines(from_banner(text).unwrap_or(text));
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
        // SciPy has a field of its own for unsigned integers.
        let word = word.strip_prefix("unsigned-").unwrap_or(word);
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
        || rows.max(cols) > limits::SIDE as u64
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
    let (shape, text) = ((rows as usize, cols as usize), &text[..offset(text, line) + line.len()]);
    Ok(Header { coordinate, parts, symmetry, shape, count, text })
}

/// Reads one line of data, which is a slice of the text.
fn entry(text: &str, line: &str, header: &Header, triples: &mut Triples) -> Result<()> {
    let mut words = line.split_whitespace();
    let mut word =
        || words.next().ok_or_else(|| Error::at(text, end(line), "expected another number"));
    let mut index = |len: usize| {
        let word = word()?;
        let message = || format!("expected an index from 1 to {len}, found {}", quoted(word));
        let index = word.parse::<u32>().ok().filter(|&index| (1..=len).contains(&(index as usize)));
        index.map(|k| k - 1).ok_or_else(|| Error::at(text, word, message()))
    };
    triples.places.push(if header.coordinate {
        [index(header.shape.0)?, index(header.shape.1)?]
    } else {
        [0; 2]
    });
    let mut value = || {
        let word = word()?;
        number::real(word).map_err(|why| Error::at(text, word, why.describe(word)))
    };
    triples.real.push(if header.parts > 0 { value()? } else { Number::from(1) });
    if header.parts == 2 {
        triples.imaginary.push(value()?);
    }
    let excess = |word| {
        Error::at(text, word, format!("expected the end of the line, found {}", quoted(word)))
    };
    words.next().map_or(Ok(()), |word| Err(excess(word)))
}

/// Reads the usual line, with single spaces between plain numbers, and gives the bytes after it.
#[inline(always)]
fn usual_entry<'a>(mut rest: &'a [u8], header: &Header, triples: &mut Triples) -> Option<&'a [u8]> {
    let mut place = [0; 2];
    if header.coordinate {
        for (k, len) in [header.shape.0, header.shape.1].into_iter().enumerate() {
            let (digits, index) = eight_digits(rest);
            place[k] = index.checked_sub(1).filter(|&index| index < len as u64)? as u32;
            rest = &rest[digits..];
            if k <= header.parts {
                rest = rest.strip_prefix(b" ")?;
            }
        }
    }
    let (value, len) = match header.parts {
        0 => (1.into(), 0),
        1 => scan(rest)?,
        _ => return None,
    };
    let ([b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..]) = &rest[len..] else { return None };
    triples.places.push(place);
    triples.real.push_decimal(value);
    if triples.places.len() == 1 {
        triples.real.reserve(triples.places.capacity());
    }
    Some(rest)
}

fn piece(mut rest: &[u8], header: &Header) -> Option<Triples> {
    let lines = rest
        .chunks(128)
        .map(|run| run.iter().fold(0u8, |count, &byte| count + u8::from(byte == b'\n')));
    let mut triples = Triples {
        places: Vec::with_capacity(lines.map(usize::from).sum::<usize>() + 1),
        ..Triples::default()
    };
    while !rest.is_empty() {
        if let Some(after) = usual_entry(rest, header, &mut triples) {
            rest = after;
            continue;
        }
        let len = rest.iter().position(|byte| b"\n\r".contains(byte)).map_or(rest.len(), |k| k + 1);
        let line = str::from_utf8(rest.split_off(..len)?).ok()?;
        if is_data(&line) {
            entry(line, line, header, &mut triples).ok()?;
        }
    }
    Some(triples)
}

/// Reads a sound file in parallel. `text` is as much of its first bytes, `start`, as is UTF-8.
pub(super) fn stream(text: &str, start: &[u8], rest: impl Read + Send) -> Option<Matrix> {
    let header = header(text).ok().filter(|header| header.text.len() < text.len())?;
    let pieces =
        pieces::map(start[header.text.len()..].chain(rest), |bytes| piece(bytes, &header))?;
    let found: usize = pieces.iter().map(|piece| piece.places.len()).sum();
    (found as u128 == header.count).then(|| finish(pieces, &header).ok())?
}

pub(super) fn parse(text: &str) -> Result<Matrix> {
    let (header, mut triples) = (header(text)?, Triples::default());
    let data = || lines(&text[header.text.len()..]).filter(is_data);
    data().try_for_each(|line| entry(text, line, &header, &mut triples))?;
    let (found, declared) = (triples.places.len(), header.count);
    if found as u128 != declared {
        let extra = data().nth(declared.min(found as u128) as usize);
        let message = format!("the header declares {declared} entries, but there are {found}");
        return Err(Error::at(text, extra.unwrap_or(end(text.trim_end())), message));
    }
    finish(vec![triples], &header)
}

/// Refuses a part of a diagonal entry that should be its own negative, and is not 0.
fn check_diagonal(piece: &Triples, negated: [bool; 2]) -> Result<()> {
    let parts = [&piece.real, &piece.imaginary].into_iter().zip(negated);
    for (part, _) in parts.filter(|&(_, negated)| negated) {
        let is_wrong = |&k: &usize| {
            piece.places[k][0] == piece.places[k][1] && part.get(k).to_small() != Some(0)
        };
        if let Some(i) = (0..part.len()).find(is_wrong).map(|k| piece.places[k][0] + 1) {
            let rule = match negated[0] {
                true => "a skew-symmetric matrix has a zero diagonal",
                false => "a Hermitian matrix has a real diagonal",
            };
            return Err(Error::Content(format!("entry ({i}, {i}) cannot be right: {rule}")));
        }
    }
    Ok(())
}

fn finish(mut pieces: Vec<Triples>, header: &Header) -> Result<Matrix> {
    let (rows, cols, symmetry) = (header.shape.0 as u32, header.shape.1 as u32, header.symmetry);
    if !header.coordinate {
        let first = |j: u32| match symmetry {
            Symmetry::General => 0,
            _ => j + u32::from(symmetry == Symmetry::Skew),
        };
        let all = (0..cols).flat_map(|j| (first(j)..rows).map(move |i| [i, j]));
        pieces
            .iter_mut()
            .flat_map(|piece| &mut piece.places)
            .zip(all)
            .for_each(|(place, next)| *place = next);
    }
    if symmetry != Symmetry::General {
        let side = |above: bool| {
            pieces
                .iter()
                .flat_map(|piece| &piece.places)
                .filter(move |[i, j]| i != j && (i < j) == above)
        };
        let upper: HashSet<[u32; 2]> = side(true).map(|&[i, j]| [j, i]).collect();
        if let Some([i, j]) =
            side(false).find(|&place| upper.contains(place)).map(|place| place.map(|k| k + 1))
        {
            return Err(Error::Content(format!(
                "both ({i}, {j}) and ({j}, {i}) are given, so the banner should say general"
            )));
        }
        let negated = [symmetry == Symmetry::Skew, symmetry != Symmetry::Symmetric];
        pieces.iter().try_for_each(|piece| check_diagonal(piece, negated))?;
        pieces.iter_mut().for_each(|piece| piece.mirror(negated));
    }
    let mut matrix = Triples::finish(pieces, header.shape, Format::MatrixMarket)?;
    restore_exact(&mut matrix, header)?;
    Ok(matrix)
}

/// Puts the values of our own comments in place of the entries that round them.
fn restore_exact(matrix: &mut Matrix, header: &Header) -> Result<()> {
    let mut comments =
        lines(header.text).filter_map(|line| line.strip_prefix(MARKET_EXACT)).peekable();
    if comments.peek().is_none() || !header.coordinate {
        return Ok(());
    }
    for line in comments {
        let mut exact = Triples::default();
        entry(header.text, line, header, &mut exact)?;
        let stale =
            || Error::at(header.text, line, "this exact value is not that of the entry below");
        let k = matrix
            .places
            .as_ref()
            .and_then(|places| places.binary_search(&exact.places[0]).ok())
            .ok_or_else(stale)?;
        let parts = [&mut matrix.real].into_iter().chain(&mut matrix.imaginary);
        for (part, exact) in parts.zip([exact.real, exact.imaginary]) {
            let double = |x: Number| x.to_f64().clamp(f64::MIN, f64::MAX);
            if double(part.get(k)) != double(exact.get(0)) {
                return Err(stale());
            }
            part.set(k, exact.get(0));
        }
    }
    matrix.rounded =
        matrix.real.is_rounded() || matrix.imaginary.iter().any(|part| part.is_rounded());
    Ok(())
}
