//! A row on each line, with a separator between the cells.

use super::records::{Records, is_comment};
use super::{lines, offset, printed};
use crate::error::quoted;
use crate::read::table::cell::{Sort, sort};
use crate::read::table::{self, Row, Table};
use crate::{Error, Format, Matrix, Options, Result};

/// The separator is judged by so many lines at each end of the text.
const SAMPLE: usize = 20;

fn cells(line: &str, separator: char) -> Vec<&str> {
    let mut cells = Vec::new();
    Records::new(line, separator).next(&mut cells);
    if separator == ' ' {
        printed::tidy(line, &mut cells);
    }
    cells
}

/// The separator that cuts most lines into numbers, after perhaps a label.
fn separator(text: &str, options: &Options) -> char {
    let data =
        || lines(text).filter(|line| !line.trim().is_empty() && !is_comment(line.trim_start()));
    let sample = Vec::from_iter(data().take(SAMPLE).chain(data().rev().take(SAMPLE)));
    let fits = |cells: &[&str]| {
        let mut sorts = cells
            .iter()
            .take(SAMPLE)
            .map(|cell| sort(cell))
            .filter(|&sort| sort != Sort::Empty)
            .peekable();
        sorts.next_if(|&sort| {
            sort == Sort::Word || cells[0].starts_with('"') && sort != Sort::Number
        });
        sorts.peek().is_some() && sorts.all(|sort| sort == Sort::Number)
    };
    let score = |separator: char| {
        let cut = Vec::from_iter(
            sample.iter().map(|line| cells(line, separator)).filter(|cells| cells.len() > 1),
        );
        (
            cut.iter().filter(|cells| fits(cells)).count(),
            sample.last().is_some() && cut.len() * 2 > sample.len(),
        )
    };
    let commas = options.decimal_comma != Some(true) || text.contains('"');
    let candidates = ['\t', ';', '|', ',', ' '].into_iter().filter(|&c| c != ',' || commas);
    // Of equals, the first wins.
    let best = candidates.map(|c| (score(c), c)).rev().max_by_key(|found| found.0);
    // Where tabs line up, a space is inside a cell, as in 1 1/2.
    let tabs = |line: &&str| line.trim().matches('\t').count();
    let lined_up = sample
        .first()
        .map(tabs)
        .is_some_and(|count| count > 0 && sample.iter().all(|line| tabs(line) == count));
    match best.filter(|found| found.0 > (0, false)).map_or(' ', |found| found.1) {
        ' ' if lined_up => '\t',
        best => best,
    }
}

/// Refuses a line that could be cut into other numbers just as well.
fn check_separator(text: &str, rows: &[Row], separator: char, options: &Options) -> Result<()> {
    let is_digits = |cell: &str| !cell.is_empty() && cell.bytes().all(|c| c.is_ascii_digit());
    let padded = |cell: &&str| cell.len() > 1 && cell.starts_with('0') && is_digits(cell);
    let refusal = |cell: &str, message: &str| {
        Err(Error::at(text, cell, format!("{} {message}", quoted(cell))))
    };
    let numeric = || {
        rows.iter()
            .filter(|row| row.cells.iter().skip(1).take(3).all(|cell| sort(cell) != Sort::Word))
    };
    if separator == ','
        && options.decimal_comma.is_none()
        && !rows.iter().any(|row| padded(&row.cells[0]))
        && let Some(cell) = numeric().find_map(|row| row.cells.iter().copied().find(padded))
    {
        return refusal(
            cell,
            "may be the end of a number with a comma in it: say --decimal comma, or --separator ,",
        );
    }
    let single = |row: &Row| {
        rows.len() == 1 || row.cells.iter().filter(|cell| !cell.is_empty()).count() == 1
    };
    if separator == ';'
        && options.decimal_comma.is_none()
        && rows.iter().all(single)
        && let Some(cell) = rows
            .iter()
            .flat_map(|row| &row.cells)
            .find(|cell| cell.contains(',') && sort(cell) == Sort::Number)
    {
        return refusal(
            cell,
            "may be one number or two: say --decimal comma, or put the matrix in brackets",
        );
    }
    for row in numeric().filter(|_| separator == ' ') {
        let gap =
            |pair: &[&str]| &text[offset(text, pair[0]) + pair[0].len()..offset(text, pair[1])];
        let gaps = || {
            row.cells
                .windows(2)
                .map(gap)
                .filter(|gap| gap.chars().count() == 1 || gap.contains('\t'))
        };
        // With two kinds of gap in a line, the narrower one may stand between thousands.
        let narrow = if gaps().any(|gap| gap.contains('\t')) { "\t" } else { " " };
        let grouped = |pair: &&[&str]| {
            let group = pair[1].split(['.', ',']).next().unwrap_or_default();
            is_digits(pair[0].trim_start_matches('-'))
                && group.len() == 3
                && is_digits(group)
                && gap(pair).chars().count() == 1
                && gap(pair) != narrow
        };
        if gaps().any(|gap| gap.contains(narrow))
            && let Some(pair) = row.cells.windows(2).find(grouped)
        {
            return refusal(
                pair[1],
                "may be a group of digits: --separator says what stands between cells",
            );
        }
    }
    Ok(())
}

pub(super) fn parse(text: &str, options: &Options) -> Result<Matrix> {
    // Excel's way to name the separator.
    let first = lines(text).next().unwrap_or_default();
    let declared = first.trim_matches('"').strip_prefix("sep=").and_then(|rest| rest.parse().ok());
    let given = options.separator.or(declared);
    let separator = given.unwrap_or_else(|| separator(text, options));
    let (mut records, mut rows, mut row) = (Records::new(text, separator), Vec::new(), Vec::new());
    while let Some(line) = records.next(&mut row) {
        let is_rule = |cell: &&str| cell.chars().all(|c| matches!(c, '-' | ':' | '+'));
        if separator == ' ' {
            printed::tidy(text, &mut row);
        }
        if !(declared.is_some() && line == 1
            || separator == '|' && rows.len() == 1 && row.iter().all(is_rule))
        {
            rows.push(Row { line, cells: row.clone() });
        }
    }
    if given.is_none() {
        check_separator(text, &rows, separator, options)?;
    }
    if separator == ' ' {
        printed::join_blocks(&mut rows);
        if options.header != Some(false)
            && !rows.iter().take(3).any(|row| row.cells[0].starts_with("[,"))
        {
            printed::mark_header(text, &mut rows);
        }
    }
    let width = rows.last().map_or(0, |row| row.cells.len());
    let format = if separator.is_whitespace() { Format::Text } else { Format::Csv };
    let locate =
        |row: &Row, k: usize, message: String| Error::at_cell(text, &row.cells, k, message);
    let mut matrix = table::matrix(
        Table { rows, separator: Some(separator), format, locate: &locate },
        options,
    )?;
    // A label may start like a comment.
    let could_be_row = |(_, comment): &&(usize, &str)| {
        let cells = cells(comment.trim_start_matches(['#', '%', '/']), separator);
        matrix.row_labels.is_some()
            && cells.len() == width
            && sort(cells[width - 1]) == Sort::Number
    };
    let note = records.comments.iter().find(could_be_row).map(|(line, _)| {
        format!("line {line} was taken as a comment: put its label in quotes if it is a row")
    });
    matrix.notes.extend(note);
    Ok(matrix)
}
