//! What stands between the cells of a text.

use super::records::{Records, is_comment};
use super::tidy::cells;
use super::{lines, offset};
use crate::error::quoted;
use crate::number::is_missing;
use crate::read::grid::Row;
use crate::read::grid::cell::{Sort, sort, sort_expression};
use crate::{Error, Options, Result};

/// The separator of a table is judged by so many lines at each end of the text.
const SAMPLE: usize = 20;

pub(super) fn find(text: &str, options: &Options) -> Result<char> {
    if options.edges.is_some() { of_edges(text) } else { Ok(of_table(text, options)) }
}

/// The separator that cuts most lines into numbers, after perhaps a label.
fn of_table(text: &str, options: &Options) -> char {
    let sort = if options.expressions { sort_expression } else { sort };
    let data =
        || lines(text).filter(|line| !line.trim().is_empty() && !is_comment(line.trim_start()));
    let sample = Vec::from_iter(data().take(SAMPLE).chain(data().rev().take(SAMPLE)));
    let fits = |cells: &[&str]| {
        let mut sorts = cells
            .iter()
            .take(SAMPLE)
            .filter(|cell| !is_missing(cell))
            .map(|cell| sort(if options.mirror { cell.trim_end_matches('*') } else { cell }))
            .filter(|&sort| sort != Sort::Empty)
            .peekable();
        sorts.next_if(|&sort| {
            sort == Sort::Word || cells[0].starts_with('"') && sort != Sort::Entry
        });
        sorts.peek().is_some() && sorts.all(|sort| sort == Sort::Entry)
    };
    let score = |separator: char| {
        let cut = Vec::from_iter(
            sample
                .iter()
                .map(|line| cells(line, separator, options))
                .filter(|cells| cells.len() > 1),
        );
        (
            cut.iter().filter(|cells| fits(cells)).count(),
            sample.last().is_some() && cut.len() * 2 > sample.len(),
        )
    };
    let commas = options.decimal_comma != Some(true) || text.contains('"');
    // A space within an expression multiplies, so it is only their last resort.
    let is_possible = |&c: &char| (c != ',' || commas) && (c != ' ' || !options.expressions);
    let candidates = ['\t', ';', '|', ',', ' '].into_iter().filter(is_possible);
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
        ' ' if options.expressions && options.sequence && has_term_on_each_line(&sample) => '\n',
        best => best,
    }
}

/// Whether a sequence has several lines, and no index before each term. The sample has each line twice.
fn has_term_on_each_line(sample: &[&str]) -> bool {
    let is_pair = |line: &str| match Vec::from_iter(line.split_whitespace())[..] {
        [index, term] if term.starts_with(['-', '+']) => {
            sort(index) == Sort::Entry && sort(term) == Sort::Entry
        }
        [label, term] => label.ends_with(char::is_alphanumeric) && sort(term) == Sort::Entry,
        _ => false,
    };
    sample.len() > 2 && !is_pair(sample[SAMPLE.min(sample.len() / 2)])
}

/// Refuses a line that could be cut into other numbers just as well.
pub(super) fn check(text: &str, rows: &[Row], separator: char, options: &Options) -> Result<()> {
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
            .find(|cell| cell.contains(',') && sort(cell) == Sort::Entry)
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

/// Whether a trimmed line is no comment, and has more than separators.
pub(super) fn is_filled(line: &str) -> bool {
    !line.trim_start_matches([',', ';', '-', '+', '=']).is_empty() && !is_comment(line)
}

/// The lines that hold edges, without their dictionaries.
pub(super) fn edge_lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let filled = lines(text).map(str::trim).filter(|line| is_filled(line));
    filled.map(|line| line.split_once('{').filter(|_| line.ends_with('}')).map_or(line, |x| x.0))
}

/// Whether spaces stand between cells too, in a list with tabs, or belong to names.
fn spaces_separate(text: &str) -> Result<bool> {
    let is_number = |word: &str| sort(word) == Sort::Entry;
    let is_numbers =
        |cell: &str| cell.trim().contains(' ') && cell.split_whitespace().all(is_number);
    let mut spaced =
        edge_lines(text).skip_while(|line| !line.contains('\t')).filter(|line| line.contains(' '));
    // Above the first tab there may be titles, but not of numbers.
    let starts_with_numbers = edge_lines(text).next().is_some_and(is_numbers);
    if starts_with_numbers
        || spaced.any(|line| !line.contains('\t') || line.split('\t').any(is_numbers))
    {
        return Ok(true);
    }
    let may_end_in_weight = |line: &str| {
        line.split_once('\t').is_some_and(|(from, to)| {
            !from.contains(' ')
                && !to.contains('\t')
                && to.split_once(' ').is_some_and(|(_, end)| is_number(end))
        })
    };
    match edge_lines(text).next() {
        Some(line) if edge_lines(text).all(may_end_in_weight) => {
            let message = "this may end in a weight, or in a name with a space: \
                           say --separator space, or --separator tab";
            Err(Error::at(text, line, message))
        }
        _ => Ok(false),
    }
}

/// Names may look like anything, so the separator of a list of edges is the one that its last line has.
fn of_edges(text: &str) -> Result<char> {
    let last = edge_lines(text).next_back().unwrap_or_default();
    if last.starts_with('|') && last.ends_with('|') {
        return Ok('|');
    }
    let cuts = |&separator: &char| Records::new(last, separator).any(|row| row.cells.len() > 1);
    Ok(match ['\t', ';', ',', ' ', '|'].into_iter().find(cuts) {
        Some('\t') if spaces_separate(text)? => ' ',
        found => found.unwrap_or(' '),
    })
}
