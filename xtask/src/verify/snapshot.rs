//! The page that a fixture's snapshot holds, for a person to review.

use anyhow::{Context, Result};

use super::fixture::{Fixture, text};
use super::outputs::Outputs;
use super::titles::title;

/// A line with a value, or with a matrix below it in aligned columns.
fn entry(mark: char, label: &str, value: &str) -> String {
    if !value.contains('\n') {
        return format!("{mark} {label}: {value}\n");
    }
    let rows: Vec<Vec<&str>> =
        value.trim().lines().map(|row| row.split_whitespace().collect()).collect();
    let width =
        |col: usize| rows.iter().filter_map(|row| row.get(col)).map(|cell| cell.len()).max();
    let mut lines = format!("{mark} {label}:\n");
    for row in &rows {
        lines += "    ";
        for (col, cell) in row.iter().enumerate() {
            lines += &format!("  {cell:>0$}", width(col).unwrap_or(0));
        }
        lines += "\n";
    }
    lines
}

pub(super) fn page(fixture: &Fixture, outputs: &Outputs) -> Result<String> {
    let mut page = format!("{}, {}\n\nInput\n", fixture.paper, fixture.example);
    for (name, value) in &fixture.input {
        // A literal has a row before each semicolon.
        let value = text(value);
        let rows = value.trim_matches(['[', ']']).replace("; ", "\n");
        page += &entry(' ', name, if rows.contains('\n') { &rows } else { &value });
    }
    page += "\nOutput, with * where the paper prints the value, and + where it was derived by other means\n";
    for (name, value) in &outputs.0 {
        let mark = match (fixture.printed.contains_key(name), fixture.derived.contains_key(name)) {
            (true, _) => '*',
            (_, true) => '+',
            _ => ' ',
        };
        let label = title(name).with_context(|| format!("the output {name:?} has no title"))?;
        page += &entry(mark, &label, value);
    }
    Ok(page)
}
