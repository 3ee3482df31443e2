//! Text formats that are not read.

use super::lines;
use super::records::is_comment;
use crate::{Error, Result};

/// Refuses a file of a graph, by the name of its format.
pub(super) fn check(text: &str) -> Result<()> {
    let filled = lines(text).map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
    let top = Vec::from_iter(filled.take(5));
    let has = |mark: &str| top.iter().any(|line| line.contains(mark));
    let first = top.first().copied().unwrap_or_default();
    let first_word = first.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
    let format = match &*first_word {
        word if word.starts_with('<') && has("<graphml") => "GraphML",
        word if word.starts_with('<') && has("<gexf") => "GEXF",
        "*vertices" | "*network" => "Pajek",
        "graph" | "digraph" | "strict" if first.contains('{') => "Graphviz",
        _ if top.contains(&"graph [") || top.windows(2).any(|pair| pair == ["graph", "["]) => "GML",
        word if word.starts_with('{')
            && text.contains("\"nodes\"")
            && text.contains("\"source\"") =>
        {
            "node-link JSON"
        }
        _ => return Ok(()),
    };
    let advice = "save the edges as CSV, or with networkx.write_weighted_edgelist, and say --edges";
    Err(Error::Content(format!("cannot read a {format} file: {advice}")))
}
