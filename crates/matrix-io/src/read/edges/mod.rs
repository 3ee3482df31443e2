//! A grid, read as a list of edges. `docs/formats.md` gives the rules.

mod attributes;
mod columns;
mod list;
mod names;
mod transitions;

use columns::{MOST_TITLES, count_titles};
use list::{Declared, List};

use super::grid::cell::{Sort, counts_from, sort};
use super::grid::{Grid, Row};
use crate::{Edges, Error, Format, Matrix, Options, Result};

/// What the comments above a list say about it.
fn declared(comments: &[Row]) -> Declared {
    let of_comment = |row: &Row| match Vec::from_iter(row.comment?.split_whitespace().take(3))[..] {
        ["%", "asym", ..] => Some(Declared::KonectDirected),
        ["%", "sym", ..] => Some(Declared::KonectUndirected),
        ["%", "bip", ..] => Some(Declared::KonectBipartite),
        ["#", "Undirected", word] if word.starts_with("graph") => Some(Declared::SnapUndirected),
        _ => None,
    };
    comments.iter().find_map(of_comment).unwrap_or_default()
}

/// A name may start like a comment, as a hashtag does.
fn could_be_edge(row: &Row, width: usize) -> bool {
    let rest = row.comment.unwrap_or_default().trim_start_matches(['#', '%', '/']);
    !rest.starts_with(char::is_whitespace) && (2..=width.max(3)).contains(&row.cells.len())
}

pub(super) fn read<'a>(grid: Grid<'a>, kind: Edges, options: &'a Options) -> Result<Matrix> {
    let Grid { rows: mut later, mut last, origin } = grid;
    let (mut top, mut comments) = (Vec::new(), Vec::new());
    while top.len() <= MOST_TITLES
        && let Some(row) = later.next()
    {
        if row.comment.is_some() { &mut comments } else { &mut top }.push(row);
    }
    let is_plain = kind == Edges::Directed && options.header.is_none() && options.ends.is_none();
    let preamble = if is_plain { transitions::take_preamble(&mut top, &comments)? } else { None };
    // The name of an action is no part of the chain.
    let width = if preamble.is_some() { 3 } else { usize::MAX };
    last.truncate(width);
    top.iter_mut().for_each(|row| row.cells.truncate(width));
    let rows = top.split_off(count_titles(&top));
    let Some(first) = rows.first().cloned() else {
        return Err(Error::Content("expected a list of edges, found none".into()));
    };
    let mut list = List::new(kind, declared(&comments), [&first.cells, &last], origin, options)
        .map_err(|(k, message)| (origin.locate)(&first, k, message))?;

    // pandas names its columns 0, 1, 2. As an edge, that row would bring a vertex that no other has.
    let mut may_be_header = origin.separator == Some(',')
        && options.header.is_none()
        && counts_from(first.cells.iter().copied()) == Some(0);
    let (mut doubtful_comment, mut count) = (None, 0);
    let edges = rows.into_iter().skip(usize::from(list.has_header()));
    for mut row in comments.into_iter().chain(edges).chain(later) {
        if row.comment.is_none() {
            may_be_header &= row.line == first.line || !row.cells.iter().take(2).any(|&x| x == "0");
            row.cells.truncate(width);
            list.push(&row)?;
            count += 1;
        } else if could_be_edge(&row, last.len()) {
            doubtful_comment.get_or_insert(row.line);
        }
    }

    let is_title = |row: &&Row| row.cells.iter().any(|cell| sort(cell) != Sort::Empty);
    let mut notes =
        Vec::from_iter(top.iter().filter(is_title).map(|row| origin.taken_as(row, "a title")));
    let name = origin.name(&first);
    if may_be_header {
        let doubt = "--header skips it, if pandas wrote it to number the columns";
        notes.push(format!("{name} was taken as an edge: {doubt}"));
    }
    let format = if origin.format == Format::Xlsx { Format::Xlsx } else { Format::Edges };
    let mut matrix = list.finish(&name, format)?;
    if let Some(preamble) = preamble {
        notes.extend(preamble.check([matrix.shape().0, count])?);
        matrix.holds_rates = preamble.holds_rates;
    }
    matrix.notes.splice(..0, notes);
    matrix.notes.extend(doubtful_comment.map(|line| {
        format!("line {line} was taken as a comment: put its first name in quotes if it is an edge")
    }));
    Ok(matrix)
}
