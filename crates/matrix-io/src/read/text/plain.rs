//! The fast reader of a file with nothing but plain numbers, with one comma, tab or space between them.

use std::io::Read;

use super::pieces;
use crate::number::{self, is_in_fraction, scan, scan_long};
use crate::values::Values;
use crate::{Format, Matrix, Number};

/// The long integer or the fraction at the start, and its length.
fn long(bytes: &[u8]) -> Option<(Number, usize)> {
    scan_long(bytes).filter(|&(_, len)| bytes.get(len) != Some(&b'/')).or_else(|| {
        let len = bytes.iter().position(|&byte| !is_in_fraction(byte)).unwrap_or(bytes.len());
        Some((number::real(str::from_utf8(&bytes[..len]).ok()?).ok()?, len))
    })
}

/// The numbers of some lines, if each has `cols` of them.
fn numbers(mut rest: &[u8], separator: u8, cols: usize) -> Option<Values> {
    let mut values = Values::default();
    while !rest.is_empty() {
        for left in (0..cols).rev() {
            // A padded number may be the end of one with a decimal comma.
            if let [b'0', b'0'..=b'9', ..] = rest {
                return None;
            }
            let len = match scan(rest) {
                Some((x, len)) if rest.get(len) != Some(&b'/') => {
                    values.push_decimal(x);
                    len
                }
                _ => {
                    let (x, len) = long(rest)?;
                    values.push(x);
                    len
                }
            };
            rest = match &rest[len..] {
                [next, rest @ ..] if left > 0 && *next == separator => rest,
                [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] | rest @ [] if left == 0 => rest,
                _ => return None,
            };
        }
    }
    Some(values)
}

pub(super) fn stream(start: &[u8], rest: impl Read + Send) -> Option<Matrix> {
    let line = &start[..start.iter().position(|&byte| byte == b'\n')?];
    let separator = *line.iter().find(|byte| b",\t ".contains(byte)).unwrap_or(&b' ');
    let cols = 1 + line.iter().filter(|&&byte| byte == separator).count();
    let mut real = Values::default();
    let pieces = pieces::map(start.chain(rest), |piece| {
        numbers(piece, separator, cols).map(|values| (values.is_rounded(), values))
    })?;
    let rounded = pieces.iter().any(|piece| piece.0);
    pieces.into_iter().for_each(|piece| real.append(piece.1));
    let rows = real.len() / cols;
    // Numbers that count the rows or the columns may be labels.
    let counts = |step: usize, len: usize| {
        len > 1 && (0..len).all(|k| real.get(k * step) == (k as i64).into())
    };
    let may_have_header = rows == cols + 1 || cols == 1 && rows > 0 && real.get(0) == 0.into();
    if may_have_header || counts(1, cols) || cols == rows + 1 && counts(cols, rows) {
        return None;
    }
    let format = Some(if separator == b',' { Format::Csv } else { Format::Text });
    Some(Matrix { shape: (rows, cols), rounded, real, format, ..Matrix::default() })
}
