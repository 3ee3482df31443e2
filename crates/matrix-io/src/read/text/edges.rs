//! Edge lists in text: their separator, and the comments of KONECT and SNAP.

use super::records::{Records, is_comment};
use super::{lines, span};
use crate::read::edges::{Declared, List, MOST_TITLES, count_titles, title_notes};
use crate::read::table::Row;
use crate::read::table::cell::{Sort, counts_from, sort};
use crate::{Edges, Error, Format, Matrix, Options, Result};

fn declared(text: &str) -> Declared {
    let filled = lines(text).map(str::trim).filter(|line| !line.is_empty());
    for comment in filled.take_while(|line| is_comment(line)) {
        return match Vec::from_iter(comment.split_whitespace().take(3))[..] {
            ["%", "asym", ..] => Declared::KonectDirected,
            ["%", "sym", ..] => Declared::KonectUndirected,
            ["%", "bip", ..] => Declared::KonectBipartite,
            ["#", "Undirected", word] if word.starts_with("graph") => Declared::SnapUndirected,
            _ => continue,
        };
    }
    Declared::Nothing
}

/// Whether it has the stamp that NetworkX puts on an adjacency list, and some row is no plain edge.
fn is_adjacency_list(text: &str) -> bool {
    lines(text).take(4).any(|line| line.starts_with("# GMT "))
        && data(text).any(|line| line.split_whitespace().count() != 2)
}

/// Whether a trimmed line is no comment, and has more than separators.
fn is_filled(line: &str) -> bool {
    !line.trim_start_matches([',', ';']).is_empty() && !is_comment(line)
}

/// The lines that hold edges, without their dictionaries.
fn data(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let filled = lines(text).map(str::trim).filter(|line| is_filled(line));
    filled.map(|line| line.split_once('{').filter(|_| line.ends_with('}')).map_or(line, |x| x.0))
}

/// Whether spaces stand between cells too, in a list with tabs, or belong to names.
fn spaces_separate(text: &str) -> Result<bool> {
    let is_number = |word: &str| sort(word) == Sort::Number;
    let is_numbers =
        |cell: &str| cell.trim().contains(' ') && cell.split_whitespace().all(is_number);
    let mut spaced =
        data(text).skip_while(|line| !line.contains('\t')).filter(|line| line.contains(' '));
    // Above the first tab there may be titles, but not of numbers.
    let starts_with_numbers = data(text).next().is_some_and(is_numbers);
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
    match data(text).next() {
        Some(line) if data(text).all(may_end_in_weight) => {
            let message = "this may end in a weight, or in a name with a space: \
                           say --separator space, or --separator tab";
            Err(Error::at(text, line, message))
        }
        _ => Ok(false),
    }
}

fn separator(text: &str) -> Result<char> {
    let (last, mut cells) = (data(text).next_back().unwrap_or_default(), Vec::new());
    let cuts = |&separator: &char| {
        Records::new(last, separator).next(&mut cells).is_some() && cells.len() > 1
    };
    Ok(match ['\t', ';', ','].into_iter().find(cuts) {
        Some('\t') if spaces_separate(text)? => ' ',
        found => found.unwrap_or(' '),
    })
}

/// Makes one cell of a dictionary that ends a row.
fn join_dictionary<'a>(text: &'a str, cells: &mut Vec<&'a str>) {
    if let [_, _, first, .., last] = cells[..]
        && first.starts_with('{')
        && last.ends_with('}')
    {
        cells.splice(2.., [span(text, first, last)]);
    }
}

pub(super) fn parse<'a>(text: &'a str, kind: Edges, options: &'a Options) -> Result<Matrix> {
    if options.weight.is_none() && is_adjacency_list(text) {
        let advice = "write the graph with networkx.write_edgelist";
        return Err(Error::Content(format!("this lists the neighbours of each vertex: {advice}")));
    }
    let separator = options.separator.map_or_else(|| separator(text), Ok)?;
    let next = |records: &mut Records<'a>, cells: &mut Vec<&'a str>| {
        records.next(cells).inspect(|_| join_dictionary(text, cells))
    };
    let (mut records, mut cells, mut top) = (Records::new(text, separator), Vec::new(), Vec::new());
    while top.len() <= MOST_TITLES
        && let Some(line) = next(&mut records, &mut cells)
    {
        top.push(Row { line, cells: cells.clone() });
    }
    let (titles, rows) = top.split_at(count_titles(&top));
    let Some(Row { line, cells: first }) = rows.first() else {
        return Err(Error::at(text, text, "expected a list of edges, found none"));
    };
    let last_line = lines(text).map(str::trim).rfind(|line| is_filled(line));
    let mut last = Vec::new();
    next(&mut Records::new(last_line.unwrap_or(text), separator), &mut last);

    let has_comma_decimals = || {
        let is_decimal = |cell: &str| cell.contains(',') && sort(cell) == Sort::Number;
        separator == ';' && data(text).any(|line| line.split(';').skip(2).any(is_decimal))
    };
    let decimal_comma = options.decimal_comma.unwrap_or_else(has_comma_decimals);
    let mut list = List::new(kind, declared(text), [first, &last], decimal_comma, options)
        .map_err(|(k, message)| Error::at_cell(text, first, k, message))?;
    // pandas names its columns 0, 1, 2. As an edge, that row would bring a vertex that no other has.
    let may_be_header = separator == ','
        && options.header.is_none()
        && counts_from(first.iter().copied()) == Some(0)
        && !data(text).skip(1).any(|line| line.split(',').take(2).any(|cell| cell == "0"));
    let skipped = usize::from(list.has_header());
    let mut push = |cells: &[&'a str]| {
        list.push(cells).map_err(|(k, message)| Error::at_cell(text, cells, k, message))
    };
    rows[skipped..].iter().try_for_each(|row| push(&row.cells))?;
    while next(&mut records, &mut cells).is_some() {
        push(&cells)?;
    }
    let mut matrix = list.finish(&format!("line {line}"), Format::Edges)?;
    if may_be_header {
        let doubt = "--header skips it, if pandas wrote it to number the columns";
        matrix.notes.insert(0, format!("line {line} was taken as an edge: {doubt}"));
    }
    matrix.notes.splice(..0, title_notes(titles, "line"));

    // A name may start like a comment, as a hashtag does.
    let could_be_edge = |(_, comment): &&(usize, &'a str)| {
        let rest = comment.trim_start_matches(['#', '%', '/']);
        !rest.starts_with(char::is_whitespace)
            && next(&mut Records::new(rest, separator), &mut cells).is_some()
            && (2..=last.len().max(3)).contains(&cells.len())
    };
    let note = records.comments.iter().find(could_be_edge).map(|(line, _)| {
        format!("line {line} was taken as a comment: put its first name in quotes if it is an edge")
    });
    matrix.notes.extend(note);
    Ok(matrix)
}
