//! Which columns of an edge list hold the ends of an edge, and which its weight.

use super::names::{self, is_no_weight, is_weight, plain_ends, position};
use crate::Options;
use crate::error::quoted;
use crate::read::dense::Fault;
use crate::read::grid::Row;
use crate::read::grid::cell::{Sort, bare, sort};

/// No list has more titles than this.
pub(super) const MOST_TITLES: usize = 10;

pub(super) struct Columns {
    pub(super) has_header: bool,
    pub(super) ends: [usize; 2],
    pub(super) weight: Option<usize>,
    /// The most cells that a row may have, unless the weight was named.
    pub(super) width: usize,
    /// From the header, for each column.
    names: Vec<String>,
}

/// How many of the first rows are titles: lone cells, or rows above a header that have another length.
pub(super) fn count_titles(rows: &[Row]) -> usize {
    let len = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let top = &rows[..rows.len().min(MOST_TITLES + 1)];
    match top.iter().position(|row| plain_ends(&row.cells).is_some()) {
        Some(k) if top[..k].iter().all(|row| len(row) != len(&top[k])) => k,
        _ => {
            let is_title =
                |row: &Row| len(row) < 2 && row.cells.iter().all(|cell| sort(cell) != Sort::Entry);
            top.iter().position(|row| !is_title(row)).unwrap_or(0)
        }
    }
}

/// Whether the first row names the columns, judged beside the last.
fn is_header(first: &[&str], last: &[&str]) -> bool {
    let is = |cells: &[&str], k: usize, wanted: Sort| {
        cells.get(k).is_some_and(|cell| sort(cell) == wanted)
    };
    let all = |cells: &[&str], wanted: Sort| (0..cells.len()).all(|k| is(cells, k, wanted));
    let is_sign = |cell: &str| matches!(bare(cell), "solid" | "dotted") || cell.starts_with('{');
    let names_numbers =
        |k: usize| is(first, k, Sort::Word) && !is_sign(first[k]) && is(last, k, Sort::Entry);
    // R's names for columns that had none. As vertices, they would have others like them.
    let numbered_by_r = ["V", "X"].iter().any(|letter| {
        let is_like = |cell: &&str| {
            bare(cell).strip_prefix(letter).is_some_and(|rest| rest.parse::<u64>().is_ok())
        };
        first.iter().zip(1..).all(|(cell, k)| bare(cell) == format!("{letter}{k}"))
            && !last.iter().any(is_like)
    });
    first.len() > 1
        && (plain_ends(first).is_some()
            || names::ends(first).is_some() && first.iter().any(|name| is_no_weight(name))
            || position(first, "weight").is_some_and(|k| k > 1)
            || bare(first[0]).is_empty() && first.len() > 2
            || all(first, Sort::Word) && all(last, Sort::Entry)
            || first.len() > 2 && (0..first.len()).any(names_numbers) && all(first, Sort::Word)
            || numbered_by_r)
}

/// The column with this name, or this number from 1.
fn column(names: &[&str], wanted: &str) -> Option<usize> {
    position(names, wanted).or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1))
}

/// The columns of the source and of the target. `start` is the first that is no name of a row.
fn find_ends(
    names: &[&str],
    start: usize,
    last: &[&str],
    options: &Options,
) -> Result<[usize; 2], String> {
    let advice = || {
        let listed = names.iter().skip(start).take(20).map(|name| quoted(bare(name)) + ", ");
        let listed = String::from_iter(listed);
        format!("say --ends with two of {listed}or the columns' numbers, as in 1,2")
    };
    if let Some(wanted) = &options.ends {
        let found = wanted.split(',').map(|end| column(names, end.trim()));
        return match found.collect::<Option<Vec<_>>>().as_deref() {
            Some(&[from, to]) if from != to && from.max(to) < last.len() => Ok([from, to]),
            _ => Err(format!("there are no two columns {}: {}", quoted(wanted), advice())),
        };
    } else if names.is_empty() {
        return Ok([start, start + 1]);
    } else if let Some(ends) = names::ends(names) {
        return Ok(ends);
    }
    // Otherwise just two columns must be left once the weight is set aside.
    let is_number = |k: usize| last.get(k).is_some_and(|cell| sort(cell) == Sort::Entry);
    let numbers = Vec::from_iter((start..names.len()).filter(|&k| is_number(k)));
    let named = options.weight.as_deref().and_then(|wanted| column(names, wanted));
    let weight = named.or((start..names.len()).rfind(|&k| is_weight(names[k])));
    let weight = weight.or(numbers.first().copied().filter(|&k| k + 1 == names.len()));
    let mut left = Vec::from_iter(start..names.len());
    left.retain(|&k| names.len() == start + 2 || Some(k) != weight && !is_no_weight(names[k]));
    match left[..] {
        [from, to] if !names::may_be_reversed(names[from], names[to]) => Ok([from, to]),
        _ => Err(format!("which columns are the source and the target? Then {}", advice())),
    }
}

