//! Whether a comma in a cell is a decimal mark, or stands between thousands.

use super::{Origin, Row};
use crate::error::quoted;
use crate::number::{Marks, entry};
use crate::{Options, Result};

/// The marks of these rows, after `skip` cells of each, and a note if they are unusual.
pub(super) fn find(
    origin: Origin,
    rows: &[Row],
    skip: usize,
    options: &Options,
) -> Result<(Marks, Option<String>)> {
    // A space is only taken to group digits where the caller has named the separator.
    let spaced = |cell: &&str| {
        cell.trim_end_matches([' ', '%']).contains(' ')
            && options.separator.is_none()
            && entry(cell, Marks::PLAIN).is_err()
            && entry(cell, Marks::POINT).or(entry(cell, Marks::COMMA)).is_ok()
    };
    // The first cell that needs a point, that needs a comma, and that could have either with a
    // point or with a comma in it.
    let (mut found, mut grouped) = ([None; 4], None);
    for row in rows {
        for (k, &cell) in row.cells.iter().enumerate().skip(skip) {
            let unusual = cell.bytes().any(|c| matches!(c, b',' | b'\'' | b' ' | 128..));
            if !unusual && (found[0].is_some() || !cell.contains('.')) {
                continue;
            }
            if spaced(&cell) {
                let message = format!(
                    "found {} in one cell: --separator says what stands between cells",
                    quoted(cell)
                );
                return Err((origin.locate)(row, k, message));
            }
            let kind = match (entry(cell, Marks::POINT), entry(cell, Marks::COMMA)) {
                (Ok(_), Err(_)) => Some(0),
                (Err(_), Ok(_)) => Some(1),
                (Ok(_), Ok(_)) => {
                    cell.find(['.', ',']).map(|at| 2 + usize::from(cell[at..].starts_with(',')))
                }
                _ => None,
            };
            if let Some(kind) = kind {
                found[kind].get_or_insert((row, k));
            }
            if unusual
                && grouped.is_none()
                && entry(cell, Marks::POINT).is_ok()
                && entry(cell, Marks::PLAIN).is_err()
            {
                grouped = Some(cell);
            }
        }
    }
    let semicolons = origin.separator == Some(';');
    let refusal = |(row, k): (&Row, usize), why: &str| {
        let message =
            format!("{} {why}: say --decimal point or --decimal comma", quoted(row.cells[k]));
        Err((origin.locate)(row, k, message))
    };
    let comma = match (options.decimal_comma, found) {
        (Some(comma), _) => return Ok((if comma { Marks::COMMA } else { Marks::POINT }, None)),
        (_, [Some(_), Some(place), ..]) => {
            return refusal(place, "has a decimal comma, but other cells have a point");
        }
        (_, [Some(_), ..]) => false,
        (_, [_, Some(_), ..]) => true,
        (_, [_, _, None, Some(_)]) if semicolons => true,
        (_, [_, _, _, Some(place)]) => {
            return refusal(place, "may have a decimal comma, or a mark between thousands");
        }
        (_, [_, _, Some(place), _]) if semicolons => {
            return refusal(place, "may have a decimal point, or a mark between thousands");
        }
        _ => false,
    };
    Ok(match comma {
        true => (Marks::COMMA, Some("the decimal mark was taken to be a comma".into())),
        false => (
            Marks::POINT,
            grouped.map(|cell| format!("{} was taken to have its digits in groups", quoted(cell))),
        ),
    })
}
