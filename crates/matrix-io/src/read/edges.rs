//! Edge lists.

use std::collections::HashMap;

use crate::sparse::Triples;
use crate::{Edges, Error, Format, Matrix, Result};

/// Reads a list of arcs as a sparse square matrix. A line has two vertex names and perhaps a weight,
/// between commas, tabs or spaces. Lines that start with `#` or `%` are comments.
///
/// The vertices are those that appear: in numerical order if all names are whole numbers, and else
/// in order of appearance. The names become the [`labels`](Matrix::labels).
pub(super) fn parse(text: &str, kind: Edges) -> Result<Matrix> {
    let (mut triples, mut names, mut numbers) = (Triples::default(), Vec::new(), HashMap::new());
    let lines = text
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    for (k, line) in lines.enumerate() {
        let cells: Vec<&str> =
            match [',', '\t'].into_iter().find(|&separator| line.contains(separator)) {
                Some(separator) => {
                    line.split(separator).map(|cell| cell.trim().trim_matches('"')).collect()
                }
                None => line.split_whitespace().collect(),
            };
        if !(2..=3).contains(&cells.len()) || cells.contains(&"") {
            return Err(Error::at(text, line, "expected two vertices, and perhaps a weight"));
        }
        let titles = [["from", "to"], ["source", "target"]];
        if k == 0
            && titles.iter().any(|pair| {
                pair.iter().zip(&cells).all(|(title, cell)| cell.eq_ignore_ascii_case(title))
            })
        {
            triples.notes.push("the first line was taken as a header".into());
            continue;
        }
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
            (_, Some(cell)) => triples.number(text, cell)?,
        };
        triples.real.push(weight);
        triples.places.push([cells[0], cells[1]].map(|name| {
            *numbers.entry(name).or_insert_with(|| {
                names.push(name);
                names.len() as u32 - 1
            })
        }));
    }
    if names.is_empty() {
        return Err(Error::at(text, text, "expected a list of edges, found none"));
    }
    if names.iter().all(|name| name.parse::<u64>().is_ok()) {
        let mut renumbered = vec![0; names.len()];
        names.sort_by_cached_key(|name| name.parse::<u64>().ok());
        names.iter().zip(0..).for_each(|(name, k)| renumbered[numbers[name] as usize] = k);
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
    let matrix = triples.finish((names.len(), names.len()), Format::Edges);
    Ok(Matrix { labels: Some(names.into_iter().map(str::to_owned).collect()), ..matrix })
}