impl Columns {
    /// The columns of a list with these first and last rows. If `timed`, a fourth holds times.
    pub(super) fn find(
        first: &[&str],
        last: &[&str],
        timed: bool,
        options: &Options,
    ) -> Result<Self, Fault> {
        let has_header = options.header.unwrap_or_else(|| is_header(first, last));
        let mut names = if has_header { first.to_vec() } else { Vec::new() };
        // R writes no name above the names of the rows.
        if has_header && last.len() == first.len() + 1 && last[0].starts_with('"') {
            let is_row_name = bare(last[0]).parse::<u64>().is_ok() || first[0].starts_with('"');
            names.splice(..0, is_row_name.then_some(""));
        } else if has_header && last.len() == first.len() + 1 && !last[first.len()].starts_with('{')
        {
            match options.labels {
                Some(true) => names.insert(0, ""),
                None if sort(last[0]) == Sort::Entry => {
                    let message = "the rows have a cell more than this header: say --labels if the \
                                   first numbers the rows, or --no-labels if the last is a weight";
                    return Err((0, message.into()));
                }
                _ => {}
            }
        }
        let indexed = names.first().is_some_and(|name| matches!(bare(name), "" | "Unnamed: 0"));
        let start = usize::from(options.labels.unwrap_or(indexed));
        let ends = find_ends(&names, start, last, options).map_err(|message| (0, message))?;
        let others = Vec::from_iter((start..names.len()).filter(|k| !ends.contains(k)));
        let width = names.len().max(start + 3 + usize::from(timed)).max(ends[0].max(ends[1]) + 1);

        let choices = || {
            let listed = others.iter().take(20).map(|&k| quoted(bare(names[k])) + ", ");
            format!("say --weight with {}a column's number, or none", String::from_iter(listed))
        };
        let weight = match (options.weight.as_deref(), &others[..]) {
            (Some("none"), _) => None,
            (Some(wanted), _) => {
                match column(&names, wanted).filter(|k| !ends.contains(k)) {
                    // It may be the name of an attribute.
                    None if last.get(2).is_some_and(|cell| cell.starts_with('{')) => Some(2),
                    None => {
                        return Err((
                            0,
                            format!("no weights in {}: {}", quoted(wanted), choices()),
                        ));
                    }
                    found => found,
                }
            }
            (None, _) if position(&names, "weight").is_some() => position(&names, "weight"),
            (None, []) if ends.contains(&(start + 2)) && last.len() > start + 2 => {
                return Err((0, format!("which column is the weight? Then {}", choices())));
            }
            (None, []) => Some(start + 2),
            (None, _) => {
                let may_weigh = |&k: &usize| !is_no_weight(names[k]);
                match Vec::from_iter(others.iter().copied().filter(may_weigh))[..] {
                    [] => None,
                    [k] if others.len() == 1 || is_weight(names[k]) => Some(k),
                    _ => {
                        return Err((0, format!("which column is the weight? Then {}", choices())));
                    }
                }
            }
        };
        let names = names.iter().map(|name| bare(name).to_owned()).collect();
        Ok(Self { has_header, ends, weight, width, names })
    }

    /// Whether the header has this column.
    pub(super) fn is_named(&self, k: usize) -> bool {
        k < self.names.len()
    }

    /// What a note calls a column.
    pub(super) fn title(&self, k: usize) -> String {
        let name = self.names.get(k).map_or_else(|| (k + 1).to_string(), |name| quoted(name));
        format!("column {name}")
    }

    /// The first named column that is not read.
    pub(super) fn unused(&self) -> Option<usize> {
        (0..self.names.len()).find(|&k| {
            !self.names[k].is_empty() && !self.ends.contains(&k) && self.weight != Some(k)
        })
    }
}
