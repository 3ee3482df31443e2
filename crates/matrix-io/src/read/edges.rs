//! Edge lists.

use std::collections::HashMap;

use crate::sparse::Triples;
use crate::{Error, Format, Matrix, Result};

/// Reads a list of arcs as a sparse square matrix. A line has two vertex names and perhaps a weight,
/// between commas, tabs or spaces. Lines that start with `#` or `%` are comments.
///
/// The vertices are those that appear: in numerical order if all names are whole numbers, and else
/// in order of appearance. The names become the [`labels`](Matrix::labels). If `undirected`, each line
/// stands for both arcs.
///
/// # Errors
/// [`Error::Text`], with the line and column at fault.
pub fn parse_edges(bytes: &[u8], undirected: bool) -> Result<Matrix> {
    let text = super::decode(bytes)?;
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
        let weight = cells.get(2).map_or(Ok(1.into()), |cell| triples.number(text, cell))?;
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
    if undirected {
        triples.mirror([false; 2]);
    }
    let matrix = triples.finish((names.len(), names.len()), Format::Edges);
    Ok(Matrix { labels: Some(names.into_iter().map(str::to_owned).collect()), ..matrix })
}
