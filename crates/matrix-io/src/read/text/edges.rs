//! Edge lists.

use std::collections::HashMap;

use super::lines;
use super::records::{Records, is_comment};
use crate::number::real;
use crate::read::table::cell::{Sort, bare, label, names_edges, sort};
use crate::sparse::Triples;
use crate::{Edges, Error, Format, Matrix, Options, Result};

/// Whether the first line of a list names its columns.
fn is_header(first: &[&str], second: &[&str]) -> bool {
    let all = |cells: &[&str], wanted: Sort| {
        cells.len() > 1 && cells.iter().all(|cell| sort(cell) == wanted)
    };
    let weighted = first.get(2).is_some_and(|cell| bare(cell).eq_ignore_ascii_case("weight"));
    names_edges(first) || weighted || all(first, Sort::Word) && all(second, Sort::Number)
}

/// Reads a list of arcs as a sparse square matrix. A line has two vertex names and perhaps a weight,
/// between commas, semicolons, tabs or spaces. Lines that start with `#` or `%` are comments.
///
/// The vertices are those that appear: in numerical order if all names are whole numbers, and else
/// in order of appearance. The names become the [`labels`](Matrix::labels).
pub(super) fn parse(text: &str, kind: Edges, options: &Options) -> Result<Matrix> {
    let (mut triples, mut names, mut numbers) = (Triples::default(), Vec::new(), HashMap::new());
    let last = lines(text)
        .map(str::trim)
        .rfind(|line| !line.is_empty() && !is_comment(line))
        .unwrap_or_default();
    let (mut cells, mut second, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    let cuts = |&separator: &char| {
        Records::new(last, separator).next(&mut cells).is_some() && cells.len() > 1
    };
    let separator = options.separator.or(['\t', ';', ','].into_iter().find(cuts)).unwrap_or(' ');
    let mut records = Records::new(text, separator);
    let line = records.next(&mut cells).unwrap_or(1);
    Records::new(last, separator).next(&mut second);
    if options.header.unwrap_or_else(|| is_header(&cells, &second)) {
        notes.push(format!("line {line} was taken as a header"));
    } else {
        records = Records::new(text, separator);
    }
    while records.next(&mut cells).is_some() {
        let line = cells[0];
        // NetworkX writes a dictionary after each edge.
        match cells[..] {
            [_, _, "{}" | ""] => cells.truncate(2),
            [_, _, "{'weight':", weight] => _ = cells.splice(2.., [weight.trim_end_matches('}')]),
            _ => {}
        }
        if !(2..=3).contains(&cells.len()) || cells.iter().any(|cell| bare(cell).is_empty()) {
            return Err(Error::at(text, line, "expected two vertices, and perhaps a weight"));
        }
        let spelled = [cells[0], cells[1]];
        cells.iter_mut().for_each(|cell| *cell = bare(cell));
        let weight = match (kind, cells.get(2).copied()) {
            (Edges::Signed, _) if cells[0] == cells[1] => {
                return Err(Error::at(
                    text,
                    line,
                    "expected two different vertices: a bigraph has no loops",
                ));
            }
            (Edges::Signed, None | Some("-" | "solid")) => (-1).into(),
            (Edges::Signed, Some("+" | "dotted")) | (_, None) => 1.into(),
            (_, Some(cell)) => {
                real(cell).map_err(|why| Error::at(text, cell, why.describe(cell)))?
            }
        };
        triples.real.push(weight);
        triples.places.push(spelled.map(|name| {
            *numbers.entry(bare(name)).or_insert_with(|| {
                names.push(name);
                names.len() as u32 - 1
            })
        }));
    }
    if names.is_empty() {
        return Err(Error::at(text, text, "expected a list of edges, found none"));
    }
    if names.iter().all(|name| bare(name).parse::<u64>().is_ok()) {
        let mut renumbered = vec![0; names.len()];
        names.sort_by_cached_key(|name| bare(name).parse::<u64>().ok());
        names.iter().zip(0..).for_each(|(name, k)| renumbered[numbers[bare(name)] as usize] = k);
        triples.places.iter_mut().flatten().for_each(|k| *k = renumbered[*k as usize]);
    }
    if kind == Edges::Undirected {
        triples.mirror([false; 2]);
    } else if kind == Edges::Signed {
        triples.places.iter_mut().for_each(|place| place.sort_unstable());
        for k in 0..names.len() as u32 {
            triples.places.push([k, k]);
            triples.real.push(1.into());
        }
    }
    let mut matrix = Triples::finish(vec![triples], (names.len(), names.len()), Format::Edges)?;
    matrix.notes.splice(..0, notes);
    let labels = Some(Vec::from_iter(names.into_iter().map(label)));
    Ok(Matrix { row_labels: labels.clone(), col_labels: labels, ..matrix })
}
