//! The grid of a text that has a row on each line, with a separator between the cells.

use super::records::Records;
use super::tidy::{cells, is_rule, tidy};
use super::{lines, printed, separator};
use crate::read::grid::cell::{Sort, sort};
use crate::read::grid::{Grid, Origin, Row};
use crate::{Content, Error, Format, Options, Result};

/// A rule is drawn below at most so many lines.
const MOST_ABOVE: usize = 10;

/// Whether it has the stamp that NetworkX puts on an adjacency list, and some row is no plain edge.
fn is_adjacency_list(text: &str) -> bool {
    lines(text).take(4).any(|line| line.starts_with("# GMT "))
        && separator::edge_lines(text).any(|line| line.split_whitespace().count() != 2)
}

pub(super) fn parse(text: &str, options: &Options) -> Result<Content> {
    if options.edges.is_none() {
        printed::check(text)?;
    } else if options.weight.is_none() && is_adjacency_list(text) {
        let advice = "write the graph with networkx.write_edgelist";
        return Err(Error::Content(format!("this lists the neighbours of each vertex: {advice}")));
    }
    // Excel's way to name the separator.
    let first = lines(text).next().unwrap_or_default();
    let declared = first.trim_matches('"').strip_prefix("sep=").and_then(|rest| rest.parse().ok());
    let given = options.separator.or(declared);
    let separator = given.map_or_else(|| separator::find(text, options), Ok)?;

    let (mut count, mut is_above_numbers) = (0, true);
    let rows =
        Records::new(text, separator).skip(declared.map_or(0, |_| 1)).filter_map(|mut row| {
            match row.comment.map(|comment| comment.trim_start_matches(['#', '%', '/'])) {
                Some(rest) => row.cells = cells(rest, separator, options),
                // Below the header, dashes may stand for a value that is missing.
                None if (is_above_numbers || separator == '|' && count == 1)
                    && is_rule(&row.cells, separator) =>
                {
                    return None;
                }
                None => {
                    tidy(text, &mut row.cells, separator, options);
                    is_above_numbers = is_above_numbers
                        && count < MOST_ABOVE
                        && !row.cells.iter().any(|cell| sort(cell) == Sort::Entry);
                    count += 1;
                }
            }
            (row.comment.is_some() || !row.cells.is_empty()).then_some(row)
        });
    let format = if separator.is_whitespace() { Format::Text } else { Format::Csv };
    let locate =
        |row: &Row, k: usize, message: String| Error::at_cell(text, &row.cells, k, message);
    let origin = Origin { separator: Some(separator), format, locate: &locate };
    if options.edges.is_some() {
        let last = lines(text).map(str::trim).rfind(|line| separator::is_filled(line));
        let last = cells(last.unwrap_or(text), separator, options);
        return Grid { rows: Box::new(rows), last, origin }.read(options);
    }

    let (comments, mut rows): (Vec<Row>, Vec<Row>) = rows.partition(|row| row.comment.is_some());
    if given.is_none() {
        separator::check(text, &rows, separator, options)?;
    }
    if separator == ' ' {
        printed::join_blocks(&mut rows);
        if options.header != Some(false)
            && !rows.iter().take(3).any(|row| row.cells[0].starts_with("[,"))
        {
            printed::mark_header(text, &mut rows);
        }
    }
    rows.splice(..0, comments);
    Grid::of_rows(rows, origin).read(options)
}
