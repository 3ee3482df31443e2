//! Excel workbooks.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};
use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{DataRef, Reader, SheetType, Xlsx};

use crate::number::{DATE_CELL, FORMULA_CELL};
use crate::read::choice::choose;
use crate::read::grid::{Grid, Origin, Row};
use crate::{Content, Error, Format, Options, Result, limits};

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(cause: impl Display) -> Error {
    Error::Content(format!("the workbook is damaged: {}", cause.to_string().escape_debug()))
}

/// Refuses an archive that is no workbook, or would grow too much.
fn check_archive(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.index_for_name("_rels/.rels").is_none() {
        let advice = "save arrays with numpy.savez, or a sheet as .xlsx";
        return Err(Error::Content(format!("the zip archive is not an Excel workbook: {advice}")));
    }
    let limit =
        (limits::WORKBOOK_GROWTH * bytes.len() as u64 + (1 << 24)).min(limits::UNPACKED_BYTES);
    let mut left = limit;
    for k in 0..archive.len() {
        let file = archive.by_index(k).map_err(damaged)?;
        // The declared size may be a lie.
        let size = match file.size() {
            size if size > left => size,
            _ => io::copy(&mut file.take(left + 1), &mut io::sink()).map_err(damaged)?,
        };
        let refusal = || Error::Content(format!("the workbook unpacks to more than {limit} bytes"));
        left = left.checked_sub(size).ok_or_else(refusal)?;
    }
    Ok(())
}

/// Whether the workbook asks to be computed when it is opened. Its writer then stored 0 for each formula.
fn awaits_computing(bytes: &[u8]) -> Option<bool> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let text = io::read_to_string(archive.by_name("xl/workbook.xml").ok()?).ok()?;
    let value = text.split_once("fullCalcOnLoad")?.1.trim_start_matches([' ', '=', '"', '\'']);
    Some(value.starts_with(['1', 't']))
}

/// The cells that are not empty: all their text, and for each its row, column and end in that text.
#[derive(Default)]
struct Cells {
    text: String,
    ends: Vec<(u32, u32, usize)>,
}

fn cells(book: &mut Book, sheet: &str, most: usize, uncomputed: bool) -> Result<Cells> {
    let (mut reader, mut cells) =
        (book.worksheet_cells_reader(sheet).map_err(damaged)?, Cells::default());
    while cells.ends.len() < most
        && let Some(cell) = reader.next_cell_with_formula().map_err(damaged)?
    {
        let (text, start) = (&mut cells.text, cells.ends.last().map_or(0, |last| last.2));
        _ = match cell.value {
            DataRef::Float(0.0) | DataRef::Int(0) if uncomputed && cell.formula.is_some() => {
                text.write_str(FORMULA_CELL)
            }
            DataRef::Float(x) if x.fract() == 0.0 && x.abs() < 1e15 => write!(text, "{x}"),
            // With an exponent, its point cannot be taken for a mark between thousands.
            DataRef::Float(x) => write!(text, "{x:e}"),
            DataRef::Int(x) => write!(text, "{x}"),
            DataRef::Bool(x) => write!(text, "{}", u8::from(x)),
            DataRef::Error(error) => write!(text, "{error}"),
            DataRef::String(string) => text.write_str(string.trim()),
            DataRef::SharedString(string) => text.write_str(string.trim()),
            DataRef::Empty if cell.formula.is_some() => text.write_str(FORMULA_CELL),
            DataRef::Empty => Ok(()),
            _ => text.write_str(DATE_CELL),
        };
        if text.len() > (64 * cells.ends.len()).max(1 << 24) {
            return Err(Error::Content("the sheet holds too much text to be a matrix".into()));
        }
        if text.len() > start {
            cells.ends.push((cell.pos.0, cell.pos.1, text.len()));
        }
    }
    Ok(cells)
}

/// The letters of a column.
fn letters(col: u32) -> String {
    let before = if col < 26 { String::new() } else { letters(col / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (col % 26) as u8))
}

fn sheet_name(book: &mut Book, wanted: Option<&str>) -> Result<String> {
    let (all, mut names) = (book.sheets_metadata().to_vec(), Vec::new());
    for sheet in all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        if !cells(book, &sheet.name, 1, false)?.ends.is_empty() {
            names.push(&*sheet.name);
        }
    }
    let numbered =
        |number: &str| Some(&*all.get(number.parse::<usize>().ok()?.checked_sub(1)?)?.name);
    let wanted =
        wanted.map(|name| numbered(name).filter(|_| !names.contains(&name)).unwrap_or(name));
    Ok(names[choose(&names, wanted, "sheet")?].to_owned())
}

pub(super) fn parse(bytes: &[u8], options: &Options) -> Result<Content> {
    check_archive(bytes)?;
    let open = || {
        let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let sheet = sheet_name(&mut book, options.sheet.as_deref())?;
        let uncomputed = awaits_computing(bytes) == Some(true);
        Ok::<_, Error>((cells(&mut book, &sheet, usize::MAX, uncomputed)?, sheet))
    };
    // The library indexes with numbers from the file.
    let (Cells { text, ends }, sheet) =
        catch_unwind(AssertUnwindSafe(open)).map_err(|_| damaged("it cannot be parsed"))??;

    let first = ends.iter().map(|cell| cell.1).min().unwrap_or(0);
    let (mut rows, mut start, mut room) =
        (BTreeMap::<u32, Vec<&str>>::new(), 0, 4 * ends.len() + 100_000);
    for (i, j, end) in ends {
        let (row, j) = (rows.entry(i).or_default(), (j - first) as usize);
        let refusal =
            || Error::Content("most cells of the sheet are empty: fill in the zeros".into());
        room = room.checked_sub((j + 1).saturating_sub(row.len())).ok_or_else(refusal)?;
        row.resize(row.len().max(j + 1), "");
        (row[j], start) = (&text[start..end], end);
    }
    let mut above = 0;
    let numbered = |(i, cells): (u32, Vec<_>)| {
        let follows_blank_line = i > std::mem::replace(&mut above, i).saturating_add(1);
        Row { follows_blank_line, ..Row::new(i as usize + 1, cells) }
    };
    let rows = rows.into_iter().map(numbered).collect();
    let locate = |row: &Row, col: usize, message: String| {
        let address = format!("{}{}", letters(first.saturating_add(col as u32)), row.line);
        Error::Cell { sheet: sheet.clone(), address, message }
    };
    Grid::of_rows(rows, Origin { separator: None, format: Format::Xlsx, locate: &locate })
        .read(options)
}
